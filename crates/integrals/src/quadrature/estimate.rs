//! The integral of every column over one cell, with its errors.

use std::array;

use itertools::iproduct;
use triskelia_field::kernel::aligned;
use triskelia_numbers::PowerSeries;

use super::averages::Shape;
use super::cell::{Causes, Cell};
use super::scheme::{Scheme, Tier};
use crate::SeriesError;
use crate::emission::{Emission, Place};
use crate::number::Number;
use crate::rules::{IntervalRule, NULLS, Tail};
use crate::sums::{add_products, dots};

/// The rule in t and w, and the null rules of each.
const DALITZ_RULES: usize = 1 + 2 * NULLS;

/// By how many pairs of coefficients a fall is extrapolated on the panel at t = 1.
const HARD_STEPS: i32 = 1;

/// What the weights and the `f64` of a cell's value may be off by, relative to that value.
pub(super) const FLOOR: f64 = 1e-15;

/// What a cell adds to the last `length` orders of each column. With masters, their sum is one
/// more column at the end.
#[derive(Clone, Debug)]
pub(super) struct Estimate {
    pub(super) cell: Cell,
    pub(super) length: usize,
    pub(super) values: Vec<f64>,
    pub(super) errors: Vec<f64>,
    pub(super) causes: Vec<Causes>,
    /// By column, roughly the integral of its absolute value. It is empty beside a pole.
    pub(super) sizes: Vec<f64>,
    pub(super) samples: usize,
    /// Whether it has been found that the cell cannot be refined.
    pub(super) is_final: bool,
    /// Roughly how many operations it took.
    pub(super) work: f64,
}

impl Estimate {
    /// Whether refining would lower the error of an entry. Splitting a cell for an error that is
    /// only the rounding of its value would make a power divergence's cells cancel more.
    pub(super) fn can_improve(&self, at: usize) -> bool {
        let column = &self.values[at - at % self.length..][..=at % self.length];
        !self.is_final && column.iter().all(|value| self.errors[at] > 20.0 * FLOOR * value.abs())
    }

    /// Adds a column from its sums, by rule and order, and the rounding of each order.
    fn push(&mut self, tails: &[&Tail; 4], sums: &[f64], noise: &[f64], scratch: &mut [f64]) {
        let (length, mut nulls) = (self.length, &sums[self.length..]);
        scratch.fill(0.0);
        for (tail, errors) in tails.iter().zip(scratch.chunks_mut(length)) {
            if tail.nulls > 0 {
                tail.add_errors(nulls, errors);
                nulls = &nulls[tail.nulls * length..];
            }
        }
        for order in 0..length {
            let [t, w, azimuth, u] = array::from_fn(|axis| scratch[axis * length + order]);
            self.values.push(sums[order]);
            self.errors.push(t + w + azimuth + u + noise[order]);
            self.causes.push(Causes::of([t, w, azimuth, u, noise[order]]));
        }
    }
}

impl Scheme<'_> {
    /// The integral over a cell, at the first precision from its own that gives finite numbers.
    pub(super) fn estimate(&self, cell: Cell) -> Result<Estimate, SeriesError> {
        let estimate = match cell.words {
            1 => self.estimate_in(cell, self.single.get_or_init(|| self.tier())),
            2 => self.estimate_in(cell, self.double.get_or_init(|| self.tier())),
            _ => self.estimate_in(cell, self.quadruple.get_or_init(|| self.tier())),
        }?;
        match cell.words {
            _ if estimate.errors.iter().chain(&estimate.values).all(|it| it.is_finite()) => {
                Ok(estimate)
            }
            1 | 2 => self.estimate(Cell { words: 2 * cell.words, ..cell }),
            _ => Err(SeriesError::Undefined(self.geometry.describe(cell.middle()))),
        }
    }

    fn estimate_in<T: Number>(&self, cell: Cell, tier: &Tier<T>) -> Result<Estimate, SeriesError> {
        let (columns, rules, zero) = (&self.compiled.columns, tier.rules(&cell), T::from(0.0));
        let (length, places) = (self.length(&cell), self.nodes * self.nodes);
        let [azimuth, radial] = self.angles.tails(cell.azimuths, cell.u, length);
        // At σ = 1 the integrand is not analytic, only small, so a fast fall does not go on.
        let dalitz = rules.map(|rule| match cell.t[1] < 1.0 {
            true => rule.tail.clone(),
            false => Tail { steps: HARD_STEPS, ..rule.tail.clone() },
        });
        let tails = [&dalitz[0], &dalitz[1], &azimuth, &radial];
        let angular = azimuth.nulls + radial.nulls;
        let orders = length.min(columns.orders());
        let shape = Shape { places, rules: 1 + angular, length, orders };

        let (emissions, measure) = self.emissions(&cell, rules, length)?;
        let weights = dalitz_weights(rules, &measure, length);
        let averages = self.averages(&cell, shape, &emissions);
        let factors = self.factors(&emissions);
        let rounding = self.rounding(shape, rules, &emissions, &averages.directions, &weights);

        let (count, all) = (columns.parts.len() + 1, (DALITZ_RULES + angular) * length);
        let operations = self.compiled.weighted(orders).cost().terms() as usize * averages.samples
            + count * all * places
            + if self.geometry.is_sharp { 5000 } else { 300 } * averages.samples;
        let mut estimate = Estimate {
            cell,
            length,
            values: Vec::with_capacity(count * length),
            errors: Vec::with_capacity(count * length),
            causes: Vec::with_capacity(count * length),
            sizes: Vec::new(),
            samples: averages.samples,
            is_final: false,
            work: operations as f64 * [1.0, 8.0, 0.0, 1000.0][T::WORDS - 1],
        };
        let (mut sums, mut total) = (vec![zero; all], vec![zero; all]);
        let (mut noise, mut total_noise) = (vec![0.0; length], vec![0.0; length]);
        let (mut rounded, mut scratch) = (vec![0.0; all], vec![0.0; 4 * length]);
        let mut weighted = Vec::new();
        let (weighted, mut last) = (aligned(&mut weighted, all * places, T::from(0.0)), None);
        let has_pole = rules.iter().any(|rule| rule.has_pole);
        for (column, &[family, factor]) in columns.parts.iter().enumerate() {
            if last.replace(family) != Some(family) {
                let own = shape.rules * length * places;
                weigh(&weights, &averages.sums[family * own..][..own], shape, weighted);
            }
            let factors = &factors[factor * places..][..places];
            dots(&mut sums, weighted, factors);
            rounded.iter_mut().zip(&sums).for_each(|(rounded, sum)| *rounded = sum.nearest());
            let size = rounding.of_column([family, factor], &mut noise);
            estimate.push(&tails, &rounded, &noise, &mut scratch);
            estimate.sizes.extend((!has_pole).then_some(size));
            let coefficient = tier.coefficients.get(column).map_or(&[][..], |it| &it[..length]);
            for (shift, &term) in coefficient.iter().enumerate() {
                for order in shift..length {
                    for rule in (0..all).step_by(length) {
                        total[rule + order] =
                            total[rule + order] + term * sums[rule + order - shift];
                    }
                    total_noise[order] += term.nearest().abs() * noise[order - shift];
                }
            }
        }
        if columns.coefficients.is_some() {
            let rounded: Vec<f64> = total.iter().map(T::nearest).collect();
            estimate.push(&tails, &rounded, &total_noise, &mut scratch);
            // The masters cancel, so their sizes say little about that of the sum.
            let size = rounded[..length].iter().map(|it| it.abs()).sum::<f64>();
            estimate.sizes.extend((!has_pole).then_some(size));
        }
        Ok(estimate)
    }

    /// The emission at each place of a cell, t first, and the measure there by place and order,
    /// without what the rules hold.
    fn emissions<T: Number>(
        &self,
        cell: &Cell,
        rules: [&IntervalRule<T>; 2],
        length: usize,
    ) -> Result<(Vec<Emission<T>>, Vec<T>), SeriesError> {
        let mass = T::from_words(self.geometry.antenna_mass);
        let volume = mass * T::from(cell.t[1] - cell.t[0]) * T::from(cell.w[1] - cell.w[0]);
        // With the coordinate, what it adds to the regulator: on an end panel, only the width.
        let along = |[low, high]: [f64; 2], x: f64| {
            let coordinate = T::from(low) + T::from(high - low) * T::from(x);
            (coordinate, if low == 0.0 { T::from(high) } else { coordinate })
        };
        let (mut emissions, mut measure) = (Vec::new(), Vec::new());
        for (&x, &y) in iproduct!(&rules[0].nodes, &rules[1].nodes) {
            let ((t, soft), (w, collinear)) = (along(cell.t, x), along(cell.w, y));
            let emission = self.geometry.emission(Place { side: cell.side, t, w })?;
            let jacobian = volume * emission.jacobian;
            if length == 1 {
                measure.push(jacobian);
            } else {
                let base = mass * emission.regulator * soft * soft;
                let base = (0..self.collinear_rate()).fold(base, |base, _| base * collinear);
                let series = PowerSeries::exponential(-base.logarithm(), length);
                measure.extend(series.0.into_iter().map(|term| term * jacobian));
            }
            emissions.push(emission);
        }
        Ok((emissions, measure))
    }

    /// The factors of the columns, by factor and place.
    fn factors<T: Number>(&self, emissions: &[Emission<T>]) -> Vec<T> {
        let (geometry, executable) = (self.geometry, &self.compiled.factors);
        let mut factors = vec![T::from(1.0); executable.outputs() * emissions.len()];
        if self.compiled.columns.coefficients.is_some() {
            let inputs = iproduct!(&geometry.inputs, emissions);
            let inputs: Vec<T> = inputs.map(|(input, at)| geometry.linear(input, at)[0]).collect();
            T::run(executable, emissions.len(), &inputs, &mut factors);
        }
        factors
    }
}

/// The weights of the rule in t and w and of its null rules, by rule, order and place.
fn dalitz_weights<T: Number>(rules: [&IntervalRule<T>; 2], measure: &[T], length: usize) -> Vec<T> {
    let (count, zero) = (rules[0].nodes.len(), T::from(0.0));
    let places = count * count;
    let by_order: Vec<T> =
        iproduct!(0..length, 0..places).map(|(order, at)| measure[at * length + order]).collect();
    let [t, w] = rules.map(|rule| &rule.weights[..length]);
    let [t_nulls, w_nulls] = rules.map(|rule| rule.nulls.chunks(1));
    let pairs =
        [[t, w]].into_iter().chain(t_nulls.map(|it| [it, w])).chain(w_nulls.map(|it| [t, it]));
    let (mut weights, mut product) =
        (vec![zero; DALITZ_RULES * length * places], vec![zero; places]);
    for ([t, w], weights) in pairs.zip(weights.chunks_mut(length * places)) {
        for (first, t) in t.iter().enumerate() {
            for (second, w) in w.iter().enumerate().take(length - first) {
                for (row, &t) in product.chunks_mut(count).zip(t) {
                    row.iter_mut().zip(w).for_each(|(entry, &w)| *entry = t * w);
                }
                let later = weights[(first + second) * places..].chunks_mut(places);
                for (weights, measure) in later.zip(by_order.chunks(places)) {
                    add_products(weights, &product, measure);
                }
            }
        }
    }
    weights
}

/// Writes what each place adds to each sum of a family: the mean with every rule in t and w, and
/// then each null rule of the angles with the plain one.
fn weigh<T: Number>(weights: &[T], averages: &[T], shape: Shape, weighted: &mut [T]) {
    let Shape { places, length, .. } = shape;
    for (rule, weighted) in weighted.chunks_mut(length * places).enumerate() {
        weighted.fill(T::from(0.0));
        let (dalitz, angular) =
            if rule < DALITZ_RULES { (rule, 0) } else { (0, rule + 1 - DALITZ_RULES) };
        for first in 0..length {
            let weights = &weights[(dalitz * length + first) * places..][..places];
            for second in 0..length - first {
                let averages = &averages[(angular * length + second) * places..][..places];
                add_products(&mut weighted[(first + second) * places..], weights, averages);
            }
        }
    }
}
