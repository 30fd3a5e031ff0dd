//! Momenta, exact kinematic points and the inverse antenna mapping.
//!
//! The metric is (+,−,−,−), the energy comes first, and all momenta are outgoing. Formulas are
//! generic over [`triskelia_field::Scalar`], so the same code runs over Z_p, Q and `f64`.

mod antenna;
mod basis;
mod decimal;
mod error;
mod flat;
mod fraction;
mod momentum;
mod physical;
mod point;
mod random;
mod vector;

pub use antenna::{InverseMapping, Weights};
pub use basis::BasisVector;
pub use decimal::{Rounded, Rounding};
pub use error::PointError;
pub use flat::FlatPhaseSpace;
pub use momentum::{Momentum, gram_determinant};
pub use point::{ExactPoint, Point};
