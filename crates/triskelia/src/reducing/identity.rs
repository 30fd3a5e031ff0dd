//! One step of partial fractions.

use std::iter::once;

use triskelia_integrand::Identity;

use super::Choices;
use crate::points::LabelledPoint;
use crate::{Failure, Source, Warning, saved};

/// `numerator` = remainder + Σ cofactor · denominator at `point`, with the minimal cofactors for
/// the order of `denominators`.
pub fn identity(
    numerator: &str,
    denominators: &[String],
    point: &LabelledPoint,
    choices: &Choices,
    warnings: &mut Vec<Warning>,
) -> Result<Identity, Failure> {
    let (reading, reducer) = (choices.reading(&*choices.class()?), choices.reducer()?);
    let denominators = (denominators.iter().zip(1..))
        .map(|(text, number)| Source::argument(format_args!("denominator {number}"), text));
    let sources: Vec<_> =
        once(Source::argument("--numerator", numerator)).chain(denominators).collect();
    let (point, mut arguments) = (&point.reading.point, Vec::new());
    let setting = reducer.setting(point);
    for source in &sources {
        let read = source.read_one_with(&reading, warnings)?;
        saved::require_same_setting(&read.header, &setting)
            .map_err(|it| it.within(&source.name))?;
        arguments.push(read.expression);
    }
    warnings.extend(choices.values.unused(&arguments));
    warnings.extend(choices.ignored_digits(setting.field()));
    (reducer.identity(&arguments[0], &arguments[1..], point))
        .map_err(|error| sources[error.argument()].explain(&error))
}
