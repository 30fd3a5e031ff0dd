//! Why an integrand was not reduced, or a result not accepted.

use std::fmt;

use itertools::Itertools;
use triskelia_expression::{ComplexError, Expression, NodeId};
use triskelia_field::{PrimeField, Rational};
use triskelia_reduction::ReductionError;

/// How many characters of a denominator or a number a message quotes.
const QUOTED: usize = 60;

/// A [`Cause`], with its place in the input where it has one.
#[derive(Clone, Debug)]
pub struct Error(Box<Placed>);

#[derive(Clone, Debug)]
struct Placed {
    cause: Cause,
    offset: Option<usize>,
    argument: usize,
}

/// What went wrong.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The class refused the point or an invariant, or the backend failed.
    #[error(transparent)]
    Reduction(ReductionError),
    /// A denominator is zero at the point, whatever the emission.
    #[error("the denominator `{0}` is zero at this point")]
    VanishingDenominator(String),
    /// A denominator mixes symbols with the emission.
    #[error("the denominator `{denominator}` depends on the emission, so {}", need(.symbols))]
    DenominatorNeedsValues {
        /// The denominator.
        denominator: String,
        /// The symbols in it.
        symbols: Vec<String>,
    },
    /// A symbol cannot be carried here.
    #[error("{}", need(std::slice::from_ref(.0)))]
    NeedsValue(String),
    /// A value was given for a name that the class defines.
    #[error("`{0}` depends on the emission, so it cannot be given a value")]
    NotAConstant(String),
    /// A denominator that depends on the emission is complex, or complex parts are too large.
    #[error(transparent)]
    Complex(ComplexError),
    /// `I` was given a value, or stands where no symbol can be carried.
    #[error("`I` is the imaginary unit: it takes no value, and an identity must be real")]
    ImaginaryUnit,
    /// An argument of an identity divides by something that depends on the emission.
    #[error("the numerator and the denominators of an identity must be polynomials")]
    NotPolynomial,
    /// More denominators vanish together than the class allows.
    #[error("the denominators {} vanish together: {reason}", .denominators.join(", "))]
    CommonZero {
        /// Their names.
        denominators: Vec<String>,
        /// What the class says of it.
        reason: String,
    },
    /// The prime divides the denominator of a number.
    #[error("the number {number} has no value modulo {prime}")]
    NoResidue {
        /// The number.
        number: String,
        /// The prime.
        prime: u64,
    },
    /// The input asks for more than a limit allows.
    #[error("this is too large: the limit is {limit} {what}")]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
    /// The field has too few elements to find emissions to check at.
    #[error(
        "the prime {0} is too small: almost every emission lies on a pole, so no result can be checked"
    )]
    SmallPrime(u64),
    /// The backend's primes do not multiply to enough for the coefficients.
    #[error("the backend accepts too few primes for coefficients this long")]
    OutOfPrimes,
    /// The reduction cannot be kept as a program.
    #[error(
        "this reduction cannot be recorded as a program: it is too large, or its class does \
         not give its polynomials as functions of the momenta"
    )]
    NotRecordable,
    /// The emission lies on a pole of what is evaluated.
    #[error("a denominator is zero at this emission")]
    Pole,
    /// A result is not equal to its input.
    #[error(
        "the result does not equal the input: at a random on-shell emission the input is {input} and the result {result}, modulo {prime}"
    )]
    Mismatch {
        /// The value of the input.
        input: u64,
        /// The value of the result.
        result: u64,
        /// The prime of the comparison.
        prime: u64,
    },
}

fn need(symbols: &[String]) -> String {
    let names = symbols.iter().map(|name| format!("`{name}`")).join(", ");
    format!("{names} {}", if symbols.len() == 1 { "needs a value" } else { "need values" })
}

fn quoted(value: impl fmt::Display) -> String {
    let mut text = value.to_string();
    if let Some((end, _)) = text.char_indices().nth(QUOTED) {
        text.replace_range(end.., "…");
    }
    text
}

impl Error {
    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// The byte offset of the cause in the text of the expression, if it has a place.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// Which expression of the call [`Self::offset`] is in, counted from 0 in the order in which
    /// they were passed.
    pub fn argument(&self) -> usize {
        self.0.argument
    }

    /// Gives the error a place, unless it has a more exact one.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    pub(crate) fn in_argument(mut self, argument: usize) -> Self {
        self.0.argument = argument;
        self
    }

    pub(crate) fn too_large(what: &'static str, limit: usize) -> Self {
        Cause::TooLarge { what, limit }.into()
    }

    pub(crate) fn vanishing(expression: &Expression, node: NodeId) -> Self {
        Self::from(Cause::VanishingDenominator(quoted(expression.display(node))))
            .at(expression.offset(node))
    }

    pub(crate) fn needs_values(
        symbols: Vec<String>,
        expression: &Expression,
        node: NodeId,
    ) -> Self {
        Cause::DenominatorNeedsValues { denominator: quoted(expression.display(node)), symbols }
            .into()
    }

    pub(crate) fn no_residue(number: &Rational, field: PrimeField) -> Self {
        Cause::NoResidue { number: quoted(number), prime: field.prime() }.into()
    }

    pub(crate) fn is_pole(&self) -> bool {
        matches!(self.cause(), Cause::Pole | Cause::VanishingDenominator(_))
    }

    /// Whether another prime might not meet this error at the same rational point.
    pub(crate) fn may_be_bad_luck(&self) -> bool {
        self.is_pole()
            || matches!(
                self.cause(),
                Cause::NoResidue { .. }
                    | Cause::Reduction(
                        ReductionError::UnsuitablePoint(_) | ReductionError::Definition(_)
                    )
            )
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Placed { cause, offset: None, argument: 0 }))
    }
}

impl From<ReductionError> for Error {
    fn from(error: ReductionError) -> Self {
        Cause::Reduction(error).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause().fmt(formatter)
    }
}

impl std::error::Error for Error {}
