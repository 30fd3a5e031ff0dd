//! Running a compiled reduction at momenta in double precision.

use std::sync::LazyLock;

use rayon::prelude::*;
use triskelia_field::Random;
use triskelia_program::{Estimate, MAX_WORDS, Words};
use triskelia_reduction::{Progress, ReductionError};

use crate::{CompileError, Compiled};

/// How many points one task takes.
const BATCH: usize = 16;

/// A point with fewer digits is done again with more bits. Double-doubles lose fewer than its
/// momenta do, unless a pivot of the program happens to be small.
const RETRY_DIGITS: u8 = 7;

/// The most digits that are claimed.
pub(crate) const MAX_DIGITS: u8 = 15;

/// The error is this many times the distances of the shaken copies, which may be small by chance.
pub(crate) const SAFETY: f64 = 16.0;

/// How the three shaken copies of a number move: by 1/2 to 1 times its uncertainty, either way.
pub(crate) static SHAKES: LazyLock<[[f64; 4]; 61]> = LazyLock::new(|| {
    let mut random = Random::new(1);
    let mut draw = |lane: usize| {
        let size = (1000.0 * random.unit()).floor() / 1000.0 - 0.5;
        if lane == 0 { 0.0 } else { size + 0.5_f64.copysign(size) }
    };
    std::array::from_fn(|_| std::array::from_fn(&mut draw))
});

/// The coefficients at some points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficients {
    /// One for each master, for one point after another. They are NaN where no digit is trusted.
    pub values: Vec<f64>,
    /// For each point, how many digits are trusted, relative to the largest coefficient over the
    /// same denominators. That allows for the rounding of the momenta. It is 0 at a degenerate
    /// point, and for momenta that are not on shell and conserved to six digits.
    pub digits: Vec<u8>,
}

impl Compiled {
    /// The coefficients at each point, for the [rows](Self::rows) of one point after another.
    pub fn evaluate(
        &self,
        momenta: &[[f64; 4]],
        progress: &dyn Progress,
    ) -> Result<Coefficients, CompileError> {
        let (rows, masters) = (self.rows.names.len(), self.masters.len());
        if !momenta.len().is_multiple_of(rows) {
            return Err(CompileError::Rows { rows: self.rows.names.clone(), given: momenta.len() });
        }
        let points = momenta.len() / rows;
        let (mut values, mut digits) = (vec![f64::NAN; points * masters.max(1)], vec![0; points]);
        progress.stage("points", points as u64);
        let batches =
            momenta.par_chunks(BATCH * rows).zip(values.par_chunks_mut(BATCH * masters.max(1)));
        batches.zip(digits.par_chunks_mut(BATCH)).try_for_each(|((momenta, values), digits)| {
            if progress.is_cancelled() {
                return Err(ReductionError::Cancelled);
            }
            self.batch(momenta, values, digits);
            progress.finished(digits.len() as u64);
            Ok(())
        })?;
        values.truncate(points * masters);
        Ok(Coefficients { values, digits })
    }

    fn batch(&self, momenta: &[[f64; 4]], values: &mut [f64], digits: &mut [u8]) {
        let points = momenta.chunks(self.rows.names.len()).enumerate();
        let mut open: Vec<_> =
            points.filter_map(|(at, rows)| Some((at, rows, self.rows.spreads(rows)?))).collect();
        for words in [2, MAX_WORDS] {
            let lanes = |point: usize, input: usize| {
                let (_, rows, spreads) = &open[point];
                let shakes = SHAKES[input % SHAKES.len()];
                shakes.map(|shake| {
                    Words::from(rows[input / 4][input % 4] + shake * spreads[input / 4])
                })
            };
            let estimates = self.executable.estimate_lanes(
                words,
                open.len(),
                &lanes,
                &triskelia_program::watching(&()),
            );
            for (&(at, ..), estimates) in open.iter().zip(estimates.unwrap_or_default()) {
                digits[at] = self.digits(&estimates);
                for (value, estimate) in values[at * estimates.len()..].iter_mut().zip(&estimates) {
                    *value = if digits[at] == 0 { f64::NAN } else { estimate.value.leading() };
                }
            }
            open.retain(|&(at, ..)| digits[at] < RETRY_DIGITS);
            if open.is_empty() {
                break;
            }
        }
    }

    fn digits(&self, estimates: &[Estimate]) -> u8 {
        let (mut start, mut worst) = (0, 0.0_f64);
        for &end in &self.group_ends {
            let (mut size, mut error) = (0.0_f64, 0.0_f64);
            for estimate in &estimates[std::mem::replace(&mut start, end)..end] {
                let own = estimate.error + SAFETY * estimate.shift;
                size = size.max(estimate.value.leading().abs());
                error = if own.is_nan() { f64::INFINITY } else { error.max(own) };
            }
            worst = if error < size { worst.max(error / size) } else { 1.0 };
        }
        (-worst.log10() as u8).min(MAX_DIGITS)
    }
}
