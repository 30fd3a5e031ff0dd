//! One order of one column, summed over the cells.

use triskelia_numbers::{Accumulator, MultiDouble};

use super::estimate::{Estimate, FLOOR};

/// The errors at the kinks of a sharp sector count as this many times their sum in quadrature.
const SCATTER: f64 = 3.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Total {
    /// The sum, and what rounding has left out of it.
    pub(super) value: [f64; 2],
    /// The sum of the absolute values.
    size: f64,
    /// The errors that no refinement lowers, and the others.
    fixed: f64,
    open: f64,
    /// Of the others, those at kinks: their sum, and their sum in quadrature.
    scattered: [f64; 2],
}

impl Total {
    /// Adds one entry of a cell.
    pub(super) fn add(&mut self, estimate: &Estimate, at: usize, has_kinks: bool) {
        let (value, error) = (estimate.values[at], estimate.errors[at]);
        let mut sum = Accumulator::new(MultiDouble(self.value));
        sum.add_word(0, value);
        self.value = sum.total().0;
        self.size += value.abs();
        if !estimate.can_improve(at) {
            self.fixed += error;
        } else if has_kinks && estimate.causes[at].is_scattered() {
            self.scattered = [self.scattered[0] + error, self.scattered[1].hypot(error)];
        } else {
            self.open += error;
        }
    }

    /// Takes away the error of an entry that can improve.
    pub(super) fn forget_error(&mut self, estimate: &Estimate, at: usize, has_kinks: bool) {
        let (error, [sum, length]) = (estimate.errors[at], self.scattered);
        if has_kinks && estimate.causes[at].is_scattered() {
            self.scattered =
                [sum - error, length * (1.0 - (error / length).powi(2)).max(0.0).sqrt()];
        } else {
            self.open -= error;
        }
    }

    pub(super) fn floor(&self) -> f64 {
        FLOOR * self.size + self.fixed
    }

    pub(super) fn error(&self) -> f64 {
        self.open + self.scattered[0].min(SCATTER * self.scattered[1])
    }
}

/// An order of a column that misses its goal.
pub(super) struct Miss {
    pub(super) column: usize,
    /// Its place, counted from the end.
    pub(super) back: usize,
    pub(super) total: Total,
    pub(super) allowance: f64,
}

impl Miss {
    /// Its entry in a cell, if refining that would help.
    pub(super) fn entry(&self, estimate: &Estimate) -> Option<usize> {
        let at = self.column * estimate.length + estimate.length.checked_sub(self.back)?;
        estimate.can_improve(at).then_some(at)
    }
}

/// The largest error of a cell in units of its allowance, and its entry.
pub(super) fn largest(estimate: &Estimate, misses: &[Miss]) -> (f64, usize) {
    let share =
        |miss: &Miss| miss.entry(estimate).map(|at| (estimate.errors[at] / miss.allowance, at));
    misses
        .iter()
        .filter_map(share)
        .fold((0.0, 0), |best, next| if next.0 > best.0 { next } else { best })
}
