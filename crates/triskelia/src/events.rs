//! Making points: at random, from decimals, or by clustering the events of a generator.

pub use triskelia_events::{Algorithm, Clustered, Clustering, EventCount, EventFile, Selector};
pub use triskelia_events::{EventFormat, EventWriter, Record, RunHeader, Track, WriteError};
use triskelia_points::{Listing, Reading};
pub use triskelia_points::{PointField, PointFormat, RandomPoints};

use crate::points::{LabelledPoint, PointFiles, Visit};
use crate::{Failure, Progress, lambda};

/// Hands each point to `each`, in order, in integers and fractions. One bad point loses no other.
///
/// The recorded sectors and λ̂ are kept, so that a later step cannot assume others.
pub fn exact_points(
    points: &PointFiles,
    progress: &dyn Progress,
    each: impl FnMut(Visit<Listing>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let list = |point: &LabelledPoint, _: &dyn Progress| {
        let Reading { point, lambda, sectors, competing, .. } = &point.reading;
        let lambda = lambda.iter().filter(|it| sectors.is_some() || *it != lambda::SYMMETRIC);
        let listing = lambda.fold(Listing::exact(point), |listing, it| listing.with_lambda(it));
        Ok(sectors
            .iter()
            .fold(listing, |listing, &it| listing.with_sectors(it, competing.as_deref())))
    };
    points.for_each(progress, list, each)
}
