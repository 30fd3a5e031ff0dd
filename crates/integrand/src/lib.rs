//! Reduces whole integrands at exact points, and checks the result.
//!
//! A [`Reducer`] takes an expression through four stages.
//!
//! 1. A *plan* settles, exactly and without regard to any prime, what each symbol means and which
//!    denominator each divisor is.
//! 2. The *expansion* turns the expression into numerators over products of those denominators,
//!    modulo one prime and in chunks, which a solver decomposes.
//! 3. At a rational point that is recorded as a program. The program runs in floating point, or at
//!    many primes from which the coefficients are reconstructed. It serves further points too.
//! 4. The result is compared with the input at random on-shell emissions.

mod decompose;
mod emission;
mod error;
mod expansion;
mod identity;
mod imaginary;
mod limits;
mod naming;
mod plan;
mod primes;
mod reducer;
mod replay;
mod result;
mod sensitivity;
mod sides;
mod verify;

pub use emission::PropagatorNames;
pub use error::{Cause, Error};
pub use reducer::Reducer;
pub use replay::{Prepared, Replay};
pub use result::{
    Atom, Caveat, Coefficient, Decomposition, Field, Formula, Identity, MasterTerm, Powers,
    Reduction, Setting, Summand,
};
pub use result::{Formulas, Legs, Variable};
