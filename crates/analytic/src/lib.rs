//! Rational functions from their values over prime fields.
//!
//! A [`BlackBox`] gives the values of many functions at a point modulo a prime. [`reconstruct`]
//! finds them all from shared samples, in five steps.
//!
//! 1. A *survey* finds which variables each function has and whether all are homogeneous, in which
//!    case the first variable is set to 1. It then reconstructs them along one random line. That
//!    gives their degrees, and so the cost, and greatest common divisors show the factors that
//!    their denominators share.
//! 2. Each shared factor is followed over parallel lines, interpolated, and split into irreducible
//!    polynomials.
//! 3. With the denominators cleared, each function is a polynomial. A line for each set of
//!    variables bounds its monomials, and it is interpolated on a grid of as many points.
//! 4. The coefficients are lifted to Q, from one prime where that is enough.
//! 5. Every function is compared with the black box at a fresh point and a fresh prime.
//!
//! ```
//! use triskelia_analytic::{BlackBox, BoxError, Options, reconstruct};
//! use triskelia_field::{PrimeField, Scalar};
//!
//! /// 3y/(x² − y²)
//! struct Example;
//!
//! impl BlackBox for Example {
//!     fn weights(&self) -> Vec<u32> {
//!         vec![1, 1]
//!     }
//!
//!     fn evaluate(&self, field: PrimeField, at: &[u64]) -> Result<Option<Vec<u64>>, BoxError> {
//!         let [x, y] = [at[0], at[1]].map(|value| field.residue(value));
//!         Ok((x * x - y * y).inverse().map(|inverse| vec![(x.integer(3) * y * inverse).value()]))
//!     }
//! }
//!
//! let found = reconstruct(&Example, &Options::default())?;
//! let function = &found.functions()[0];
//! assert_eq!(function.number().to_string(), "3");
//! // y, x − y and x + y.
//! assert_eq!(function.powers(), [(1, 1), (2, -1), (3, -1)]);
//! # Ok::<(), triskelia_analytic::Error>(())
//! ```

mod black_box;
mod clearing;
mod denominators;
mod error;
mod factorise;
mod functions;
mod grid;
mod lift;
mod numerators;
mod polynomial;
mod reconstruct;
mod sampler;
mod survey;
mod univariate;

pub use black_box::{BlackBox, BoxError, Coefficients, Cost, Options};
pub use error::Error;
pub use functions::{Function, Functions};
pub use polynomial::{MAX_DEGREE, MAX_VARIABLES, Monomial, Polynomial};
pub use reconstruct::reconstruct;
