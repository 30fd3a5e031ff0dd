//! What a few points and one line tell of the functions: their variables, weights and degrees,
//! the factors that their denominators share, and the cost of the rest.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use triskelia_compact::{Orderable, parallel};
use triskelia_field::{PrimeField, Random};

use crate::clearing::FactorPowers;
use crate::polynomial::{Image, Powers};
use crate::sampler::{Line, Sampler, Source, Walk, members};
use crate::univariate::{Univariate, coprime_basis};
use crate::{Cost, Error, MAX_DEGREE};

/// How many samples must confirm a fraction of unknown degrees.
const SPARE: usize = 2;

/// A function on the line: known factors to their powers, times a polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub(crate) powers: FactorPowers,
    pub(crate) degree: usize,
}

pub(crate) struct Survey<'a> {
    pub(crate) sampler: Sampler<'a>,
    /// The weight of each function, if all are homogeneous.
    pub(crate) weights: Option<Vec<i64>>,
    /// The variables that each function depends on, a bit for each.
    pub(crate) dependence: Vec<u32>,
    line: Line,
    /// The numerator and the denominator on the line.
    fractions: Vec<Option<[Univariate; 2]>>,
    /// The variables on the line, and then the shared factors. These are coprime, and no two have
    /// the same power in every denominator.
    pub(crate) factors: Vec<Univariate>,
    /// The functions in terms of `factors`.
    pub(crate) profiles: Vec<Profile>,
    pub(crate) estimate: Cost,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(
        source: &'a Source<'a>,
        field: PrimeField,
        limit: Cost,
        random: &mut Random,
    ) -> Result<Self, Error> {
        let mut sampler = Sampler::new(source, field, 0);
        sampler.stage("samples for the variables", sampler.variables() + 2);
        let [point, values] = sampler.accepted(|| sampler.random_point(random))?;
        let weights = weights(&sampler, &point, &values, random)?;
        sampler.finished(2)?;
        let mut dependence = vec![0; values.len()];
        for variable in members(sampler.free()) {
            let [_, moved] = sampler.accepted(|| sampler.redrawn(&point, 1 << variable, random))?;
            for ((set, before), after) in dependence.iter_mut().zip(&values).zip(moved) {
                *set |= u32::from(*before != after) << variable;
            }
            sampler.finished(1)?;
        }
        sampler.axis = weights.is_some().into();
        dependence.iter_mut().for_each(|set| *set &= sampler.free());
        let [base, _] = sampler.accepted(|| sampler.random_point(random))?;
        let line = Line { base, direction: sampler.random_direction(sampler.free(), random) };
        let mut survey = Self {
            sampler,
            weights,
            dependence,
            line,
            fractions: vec![None; values.len()],
            factors: Vec::new(),
            profiles: Vec::new(),
            estimate: Cost::default(),
        };
        survey.follow_line(limit)?;
        Ok(survey)
    }

    /// Samples more of the line until every function is known on it, or those known cost too much.
    fn follow_line(&mut self, limit: Cost) -> Result<(), Error> {
        let (mut walk, most) = (Walk::default(), 2 * MAX_DEGREE + SPARE + 1);
        loop {
            let (sampler, known) = (&self.sampler, walk.nodes.len());
            let count = most.min(known + 4 + known / 3);
            sampler.stage("samples for the degrees", count - known);
            walk = sampler.walk(&self.line, walk, count, |_, values| Some(values))?;
            let nodes = Univariate::with_roots(sampler.field, &walk.nodes);
            let unknown = self.fractions.par_iter_mut().enumerate();
            unknown.filter(|(_, known)| known.is_none()).try_for_each(|(index, fraction)| {
                let values = walk.column(index, count);
                let polynomial = sampler.interpolator.polynomial(&walk.nodes, values);
                *fraction = polynomial.fraction(&nodes, SPARE);
                sampler.finished(0)
            })?;
            let is_complete = self.fractions.iter().all(Option::is_some);
            let mut parts = self.fractions.iter().flatten().flatten();
            if (count == most && !is_complete) || parts.any(|part| part.degree() > MAX_DEGREE) {
                return Err(Error::Degree);
            }
            // Factors can only lower the degrees, so they need not be sought while even the
            // numerators as they stand are within the limit.
            let degrees = self.fractions.iter().map(|known| Some(known.as_ref()?[0].degree()));
            if is_complete || self.cost_of_numerators(degrees).exceeds(limit) {
                self.find_factors(limit)?;
            }
            if is_complete {
                return Ok(());
            }
        }
    }

    fn cost_of_numerators(&self, degrees: impl Iterator<Item = Option<usize>>) -> Cost {
        let sizes = degrees.zip(&self.dependence).filter_map(|(degree, variables)| {
            Some(monomials(degree?, variables.count_ones() as usize))
        });
        sizes.fold(Cost::default(), |cost, size| {
            Cost::new(cost.samples.max(size), cost.terms.saturating_add(size))
        })
    }

    fn find_factors(&mut self, limit: Cost) -> Result<(), Error> {
        let Line { base, direction } = &self.line;
        let variable = |(&base, &step)| Univariate::new(self.sampler.field, vec![base, step]);
        let variables = base.iter().zip(direction).map(variable).collect_vec();
        let denominators = self.fractions.iter().flatten().map(|[_, below]| below).unique();
        let without_variables = |denominator: &Univariate| {
            let mut rest = denominator.clone();
            variables.iter().for_each(|variable| _ = rest.remove(variable));
            rest
        };
        let mut denominators = denominators.map(without_variables).collect_vec();
        denominators.order_by_key(Univariate::degree);
        self.factors = [variables, coprime_basis(&denominators)].concat();
        self.profiles = self.profiles_in(&self.factors)?;
        let known = self.fractions.iter().zip(&self.profiles);
        let degrees = known.map(|(fraction, profile)| fraction.as_ref().map(|_| profile.degree));
        let mut estimate = self.cost_of_numerators(degrees);
        let shared = self.sampler.variables()..self.factors.len();
        let for_factors = shared.map(|factor| self.samples_for(factor)).max().unwrap_or(0);
        estimate.samples = estimate.samples.saturating_add(for_factors);
        self.estimate = estimate;
        if estimate.exceeds(limit) {
            let degree = self.profiles.iter().map(|profile| profile.degree).max().unwrap_or(0);
            let variables = self.sampler.free().count_ones() as usize;
            return Err(Error::TooCostly { estimate, limit, degree, variables });
        }
        Ok(())
    }

    /// The functions that have a shared factor in their denominators.
    fn holders(&self, factor: usize) -> impl Iterator<Item = usize> {
        self.profiles.iter().positions(move |profile| power_of(&profile.powers, factor) < 0)
    }

    /// The variables that a shared factor can depend on.
    pub(crate) fn variables_of(&self, factor: usize) -> u32 {
        self.holders(factor).fold(self.sampler.free(), |set, index| set & self.dependence[index])
    }

    /// About how many samples determine a shared factor.
    fn samples_for(&self, factor: usize) -> u64 {
        let degree = self.factors[factor].degree();
        let across = self.variables_of(factor) & !(1 << self.sampler.axis);
        let above = self.holders(factor).map(|index| self.profiles[index].degree).min();
        let along = above.unwrap_or(0) + degree + SPARE;
        monomials(degree, across.count_ones() as usize).saturating_mul(along as u64)
    }

    /// The functions in terms of `factors`, which must make up every denominator. One that is not
    /// yet known on the line counts as a constant.
    pub(crate) fn profiles_in(&self, factors: &[Univariate]) -> Result<Vec<Profile>, Error> {
        let profile = |fraction: &Option<[Univariate; 2]>| {
            let Some([mut above, mut below]) = fraction.clone() else {
                return Ok(Profile { powers: Vec::new(), degree: 0 });
            };
            let powers = factors.iter().map(|factor| match below.remove(factor) {
                0 => above.remove(factor),
                power => -power,
            });
            let powers = powers.enumerate().filter(|&(_, power)| power != 0).collect();
            let profile = Profile { powers, degree: above.degree() };
            (below.degree() == 0).then_some(profile).ok_or(Error::Inconsistent)
        };
        parallel::try_map(self.fractions.len(), 1, |at| profile(&self.fractions[at]))
    }

    /// A polynomial of at most this degree, on the line.
    pub(crate) fn on_line(&self, polynomial: &Image, degree: usize) -> Univariate {
        let (field, nodes) = (self.sampler.field, (0..=degree).collect_vec());
        let value = |&node: &usize| {
            polynomial.evaluate(&Powers::new(field, &self.line.at(field, node), degree))
        };
        self.sampler.interpolator.polynomial(&nodes, nodes.iter().map(value).collect())
    }
}

pub(crate) fn power_of(powers: &[(usize, i32)], factor: usize) -> i32 {
    powers.binary_search_by_key(&factor, |&(index, _)| index).map_or(0, |at| powers[at].1)
}

/// How many monomials have at most this degree.
fn monomials(degree: usize, variables: usize) -> u64 {
    let step = |count: u128, n: usize| count.saturating_mul((degree + n) as u128) / n as u128;
    (1..=variables).fold(1, step).try_into().unwrap_or(u64::MAX)
}

/// The weight of each function, if scaling the variables by their weights scales them all.
fn weights(
    sampler: &Sampler<'_>,
    point: &[u64],
    values: &[u64],
    random: &mut Random,
) -> Result<Option<Vec<i64>>, Error> {
    let (field, weights, mut scale) = (sampler.field, &sampler.source.weights, 1);
    if weights.first().is_none_or(|&first| first == 0) {
        return Ok(None);
    }
    let [_, scaled] = sampler.accepted(|| {
        scale = 2 + random.below(field.prime() - 3);
        let coordinate = |(&x, &weight): (_, &u32)| field.mul(x, field.pow(scale, weight.into()));
        point.iter().zip(weights).map(coordinate).collect()
    })?;
    let most = i64::from(weights[0]) * 2 * MAX_DEGREE as i64;
    let mut exponents = FxHashMap::default();
    for (sign, base) in [(1, scale), (-1, field.inverse(scale).unwrap_or(1))] {
        let powers = std::iter::successors(Some(1), |&power| Some(field.mul(power, base)));
        exponents.extend(powers.zip((0..=most).map(|size| sign * size)));
    }
    let weight = |(&before, after): (&u64, u64)| match field.inverse(before) {
        Some(inverse) => exponents.get(&field.mul(after, inverse)).copied(),
        None => (after == 0).then_some(0),
    };
    Ok(values.iter().zip(scaled).map(weight).collect())
}
