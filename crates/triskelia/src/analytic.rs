//! The coefficients of a reduction as rational functions of invariants and masses.
//!
//! ```
//! use triskelia::analytic::{Scope, formulas};
//! use triskelia::{expression, point};
//!
//! let integrand = expression::parse("1/(s[j,1] (s[j,1] - mz^2))")?;
//! let point = triskelia::ExactPoint::Modular(point::paper());
//! let scope = Scope::symbols(["mz"]);
//! let found = formulas(&triskelia::reducer(), &integrand, &point, &scope, &())?;
//! assert_eq!(found.masters().denominators()[1].to_string(), "s[j,1]-mz^2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use triskelia_analytic::{Cost, Function, Functions, Monomial, Polynomial};
pub use triskelia_formulas::{
    Error, MAX_OPERATIONS, MAX_SAMPLES, MAX_SOLVED_SAMPLES, MAX_TERMS, Scope, formulas,
};
pub use triskelia_integrand::{Formulas, Legs, Variable};
