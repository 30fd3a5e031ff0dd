//! The native backend: F4 for Gröbner bases, and a signature algorithm for cofactors.

mod f4;
mod native;
mod signature;

pub use native::Native;
