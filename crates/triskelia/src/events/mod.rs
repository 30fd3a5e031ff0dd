//! Making points: at random, or by clustering the events of a generator.

mod clustered;
mod clustering;
mod exact;
mod file;
mod on_shell;
mod random;
mod selection;

pub use clustered::Clustered;
pub use clustering::{Algorithm, Clustering};
pub use exact::exact_points;
pub use file::{EventCount, EventFile};
pub use random::{PointField, PointFormat, RandomPoints};
pub use selection::Selector;
