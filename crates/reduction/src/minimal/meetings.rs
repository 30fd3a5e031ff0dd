//! Finding the later propagators that vanish on a part of a cut.
//!
//! All of this looks at polynomials modulo the prime, and yields no coefficient of the result.

use itertools::Itertools;
use triskelia_algebra::{Monomial, Polynomial, Term, Vector};
use triskelia_backend::{Module, ReductionBackend};
use triskelia_compact::Ordered;
use triskelia_field::Random;

use super::finite::{FiniteCut, Shape};
use super::pass::Pass;
use super::{Standing, lock};
use crate::terms::Product;
use crate::{Arithmetic, Image, ReductionError};

/// How a cut lies among the propagators that come after all of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Meeting {
    /// None of them vanishes on a component of it.
    None,
    /// On some components, or on all, these are the latest that vanish.
    With { latest: Product, everywhere: bool },
    /// The cut has more dimensions than it should.
    Excess,
    /// The cut is of too high a degree to be tested.
    Unknown,
}

/// How the remainders of a cut are to be divided again.
pub(super) struct Remedy {
    pub(super) divisors: Product,
    pub(super) inverted: Product,
    /// Whether the inverted propagator is one of the cut's own, and leaves its denominators.
    pub(super) leaves: bool,
}

impl<A: Arithmetic> Pass<'_, A> {
    /// For each cut what must be done to it, unless its normal forms are masters already.
    pub(super) fn remedies(
        &self,
        backend: &dyn ReductionBackend,
        cuts: &[&Product],
    ) -> Result<Vec<Option<Remedy>>, ReductionError> {
        let basis = self.basis;
        let in_order = |cut: &&Product| -> Product {
            cut.iter().copied().ordered_by_key(|&index| basis.rank(index)).collect()
        };
        let cuts = cuts.iter().map(in_order).collect_vec();
        let beginnings = cuts.iter().flat_map(|cut| (1..=cut.len()).map(|length| &cut[..length]));
        let open =
            beginnings.filter(|cut| self.known_meeting(cut).is_none()).unique().collect_vec();
        let modules = open.iter().map(|cut| self.finite_section(cut)).collect_vec();
        if !modules.is_empty() {
            let bases = (backend.groebner_bases(self.localised.ring(), &modules))
                .map_err(|cause| self.solver.failure(cause))?;
            if bases.len() != open.len() || bases.iter().flatten().any(|vector| vector.rank() != 1)
            {
                return Err(self.solver.wrong_answer("it has the wrong number of bases"));
            }
            for (cut, generators) in open.into_iter().zip(bases) {
                let meeting = self.meeting(cut, generators)?;
                lock(&basis.meetings).entry(cut.into()).or_insert(meeting);
            }
        }
        Ok(cuts.iter().map(|cut| self.remedy(cut)).collect())
    }

    /// For a cut in ascending order, whose beginnings have all been tested.
    fn remedy(&self, cut: &[u32]) -> Option<Remedy> {
        let remedy = |divisors: &[u32], inverted: Product, leaves: bool| {
            // Another integrand's table may lack such a propagator, and then keeps the point.
            if inverted.iter().any(|&index| self.basis.rank(index).0 != Standing::Universal) {
                self.basis.doubt(&[divisors, &inverted].concat());
            }
            Some(Remedy { divisors: divisors.iter().copied().sorted().collect(), inverted, leaves })
        };
        let (&last, others) = cut.split_last()?;
        let mut regular = true;
        for beginning in (1..cut.len()).map(|length| &cut[..length]) {
            match self.known_meeting(beginning)? {
                Meeting::With { latest, everywhere: true } => {
                    return remedy(beginning, latest, false);
                }
                meeting => regular &= meeting == Meeting::None,
            }
        }
        let meeting = self.known_meeting(cut)?;
        if meeting == Meeting::Unknown || !regular && meeting != Meeting::Excess {
            self.basis.doubt(cut);
        }
        match meeting {
            Meeting::None | Meeting::Unknown => None,
            Meeting::With { latest, .. } => remedy(cut, latest, false),
            Meeting::Excess => remedy(others, [last].into_iter().collect(), true),
        }
    }

    /// The meeting of a cut that is not empty, if that needs no test or has been tested.
    fn known_meeting(&self, cut: &[u32]) -> Option<Meeting> {
        let dimension = self.localised.dimension;
        if cut.len() > dimension {
            Some(Meeting::Excess)
        } else if cut.len() < dimension && self.basis.generic {
            Some(Meeting::None)
        } else {
            lock(&self.basis.meetings).get(cut).cloned()
        }
    }

    /// The cut with as many random hyperplanes as should leave only points. Each of its
    /// components keeps some, and no propagator vanishes at one unless it does on that component.
    fn finite_section(&self, cut: &[u32]) -> Module {
        let (localised, ring) = (self.localised, self.localised.ring());
        let mut module =
            self.ideal(&cut.iter().copied().sorted().collect_vec(), &localised.on_shell).module;
        let mut random = Random::new(ring.field().prime());
        for _ in cut.len()..localised.dimension {
            let monomials = localised.class_variables().map(|index| ring.variable(index));
            let term = |monomial| Term { monomial, coefficient: random.below(u64::MAX) };
            let terms = monomials.chain([Monomial::ONE]).map(term);
            module.generators.push(ring.polynomial(terms).into());
        }
        module
    }

    fn meeting(&self, cut: &[u32], generators: Vec<Vector>) -> Result<Meeting, ReductionError> {
        let generators: Vec<Polynomial> = generators.into_iter().flat_map(|one| one.0).collect();
        let mut points = match FiniteCut::shape(*self.localised.ring(), generators)? {
            Shape::Finite(points) => points,
            Shape::Infinite => return Ok(Meeting::Excess),
            Shape::TooLarge => return Ok(Meeting::Unknown),
        };
        let mut latest = Product::new();
        for index in self.basis.later(cut) {
            // At a point where some legs add up to nothing, a propagator can be identically zero.
            let propagator = self.localised.denominators[index as usize].image();
            if !propagator.is_zero() && points.remove_zeros_of(propagator)? {
                latest.push(index);
            }
        }
        let everywhere = points.is_empty();
        Ok(if latest.is_empty() { Meeting::None } else { Meeting::With { latest, everywhere } })
    }
}
