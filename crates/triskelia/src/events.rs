//! Making points: at random, from decimals, or by clustering the events of a generator.

pub use triskelia_events::{Algorithm, Clustered, Clustering, EventCount, EventFile, Selector};
pub use triskelia_events::{EventFormat, EventWriter, Record, RunHeader, Track, WriteError};
use triskelia_points::Listing;
pub use triskelia_points::{PointField, PointFormat, RandomPoints};

use crate::points::{LabelledPoint, PointFiles, Visit};
use crate::{Failure, Progress, lambda};

/// Hands each point to `each`, in order, in integers and fractions. One bad point loses no other.
///
/// A recorded λ̂ is kept unless it is the paper's, so that a later step cannot assume another.
pub fn exact_points(
    points: &PointFiles,
    progress: &dyn Progress,
    each: impl FnMut(Visit<Listing>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let list = |point: &LabelledPoint, _: &dyn Progress| {
        let listing = Listing::exact(&point.reading.point);
        Ok(match point.reading.lambda.as_deref() {
            Some(recorded) if recorded != lambda::SYMMETRIC => listing.with_lambda(recorded),
            _ => listing,
        })
    };
    points.for_each(progress, list, each)
}
