//! What can go wrong.

use triskelia_text::{Failure, FileError, SyntaxError};

/// Why a set of densities was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DensityError {
    /// There is no such set or member. The message says where it was looked for.
    #[error("{0}")]
    Missing(String),
    /// One of its files cannot be read.
    #[error(transparent)]
    File(#[from] FileError),
    /// A fault at one place of this file.
    #[error("{0}: {1}")]
    Syntax(String, SyntaxError),
    /// What this file or set lacks, or has that cannot be used.
    #[error("{0}: {1}")]
    Unusable(String, String),
}

impl From<DensityError> for Failure {
    fn from(error: DensityError) -> Self {
        Self::input(error)
    }
}
