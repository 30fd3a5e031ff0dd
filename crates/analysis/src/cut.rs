//! Conditions on an event.

use std::fmt;
use std::str::FromStr;

use crate::language::Cursor;
use crate::{AnalysisError, Quantity};

/// A comparison or a chain of them, such as `njets == 1` or `66 < mass(e+,e-) < 116`.
///
/// An event fails if it lacks a numbered jet that the cut names. With `j`, every jet must pass or
/// the event fails: no jet is removed, and an event without jets passes.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    pub(crate) first: Quantity,
    pub(crate) rest: Vec<(Relation, Quantity)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    Below,
    Above,
}

impl Relation {
    /// Longer symbols come first.
    const ALL: [Self; 6] =
        [Self::AtMost, Self::AtLeast, Self::Equal, Self::Unequal, Self::Below, Self::Above];

    fn symbol(self) -> &'static str {
        ["<=", ">=", "==", "!=", "<", ">"][self as usize]
    }

    #[inline]
    pub(crate) fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Self::AtMost => left <= right,
            Self::AtLeast => left >= right,
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Below => left < right,
            Self::Above => left > right,
        }
    }
}

impl FromStr for Cut {
    type Err = AnalysisError;

    fn from_str(text: &str) -> Result<Self, AnalysisError> {
        let mut cursor = Cursor::new(text)?;
        let (first, mut rest) = (Quantity::read(&mut cursor)?, Vec::new());
        while let Some(relation) = Relation::ALL.into_iter().find(|r| cursor.take(r.symbol())) {
            rest.push((relation, Quantity::read(&mut cursor)?));
        }
        if rest.is_empty() {
            return Err(cursor.fault("expected one of <, <=, >, >=, == and !="));
        }
        cursor.finish("expected an operator or the end; give each cut by itself")?;
        Ok(Self { first, rest })
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.fmt(formatter)?;
        self.rest
            .iter()
            .try_for_each(|(relation, next)| write!(formatter, " {} {next}", relation.symbol()))
    }
}
