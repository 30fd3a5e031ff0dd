//! Reading λ̂, and choosing it when a flag, a result and a point may each state one.
//!
//! ```
//! use triskelia_events::lambda;
//!
//! let stated = [("the result", Some("(sar-srb)/(sar+srb)")), ("the point", Some("symmetric"))];
//! let function = lambda::for_mapping(lambda::agreed(&stated)?)?;
//! assert_eq!(function.value(&[0.375, 0.125, 0.5], &1.0), Some(0.5));
//! assert!(lambda::for_mapping("3/2").is_err());
//! # Ok::<(), triskelia_text::Failure>(())
//! ```

use std::sync::Arc;

pub use triskelia_antenna::{Lambda, LambdaError};
use triskelia_text::{Failure, SyntaxError};

/// The name of the paper's λ̂.
pub const SYMMETRIC: &str = "symmetric";

/// The name of the mapping that `predict` takes unless it is given another.
pub const COLLINEAR: &str = "collinear";

/// λ̂ from `symmetric` or `collinear`, or from an expression in `sar`, `srb` and `s[a,b]`. It is not checked.
pub fn parse(text: &str) -> Result<Lambda, SyntaxError> {
    if text.trim().eq_ignore_ascii_case(SYMMETRIC) {
        return Ok(Lambda::Symmetric);
    } else if text.trim().eq_ignore_ascii_case(COLLINEAR) {
        return Ok(Lambda::Collinear);
    }
    Ok(Lambda::Function(Arc::new(triskelia_notation::parse(text)?)))
}

/// The same, checked for use with real momenta.
pub fn for_mapping(text: &str) -> Result<Lambda, Failure> {
    examined(text, Lambda::checked)
}

/// The same in units where K² = 1.
pub fn for_mapping_at_unit_mass(text: &str) -> Result<Lambda, Failure> {
    examined(text, Lambda::checked_at_unit_mass)
}

fn examined(
    text: &str,
    check: fn(&Lambda) -> Result<Lambda, LambdaError>,
) -> Result<Lambda, Failure> {
    let checked = check(&parse(text).map_err(|error| Failure::input(error).within("--lambda"))?);
    let failure = |error| match error {
        LambdaError::Formula(cause) => {
            Failure::input(SyntaxError::at(text, cause.offset(), cause.to_string()))
        }
        other => Failure::input(other),
    };
    checked.map_err(|error| failure(error).within("--lambda"))
}

/// The spelling of the λ̂ that the sources state, or the paper's if none does. Each source comes
/// with its name. Sources that disagree would give a number that means nothing.
pub fn agreed<'a>(sources: &[(&str, Option<&'a str>)]) -> Result<&'a str, Failure> {
    let mut stated = sources.iter().filter_map(|&(source, lambda)| Some((source, lambda?)));
    let Some((source, lambda)) = stated.next() else { return Ok(SYMMETRIC) };
    match stated.find(|(_, other)| !same(lambda, other)) {
        Some((other_source, other)) => Err(Failure::input(format!(
            "{source} has lambda = {lambda}, but {other_source} has lambda = {other}: give every \
             step the same --lambda"
        ))),
        None => Ok(lambda),
    }
}

/// Whether two spellings are of the same function.
pub fn same(one: &str, other: &str) -> bool {
    one.trim() == other.trim()
        || (parse(one).ok().zip(parse(other).ok()))
            .is_some_and(|(one, other)| one.is_same_function(&other))
}

/// A spelling on one line, as a table of momenta records it.
pub fn on_one_line(spelling: &str) -> String {
    spelling.split_whitespace().collect::<Vec<_>>().join(" ")
}
