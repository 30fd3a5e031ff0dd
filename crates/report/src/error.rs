//! Why a prediction or its data cannot be read or used.

use triskelia_text::Failure;

/// What went wrong. Each message names its cause, and its place if it has one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// Reference data cannot be read.
    #[error("{0}")]
    Reference(String),
    /// A saved run cannot be read, or runs cannot be merged.
    #[error("{0}")]
    Run(String),
    /// A run cannot be shown as was asked.
    #[error("{0}")]
    Settings(String),
}

impl From<ReportError> for Failure {
    fn from(error: ReportError) -> Self {
        Self::input(error)
    }
}
