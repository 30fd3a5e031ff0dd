//! The statements of a text, once they have been read.

use std::ops::Range;

use triskelia_expression::Expression;

use super::call::Call;
use super::cursor::{Fault, Parsed};

pub(super) struct Statement {
    pub(super) name: Option<String>,
    /// Where it stands in the text.
    pub(super) place: Range<usize>,
    /// Whether it is laid out as in FORM's optimised output.
    pub(super) is_optimised: bool,
    /// An error matters only if the statement turns out to be needed.
    pub(super) body: Parsed<Body>,
    pub(super) warnings: Vec<Fault>,
}

pub(super) struct Body {
    pub(super) expression: Expression,
    pub(super) calls: Vec<Call>,
}

/// All that a text holds.
pub(super) struct File {
    pub(super) statements: Vec<Statement>,
    /// What was skipped without being understood.
    pub(super) warnings: Vec<Fault>,
}

/// The first error of `earlier` or else that of `last`, with the name of its expression.
pub(super) fn first_error(earlier: &[Statement], last: &Statement) -> Fault {
    let errors = earlier.iter().chain([last]).filter_map(|statement| {
        Some(in_expression(statement.body.as_ref().err()?, statement.name.as_deref(), ""))
    });
    errors.into_iter().next().unwrap_or_else(|| Fault::at(last.place.start, "this cannot be read"))
}

pub(super) fn in_expression(fault: &Fault, name: Option<&str>, hint: &str) -> Fault {
    let place = name.map_or(String::new(), |name| format!("in `{name}`: "));
    Fault::at(fault.offset(), format!("{place}{}{hint}", fault.message()))
}
