//! The choices of a run.

use std::path::PathBuf;
use std::time::Instant;

use crate::{Layout, SamplingError};

/// How to run. The first limit that is reached ends a run; with none it goes on until cancelled.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Runs with different seeds are independent.
    pub seed: u64,
    /// Stop after this many events, besides those of the warm-up and with those of a checkpoint.
    /// Each part has at least 32, and a cheap one 256.
    pub events: Option<u64>,
    /// Stop this many seconds after [`Self::started`].
    pub seconds: Option<f64>,
    /// When the clock began. By default that is when these settings were made.
    pub started: Instant,
    /// Stop when the errors are small enough.
    pub precision: Option<Precision>,
    /// Save the run now and then, and go on from what was saved.
    pub checkpoint: Option<Checkpoint>,
}

/// A goal for the errors of columns 0 and 1. A bin that depends on the cut is not waited for.
#[derive(Clone, Debug)]
pub struct Precision {
    /// The largest error over the size of its value, from 1e-12 to 1.
    pub relative: f64,
    /// The bins that must reach it.
    pub bins: Vec<usize>,
}

/// Where a run is saved. The file is replaced in one step, so it is whole whenever the run is
/// killed. One that belongs to another run, or is no checkpoint, is refused and left as it is.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    /// The file. If it is missing or empty, the run starts from the beginning.
    pub path: PathBuf,
    /// All that defines the integrand, as lines of text; a refusal quotes the first that differs.
    /// The seed is compared too. The limits are not, so a run can be made longer.
    pub fingerprint: String,
}

impl Default for Settings {
    fn default() -> Self {
        let started = Instant::now();
        Self { seed: 0, events: None, seconds: None, started, precision: None, checkpoint: None }
    }
}

impl Settings {
    /// The most events of a run.
    pub const MAX_EVENTS: u64 = 1 << 50;

    /// Refuses a limit that is out of range. A run does so too, but a caller may want to know
    /// before it builds its integrand.
    pub fn check(&self) -> Result<(), SamplingError> {
        let is_reachable = |goal: &Precision| (1e-12..=1.0).contains(&goal.relative);
        let message = if self.events.is_some_and(|n| !(1..=Self::MAX_EVENTS).contains(&n)) {
            "the number of events must be from 1 to 2^50"
        } else if self.seconds.is_some_and(|seconds| !(seconds > 0.0 && seconds.is_finite())) {
            "the number of seconds must be positive"
        } else if !self.precision.iter().all(is_reachable) {
            "the precision must be from 1e-12 to 1"
        } else {
            return Ok(());
        };
        Err(SamplingError::Settings(message.to_owned()))
    }

    pub(crate) fn check_with(&self, layout: &Layout) -> Result<(), SamplingError> {
        layout.validate()?;
        if self.precision.iter().flat_map(|goal| &goal.bins).any(|&bin| bin >= layout.bins) {
            return Err(SamplingError::Settings("a precision is asked of no such bin".to_owned()));
        }
        self.check()
    }

    /// Whether this `share` of the seconds has passed.
    pub(crate) fn is_after(&self, share: f64) -> bool {
        self.seconds.is_some_and(|seconds| self.started.elapsed().as_secs_f64() > share * seconds)
    }

    /// About how many events the limits other than the clock allow.
    pub(crate) fn expected_events(&self) -> f64 {
        let precise = self.precision.as_ref().map(|goal| goal.relative * goal.relative);
        let precise = precise.map_or(f64::INFINITY, |square| (16.0 / square).max(1e5));
        precise.min(self.events.unwrap_or(Self::MAX_EVENTS) as f64)
    }
}
