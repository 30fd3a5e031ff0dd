//! Rules for ∫₀¹ x^(−bε) h(x) dx, where xⁿ h is analytic.
//!
//! xⁿ h is interpolated by Legendre polynomials, whose moments are rational in s = −n − bε:
//!
//! ```text
//! ∫₀¹ x^s P_k(2x − 1) dx = s (s − 1) ⋯ (s − k + 1) / ((s + 1)(s + 2) ⋯ (s + k + 1))
//! ```
//!
//! That continues a power divergence in ε, with no subtraction and no limit to take.

use std::f64::consts::PI;

use triskelia_numbers::PowerSeries;

use super::{NULLS, Tail};
use crate::number::Number;

/// How far a node at an end is moved inside, where a removable 0/0 is less likely.
const INSET: f64 = 1e-7;

/// Which ends are nodes. A kink between the last node and the end would not be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nodes {
    Gauss,
    /// With a node at 1.
    Radau,
    /// With nodes at 0 and 1.
    Lobatto,
}

impl Nodes {
    /// In ascending order: the zeros of P_n, of P_n − P_(n−1), or of P_n − P_(n−2).
    fn zeros(self, count: usize) -> Vec<f64> {
        let n = count as f64;
        let (lower, shift, span) = match self {
            Self::Gauss => (None, 0.75, n + 0.5),
            Self::Radau => (Some(count - 1), 0.25, n),
            Self::Lobatto => (Some(count - 2), 0.25, n - 0.5),
        };
        let function = |x: f64| {
            let values = legendre(x, count + 1);
            values[count] - lower.map_or(0.0, |degree| values[degree])
        };
        let zero = |index: usize| match (self, index) {
            (Self::Radau | Self::Lobatto, 0) => 1.0 - INSET,
            (Self::Lobatto, _) if index == count - 1 => INSET,
            _ => {
                let mut x = (0.5 * PI * (index as f64 + shift) / span).cos().powi(2);
                for _ in 0..5 {
                    let value = function(x);
                    x -= value * 1e-9 / (function(x + 1e-9) - value);
                }
                x
            }
        };
        (0..count).rev().map(zero).collect()
    }
}

/// P_k(2x − 1) for k below `count`.
pub(super) fn legendre<T: Number>(x: T, count: usize) -> Vec<T> {
    let z = x + x - T::from(1.0);
    let mut values = vec![T::from(1.0), z];
    for k in 2..count {
        let [odd, before, own] = [2 * k - 1, k - 1, k].map(|it| T::from(it as f64));
        values.push((odd * z * values[k - 1] - before * values[k - 2]) / own);
    }
    values.truncate(count);
    values
}

/// The polynomial through samples at some nodes.
#[derive(Clone, Debug)]
pub(crate) struct IntervalRule<T> {
    pub(crate) nodes: Vec<f64>,
    /// For each k, what each sample adds to the coefficient of P_k.
    pub(super) coefficients: Vec<Vec<T>>,
    /// By order and node, from the order −1 if there is a pole.
    pub(crate) weights: Vec<Vec<T>>,
    /// By null rule and node.
    pub(crate) nulls: Vec<Vec<T>>,
    pub(crate) tail: Tail,
    pub(crate) has_pole: bool,
}

impl<T: Number> IntervalRule<T> {
    /// The rule for an analytic integrand, with `length` orders of which only the first counts.
    pub(crate) fn plain(kind: Nodes, count: usize, length: usize) -> Self {
        let nodes = kind.zeros(count);
        let coefficients = inverse(nodes.iter().map(|&x| legendre(x.into(), count)).collect());
        let mut weights = vec![vec![T::from(0.0); count]; length];
        weights[0].clone_from(&coefficients[0]);
        let tail = Tail {
            nulls: NULLS,
            near: Vec::new(),
            gaussian: Some(0),
            nodes: count,
            steps: count as i32 / 4,
            has_kinks: kind != Nodes::Gauss,
        };
        let nulls = coefficients.iter().rev().take(NULLS).cloned().collect();
        Self { nodes, coefficients, weights, nulls, tail, has_pole: false }
    }

    /// The rule at the same nodes for the `power` n and the `rate` b.
    pub(crate) fn singular(&self, power: usize, rate: f64) -> Self {
        let (count, length) = (self.nodes.len(), self.weights.len());
        let moments = moments::<T>(power, rate, count + 2, length);
        let scaled = |row: &[T]| -> Vec<T> {
            let raised = |x: f64| (0..power).fold(T::from(1.0), |product, _| product * x.into());
            row.iter().zip(&self.nodes).map(|(&weight, &x)| weight * raised(x)).collect()
        };
        let weights = (0..length).map(|order| {
            let weight = |node: usize| {
                let terms = self.coefficients.iter().zip(&moments);
                terms.fold(T::from(0.0), |sum, (row, moment)| sum + row[node] * moment.0[order])
            };
            scaled(&(0..count).map(weight).collect::<Vec<_>>())
        });
        let near = moments[count].0.iter().zip(&moments[count + 1].0);
        let tail = Tail {
            near: near.map(|(one, other)| one.nearest().abs().max(other.nearest().abs())).collect(),
            gaussian: (power == 0).then_some(0),
            ..self.tail.clone()
        };
        let nulls = self.nulls.iter().map(|row| scaled(row)).collect();
        Self { weights: weights.collect(), nulls, tail, has_pole: power > 0, ..self.clone() }
    }
}

/// The first `count` moments, times ε if `power` is positive.
fn moments<T: Number>(power: usize, rate: f64, count: usize, length: usize) -> Vec<PowerSeries<T>> {
    let linear =
        |constant: f64, slope: f64| PowerSeries::linear(constant.into(), slope.into(), length);
    let shifted = |shift: f64| linear(shift - power as f64, -rate);
    let mut moment = linear(1.0, 0.0);
    let moments = (0..count).map(|k| {
        // The factor s + n = −bε is the pole, which the moments before it lack.
        let below = if k + 1 == power { linear(-rate, 0.0) } else { shifted(k as f64 + 1.0) };
        moment = &moment * &below.inverse().expect("the pole is taken out");
        let own = if k + 1 < power { &moment * &linear(0.0, 1.0) } else { moment.clone() };
        moment = &moment * &shifted(-(k as f64));
        own
    });
    moments.collect()
}

/// The inverse of a regular matrix, by Gauss–Jordan elimination.
fn inverse<T: Number>(mut rows: Vec<Vec<T>>) -> Vec<Vec<T>> {
    let count = rows.len();
    for (index, row) in rows.iter_mut().enumerate() {
        row.extend((0..count).map(|at| T::from(f64::from(at == index))));
    }
    for column in 0..count {
        let size = |row: &usize| rows[*row][column].nearest().abs();
        let best = (column..count).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(column);
        rows.swap(column, best);
        let scale = T::from(1.0) / rows[column][column];
        let pivot: Vec<T> = rows[column].iter().map(|&entry| entry * scale).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, &it)| *entry = *entry - factor * it);
        }
        rows[column] = pivot;
    }
    rows.into_iter().map(|row| row[count..].to_vec()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_continued_in_eps() {
        for kind in [Nodes::Gauss, Nodes::Radau, Nodes::Lobatto] {
            let rule = IntervalRule::<f64>::plain(kind, 8, 3);
            let sum = |weights: &[f64], power: i32| -> f64 {
                weights.iter().zip(&rule.nodes).map(|(w, x)| w * x.powi(power)).sum()
            };
            assert!((sum(&rule.weights[0], 13) - 1.0 / 14.0).abs() < 1e-8, "{kind:?}");
            if kind == Nodes::Lobatto {
                continue;
            }
            // ∫ x^(p − 2ε) dx = 1/(p + 1 − 2ε)
            let singular = rule.singular(3, 2.0);
            for (power, known) in
                [(-3, [0.0, -0.5, 0.5]), (-1, [-0.5, 0.0, 0.0]), (0, [0.0, 1.0, 2.0])]
            {
                for (weights, known) in singular.weights.iter().zip(known) {
                    assert!((sum(weights, power) - known).abs() < 1e-9, "{kind:?} {power}");
                }
            }
        }
    }
}
