//! The value of an integrand, or of a saved result, at one real emission.

mod emission;

pub use emission::{Emission, EmissionError};
