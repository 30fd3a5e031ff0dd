//! Files of events, and the step of a jet algorithm that makes a point of an event.

mod cluster;
pub mod lambda;
mod read;
#[doc(hidden)]
pub mod report;
mod rows;
mod write;

pub use cluster::{Algorithm, Clustered, Clustering, EventCount, EventFile, Selector};
pub use read::{EventError, Events, Heading, Triple, read_triple};
pub use rows::{decimal, rows};
pub use write::{EventFormat, EventWriter, Record, RunHeader, Track, WriteError};
