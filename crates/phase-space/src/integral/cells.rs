//! Adaptive Gauss–Legendre cubature on one sector, for an integrand with a peak inside it.

use std::f64::consts::PI;

use itertools::Itertools;

use super::IntegralError;
use super::asymptotics::Range;
use super::nodes::{Estimate, Node, Sums, extent, sums};
use super::sector::Sector;

/// The nodes along each side of a cell: for its value, and for the comparison that gives its error.
const ORDERS: [usize; 2] = [14, 10];
/// Cells are split until their errors together are this part of the integral of |f|.
const GOAL: f64 = 1e-10;
/// The most cells in a sector.
const MAX_CELLS: usize = 1500;
/// A cell that is still the worst at this size has a singularity in it.
const LEAST_SIDE: f64 = 1e-11;

/// A rectangle in the variables of the tanh-sinh rule, which take care of the sector's edges.
type Sides = [[f64; 2]; 2];

/// Nodes and weights on [−1, 1].
type Rule = Vec<(f64, f64)>;

pub(super) fn integrate(sector: &Sector<'_>, range: Range) -> Result<Estimate, IntegralError> {
    let rules = ORDERS.map(gauss_legendre);
    let cell = |sides: Sides| estimate(sector, &rules, sides).map(|estimate| (sides, estimate));
    let [rows, columns] = range.map(|ends| {
        let [below, above] = ends.map(extent);
        let pieces = (below + above).ceil();
        let marks =
            (0..=pieces as u32).map(move |n| (below + above) * f64::from(n) / pieces - below);
        marks.tuple_windows().map(|(from, to)| [from, to])
    });
    let grid = rows.cartesian_product(columns);
    let mut cells: Vec<_> = grid.map(|(row, column)| cell([row, column])).try_collect()?;
    loop {
        let total = cells.iter().fold(Estimate::default(), |total, (_, part)| total.plus(part));
        let worst = cells.iter().position_max_by(|a, b| a.1.error.total_cmp(&b.1.error));
        let is_open = total.error > GOAL * total.sums.absolute && cells.len() < MAX_CELLS;
        let Some(worst) = worst.filter(|_| is_open) else { return Ok(total) };
        let (sides, _) = cells.swap_remove(worst);
        if sides[0][1] - sides[0][0] < LEAST_SIDE {
            return Err(IntegralError::Unsettled);
        }
        let [rows, columns] =
            sides.map(|[from, to]| [[from, from.midpoint(to)], [from.midpoint(to), to]]);
        for (row, column) in rows.into_iter().cartesian_product(columns) {
            cells.push(cell([row, column])?);
        }
    }
}

fn estimate(
    sector: &Sector<'_>,
    rules: &[Rule; 2],
    sides: Sides,
) -> Result<Estimate, IntegralError> {
    let apply = |rule: &Rule| -> Result<Sums, IntegralError> {
        let [rows, columns] = [0, 1].map(|axis| {
            let [from, to] = sides[axis];
            let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
            rule.iter()
                .map(|(x, weight)| Node::at(axis, middle + half * x, half * weight))
                .collect_vec()
        });
        sums(sector, &rows, |_| &columns)
    };
    let (fine, coarse) = (apply(&rules[0])?, apply(&rules[1])?);
    Ok(Estimate { error: (fine.value - coarse.value).abs(), sums: fine })
}

/// The zeros of a Legendre polynomial, by Newton's method, and their weights.
fn gauss_legendre(order: usize) -> Rule {
    let n = order as f64;
    let value_and_slope = |x: f64| {
        let (lower, value) = (1..order).map(|k| k as f64).fold((1.0, x), |(lower, value), k| {
            (value, ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0))
        });
        (value, n * (x * value - lower) / (x * x - 1.0))
    };
    let node = |index: usize| {
        let guess = (PI * (index as f64 + 0.75) / (n + 0.5)).cos();
        let x = (0..8).fold(guess, |x, _| {
            let (value, slope) = value_and_slope(x);
            x - value / slope
        });
        (x, 2.0 / ((1.0 - x * x) * value_and_slope(x).1.powi(2)))
    };
    (0..order).map(node).collect()
}
