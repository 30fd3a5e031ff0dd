//! Why a named process cannot be computed.

use triskelia_analysis::AnalysisError;
use triskelia_loops::LoopError;
use triskelia_model::ModelError;
use triskelia_report::ReportError;
use triskelia_sampling::SamplingError;
use triskelia_text::Failure;

/// What went wrong. Each message names its cause.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CollisionError {
    /// A choice is missing, is out of range, or does not go with the process.
    #[error("{0}")]
    Setup(String),
    /// What is asked for has no finite value.
    #[error("{0}")]
    Infinite(String),
    /// The momenta of a set of jets are not those of the process.
    #[error("{0}")]
    Jets(String),
    /// The poles 1/ε² and 1/ε of the loop, over the Born term, are not those of the emissions.
    #[error("the poles do not cancel: the loop has {found:?} where the emissions need {wanted:?}")]
    Poles {
        /// Those of the loop.
        found: [f64; 2],
        /// Those that would cancel.
        wanted: [f64; 2],
    },
    /// The caller asked for the work to stop before there was a result.
    #[error("the work was cancelled")]
    Cancelled,
    /// The process is outside the model.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// A cut, a scale or an observable cannot be used.
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    /// There is no loop, or its provider failed.
    #[error(transparent)]
    Loop(#[from] LoopError),
    /// The run cannot start or go on.
    #[error(transparent)]
    Sampling(#[from] SamplingError),
    /// The result is out of range.
    #[error(transparent)]
    Report(#[from] ReportError),
}

impl From<CollisionError> for Failure {
    fn from(error: CollisionError) -> Self {
        match error {
            CollisionError::Poles { .. } => Self::check(error),
            CollisionError::Cancelled => Self::cancelled(),
            CollisionError::Loop(error) => error.into(),
            _ => Self::input(error),
        }
    }
}
