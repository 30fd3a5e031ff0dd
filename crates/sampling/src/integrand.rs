//! What is integrated.

use serde::{Deserialize, Serialize};

use crate::{MAX_DIMENSIONS, Points, Samples, SamplingError};

/// A sum of integrals over unit cubes, with a row of values in each of some bins.
pub trait Integrand: Sync {
    /// The memory in which one thread works.
    type Scratch: Send;
    /// What ends a run.
    type Error: Send + From<SamplingError>;

    /// Its parts, bins and columns.
    fn layout(&self) -> Layout;

    /// Parts of one kind have the same dimensions and much the same shape, so they learn their
    /// grids together. By default each is of its own.
    fn kind(&self, part: usize) -> usize {
        part
    }

    /// The memory for one more thread.
    fn scratch(&self) -> Self::Scratch;

    /// Gives `samples` what these points of a `part` add to the bins, times their Jacobians. That
    /// must depend on the points alone, and not on what `scratch` was used for before.
    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        scratch: &mut Self::Scratch,
        samples: &mut Samples,
    ) -> Result<(), Self::Error>;
}

/// One of the integrals. Its costs are rough times in microseconds: measured ones would make a run
/// depend on the machine.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// The coordinates of a point, up to [`MAX_DIMENSIONS`].
    pub dimensions: usize,
    /// What every event costs. It is positive.
    pub event_cost: f64,
    /// What an event costs besides, if it becomes a sample.
    pub sample_cost: f64,
}

impl Part {
    /// The most that an event costs.
    pub(crate) fn cost(&self) -> f64 {
        self.event_cost + self.sample_cost
    }

    /// The same, but alike for all parts that are too cheap to need sparing.
    pub(crate) fn burden(&self) -> f64 {
        self.cost().max(1.0)
    }

    /// The largest power of two of events that take no more than these `microseconds`, or none.
    pub(crate) fn events_in(&self, microseconds: f64) -> u64 {
        power_of_two(microseconds / self.cost())
    }
}

/// The largest power of two up to `number`, or 0.
pub(crate) fn power_of_two(number: f64) -> u64 {
    (number as u64).checked_ilog2().map_or(0, |power| 1 << power)
}

/// The shape of an [`Integrand`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    /// The integrals that are added up: at most 1024.
    pub parts: Vec<Part>,
    /// The bins: at most 2¹⁶.
    pub bins: usize,
    /// The values in each bin: from 2 to 2¹². Column 0 is the leading order and column 1 the next.
    /// These two get errors and verdicts, and the others only means. The warm-up follows column 1,
    /// or column 0 where that is zero.
    pub columns: usize,
}

impl Layout {
    pub(crate) fn validate(&self) -> Result<(), SamplingError> {
        let is_sound = |part: &Part| {
            part.dimensions <= MAX_DIMENSIONS
                && part.event_cost > 0.0
                && (0.0..1e12).contains(&part.sample_cost)
                && part.cost() < 1e12
        };
        let message = if !(1..=1024).contains(&self.parts.len()) {
            "an integrand has 1 to 1024 parts"
        } else if !self.parts.iter().all(is_sound) {
            "a part has at most 32 dimensions, and a positive cost"
        } else if !(1..=1 << 16).contains(&self.bins) || !(2..=1 << 12).contains(&self.columns) {
            "an integrand has 1 to 65536 bins, with 2 to 4096 values in each"
        } else {
            return Ok(());
        };
        Err(SamplingError::Settings(message.to_owned()))
    }
}
