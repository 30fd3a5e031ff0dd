//! The shared factors of the denominators, as polynomials in all the variables.
//!
//! On lines of one generic direction a factor has one leading coefficient, so its monic forms fit
//! together to a polynomial. On each line it is recognised by its powers in a few functions, the
//! *witnesses*. A factor of degree d needs the lines of the shells 0 to d of a grid. Once known,
//! it is divided out of the samples, which shortens the later lines.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_compact::{Ordered, parallel};
use triskelia_field::Random;

use crate::clearing::{Clearing, FactorPowers};
use crate::grid::{Grid, LowerSet};
use crate::polynomial::Image;
use crate::sampler::{Line, Sampler, Walk, members};
use crate::survey::{Survey, power_of};
use crate::univariate::{Univariate, coprime_basis, horner};
use crate::{Error, Monomial};

/// Functions whose denominators tell some factors apart.
struct Witnesses {
    functions: Vec<usize>,
    /// The powers that each has of the factors that are known.
    known: Vec<FactorPowers>,
    /// For each unknown factor, its degree, and its power in each denominator.
    signatures: Vec<(usize, Vec<i32>)>,
    /// How many samples of a line determine them all, with one to spare.
    samples: usize,
}

/// The monic images of the survey's shared factors, at the prime of `sampler`.
pub(crate) fn shared_factors(
    survey: &Survey<'_>,
    sampler: &Sampler<'_>,
    random: &mut Random,
) -> Result<Vec<Image>, Error> {
    let (field, axis, count) = (sampler.field, sampler.axis, sampler.variables());
    let degree = |factor: usize| survey.factors[factor].degree();
    let mut unknown = (count..survey.factors.len()).collect_vec();
    let Some(highest) = unknown.iter().copied().map(degree).max() else { return Ok(Vec::new()) };
    let mut factors = vec![Image::default(); survey.factors.len()];
    (0..count).for_each(|x| factors[x] = Image::new([(Monomial::ONE.with(x, 1), 1)]));
    let grid = Grid::new(sampler, sampler.random_point(random), highest);
    let mut direction = sampler.random_direction(sampler.free(), random);
    direction[axis] = 1;
    // The grid's coordinates are y = x − direction · z, where z is the variable of the axis.
    let across = members(sampler.free() & !(1 << axis));
    let line = |name: Monomial| {
        let mut base = grid.start(name);
        for x in across.clone() {
            base[x] = field.add(base[x], field.mul(direction[x], grid.origin[axis]));
        }
        Line { base, direction: direction.clone() }
    };
    let simplex = |factor: usize| {
        LowerSet::new(survey.variables_of(factor), axis, &[(u32::MAX, degree(factor))])
    };
    let sets: FxHashMap<_, _> = unknown.iter().map(|&factor| (factor, simplex(factor))).collect();
    let nodes = (0..=highest).collect_vec();
    let (mut values, mut shell) = (FxHashMap::<(usize, Monomial), Vec<u64>>::default(), 0);
    while let Some(lowest) = unknown.iter().copied().map(degree).min() {
        let names = unknown.iter().flat_map(|factor| &sets[factor].lines).map(|line| line.0);
        let names = names.filter(|name| (shell..=lowest).contains(&name.degree()));
        let names = names.unique().collect_vec();
        let witnesses = Witnesses::new(survey, &unknown);
        let clearing = Clearing::new(field, &factors, &witnesses.known);
        sampler.stage("samples for the denominators", names.len() * witnesses.samples);
        let on_line = |at: usize| witnesses.factors_on(sampler, &clearing, &line(names[at]));
        let found = parallel::try_map(names.len(), 1, on_line)?;
        for (name, polynomials) in names.into_iter().zip(found) {
            for (&factor, polynomial) in unknown.iter().zip(polynomials) {
                let value = |&k: &usize| horner(field, &polynomial.coefficients, k as u64);
                values.insert((factor, name), nodes[..=degree(factor)].iter().map(value).collect());
            }
        }
        for factor in unknown.extract_if(.., |factor| degree(*factor) == lowest) {
            let set = &sets[&factor];
            let samples = |index: usize| (&nodes[..], &values[&(factor, set.lines[index].0)][..]);
            let sheared = grid.interpolate(set, &set.neighbours(), samples);
            let z = Monomial::ONE.with(axis, 1);
            let back = |image: Image, x: usize| image.shifted(field, x, field.neg(direction[x]), z);
            factors[factor] = across.clone().fold(sheared, back).monic(field);
        }
        shell = lowest + 1;
    }
    Ok(factors.split_off(count))
}

impl Witnesses {
    /// The functions of least degree that give each of the `unknown` factors its own signature.
    fn new(survey: &Survey<'_>, unknown: &[usize]) -> Self {
        let is_unknown = |&(factor, _): &(usize, i32)| unknown.binary_search(&factor).is_ok();
        let degree = |factor: usize| survey.factors[factor].degree();
        let total_degree = |function: usize| {
            let profile = &survey.profiles[function];
            let open = profile.powers.iter().copied().filter(is_unknown);
            let open = open.map(|(factor, power)| degree(factor) * power.unsigned_abs() as usize);
            profile.degree + open.sum::<usize>()
        };
        let signatures = unknown.iter().map(|&factor| (degree(factor), Vec::new())).collect();
        let mut chosen = Self { functions: Vec::new(), known: Vec::new(), signatures, samples: 0 };
        // Factors that no witness tells apart have one class. The last entry stands for 1.
        let mut classes = vec![0; unknown.len() + 1];
        for function in (0..survey.profiles.len()).ordered_by_key(|&at| total_degree(at)) {
            let powers = &survey.profiles[function].powers;
            let below = unknown.iter().map(|&factor| (-power_of(powers, factor)).max(0));
            let keys = classes.iter().copied().zip(below.clone().chain([0])).collect_vec();
            let distinct = keys.iter().unique().collect_vec();
            if distinct.len() == classes.iter().max().map_or(0, |last| last + 1) {
                continue;
            }
            classes = keys.iter().flat_map(|key| distinct.iter().position(|k| *k == key)).collect();
            chosen.functions.push(function);
            chosen.known.push(powers.iter().copied().filter(|power| !is_unknown(power)).collect());
            chosen.signatures.iter_mut().zip(below).for_each(|(all, power)| all.1.push(power));
            chosen.samples = total_degree(function) + 2;
            if distinct.len() == classes.len() {
                break;
            }
        }
        chosen
    }

    /// The unknown factors on one line, each monic.
    fn factors_on(
        &self,
        sampler: &Sampler<'_>,
        clearing: &Clearing<'_>,
        line: &Line,
    ) -> Result<Vec<Univariate>, Error> {
        let walk = sampler.walk(line, Walk::default(), self.samples, |point, values| {
            let (cleared, pairs) = (clearing.at(point)?, self.functions.iter().zip(&self.known));
            Some(pairs.map(|(&index, known)| cleared.quotient(values[index], known)).collect())
        })?;
        let nodes = Univariate::with_roots(sampler.field, &walk.nodes);
        let denominator = |index: usize| {
            let values = walk.column(index, self.samples);
            let fraction = sampler.interpolator.polynomial(&walk.nodes, values).fraction(&nodes, 1);
            fraction.map(|[_, below]| below).ok_or(Error::Inconsistent)
        };
        let denominators: Vec<_> = (0..self.functions.len()).map(denominator).try_collect()?;
        let signed = |factor: Univariate| {
            let powers = denominators.iter().map(|below| below.clone().remove(&factor));
            ((factor.degree(), powers.collect_vec()), factor)
        };
        let mut found: FxHashMap<_, _> =
            coprime_basis(&denominators).into_iter().map(signed).collect();
        self.signatures.iter().map(|key| found.remove(key).ok_or(Error::Inconsistent)).collect()
    }
}
