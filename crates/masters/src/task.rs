//! All that an integral needs but its integrand.

use std::fmt::Display;

use triskelia_antenna::Lambda;
use triskelia_field::{Progress, Rational};
use triskelia_integrals::{Goal, Integral, Integrand, Jets, SeriesError, Weight};
use triskelia_text::Failure;

use crate::TableSetting;

/// The text that an integrand was read from. `()` is none.
pub trait Origin {
    /// Bad input at a byte offset.
    fn at(&self, _offset: usize, reason: &dyn Display) -> Failure {
        Failure::input(reason)
    }

    /// The failure of a reduction.
    fn place(&self, error: &triskelia_integrand::Error) -> Failure {
        Failure::input(error)
    }
}

impl Origin for () {}

/// All that an integral needs but its integrand.
pub struct Task<'a> {
    /// What stays fixed.
    pub jets: Jets,
    /// The mapping.
    pub lambda: Lambda,
    /// The sectors and the partons that compete.
    pub weight: &'a Weight,
    /// The same three as a result states them.
    pub setting: TableSetting,
    /// The values of symbols.
    pub values: Vec<(String, Rational)>,
    /// The precision and the time.
    pub goal: Goal,
    /// What errors point into.
    pub origin: &'a dyn Origin,
    /// Who is told of the work.
    pub progress: &'a dyn Progress,
}

impl Task<'_> {
    pub(crate) fn run(&self, integrand: &Integrand) -> Result<Integral, SeriesError> {
        integrand.integrate(&self.jets, &self.lambda, &self.goal, self.progress)
    }

    pub(crate) fn explain(&self, error: SeriesError) -> Failure {
        match error {
            SeriesError::Expression { offset: Some(offset), .. } => self.origin.at(offset, &error),
            SeriesError::Cancelled => Failure::cancelled(),
            _ => Failure::input(error),
        }
    }
}
