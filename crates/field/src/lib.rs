//! Prime fields, rationals and vectorised row kernels.
//!
//! Hot loops work on bare `u64` values through a [`PrimeField`]. Formulas that should read like
//! formulas are generic over [`Scalar`], which [`Residue`], [`Rational`] and `f64` implement.

pub mod kernel;
mod prime;
mod progress;
mod random;
pub mod reconstruction;
mod residue;
mod scalar;

pub use prime::{ModulusError, PrimeField};
pub use progress::Progress;
pub use random::Random;
pub use residue::Residue;
pub use scalar::Scalar;

/// An exact rational number of any size.
pub type Rational = num_rational::BigRational;
