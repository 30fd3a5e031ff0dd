//! What rounding does to a cell, from a sample near each of its corners.
//!
//! Terms cancel most near the singular ends, and a pole's rule weighs those nodes most. Each
//! sample stands for its quarter of the cell, with no credit for errors that average out.

use itertools::{Itertools, iproduct};
use triskelia_program::Words;

use super::averages::Shape;
use super::scheme::Scheme;
use crate::emission::{Direction, Emission};
use crate::number::{Number, estimates};
use crate::rules::IntervalRule;

/// The bounds of `Executable::estimate` allow each step 2^(2 − 50 words), with a margin. For one
/// word that is about 1500 times the typical error, and this keeps a factor of three.
const GENEROSITY: f64 = 500.0;

struct Sample {
    /// By order, the weight of the sample's quarter.
    weights: Vec<f64>,
    /// The size and the error of each order of each family, and of each factor.
    families: Vec<[f64; 2]>,
    factors: Vec<[f64; 2]>,
}

pub(super) struct Rounding {
    samples: Vec<Sample>,
    orders: usize,
}

impl Rounding {
    /// Writes the error of each order of a column, and gives the size of its integrand.
    #[inline(always)]
    pub(super) fn of_column(&self, [family, factor]: [usize; 2], noise: &mut [f64]) -> f64 {
        let mut total = 0.0;
        noise.fill(0.0);
        for sample in &self.samples {
            let [factor, factor_error] = sample.factors[factor];
            for order in 0..self.orders {
                let [size, error] = sample.families[family * self.orders + order];
                for (noise, weight) in noise[order..].iter_mut().zip(&sample.weights) {
                    *noise += weight * (error * factor + size * factor_error);
                }
                total += sample.weights[0] * size * factor;
            }
        }
        total
    }
}

impl Scheme<'_> {
    /// `weights` starts with those of the rule in t and w, by order and place.
    pub(super) fn rounding<T: Number>(
        &self,
        shape: Shape,
        rules: [&IntervalRule<T>; 2],
        emissions: &[Emission<T>],
        directions: &[Option<Direction>],
        weights: &[T],
    ) -> Rounding {
        let count = self.nodes;
        let corners = iproduct!([0, count - 1], [0, count - 1]).filter_map(|(t, w)| {
            let inside = (0..shape.places).filter_map(|place| Some((place, directions[place]?)));
            inside.min_by_key(|(place, _)| t.abs_diff(place / count) + w.abs_diff(place % count))
        });
        let corners = corners.collect_vec();
        let inputs = corners.iter().map(|&(place, direction)| {
            let values = self.geometry.values(&emissions[place], direction.map(T::from));
            values.into_iter().map(T::words).collect()
        });
        let inputs: Vec<Vec<Words>> = inputs.collect();
        let [families, factors] = [self.compiled.weighted(shape.orders), &self.compiled.factors]
            .map(|executable| estimates(executable, T::WORDS, &inputs));
        let sizes = |outputs: Vec<(Words, f64)>| {
            outputs
                .iter()
                .map(|(value, error)| [value.leading().abs(), error / GENEROSITY])
                .collect()
        };
        // How many times its own weight a node stands for.
        let share = |rule: &IntervalRule<T>, node: usize| {
            let size = |node: usize| rule.weights[0][node].nearest().abs();
            if rule.has_pole { 2.0 } else { 0.5 / size(node) }
        };
        let samples = corners.iter().zip(families).zip(factors);
        let samples = samples.map(|((&(place, _), families), factors)| {
            let share = share(rules[0], place / count) * share(rules[1], place % count);
            let weight =
                |order: usize| share * weights[order * shape.places + place].nearest().abs();
            let weights = (0..shape.length).map(weight).collect();
            Sample { weights, families: sizes(families), factors: sizes(factors) }
        });
        Rounding { samples: samples.collect(), orders: shape.orders }
    }
}
