//! The value of an integral, or why it has none.

use triskelia_antenna::FormulaError;

/// The highest precision.
pub(super) const MAX_BITS: u32 = 16_384;

/// The value of an integral.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral {
    /// The estimate.
    pub value: f64,
    /// The difference from a coarser rule, plus a bound on rounding.
    pub error: f64,
    /// Whether the estimates converged as those of a smooth integrand do. If not, `error` is only
    /// a guess: there may be a peak or a divergence that the nodes barely see.
    pub converged: bool,
}

/// Why an integral has no value.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum IntegralError {
    /// The expression is not a function of the antenna's variables.
    #[error(transparent)]
    Formula(#[from] FormulaError),
    /// It does not converge absolutely, in the region described.
    #[error("the integral is divergent {0}")]
    Divergent(String),
    /// The quadrature does not settle.
    #[error(
        "the integral is divergent, or too sharply peaked inside the Dalitz triangle: its \
         estimates do not converge"
    )]
    Unsettled,
    /// No precision gives the integrand a value.
    #[error(
        "the integrand has no value: a denominator is zero, or cancels beyond {} bits near the \
         edge of phase space",
        MAX_BITS
    )]
    Undefined,
    /// The value is not an `f64`.
    #[error("the integral is beyond the range of floating point")]
    OutOfRange,
    /// The limit on work is reached.
    #[error("the integral takes too long: simplify the integrand, or use a larger |eps|")]
    TooCostly,
    /// The caller stopped it.
    #[error("the integral was cancelled")]
    Cancelled,
}
