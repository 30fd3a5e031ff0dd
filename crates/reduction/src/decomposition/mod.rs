//! The canonical decomposition of a sum of terms.
//!
//! A numerator is divided by the denominators of its term. The remainder stays, and each cofactor
//! is handed to the term with that denominator removed. Going from the longest products down,
//! every product is divided once, whichever terms it came from.
//!
//! That would visit all 2ⁿ subsets of a long product. So only a *head* of the product is divided
//! at first, and the denominators of its *tail* are brought in one at a time, each into heads that
//! are already short again.

mod auxiliary;
mod worklist;

use triskelia_algebra::Polynomial;
use triskelia_compact::parallel;

use crate::solver::Task;
use crate::terms::Numerators;
use crate::{
    Arithmetic, Divider, Identity, Image, Progress, Quotients, ReductionError, Solver, Terms,
};
use worklist::{Cut, Split, Worklist};

/// How many cuts go to the backend in one call, at most.
const BATCH: usize = 64;
/// How many cuts are solved before their cofactors are summed, which bounds the memory for those.
const WAVE: usize = 2048;

/// An entry in the table of denominators that [`Terms`] refers to.
#[derive(Clone, Debug)]
pub struct Denominator<P = Polynomial> {
    polynomial: P,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Propagator,
    AntennaFactor,
    /// With the most propagators that need no help from it.
    Auxiliary(usize),
}

impl<P> Denominator<P> {
    /// An ordinary denominator.
    pub fn new(polynomial: P) -> Self {
        Self { polynomial, role: Role::Propagator }
    }

    /// One of the class's [`antenna_factors`](crate::DiagramClass::antenna_factors).
    pub fn antenna_factor(polynomial: P) -> Self {
        Self { polynomial, role: Role::AntennaFactor }
    }

    /// The class's [`auxiliary_factor`](crate::DiagramClass::auxiliary_factor), which is brought
    /// into terms that have more than `master_denominators` distinct ordinary ones.
    pub fn auxiliary_factor(polynomial: P, master_denominators: usize) -> Self {
        Self { polynomial, role: Role::Auxiliary(master_denominators) }
    }

    /// Its polynomial.
    pub fn polynomial(&self) -> &P {
        &self.polynomial
    }

    /// Whether it counts towards the denominators of a master integrand.
    pub(crate) fn is_ordinary(&self) -> bool {
        self.role == Role::Propagator
    }
}

/// Numerators, each with the product that it is over.
type Parts<P> = Vec<(Split, Numerators<P>)>;

/// What the division of some cuts leaves.
#[derive(Default)]
struct Outcome<P> {
    /// Numerators in normal form.
    remainders: Parts<P>,
    /// Numerators of shorter heads, still to be divided.
    cofactors: Parts<P>,
}

impl<P: Image> Outcome<P> {
    fn file(
        self,
        worklist: &mut Worklist<'_, impl Arithmetic<Polynomial = P>>,
        masters: &mut Quotients<P>,
    ) {
        self.cofactors.into_iter().for_each(|(split, numerators)| worklist.add(split, numerators));
        for (split, numerators) in self.remainders {
            if split.tail.is_empty() {
                masters.products.insert(split.head, numerators);
            } else {
                worklist.add(split.advanced(), numerators);
            }
        }
    }
}

impl Solver<'_> {
    /// Rewrites `terms` so that each numerator is in normal form on the cut of its denominators.
    ///
    /// The result is linear in `terms`, and the same for every backend, method and number of
    /// threads. For the denominators of one diagram it is unique. For other products it depends
    /// on the order of `denominators`, though not on entries that do not occur.
    ///
    /// # Panics
    /// If a term refers to a denominator past the end of the table.
    pub fn decompose(
        &self,
        denominators: &[Denominator],
        terms: Terms,
        progress: &dyn Progress,
    ) -> Result<Terms, ReductionError> {
        self.divider().decompose(denominators, terms.0, progress).map(Terms)
    }
}

impl<P: Image, A: Arithmetic<Polynomial = P>> Divider<'_, A> {
    /// [`Solver::decompose`] in this arithmetic.
    pub fn decompose(
        &self,
        denominators: &[Denominator<P>],
        terms: Quotients<P>,
        progress: &dyn Progress,
    ) -> Result<Quotients<P>, ReductionError> {
        self.decompose_from(0, denominators, terms, progress)
    }

    /// The same, but a term with fewer than `fewest` distinct propagators is left as it is.
    pub(crate) fn decompose_from(
        &self,
        fewest: usize,
        denominators: &[Denominator<P>],
        terms: Quotients<P>,
        progress: &dyn Progress,
    ) -> Result<Quotients<P>, ReductionError> {
        let is_left = |cut: &mut Cut<P>| {
            let ordinary =
                cut.support.iter().filter(|&&at| denominators[at as usize].is_ordinary());
            ordinary.count() < fewest && cut.terms.iter().all(|(split, _)| split.tail.is_empty())
        };
        let mut worklist = Worklist::new(&self.arithmetic, denominators, terms);
        let mut masters = Quotients::default();
        while let Some((length, mut cuts)) = worklist.next_level() {
            let left = cuts.extract_if(.., is_left).flat_map(|cut| cut.terms);
            masters.products.extend(left.map(|(split, numerators)| (split.head, numerators)));
            progress.stage(&format!("cuts of {length} denominators"), cuts.len() as u64);
            let mut outcomes = Vec::new();
            while !(cuts.is_empty() && outcomes.is_empty()) {
                let wave = cuts.split_off(cuts.len().saturating_sub(WAVE));
                // Summing is serial, so the last wave is summed while this one is divided.
                let finished = std::mem::take(&mut outcomes).into_iter();
                let sum = |outcome: Outcome<P>| outcome.file(&mut worklist, &mut masters);
                let divide = || self.divide_wave(denominators, wave, progress);
                outcomes = rayon::join(|| finished.for_each(sum), divide).1?;
            }
        }
        Ok(masters)
    }

    fn divide_wave(
        &self,
        denominators: &[Denominator<P>],
        wave: Vec<Cut<P>>,
        progress: &dyn Progress,
    ) -> Result<Vec<Outcome<P>>, ReductionError> {
        let batch = wave.len().div_ceil(16 * rayon::current_num_threads()).clamp(1, BATCH);
        let divide = |cuts: Vec<Cut<P>>| {
            if progress.is_cancelled() {
                return Err(ReductionError::Cancelled);
            }
            self.divide_cuts(denominators, &cuts).inspect(|_| progress.finished(cuts.len() as u64))
        };
        parallel::try_batches(wave, batch, divide)
    }

    fn divide_cuts(
        &self,
        denominators: &[Denominator<P>],
        cuts: &[Cut<P>],
    ) -> Result<Outcome<P>, ReductionError> {
        let tasks: Vec<Task<'_, P>> = cuts
            .iter()
            .map(|cut| (on_cut(denominators, &cut.support), cut.numerators().collect()))
            .collect();
        let mut outcome = Outcome::default();
        for (cut, identities) in cuts.iter().zip(self.divide(&tasks)?) {
            let mut identities = identities.into_iter();
            let mut remainders: Parts<P> = (cut.terms.iter())
                .map(|(split, numerators)| {
                    let own = numerators.0.iter().map(|&(carried, _)| carried).zip(&mut identities);
                    let divisors = cut.support.iter().map(|&index| (index, 1));
                    (split.clone(), self.hand_down(split, divisors, own, &mut outcome.cofactors))
                })
                .filter(|(_, remainder)| !remainder.0.is_empty())
                .collect();
            self.apply_auxiliary_factor(
                denominators,
                &cut.support,
                &mut remainders,
                &mut outcome.cofactors,
            )?;
            outcome.remainders.append(&mut remainders);
        }
        Ok(outcome)
    }

    /// Appends the cofactors of one term to `handed`, and returns its remainders. Each divisor
    /// is the index of a denominator with an exponent.
    fn hand_down(
        &self,
        split: &Split,
        divisors: impl ExactSizeIterator<Item = (u32, usize)>,
        identities: impl Iterator<Item = (u32, Identity<P>)>,
        handed: &mut Parts<P>,
    ) -> Numerators<P> {
        let mut remainders = Numerators::default();
        let mut cofactors = vec![Numerators::default(); divisors.len()];
        for (carried, identity) in identities {
            remainders.add(&self.arithmetic, carried, identity.remainder);
            for (numerators, cofactor) in cofactors.iter_mut().zip(identity.cofactors) {
                numerators.add(&self.arithmetic, carried, cofactor);
            }
        }
        let present = divisors.zip(cofactors).filter(|(_, numerators)| !numerators.0.is_empty());
        handed.extend(present.map(|(removed, numerators)| (split.without(removed), numerators)));
        remainders
    }
}

fn on_cut<'a, P>(denominators: &'a [Denominator<P>], support: &[u32]) -> Vec<&'a P> {
    support.iter().map(|&index| &denominators[index as usize].polynomial).collect()
}
