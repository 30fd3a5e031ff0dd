//! The cells so far: their sum, and which of them to refine next.

use itertools::Itertools;
use triskelia_compact::{Orderable, Ordered};

use super::cell::{Causes, Cell};
use super::estimate::Estimate;
use super::total::{Miss, Total, largest};
use crate::compile::{Columns, POLES};
use crate::existence::Peak;
use crate::{Integral, Order, Series, Shortfall};

/// No error is asked to be below this, where the lower words underflow.
const UNDERFLOW: f64 = 1e-270;
/// A series that is zero within its errors is measured against this part of its integrand's size.
const VANISHING: f64 = 0.01;
/// A cell sees the tails of a peak that is this many times narrower.
const SIGHT: f64 = 3000.0;
/// A round refines no cell whose error is below this part of the largest.
const SPREAD: f64 = 0.03;
/// The most operations in the cells that one round refines, so that the limits are soon checked.
const ROUND_WORK: f64 = 2e10;
/// It may refine this many in any case, so that every thread has work.
const ROUND_CELLS: usize = 16;

pub(super) struct Mesh<'a> {
    columns: &'a Columns,
    goal: f64,
    /// The precision that each master is taken to.
    pub(super) goal_of_masters: f64,
    has_kinks: bool,
    estimates: Vec<Estimate>,
    /// By column, from the first cells.
    sizes: Vec<f64>,
    /// By column and order.
    totals: Vec<Total>,
    samples: u64,
    pub(super) work: f64,
}

impl<'a> Mesh<'a> {
    pub(super) fn new(
        columns: &'a Columns,
        goal: f64,
        has_kinks: bool,
        first: Vec<Estimate>,
    ) -> Self {
        let count = columns.parts.len() + usize::from(columns.coefficients.is_some());
        let size = |column| first.iter().filter_map(|it| it.sizes.get(column)).sum();
        let mut mesh = Self {
            columns,
            goal,
            goal_of_masters: goal,
            has_kinks,
            estimates: Vec::new(),
            sizes: (0..count).map(size).collect(),
            totals: vec![Total::default(); count * columns.length()],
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
        let length = self.columns.length();
        self.totals.fill(Total::default());
        for estimate in &self.estimates {
            let columns = self.totals.chunks_mut(length);
            let totals = columns.flat_map(|totals| &mut totals[length - estimate.length..]);
            for (at, total) in totals.enumerate() {
                total.add(estimate, at, self.has_kinks);
            }
        }
    }

    pub(super) fn cell(&self, index: usize) -> Cell {
        self.estimates[index].cell
    }

    /// Drops the last of the `chosen` cells if their children would take the work beyond `most`.
    pub(super) fn keep_within(&self, chosen: &mut Vec<(usize, Causes)>, most: f64) {
        let mut work = self.work;
        chosen.retain(|&(index, _)| {
            let fits = work <= most;
            work += 3.0 * self.estimates[index].work;
            fits
        });
    }

    /// Takes a cell that cannot be refined out of the choice.
    pub(super) fn finish(&mut self, index: usize) {
        self.estimates[index].is_final = true;
    }

    /// Replaces each cell that has children by them.
    pub(super) fn replace(&mut self, families: impl Iterator<Item = (usize, Vec<Estimate>)>) {
        let families = families.filter(|(_, children)| !children.is_empty());
        for (index, children) in families.ordered_by_key(|&(index, _)| index).rev() {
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
            value: total.value[0],
            error: total.error() + total.floor(),
        };
        Series((first..).zip(&self.totals[column * length..][..length]).map(order).collect())
    }

    /// The error that each order of a column may have.
    fn allowances(&self, column: usize) -> Vec<f64> {
        let series = self.series(column);
        let is_master = column + 1 < self.sizes.len();
        let vanishes = series.0.iter().all(|term| term.value.abs() <= term.error);
        let least = if is_master || vanishes { VANISHING * self.sizes[column] } else { 0.0 };
        let goal = if is_master { self.goal_of_masters } else { self.goal };
        series.scales().map(|scale| (goal * scale.max(least)).max(UNDERFLOW)).collect()
    }

    /// The precision of the whole integrand's series.
    pub(super) fn precision(&self) -> f64 {
        self.series(self.sizes.len() - 1).precision()
    }

    /// The orders that miss their goal, and would come closer with more cells.
    fn misses(&self) -> Vec<Miss> {
        let length = self.columns.length();
        let allowances = (0..self.sizes.len()).flat_map(|column| self.allowances(column));
        let misses = self.totals.iter().zip(allowances).enumerate().map(|(at, (&total, most))| {
            let allowance = (most - total.floor()).max(0.5 * total.floor());
            Miss { column: at / length, back: length - at % length, total, allowance }
        });
        misses.filter(|miss| miss.total.error() > miss.allowance).collect()
    }

    /// The cells to refine with the causes of their errors, the worst first.
    pub(super) fn worst(&self) -> Vec<(usize, Causes)> {
        let mut misses = self.misses();
        let shares = self.estimates.iter().map(|it| largest(it, &misses).0).enumerate();
        let mut shares = shares.filter(|&(_, share)| share > 0.0).collect_vec();
        let least = SPREAD * shares.iter().map(|&(_, share)| share).fold(0.0, f64::max);
        shares.retain(|&(_, share)| share >= least);
        shares.order_by(|a, b| b.1.total_cmp(&a.1));

        let (mut chosen, mut work) = (Vec::new(), 0.0);
        for (index, _) in shares {
            let estimate = &self.estimates[index];
            let (share, at) = largest(estimate, &misses);
            if share < least || (work > ROUND_WORK && chosen.len() >= ROUND_CELLS) {
                continue;
            }
            chosen.push((index, estimate.causes[at]));
            work += estimate.work;
            // The errors of its children are taken to be small beside its own.
            misses.retain_mut(|miss| {
                if let Some(at) = miss.entry(estimate) {
                    miss.total.forget_error(estimate, at, self.has_kinks);
                }
                miss.total.error() > 0.8 * miss.allowance
            });
        }
        chosen
    }

    /// The cell that could not be refined and that spoils the goal most, if one does.
    pub(super) fn unresolved(&self) -> Option<Cell> {
        let length = self.columns.length();
        let allowances =
            (0..self.sizes.len()).flat_map(|column| self.allowances(column)).collect_vec();
        let share = |estimate: &Estimate| {
            let own = allowances.chunks(length).flat_map(|all| &all[length - estimate.length..]);
            estimate.errors.iter().zip(own).map(|(error, most)| error / most).fold(0.0, f64::max)
        };
        let finals = self.estimates.iter().filter(|it| it.is_final).map(|it| (share(it), it.cell));
        finals.filter(|&(share, _)| share > 0.3).max_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
    }

    /// Whether the cells about a peak are small enough for their errors to have seen it.
    pub(super) fn resolves(&self, &Peak { place, axis, width }: &Peak) -> bool {
        let holds = |[low, high]: [f64; 2], at: f64| (low..=high).contains(&at);
        self.estimates.iter().map(|estimate| estimate.cell).all(|Cell { side, t, w, .. }| {
            let [low, high] = [t, w][axis];
            side != place.side
                || !holds(t, place.t)
                || !holds(w, place.w)
                || high - low < SIGHT * width
        })
    }

    /// The result, with the `shortfall` that is its reason if it misses the goal.
    pub(super) fn integral(&self, shortfall: Shortfall) -> Integral {
        let mut masters = (0..self.sizes.len()).map(|column| self.series(column)).collect_vec();
        let is_met = masters.iter().enumerate().all(|(column, series)| {
            series.0.iter().zip(self.allowances(column)).all(|(term, most)| term.error <= most)
        });
        let series = masters.pop().expect("the whole integrand is a column");
        Integral { series, masters, shortfall: (!is_met).then_some(shortfall), nodes: self.samples }
    }
}
