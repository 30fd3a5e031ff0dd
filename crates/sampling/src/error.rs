//! Why a run cannot start or go on.

use std::path::PathBuf;

/// What went wrong.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SamplingError {
    /// A setting or the layout is out of range.
    #[error("{0}")]
    Settings(String),
    /// A checkpoint cannot be read, used or written.
    #[error("the checkpoint {}: {cause}", path.display())]
    Checkpoint {
        /// Its file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The integrand gave a value whose powers cannot be summed.
    #[error("a weight in bin {bin} is not a number, or is beyond 1e140")]
    NotFinite {
        /// The part that gave it.
        part: usize,
        /// The bin that it went to.
        bin: usize,
    },
}
