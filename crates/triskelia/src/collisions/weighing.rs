//! How precisely weights are wanted, and by which means.

use std::time::Duration;

use crate::point::DEFAULT_TOLERANCE;

/// The relative error of a weight, unless another is asked for.
pub(super) const PRECISION: f64 = 1e-3;

/// How weights are computed.
#[derive(Clone)]
#[non_exhaustive]
pub struct Weighing {
    /// αs at μ_R. A name has its own without it, and any other process then gives no weight.
    pub alpha_s: Option<f64>,
    /// The relative error of the weight, or without one that of the series.
    pub precision: Option<f64>,
    /// The nodes of each antenna, in the place of a precision. With the same seed and the same
    /// order of events, weights are then smooth in the parameters.
    pub nodes: Option<u64>,
    /// How long one event may take.
    pub time: Option<Duration>,
    /// With an event's number it picks the nodes, so that the errors of two events are independent.
    /// The series needs none.
    pub seed: Option<u64>,
    /// How far the momenta may be off shell or out of balance, relative to their energy.
    pub tolerance: f64,
    /// For a process whose terms are text: integrate through masters, with this backend and basis.
    pub masters: Option<crate::reducing::Choices>,
}

impl Default for Weighing {
    fn default() -> Self {
        let (alpha_s, precision, nodes, time, seed, masters) = Default::default();
        Self { alpha_s, precision, nodes, time, seed, tolerance: DEFAULT_TOLERANCE, masters }
    }
}
