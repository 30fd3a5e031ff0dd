//! Why events cannot be read.

use std::io;

use triskelia_text::SyntaxError;

/// Why events cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EventError {
    /// The stream failed, or is damaged.
    #[error("cannot read the events: {0}")]
    Io(#[from] io::Error),
    /// The text is at fault.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// An event is well written, but its momenta are no process. The next can still be read.
    #[error(transparent)]
    Unphysical(SyntaxError),
}
