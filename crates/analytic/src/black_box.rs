//! What is to be reconstructed, and within which limits.

use triskelia_field::PrimeField;

/// Why a [`BlackBox`] stopped the work.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// A list of rational functions that can be evaluated modulo primes, from any thread.
pub trait BlackBox: Sync {
    /// The weight of each variable, such as its mass dimension. If all the functions are
    /// homogeneous with these weights, the first variable is scaled out. They need not be.
    fn weights(&self) -> Vec<u32>;

    /// The value of every function at `point`, or `None` to decline the point.
    ///
    /// A pole is declined. So may be up to half of all points, such as those where some polynomial
    /// is not a square, as long as that holds along the axis of each of the first two variables.
    fn evaluate(&self, field: PrimeField, point: &[u64]) -> Result<Option<Vec<u64>>, BoxError>;

    /// A stage starts, which has exactly `tasks` tasks.
    fn stage(&self, unit: &str, tasks: u64) {
        let _ = (unit, tasks);
    }

    /// `tasks` more are done. An error stops the work.
    fn finished(&self, tasks: u64) -> Result<(), BoxError> {
        let _ = tasks;
        Ok(())
    }
}

/// The field of the functions' coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coefficients {
    /// Q. The black box is asked modulo primes below this bound. They are 3 modulo 4, so that a
    /// square root is one power.
    Rational(u64),
    /// Z_p, for a prime of at least 2²⁴.
    Modular(PrimeField),
}

/// The size of a reconstruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// How often the black box gives values.
    pub samples: u64,
    /// The monomials of all the numerators.
    pub terms: u64,
}

impl Cost {
    /// So many samples and terms.
    pub fn new(samples: u64, terms: u64) -> Self {
        Self { samples, terms }
    }

    pub(crate) fn exceeds(self, limit: Self) -> bool {
        self.samples > limit.samples || self.terms > limit.terms
    }
}

/// How to reconstruct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The field of the coefficients.
    pub coefficients: Coefficients,
    /// A job is refused if the degrees on the first line allow it to cost more than this, at one
    /// prime and with every monomial present.
    pub limit: Cost,
    /// Seeds the points. The functions found do not depend on it.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        let limit = Cost::new(10_000_000, 100_000_000);
        Self { coefficients: Coefficients::Rational(1 << 63), limit, seed: 0 }
    }
}
