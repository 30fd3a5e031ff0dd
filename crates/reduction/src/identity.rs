//! The answer to one division.

use triskelia_algebra::Polynomial;

/// `numerator = remainder + Σ cofactors[j] · denominators[j]` on shell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity<P = Polynomial> {
    /// The normal form of the numerator on the cut of all the denominators.
    pub remainder: P,
    /// The minimal cofactors.
    pub cofactors: Vec<P>,
}
