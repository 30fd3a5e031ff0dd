//! Making points: at random, or by clustering the events of a generator.

mod random;

pub use random::{PointField, PointFormat, RandomPoints};
