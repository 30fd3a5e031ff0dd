//! What is asked for, and what comes back.

use std::fmt;
use std::time::Duration;

use crate::{Sectors, SeriesError};

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Goal {
    /// The error of each order, relative to its value or to a tenth of the largest order's,
    /// whichever is more. Of masters, the sum meets it, and the hardest come within 1000 times it.
    pub precision: f64,
    /// The time after which no cell is refined. Without it the limit is a count of operations,
    /// about a minute's work for one core, so that the result is the same on any machine.
    pub time: Option<Duration>,
}

impl Default for Goal {
    fn default() -> Self {
        Self::new(1e-6)
    }
}

impl Goal {
    /// The goal of this precision, from 1e-14 to 0.1.
    pub fn new(precision: f64) -> Self {
        Self { precision, time: None }
    }

    /// The goal that is quickly met in these sectors: 1e-6, and 1e-4 in sharp ones.
    pub fn usual(sectors: Sectors) -> Self {
        if sectors == Sectors::Sharp { Self::new(1e-4) } else { Self::default() }
    }

    /// The same with a limit on the time.
    #[must_use]
    pub fn within(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    pub(crate) fn check(&self) -> Result<(), SeriesError> {
        let refusal = || SeriesError::Setting("the precision must be from 1e-14 to 0.1".into());
        (1e-14..=0.1).contains(&self.precision).then_some(()).ok_or_else(refusal)
    }
}

/// The coefficient of one power of ε.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Order {
    /// The power.
    pub order: i32,
    /// The estimate.
    pub value: f64,
    /// What the rules and rounding may have missed.
    pub error: f64,
}

/// Consecutive orders in ε, from −2 or lower.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series(pub Vec<Order>);

impl Series {
    /// The coefficient of ε^`order`: zero below the first, and `None` above the last.
    pub fn order(&self, order: i32) -> Option<Order> {
        let is_below = self.0.first().is_some_and(|first| order < first.order);
        let zero = is_below.then_some(Order { order, value: 0.0, error: 0.0 });
        self.0.iter().copied().find(|term| term.order == order).or(zero)
    }

    /// What the error of each order is measured against; see [`Goal::precision`].
    pub(crate) fn scales(&self) -> impl Iterator<Item = f64> + '_ {
        let largest = self.0.iter().map(|term| term.value.abs()).fold(0.0, f64::max);
        self.0.iter().map(move |term| term.value.abs().max(0.1 * largest))
    }

    /// The least precision that this series meets.
    pub fn precision(&self) -> f64 {
        self.0.iter().zip(self.scales()).map(|(term, scale)| term.error / scale).fold(0.0, f64::max)
    }
}

/// Why the goal was not met.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    /// The time, or the count of operations, ran out.
    Time,
    /// The cells would take too much memory.
    Memory,
    /// The work was cancelled.
    Cancelled,
    /// Rounding leaves no more digits.
    Rounding,
    /// The cells near this place cannot be refined further, so the error is only a guess.
    Unresolved(String),
}

impl fmt::Display for Shortfall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time => formatter.write_str("the time ran out"),
            Self::Memory => formatter.write_str("the cells filled the memory that they may take"),
            Self::Cancelled => formatter.write_str("the work was cancelled"),
            Self::Rounding => formatter.write_str("rounding leaves no more digits"),
            Self::Unresolved(place) => write!(
                formatter,
                "the integrand is not resolved near {place}, where it may diverge, so the error \
                 is only a guess"
            ),
        }
    }
}

/// J\[f\] through ε⁰.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral {
    /// The series of the whole integrand.
    pub series: Series,
    /// That of each master, through as many orders as the poles of the coefficients need.
    pub masters: Vec<Series>,
    /// Why the goal was not met, if it was not. The series are then the best estimates.
    pub shortfall: Option<Shortfall>,
    /// How many times the integrand was evaluated.
    pub nodes: u64,
}
