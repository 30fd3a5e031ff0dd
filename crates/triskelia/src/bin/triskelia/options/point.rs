//! `--point` and `--tolerance`.

use std::path::Path;

use itertools::Itertools;
use triskelia::point::DEFAULT_TOLERANCE;
use triskelia::points::LabelledPoint;

use crate::failure::Failure;
use crate::output::{note, warn};

/// How far rounded momenta may be from exact ones.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct Tolerance {
    /// How far decimal momenta may be off shell or unbalanced, relative to the largest component
    #[arg(long, value_name = "SIZE", default_value_t = DEFAULT_TOLERANCE, value_parser = fraction)]
    pub(crate) tolerance: f64,
}

/// The one point that `--point` names, with what was done to it reported on standard error.
pub(crate) fn labelled(name: &Path, tolerance: Tolerance) -> Result<LabelledPoint, Failure> {
    LabelledPoint::load(name, tolerance.tolerance).inspect(announce)
}

/// Says what was passed over in a point's file, and how a decimal point was moved.
pub(crate) fn announce(point: &LabelledPoint) {
    warn(point.notes());
    announce_move(point);
}

/// The latter alone.
pub(crate) fn announce_move(point: &LabelledPoint) {
    if let Some(rounding) = &point.reading.rounding {
        let (moved, massless) = (rounding.moved(), rounding.massless_legs());
        note(format_args!(
            "{}: moved by {moved:.1e} (relative) to an exact point; massless legs: {}",
            point.label,
            if massless.is_empty() { "none".to_owned() } else { massless.iter().join(", ") },
        ));
    }
}

fn fraction(word: &str) -> Result<f64, String> {
    let value = word.parse().ok().filter(|value| (1e-300..=0.1).contains(value));
    value.ok_or_else(|| "it must be a positive number, at most 0.1".to_owned())
}
