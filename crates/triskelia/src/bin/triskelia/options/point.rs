//! `--point` and `--tolerance`.

use std::path::Path;

use itertools::Itertools;
use triskelia_kinematics::{ExactPoint, PointError, Rounding};
use triskelia_syntax::point::{self, DEFAULT_TOLERANCE, ReadError};

use super::lambda;
use crate::failure::Failure;
use crate::output::note;
use triskelia::read_text;

/// How far rounded momenta may be from exact ones.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct Tolerance {
    /// How far decimal momenta may be off shell or unbalanced, relative to the largest component
    #[arg(long, value_name = "SIZE", default_value_t = DEFAULT_TOLERANCE, value_parser = fraction)]
    pub(crate) tolerance: f64,
}

/// A point, with how it was made exact if it was given in decimals.
pub(crate) struct LoadedPoint {
    pub(crate) point: ExactPoint,
    pub(crate) rounding: Option<Rounding>,
    /// The λ̂ of the mapping that made its protojets, if the file says.
    pub(crate) lambda: Option<String>,
}

/// The point that `--point` names: `paper`, a file, or `-` for standard input. The move of a
/// decimal point is reported on standard error.
pub(crate) fn load(source: &Path, tolerance: Tolerance) -> Result<LoadedPoint, Failure> {
    if source == Path::new("paper") {
        let point = ExactPoint::Modular(point::paper());
        return Ok(LoadedPoint { point, rounding: None, lambda: None });
    }
    let text = read_text(source)?;
    let reading = point::read(&text, tolerance.tolerance);
    let reading = reading.map_err(|error| explain(&error).within(source.display()))?;
    if let Some(rounding) = &reading.rounding {
        let (moved, massless) = (rounding.moved(), rounding.massless_legs());
        note(format_args!(
            "{}: moved by {moved:.1e} (relative) to an exact point; massless legs: {}",
            source.display(),
            if massless.is_empty() { "none".to_owned() } else { massless.iter().join(", ") },
        ));
    }
    let lambda = lambda::recorded(&text).map(str::to_owned);
    Ok(LoadedPoint { point: reading.point, rounding: reading.rounding, lambda })
}

fn explain(error: &ReadError) -> Failure {
    Failure::input(match error {
        ReadError::Point(PointError::BeyondTolerance { size, .. }) if *size < 0.01 => {
            format!("{error}; give more digits, or a larger --tolerance")
        }
        ReadError::Point(PointError::BeyondTolerance { .. }) => format!(
            "{error}; rows are E px py pz, all outgoing unless a line such as `incoming 1 2` \
             reverses them"
        ),
        _ => error.to_string(),
    })
}

fn fraction(word: &str) -> Result<f64, String> {
    let value = word.parse().ok().filter(|value| (1e-300..=0.1).contains(value));
    value.ok_or_else(|| "it must be a positive number, at most 0.1".to_owned())
}
