//! Why a reconstruction fails.

use crate::{BoxError, Cost, MAX_DEGREE, MAX_VARIABLES};

/// Why no functions were found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The degrees show that the work would pass the limit.
    #[error(
        "with numerators of degree {degree} in {variables} variables, the functions would take \
         about {} samples and {} terms or more, and the limits are {} and {}",
        estimate.samples, estimate.terms, limit.samples, limit.terms
    )]
    #[non_exhaustive]
    TooCostly {
        /// The cost of the functions whose degrees were found before the limit was passed.
        estimate: Cost,
        /// The limit.
        limit: Cost,
        /// The highest degree of a numerator among them.
        degree: usize,
        /// How many variables are left after scaling.
        variables: usize,
    },
    /// A degree is past [`MAX_DEGREE`], or a function is not rational.
    #[error("a function has a degree above {MAX_DEGREE}, or is not rational")]
    Degree,
    /// There are more than [`MAX_VARIABLES`].
    #[error("{0} variables are too many: the limit is {MAX_VARIABLES}")]
    TooManyVariables(usize),
    /// The coefficients are longer than this many primes determine.
    #[error("the numbers in the functions need more than {0} primes")]
    TooManyPrimes(usize),
    /// Coincidences would be too common modulo this prime.
    #[error("the prime {0} is too small to reconstruct functions: it must be at least 2^24")]
    SmallPrime(u64),
    /// Nearly every point was declined.
    #[error("the functions have no values at generic points")]
    Declined,
    /// At several attempts, the samples fitted no rational functions.
    #[error("the samples are not those of rational functions")]
    Inconsistent,
    /// The black box stopped the work.
    #[error("{0}")]
    BlackBox(BoxError),
}
