//! The true basis: masters that are linearly independent on shell.
//!
//! The masters of [`Divider::decompose`] are dependent for two reasons, and each has its cure.
//!
//! 1. The antenna factors share zeros with each other and with the propagators. So they are never
//!    cut. Their inverses become variables, greater than all others, and only the propagators are
//!    cut (`localised`). Where each cut is empty or of the expected dimension, a division cut by
//!    cut (`division`) is then unique, as it is for one diagram.
//! 2. A fifth propagator can vanish at a point of a cut of four. The five cuts through that point
//!    then share a residue, and obey one relation. It is removed by giving the point to the cuts
//!    that hold the *latest* of the five, in a fixed order: on the one cut that lacks it, that
//!    propagator is inverted too. This is the rule of broken circuits for hyperplanes, applied
//!    point by point (`meetings`).
//!
//! The rule has to know of the fifth propagator even when the integrand does not have it, so the
//! table of denominators holds every propagator of the point.

mod check;
mod division;
mod finite;
mod localised;
mod meetings;
mod pass;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_compact::{Ordered, parallel};

use crate::terms::{Numerators, Product};
use crate::{Arithmetic, Denominator, Divider, Image, Progress, Quotients, ReductionError};
use division::{Cut, Outcome};
use localised::Localised;
use meetings::Meeting;
use pass::Pass;

/// How many cuts go to the backend in one call, at most.
const BATCH: usize = 16;
/// How many cuts are solved before their cofactors are summed, which bounds the memory for those.
const WAVE: usize = 1024;

/// What a denominator is to the true basis. Propagators are ordered by this, then by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Standing {
    /// It is in the table only because the integrand has it, as a massive propagator is.
    Particular,
    /// It is in the table of every integrand at the point.
    Universal,
    /// An antenna factor, which is inverted and never cut.
    Unit,
}

/// The true basis over one table of denominators.
///
/// It remembers which propagators meet, so that this is found once for all the primes of a point.
#[derive(Debug)]
pub struct MinimalBasis {
    standings: Vec<Standing>,
    /// The most propagators that vanish together at a generic point, meetings aside.
    longest_cut: usize,
    generic: bool,
    meetings: Mutex<FxHashMap<Product, Meeting>>,
    doubtful: Mutex<BTreeSet<Product>>,
}

impl MinimalBasis {
    /// The basis for a table with these standings, in which a master has at most `longest_cut`
    /// distinct propagators.
    pub fn new(standings: Vec<Standing>, longest_cut: usize) -> Self {
        let (meetings, doubtful) = Default::default();
        Self { standings, longest_cut, generic: false, meetings, doubtful }
    }

    /// Takes it as known that fewer propagators than the emission has dimensions never meet a
    /// further one, as holds for massless ones at a generic point. That saves testing those cuts.
    #[must_use]
    pub fn at_generic_point(self) -> Self {
        Self { generic: true, ..self }
    }

    /// Splits the terms that have more propagators than a master, as [`Divider::decompose`] does.
    /// That is far faster than [`Self::rewrite`] would be, and is linear too.
    pub fn shorten<A: Arithmetic>(
        &self,
        divider: &Divider<'_, A>,
        denominators: &[Denominator<A::Polynomial>],
        terms: Quotients<A::Polynomial>,
        progress: &dyn Progress,
    ) -> Result<Quotients<A::Polynomial>, ReductionError> {
        divider.decompose_from(self.longest_cut + 1, denominators, terms, progress)
    }

    /// Writes `terms` in the basis.
    ///
    /// # Panics
    /// If `denominators` and the standings differ in length, or a term refers past their end.
    pub fn rewrite<A: Arithmetic>(
        &self,
        divider: &Divider<'_, A>,
        denominators: &[Denominator<A::Polynomial>],
        terms: &Quotients<A::Polynomial>,
        progress: &dyn Progress,
    ) -> Result<Quotients<A::Polynomial>, ReductionError> {
        assert_eq!(denominators.len(), self.standings.len(), "each denominator has a standing");
        let solver = divider.solver;
        let localised = Localised::new(divider, denominators, &self.standings)?;
        let pass = Pass::new(self, solver, &localised)?;
        let (mut waiting, mut masters) = (Waiting(BTreeMap::new()), Quotients::default());
        for (product, numerators) in localised.with_inverse_variables(terms)?.products {
            waiting.add(&localised.arithmetic, product, numerators);
        }
        while let Some((length, mut cuts)) = waiting.longest() {
            progress.stage(&format!("cuts of {length} propagators"), cuts.len() as u64);
            let mut outcomes: Vec<Outcome<A::Polynomial>> = Vec::new();
            while !(cuts.is_empty() && outcomes.is_empty()) {
                let wave = cuts.split_off(cuts.len().saturating_sub(WAVE));
                // Summing is serial, so the last wave is summed while this one is divided.
                let finished = std::mem::take(&mut outcomes).into_iter();
                let file = |Outcome { kept, handed }| {
                    for (product, numerators) in kept {
                        let sum = masters.products.entry(product).or_default();
                        sum.merge(&localised.arithmetic, numerators);
                    }
                    for (product, numerators) in handed {
                        waiting.add(&localised.arithmetic, product, numerators);
                    }
                };
                outcomes =
                    rayon::join(|| finished.for_each(file), || pass.wave(wave, progress)).1?;
            }
        }
        let masters = localised.with_antenna_factors(&masters)?;
        if !check::agree(solver, denominators, terms, &masters) {
            return Err(solver.wrong_answer("the cofactors do not multiply back to the numerator"));
        }
        Ok(masters)
    }

    /// The sets of denominators, among those met so far, over which the form may not be unique.
    pub fn doubtful_cuts(&self) -> Vec<Vec<u32>> {
        lock(&self.doubtful).iter().map(|cut| cut.to_vec()).collect()
    }

    /// The place of a propagator in the order that decides which cuts keep a common point.
    fn rank(&self, index: u32) -> (Standing, u32) {
        (self.standings[index as usize], index)
    }

    /// The propagators that come after all those of `cut`, the latest first.
    fn later(&self, cut: &[u32]) -> impl Iterator<Item = u32> + use<> {
        let last = cut.iter().map(|&index| self.rank(index)).max();
        let ranks = (0..self.standings.len() as u32).map(|index| self.rank(index));
        let later = ranks.filter(|&rank| rank.0 != Standing::Unit && Some(rank) > last);
        later.ordered().rev().map(|(_, index)| index)
    }

    fn doubt(&self, cut: &[u32]) {
        lock(&self.doubtful).insert(cut.iter().copied().sorted().dedup().collect());
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<A: Arithmetic> Pass<'_, A> {
    fn wave(
        &self,
        wave: Vec<Cut<A::Polynomial>>,
        progress: &dyn Progress,
    ) -> Result<Vec<Outcome<A::Polynomial>>, ReductionError> {
        let batch = wave.len().div_ceil(4 * rayon::current_num_threads()).clamp(1, BATCH);
        let reduce = |cuts: Vec<Cut<_>>| {
            if progress.is_cancelled() {
                return Err(ReductionError::Cancelled);
            }
            let count = cuts.len() as u64;
            self.reduce(cuts).inspect(|_| progress.finished(count))
        };
        parallel::try_batches(wave, batch, reduce)
    }
}

/// The terms still to be divided, by how many distinct propagators they have.
struct Waiting<P>(BTreeMap<usize, FxHashMap<Product, Numerators<P>>>);

impl<P: Image> Waiting<P> {
    fn add(
        &mut self,
        arithmetic: &impl Arithmetic<Polynomial = P>,
        product: Product,
        numerators: Numerators<P>,
    ) {
        let level = self.0.entry(product.iter().dedup().count()).or_default();
        level.entry(product).or_default().merge(arithmetic, numerators);
    }

    /// Takes out the cuts of the most propagators. Only a meeting brings such a cut back.
    fn longest(&mut self) -> Option<(usize, Vec<Cut<P>>)> {
        let mut cuts = BTreeMap::<Product, Vec<_>>::new();
        let (length, terms) = self.0.pop_last()?;
        for (product, numerators) in terms {
            if !numerators.0.is_empty() {
                let support = product.iter().copied().dedup().collect();
                cuts.entry(support).or_default().push((product, numerators));
            }
        }
        Some((length, cuts.into_iter().map(|(support, terms)| Cut { support, terms }).collect()))
    }
}
