//! Making points by clustering the events of a generator.

mod clustered;
mod clustering;
mod file;
mod on_shell;
mod selection;

pub use clustered::Clustered;
pub use clustering::{Algorithm, Clustering};
pub use file::{EventCount, EventFile};
pub use selection::Selector;
