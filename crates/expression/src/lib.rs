//! Integrands as expressions in Lorentz invariants.
//!
//! A [`Label`] names a momentum, a [`Combination`] adds momenta, and an [`Invariant`] is a square
//! or a scalar product of combinations. An [`Expression`] is a rational function of invariants and
//! symbols, kept as it was written: nothing is expanded or cancelled.
//!
//! ```
//! use triskelia_expression::{Builder, Invariant, Label};
//!
//! let mut builder = Builder::new();
//! let invariant = builder.invariant(&Invariant::square([Label::Leg(4), Label::I]), 0);
//! let propagator = builder.power(invariant, -1, 0);
//! let expression = builder.finish(propagator);
//! assert_eq!(expression.to_string(), "1/s[i,4]");
//! assert_eq!(expression.evaluate(&1.0, |_| None, |_| Some(4.0)), Ok(0.25));
//! ```

mod arena;
mod builder;
mod combination;
mod complex;
mod constant;
mod copy;
mod display;
mod evaluate;
mod invariant;
mod label;

pub use arena::{Expression, InvariantId, Node, NodeId, SymbolId};
pub use builder::Builder;
pub use combination::Combination;
pub use complex::{ComplexError, Dependence};
pub use constant::Constant;
pub use evaluate::EvaluationError;
pub use invariant::Invariant;
pub use label::{Label, LabelError, VectorName};
