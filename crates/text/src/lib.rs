//! A user's text: how bytes become it, and errors that point into it.
//!
//! Every reader takes its text from [`read_file`] or [`Lines`]. It is UTF-8, or UTF-16 with a
//! byte-order mark. Any other byte becomes U+FFFD, which does no harm in a comment and which the
//! reader refuses anywhere else.

mod decode;
mod error;
mod failure;
mod input;
mod lines;
mod stored;

pub use decode::{FileError, MARK, read_file, without_mark};
pub use error::SyntaxError;
pub use failure::{Failure, FailureKind};
pub use input::read_within;
pub use lines::Lines;
pub use stored::{from_ron, from_ron_with};
