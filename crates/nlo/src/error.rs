//! Why a process cannot be read or used.

use triskelia_integrals::SeriesError;
use triskelia_sampling::SamplingError;
use triskelia_text::Failure;

use crate::Differential;

/// What went wrong. Each message names its cause, and its place if it has one.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NloError {
    /// The process cannot be read, or one of its functions cannot be computed.
    #[error("{0}")]
    Process(String),
    /// An observable is ill defined, or its closure failed.
    #[error("the observable {name}: {cause}")]
    Observable {
        /// Its name.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A setting or a set of jets is out of range.
    #[error("{0}")]
    Settings(String),
    /// A saved run cannot be read, or runs cannot be merged.
    #[error("{0}")]
    Run(String),
    /// The poles of the one-loop and real terms do not cancel.
    #[error("{}", .0.residues())]
    Poles(Box<Differential>),
    /// The real term cannot be integrated.
    #[error("the real term: {0}")]
    Integral(#[from] SeriesError),
    /// The Monte Carlo cannot start or go on.
    #[error(transparent)]
    Sampling(#[from] SamplingError),
}

impl From<NloError> for Failure {
    fn from(error: NloError) -> Self {
        match error {
            NloError::Poles(_) => Self::check(error),
            NloError::Integral(SeriesError::Cancelled) => Self::cancelled(),
            _ => Self::input(error),
        }
    }
}
