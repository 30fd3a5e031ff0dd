//! Readers of the files that define a diagram class or a system of polynomials.

pub mod class;
pub mod system;
