//! Why no formulas were found.

use std::ops::Deref;

use triskelia_text::Failure;

/// What to do about a job that is too large.
const INSTEAD: &str = "Use `compile` for a routine that gives the coefficients at any point, or \
                       --symbolic to keep only masses at one point";

/// Why no formulas were found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The integrand was not reduced, or the formulas do not equal it.
    #[error(transparent)]
    Reduction(#[from] triskelia_integrand::Error),
    /// The degrees or the variables are past a limit.
    #[error("{0}. {INSTEAD}")]
    TooLarge(triskelia_analytic::Error),
    /// The samples gave no functions.
    #[error("no formulas were found: {0}")]
    Reconstruction(triskelia_analytic::Error),
    /// The masslessness of the legs is a Gram condition, on which the reduction depends.
    #[error(
        "the invariants of more than five momenta are not independent, and this integrand feels \
         their relation. {INSTEAD}"
    )]
    DependentInvariants,
    /// The coefficients change with the frame, as reference vectors complete the basis.
    #[error(
        "the legs are too few for a basis, and the coefficients depend on the reference vectors \
         that complete it, so they are not functions of invariants. {INSTEAD}"
    )]
    DependsOnReferences,
    /// A symbol that is to be kept is not a constant of the integrand without a value.
    #[error("`{0}` cannot stay symbolic: it is not a symbol of the input that lacks a value")]
    NotFree(String),
    /// A massive propagator is a factor of a denominator that the input does not show.
    #[error(
        "a denominator has the factor `{0}` at a trial point, but the input does not show it: \
         write the denominators as products of their factors"
    )]
    HiddenPropagator(String),
    /// The legs have no points in general position.
    #[error("these legs have no generic point to sample at")]
    NoGenericPoint,
}

/// The text that an integrand was read from.
pub trait Origin {
    /// The failure for an error whose place, if it has one, is in this text.
    fn place(&self, error: &triskelia_integrand::Error) -> Failure;
}

impl<T: Deref<Target: Origin>> Origin for T {
    fn place(&self, error: &triskelia_integrand::Error) -> Failure {
        (**self).place(error)
    }
}

impl Error {
    /// The failure to show for an integrand that was read from `source`.
    pub fn explain(&self, source: &impl Origin) -> Failure {
        match self {
            Self::Reduction(error) => source.place(error),
            Self::Reconstruction(triskelia_analytic::Error::Inconsistent) => Failure::check(self),
            _ => Failure::input(self),
        }
    }
}

impl From<triskelia_analytic::Error> for Error {
    fn from(error: triskelia_analytic::Error) -> Self {
        use triskelia_analytic::Error::{BlackBox, Degree, TooCostly, TooManyVariables};
        match error {
            BlackBox(cause) => match cause.downcast() {
                Ok(own) => *own,
                Err(other) => Self::Reconstruction(BlackBox(other)),
            },
            TooCostly { .. } | Degree | TooManyVariables(_) => Self::TooLarge(error),
            _ => Self::Reconstruction(error),
        }
    }
}
