//! The decompositions of products of two diagrams, as a squared amplitude has them.

mod products;

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rayon::prelude::*;
use triskelia_algebra::Polynomial;
use triskelia_compact::Ordered;
use triskelia_expression::{Combination, Invariant};
use triskelia_field::{Random, Residue, Scalar};
use triskelia_kinematics::Point;

use super::Survey;
use crate::{Denominator, Factor, Frame, Progress, ReductionError, Solver, Terms};
use products::{Product, Propagator};

/// The most legs for which every pair of diagrams is surveyed.
pub const MAX_EXHAUSTIVE_LEGS: usize = 4;
/// The most legs for which a sample of pairs is surveyed.
pub const MAX_SAMPLED_LEGS: usize = 7;
/// The largest sample of pairs.
pub const MAX_SAMPLE: usize = 1_000_000;
/// How many products are decomposed together, sharing the work on their common cuts.
const CHUNK: usize = 64;
/// How many emissions are tried for one at which no denominator vanishes.
const DRAWS: usize = 200;

/// The worst that the decompositions of some products of two diagrams have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interferences {
    /// How many products were decomposed, each with the numerator 1.
    pub products: usize,
    /// How many of them gain a power of the auxiliary factor.
    pub with_auxiliary: usize,
    /// The most distinct denominators in a term, antenna factors aside.
    pub denominators: usize,
    /// The highest power of the auxiliary factor in a term's denominator.
    pub auxiliary_power: usize,
    /// The most powers of it that a product gains.
    pub auxiliary_gain: usize,
    /// The highest power in the numerators of each variable outside the first block.
    pub powers: Vec<u32>,
    /// Whether a numerator depends on the emission.
    pub r_dependent: bool,
    /// Each set of denominators that is left although a master integrand has fewer.
    pub unreduced: BTreeSet<Vec<Invariant>>,
}

impl Interferences {
    fn merge(mut self, other: Self) -> Self {
        self.products += other.products;
        self.with_auxiliary += other.with_auxiliary;
        self.denominators = self.denominators.max(other.denominators);
        self.auxiliary_power = self.auxiliary_power.max(other.auxiliary_power);
        self.auxiliary_gain = self.auxiliary_gain.max(other.auxiliary_gain);
        self.raise_powers(&other.powers);
        self.r_dependent |= other.r_dependent;
        self.unreduced.extend(other.unreduced);
        self
    }

    fn raise_powers(&mut self, powers: &[u32]) {
        self.powers.resize(self.powers.len().max(powers.len()), 0);
        self.powers.iter_mut().zip(powers).for_each(|(most, &power)| *most = power.max(*most));
    }
}

impl Survey<'_> {
    /// Decomposes products of two diagrams whose legs are `massive` or not, and checks each at a
    /// random emission. The class must be real emission.
    ///
    /// With no `sample` that is every product, up to the exchange of i and k and relabellings of
    /// the legs. Otherwise it is that many random pairs.
    pub fn interferences(
        &self,
        massive: &[bool],
        sample: Option<usize>,
        progress: &dyn Progress,
    ) -> Result<Interferences, ReductionError> {
        self.require_generic_points()?;
        let random = &mut Random::new(self.seed);
        let products = match (massive.len(), sample) {
            (1..=MAX_EXHAUSTIVE_LEGS, None) => products::every_pair(massive),
            (legs @ 1..=MAX_SAMPLED_LEGS, Some(count @ 1..=MAX_SAMPLE)) => {
                products::random_pairs(legs, count, random)
            }
            _ => {
                return Err(ReductionError::Survey(format!(
                    "interferences are surveyed in full for 1 to {MAX_EXHAUSTIVE_LEGS} legs, and \
                     in samples of 1 to {MAX_SAMPLE} pairs for up to {MAX_SAMPLED_LEGS}"
                )));
            }
        };
        let frame = self.class.at(&Point::random(self.field, massive, random)?)?;
        let solver = Solver::new(frame.as_ref(), self.backend, self.method)?;
        let table = self.table(&solver, &products, massive.len(), random)?;
        let emission = table.emission(frame.as_ref(), random)?;
        progress.stage(&format!("products with {} legs", massive.len()), products.len() as u64);
        let examine = |chunk: &[Product]| {
            super::counted(progress, chunk.len(), || table.examine(&solver, chunk, &emission))
        };
        let chunks = products.par_chunks(CHUNK).map(examine);
        chunks.try_reduce(Interferences::default, |all, more| Ok(all.merge(more)))
    }

    /// The denominators of `products`, in the order in which `reduce` lists them.
    fn table(
        &self,
        solver: &Solver<'_>,
        products: &[Product],
        legs: usize,
        random: &mut Random,
    ) -> Result<Table, ReductionError> {
        let (class, most) = (self.class, self.class.master_denominators());
        let used: BTreeMap<Propagator, Combination> = (products.iter().flatten().unique())
            .map(|&propagator| (propagator, class.propagator(&propagator.momentum(), legs, true)))
            .inserted();
        let antenna = class.antenna_factors();
        let momenta = used.values().chain(&antenna).unique().cloned();
        let momenta = momenta.ordered_by(|a, b| class.compare_propagators(a, b)).collect_vec();
        let names = momenta.iter().cloned().map(Invariant::Square).collect_vec();
        let factors = names.iter().cloned().map(Factor::Invariant).collect_vec();
        let auxiliary = momenta.iter().position(|p| Some(p) == class.auxiliary_factor().as_ref());
        let entry = |(index, massive): (usize, Polynomial)| {
            Ok(match (auxiliary == Some(index), antenna.contains(&momenta[index])) {
                (true, _) => Denominator::auxiliary_factor(solver.factor(&factors[index])?, most),
                (_, true) => Denominator::antenna_factor(solver.factor(&factors[index])?),
                _ => Denominator::new(massive),
            })
        };
        let entries = self.masses.propagators(solver, &factors, random)?.into_iter().enumerate();
        let denominators = entries.map(entry).collect::<Result<_, ReductionError>>()?;
        let index = |momentum: &Combination| momenta.iter().take_while(|&p| p != momentum).count();
        let indices = used.iter().map(|(&propagator, p)| (propagator, index(p) as u32)).collect();
        Ok(Table { names, denominators, indices, auxiliary, most })
    }
}

struct Table {
    names: Vec<Invariant>,
    denominators: Vec<Denominator>,
    indices: BTreeMap<Propagator, u32>,
    auxiliary: Option<usize>,
    /// The most denominators of a master integrand.
    most: usize,
}

/// The variables at an on-shell emission, and the reciprocal there of each denominator.
struct SampleValues {
    variables: Vec<u64>,
    reciprocals: Vec<Residue>,
}

impl Table {
    fn emission(
        &self,
        frame: &dyn Frame,
        random: &mut Random,
    ) -> Result<SampleValues, ReductionError> {
        let ring = frame.ring();
        let draw = |_| {
            let variables = frame.sample(random)?.variables().to_vec();
            let reciprocal = |denominator: &Denominator| {
                ring.field().residue(ring.evaluate(denominator.polynomial(), &variables)).inverse()
            };
            let reciprocals = self.denominators.iter().map(reciprocal).collect::<Option<_>>()?;
            Some(SampleValues { variables, reciprocals })
        };
        let message = "a denominator vanishes at every emission";
        (0..DRAWS).find_map(draw).ok_or_else(|| ReductionError::Survey(message.to_owned()))
    }

    fn examine(
        &self,
        solver: &Solver<'_>,
        products: &[Product],
        emission: &SampleValues,
    ) -> Result<Interferences, ReductionError> {
        let (ring, mut input) = (solver.ring(), Terms::new());
        let indices = |product: &Product| product.iter().map(|p| self.indices[p]).collect_vec();
        let products = products.iter().map(indices).collect_vec();
        for (product, number) in products.iter().zip(0..) {
            input.add(ring, product, number, Polynomial::constant(1));
        }
        let value = |numerator: u64, product: &[u32]| {
            let reciprocals = product.iter().map(|&index| emission.reciprocals[index as usize]);
            reciprocals.fold(ring.field().residue(numerator), |value, factor| value * factor)
        };
        let mut missing = products.iter().map(|product| value(1, product)).collect_vec();
        let mut gains = vec![0; products.len()];
        let mut found = Interferences { products: products.len(), ..Interferences::default() };
        for (product, number, numerator) in solver.decompose(&self.denominators, input, &())?.iter()
        {
            let number = number as usize;
            missing[number] =
                missing[number] - value(ring.evaluate(numerator, &emission.variables), product);
            let gain = self.power(product).saturating_sub(self.power(&products[number]));
            gains[number] = gain.max(gains[number]);
            self.record(&mut found, solver, product, numerator);
        }
        if !missing.iter().all(Scalar::vanishes) {
            return Err(solver.wrong_answer("a decomposition differs from its product"));
        }
        found.with_auxiliary = gains.iter().filter(|&&gain| gain > 0).count();
        found.auxiliary_gain = gains.into_iter().fold(0, usize::max);
        Ok(found)
    }

    /// The power of the auxiliary factor.
    fn power(&self, product: &[u32]) -> usize {
        product.iter().filter(|&&index| self.auxiliary == Some(index as usize)).count()
    }

    fn record(
        &self,
        found: &mut Interferences,
        solver: &Solver<'_>,
        product: &[u32],
        numerator: &Polynomial,
    ) {
        let ring = solver.ring();
        let distinct = product.iter().dedup().map(|&index| index as usize);
        let ordinary = distinct.filter(|&index| self.denominators[index].is_ordinary());
        let count = ordinary.clone().count();
        if count > self.most {
            found.unreduced.insert(ordinary.map(|index| self.names[index].clone()).collect());
        }
        found.denominators = found.denominators.max(count);
        found.auxiliary_power = found.auxiliary_power.max(self.power(product));
        found.r_dependent |= super::depends_on_emission(ring, numerator);
        let first = ring.blocks().next().map_or(0, |block| block.len());
        for term in numerator.terms() {
            found.raise_powers(&ring.exponents(term.monomial)[first..]);
        }
    }
}
