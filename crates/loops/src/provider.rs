//! What every source of one-loop matrix elements does.

use triskelia_model::{Channel, Parameters};
use triskelia_text::Failure;

/// A source of one-loop matrix elements.
pub trait OneLoop: Send + Sync {
    /// Readies these channels, or says which one it cannot do.
    fn prepare(
        &self,
        channels: &[Channel],
        parameters: &Parameters,
    ) -> Result<Box<dyn Loops>, LoopError>;
}

/// The one-loop matrix elements of some channels, which are known by their places in the list that
/// [`OneLoop::prepare`] was given.
pub trait Loops: Send + Sync {
    /// The value at physical momenta (E, px, py, pz) in the order of the channel, for the
    /// renormalisation scale `mu`. All are in GeV.
    ///
    /// # Panics
    /// If there is no such channel.
    fn evaluate(
        &self,
        channel: usize,
        momenta: &[[f64; 4]],
        mu: f64,
    ) -> Result<LoopValue, LoopError>;

    /// About how many nanoseconds a value takes. It is counted, not timed, so it never changes.
    fn cost(&self, channel: usize) -> f64;
}

/// A squared matrix element at g_s = 1, averaged over the initial spins and colours, and without
/// the symmetry factor of the final state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoopValue {
    /// |M₀|².
    pub born: f64,
    /// The orders 1/ε², 1/ε and 1 of 2 Re(M₀* M₁), without (αs/2π) (4π)^ε/Γ(1 − ε).
    pub one_loop: [f64; 3],
    /// The finite part's error is at most 10^(−`digits`) times the larger of itself and `born`.
    pub digits: f64,
}

impl LoopValue {
    /// A value with all its parts.
    pub fn new(born: f64, one_loop: [f64; 3], digits: f64) -> Self {
        Self { born, one_loop, digits }
    }
}

/// Why there is no one-loop matrix element.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoopError {
    /// The source does not have the channel.
    #[error("there is no one-loop matrix element for `{channel}`: {reason}")]
    Unsupported {
        /// The channel's name.
        channel: String,
        /// What the source can do.
        reason: String,
    },
    /// The momenta or the scale are not those of a point of the channel.
    #[error("the loop cannot be taken at this point: {0}")]
    Point(String),
    /// The Born term or a pole is not what the trees give.
    #[error("the loop fails a check: {0}")]
    Mismatch(String),
    /// A loaded provider failed. The command's exit status for this is 3.
    #[error("the loop provider {library} failed: {reason}")]
    Provider {
        /// The library's path.
        library: String,
        /// What it did.
        reason: String,
    },
}

impl LoopError {
    pub(crate) fn unsupported(channel: &Channel, reason: &str) -> Self {
        Self::Unsupported { channel: channel.to_string(), reason: reason.to_owned() }
    }
}

impl From<LoopError> for Failure {
    fn from(error: LoopError) -> Self {
        match error {
            LoopError::Provider { .. } => Self::backend(error),
            LoopError::Mismatch(_) => Self::check(error),
            _ => Self::input(error),
        }
    }
}
