//! What a call that succeeds should still tell its user.

use std::fmt;
use std::num::NonZeroU16;

use itertools::Itertools;
use triskelia_antenna::LambdaError;
use triskelia_integrand::{Caveat, Formula};
use triskelia_syntax::SyntaxError;

use crate::Failure;

/// How many sets of denominators are listed in full.
const LISTED: usize = 40;

/// Something that may make a result mean other than its user thinks. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The author of a text may have meant something else.
    #[error("{file}: {place}")]
    Spelling {
        /// The name of the text.
        file: String,
        /// What and where.
        place: SyntaxError,
    },
    /// A value is for a symbol that no expression has, so it may be misspelt.
    #[error("--set {0}: the input has no symbol `{0}`")]
    UnusedValue(String),
    /// A value is for a name that is the index of another symbol, where it is not put in.
    #[error("--set {name}: `{symbol}` is a symbol of its own")]
    ValueInIndex {
        /// The name that has the value.
        name: String,
        /// The symbol that has it as an index.
        symbol: String,
    },
    /// The reader of a point passed over or assumed something.
    #[error("{point}: {note}")]
    Reading {
        /// The label of the point.
        point: String,
        /// What it did.
        note: String,
    },
    /// One of many points could not be read.
    #[error(transparent)]
    BadPoint(Failure),
    /// Points were given that no result is for.
    #[error("no result is for the point {first}{}", others(*.count))]
    UnusedPoints {
        /// The label of the first.
        first: String,
        /// How many there are in all.
        count: u64,
    },
    /// A decomposition holds as algebra, but its λ̂ gives no mapping of real momenta.
    #[error("{0}; the result is an identity all the same, but no real emission has this lambda")]
    NoRealMapping(LambdaError),
    /// The protojets of a point came from another mapping than the one that is reduced with.
    #[error("the point was made with --lambda {made}, but is reduced with {used}")]
    OtherLambda {
        /// The λ̂ that the point records.
        made: String,
        /// The λ̂ of the result.
        used: String,
    },
    /// Digits were asked for at a point modulo this prime.
    #[error("--digits is ignored: the point is modulo {0}, where numbers have no size")]
    DigitsIgnored(u64),
    /// These sets of denominators are larger than a master integrand's.
    #[error(
        "the result is correct, but these sets of denominators vanish together and do not \
         reduce:\n    {}",
        listed(.0)
    )]
    Unreduced(Vec<Vec<String>>),
    /// A result in the true basis may depend on how its integrand was written.
    #[error("{0}")]
    NotUnique(Caveat),
    /// Formulas have this many terms, which may be more than a reader of expressions takes.
    #[error(
        "formulas of {0} terms may be too long for `check`, `evaluate` and `integrate` to read"
    )]
    LongFormulas(u64),
    /// The coefficients of formulas are divided by these sums, which physical jets may make zero.
    #[error(
        "the coefficients have poles that may lie inside the phase space, where one of these \
         vanishes:\n    {}\nThey cancel in the sum unless the input has them, but cost digits \
         nearby. On such a pole, reduce at the point itself",
        .0.iter().take(LISTED).join("\n    ")
    )]
    InteriorPoles(Vec<Formula>),
    /// The digits of a decimal point fix fewer digits of the result than it shows.
    #[error("{0}")]
    LostDigits(LostDigits),
    /// A result is evaluated whose coefficients have this many digits.
    #[error("the coefficients have {0} digits, and cancellations leave the value fewer")]
    RoundedCoefficients(NonZeroU16),
    /// The energy of an emission exceeds its momentum, by this part of it.
    #[error(
        "the emission r is off shell in four dimensions, by {0:.1e} (relative): its mass is taken \
         as an eps-dimensional component"
    )]
    MassiveEmission(f64),
    /// Mapped momenta are right only to this part of the largest energy.
    #[error(
        "i and k are nearly collinear, or one of them is soft, where the mapping is singular: {}",
        accuracy(*.0)
    )]
    SingularMapping(f64),
}

/// How many digits of a result the rounded momenta of a point fix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LostDigits {
    /// The digits that are fixed.
    pub fixed: u32,
    /// How well the momenta are known, relative to the largest component.
    pub precision: f64,
    /// The digits that were asked for.
    pub printed: Option<NonZeroU16>,
    is_value: bool,
}

impl LostDigits {
    /// A loss worth telling: fewer digits than are printed, or else than half of the input's.
    pub(crate) fn of_coefficients(
        fixed: u32,
        precision: f64,
        printed: Option<NonZeroU16>,
    ) -> Option<Self> {
        let lost = Self { fixed, precision, printed, is_value: false };
        let is_short = printed.map_or(lost.is_severe(), |printed| fixed < printed.get().into());
        is_short.then_some(lost)
    }

    /// The same for the value at an emission.
    pub(crate) fn of_value(fixed: u32, precision: f64) -> Option<Self> {
        Self::of_coefficients(fixed, precision, None).map(|lost| Self { is_value: true, ..lost })
    }

    fn is_severe(&self) -> bool {
        2.0 * f64::from(self.fixed) < -self.precision.log10()
    }
}

impl fmt::Display for LostDigits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { fixed, precision, printed, is_value } = *self;
        let (near, what) = match is_value {
            true => ("on or near a pole or a zero", "value"),
            false => ("near a degenerate point", "coefficients"),
        };
        if self.is_severe() {
            write!(formatter, "this is {near}: ")?;
        }
        let digits = if fixed == 1 { "digit" } else { "digits" };
        write!(formatter, "the momenta, known to {precision:.0e}, fix only about ")?;
        write!(formatter, "{fixed} {digits} of the {what}")?;
        printed.map_or(Ok(()), |printed| write!(formatter, ", not the {printed} printed"))
    }
}

fn others(count: u64) -> String {
    if count > 1 { format!(", nor for {} more", count - 1) } else { String::new() }
}

fn listed(sets: &[Vec<String>]) -> String {
    let more = (sets.len() > LISTED).then(|| format!("and {} more", sets.len() - LISTED));
    sets.iter().take(LISTED).map(|set| set.join(", ")).chain(more).join("\n    ")
}

fn accuracy(error: f64) -> String {
    match -error.log10() {
        digits @ 1.0.. => {
            format!("a, r and b fix i, j and k to only about {} digits", digits.floor())
        }
        _ => "at this precision a, r and b fix no digits of i, j and k".to_owned(),
    }
}
