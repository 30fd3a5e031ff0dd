//! A Chebyshev series on a square, with the error that its last terms show.

use std::f64::consts::PI;

use itertools::{Itertools, iproduct};

use super::rule::FLOOR;

/// The most nodes along an axis.
pub(super) const MAX_NODES: usize = 14;

/// A function from −1 to 1 in two variables.
pub(super) struct Patch {
    counts: [usize; 2],
    /// The degree in the second variable runs fastest.
    coefficients: Vec<f64>,
    pub(super) error: f64,
}

impl Patch {
    /// The places at which a patch with so many nodes along each axis needs values.
    pub(super) fn nodes([first, second]: [usize; 2]) -> impl Iterator<Item = [f64; 2]> {
        let node = |at: usize, count: usize| libm::cos(PI * (at as f64 + 0.5) / count as f64);
        iproduct!(0..first, 0..second).map(move |(m, n)| [node(m, first), node(n, second)])
    }

    /// The series that has these `values` at those places.
    ///
    /// Independent errors of the values show in every coefficient. So the terms of the last two degrees
    /// give both what the series leaves out and about three times the noise that it has taken in.
    pub(super) fn through(counts @ [first, second]: [usize; 2], values: &[f64]) -> Self {
        let nodes = Self::nodes(counts).map(|place| place.map(polynomials)).collect_vec();
        let norm =
            |degree: usize, count: usize| (if degree == 0 { 1.0 } else { 2.0 }) / count as f64;
        let coefficient = |(m, n): (usize, usize)| {
            let sum: f64 =
                nodes.iter().zip(values).map(|([x, y], value)| x[m] * y[n] * value).sum();
            sum * norm(m, first) * norm(n, second)
        };
        let coefficients = iproduct!(0..first, 0..second).map(coefficient).collect_vec();
        let degrees = iproduct!(0..first, 0..second).zip(&coefficients);
        let in_tails = |((m, n), term): ((usize, usize), &f64)| {
            term.abs() * f64::from(u8::from(m + 2 >= first) + u8::from(n + 2 >= second))
        };
        let tails = 0.5 * degrees.map(in_tails).sum::<f64>();
        let error = tails + FLOOR * coefficients.iter().map(|it| it.abs()).sum::<f64>();
        Self { counts, coefficients, error }
    }

    pub(super) fn at(&self, place: [f64; 2]) -> f64 {
        let [x, y] = place.map(polynomials);
        let row = |row: &[f64]| row.iter().zip(&y).map(|(term, y)| term * y).sum::<f64>();
        self.coefficients.chunks(self.counts[1]).map(row).zip(x).map(|(row, x)| row * x).sum()
    }
}

/// T₀(x), T₁(x), ….
fn polynomials(x: f64) -> [f64; MAX_NODES] {
    let mut all = [1.0; MAX_NODES];
    all[1] = x;
    for degree in 2..MAX_NODES {
        all[degree] = 2.0 * x * all[degree - 1] - all[degree - 2];
    }
    all
}
