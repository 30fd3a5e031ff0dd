//! Reductions as functions of the momenta, in the library and as C or Fortran source.
//!
//! A [`Compiled`] reduction is learned once, at a random point with the wanted legs. It then takes
//! momenta in double precision, moves them on shell, and gives the coefficients of a fixed list of
//! masters, with the number of digits that it trusts.

mod compiled;
mod error;
mod evaluation;
mod rows;
mod source;

pub use compiled::Compiled;
pub use error::CompileError;
pub use evaluation::Coefficients;
pub use source::{Language, Prefix};
