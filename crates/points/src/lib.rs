//! Reading and writing points, as a plain table, RON or JSON, one at a time or as a stream.
//!
//! ```
//! use triskelia_points as point;
//!
//! let text = "incoming 1\na 0.5 0.3 0.4 0\nb 0.5 -0.3 -0.4 0\n1 1 0 0 0\n";
//! let reading = point::read(text, point::DEFAULT_TOLERANCE)?;
//! assert!(point::to_table(&reading.point).contains("a 1/2 3/10 2/5 0"));
//! # Ok::<(), point::ReadError>(())
//! ```

mod assemble;
mod boundary;
mod cells;
mod generator;
mod header;
mod json;
mod layout;
mod number;
mod random;
mod record;
mod remarks;
mod row;
mod stored;
mod stream;
mod table;
mod words;
mod write;

use triskelia_antenna::Sectors;
use triskelia_field::Residue;
use triskelia_kinematics::{ExactPoint, Point, PointError, Rounding};
use triskelia_text::{SyntaxError, without_mark};

pub use cells::same_row;
use generator::Generator;
pub use random::{PointField, PointFormat, RandomPoints};
pub use stream::{Entry, EntryError, Points, count};
pub use write::{Listing, to_ron, to_table};

/// What the readers of events share with those of points. It is no part of the stable interface.
#[doc(hidden)]
pub mod tables {
    pub use crate::generator::Generator;
    pub use crate::number::{float, looks_numeric};
    pub use crate::record::of_sectors;
    pub use crate::remarks::quoted;
    pub use crate::row::{Row, format};
    pub use crate::table::Table;
}

/// How far a decimal point may move, relative to its largest component, unless the user says.
pub const DEFAULT_TOLERANCE: f64 = 1e-5;

/// A point as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The exact point.
    pub point: ExactPoint,
    /// For rounded decimals, how they became exact.
    pub rounding: Option<Rounding>,
    /// How far rounded decimals may move. It is 0 for exact numbers.
    pub tolerance: f64,
    /// The λ̂ of the mapping that made the protojets, if the text records it.
    pub lambda: Option<String>,
    /// The sectors that it was clustered in, if the text records them.
    pub sectors: Option<Sectors>,
    /// The legs that competed in them, if they were not just the outgoing massless ones.
    pub competing: Option<Vec<u32>>,
    /// The number of the event that the point was clustered from.
    pub event: Option<u64>,
    /// That event's weight.
    pub weight: Option<f64>,
    /// The group of correlated events that it belongs to.
    pub group: Option<u64>,
    /// What was passed over or assumed, which the user should be told.
    pub notes: Vec<String>,
}

impl Reading {
    /// A point that needed no rounding, and of which nothing else is known.
    pub fn exact(point: ExactPoint) -> Self {
        let (rounding, lambda, event, weight, group, notes) = Default::default();
        Self {
            point,
            rounding,
            tolerance: 0.0,
            lambda,
            sectors: None,
            competing: None,
            event,
            weight,
            group,
            notes,
        }
    }
}

/// Why a text is not a point.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The fault is at one place in the text.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The fault is in the momenta together.
    #[error(transparent)]
    Point(#[from] PointError),
}

/// Reads a text of one point, in any format. Decimals move by at most `tolerance` to an exact
/// point. [`Points`] reads a file of several.
pub fn read(text: &str, tolerance: f64) -> Result<Reading, ReadError> {
    if let Some(generator) = Generator::of(without_mark(text)) {
        return Err(SyntaxError::at(text, 0, generator.refusal()).into());
    }
    Entry::only(text)?.read(tolerance).map_err(|error| error.cause)
}

/// The point of the paper's last appendix: five massless legs modulo 275604541.
pub fn paper() -> Point<Residue> {
    match read(include_str!("paper-point.ron"), DEFAULT_TOLERANCE) {
        Ok(Reading { point: ExactPoint::Modular(point), .. }) => point,
        other => unreachable!("the built-in point is valid and modular, not {other:?}"),
    }
}
