//! The cells so far: their sum, and which of them to refine next.

use itertools::Itertools;
use triskelia_numbers::DoubleDouble;

use super::cell::{Causes, Cell};
use super::estimate::Estimate;
use crate::compile::{Columns, POLES};
use crate::{Integral, Order, Series, Shortfall};

/// What the weights and the `f64` of a cell's value may be off by, relative to that value.
const FLOOR: f64 = 1e-15;
/// No error is asked to be below this, where the lower words underflow.
const UNDERFLOW: f64 = 1e-270;
/// A series that is zero within its errors is measured against this part of its integrand's size.
const VANISHING: f64 = 0.01;
/// A round refines no cell whose error is below this part of the largest.
const SPREAD: f64 = 0.03;
/// The most operations in the cells that one round refines, so that the limits are soon checked.
const ROUND_WORK: f64 = 2e10;

pub(super) struct Mesh<'a> {
    columns: &'a Columns,
    goal: f64,
    estimates: Vec<Estimate>,
    /// By column, from the first cells.
    sizes: Vec<f64>,
    /// By column and order.
    totals: Vec<Total>,
    samples: u64,
    pub(super) work: f64,
}

#[derive(Clone, Copy)]
struct Total {
    value: DoubleDouble,
    error: f64,
    /// The sum of the absolute values.
    size: f64,
}

impl<'a> Mesh<'a> {
    pub(super) fn new(columns: &'a Columns, goal: f64, first: Vec<Estimate>) -> Self {
        let count = columns.parts.len() + usize::from(columns.coefficients.is_some());
        let size = |column| first.iter().filter_map(|it| it.sizes.get(column)).sum();
        let zero = DoubleDouble::from(0.0);
        let mut mesh = Self {
            columns,
            goal,
            estimates: Vec::new(),
            sizes: (0..count).map(size).collect(),
            totals: vec![Total { value: zero, error: 0.0, size: 0.0 }; count * columns.length()],
            samples: 0,
            work: 0.0,
        };
        first.into_iter().for_each(|estimate| mesh.push(estimate));
        mesh.sum();
        mesh
    }

    fn push(&mut self, mut estimate: Estimate) {
        estimate.sizes = Vec::new();
        self.samples += estimate.samples as u64;
        self.work += estimate.work;
        self.estimates.push(estimate);
    }

    /// Sums afresh. Taking a cell away again would leave the rounding of its value behind.
    fn sum(&mut self) {
        let (length, zero) = (self.columns.length(), DoubleDouble::from(0.0));
        self.totals.fill(Total { value: zero, error: 0.0, size: 0.0 });
        for estimate in &self.estimates {
            let own = estimate
                .values
                .chunks(estimate.length)
                .zip(estimate.errors.chunks(estimate.length));
            for (totals, (values, errors)) in self.totals.chunks_mut(length).zip(own) {
                let totals = &mut totals[length - estimate.length..];
                for (total, (&value, &error)) in totals.iter_mut().zip(values.iter().zip(errors)) {
                    total.value = total.value + value.into();
                    total.error += error;
                    total.size += value.abs();
                }
            }
        }
    }

    pub(super) fn cell(&self, index: usize) -> Cell {
        self.estimates[index].cell
    }

    /// Replaces each cell that has children by them.
    pub(super) fn replace(&mut self, families: impl Iterator<Item = (usize, Vec<Estimate>)>) {
        let families = families.filter(|(_, children)| !children.is_empty());
        for (index, children) in families.sorted_by_key(|&(index, _)| index).rev() {
            self.estimates.swap_remove(index);
            children.into_iter().for_each(|child| self.push(child));
        }
        self.sum();
    }

    pub(super) fn bytes(&self) -> usize {
        let entry = 2 * size_of::<f64>() + size_of::<Causes>();
        self.estimates.iter().map(|it| size_of::<Estimate>() + 64 + it.values.len() * entry).sum()
    }

    fn series(&self, column: usize) -> Series {
        let (length, is_sum) = (self.columns.length(), column == self.columns.parts.len());
        let first = if is_sum { -self.columns.highest } else { self.columns.lowest } - POLES as i32;
        let order = |(order, total): (i32, &Total)| Order {
            order,
            value: total.value.leading(),
            error: total.error + FLOOR * total.size,
        };
        Series((first..).zip(&self.totals[column * length..][..length]).map(order).collect())
    }

    /// The error that each order of a column may have.
    fn allowances(&self, column: usize) -> Vec<f64> {
        let series = self.series(column);
        let is_master = column + 1 < self.sizes.len();
        let vanishes = series.0.iter().all(|term| term.value.abs() <= term.error);
        let least = if is_master || vanishes { VANISHING * self.sizes[column] } else { 0.0 };
        series.scales().map(|scale| (self.goal * scale.max(least)).max(UNDERFLOW)).collect()
    }

    /// The precision of the whole integrand's series.
    pub(super) fn precision(&self) -> f64 {
        self.series(self.sizes.len() - 1).precision()
    }

    /// The cells to refine with the causes of their errors, the worst first. There are none if the
    /// goal is met, or if what is left is the floor.
    pub(super) fn worst(&self) -> Vec<(usize, Causes)> {
        let length = self.columns.length();
        let allowances = (0..self.sizes.len()).flat_map(|column| self.allowances(column));
        // Each order that misses its goal: its column, its place from the end, and one over the
        // allowance. `left` is its error in those units.
        let (mut open, mut left) = (Vec::new(), Vec::new());
        for (at, (total, allowance)) in self.totals.iter().zip(allowances).enumerate() {
            let floor = FLOOR * total.size;
            let allowance = (allowance - floor).max(0.5 * floor);
            if total.error > allowance {
                open.push((at / length, length - at % length, allowance.recip()));
                left.push(total.error / allowance);
            }
        }
        let entry = |estimate: &Estimate, &(column, back, scale): &(usize, usize, f64)| {
            let at = (column + 1) * estimate.length;
            if back > estimate.length {
                (0.0, 0)
            } else {
                (estimate.errors[at - back] * scale, at - back)
            }
        };
        let largest = |estimate: &Estimate, is_open: &dyn Fn(usize) -> bool| {
            let entries = open.iter().enumerate().filter(|&(at, _)| is_open(at));
            let entries = entries.map(|(_, order)| entry(estimate, order));
            entries.fold((0.0, 0), |best, next| if next.0 > best.0 { next } else { best })
        };
        let shares = self.estimates.iter().map(|it| largest(it, &|_| true).0).enumerate();
        let mut shares = shares.filter(|&(_, share)| share > 0.0).collect_vec();
        let least = SPREAD * shares.iter().map(|&(_, share)| share).fold(0.0, f64::max);
        shares.retain(|&(_, share)| share >= least);
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));

        let (mut chosen, mut work) = (Vec::new(), 0.0);
        for (index, _) in shares {
            let estimate = &self.estimates[index];
            let (share, at) = largest(estimate, &|at| left[at] > 0.8);
            if share >= least && (work < ROUND_WORK || chosen.len() < 16) {
                chosen.push((index, estimate.causes[at]));
                work += estimate.work;
                left.iter_mut().zip(&open).for_each(|(left, it)| *left -= entry(estimate, it).0);
            }
        }
        chosen
    }

    /// The result, where `shortfall` is why the refinement stopped early, if it did.
    pub(super) fn integral(&self, shortfall: Option<Shortfall>) -> Integral {
        let mut masters = (0..self.sizes.len()).map(|column| self.series(column)).collect_vec();
        let is_met = masters.iter().enumerate().all(|(column, series)| {
            series.0.iter().zip(self.allowances(column)).all(|(term, most)| term.error <= most)
        });
        let series = masters.pop().expect("the whole integrand is a column");
        let shortfall = shortfall.or((!is_met).then_some(Shortfall::Rounding));
        Integral { series, masters, shortfall, nodes: self.samples }
    }
}
