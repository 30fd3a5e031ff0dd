//! Antenna mappings in floating point, the measure, and clustering.
//!
//! A momentum is an array `[E, px, py, pz, …]` of any length. A fifth entry is the
//! ε-dimensional component μ.
//!
//! ```
//! use triskelia_phase_space::{Lambda, forward, inverse};
//!
//! let partons = [[5.0, 3.0, 4.0, 0.0], [4.0, 0.0, -4.0, 0.0], [3.0, -3.0, 0.0, 0.0]];
//! let lambda = Lambda::symmetric();
//! let protojets = forward(&lambda, &partons)?;
//! let back = inverse(&lambda, &protojets.momenta)?;
//! assert!((back.momenta[0][2] - 4.0).abs() < 1e-13);
//! assert!((back.emission.jacobian(0.0) - protojets.emission.jacobian(0.0)).abs() < 1e-13);
//! # Ok::<(), triskelia_phase_space::MappingError>(())
//! ```

mod cluster;
mod generator;
mod integral;
mod mapping;
mod scheme;
mod vector;

pub use cluster::{AntennaStep, ClusterError, DurhamStep, Event, Particle};
pub use generator::{EmissionGenerator, WeightedEmission};
pub use integral::{Integral, IntegralError, integrate, integrate_watched};
pub use mapping::{
    EmissionVariables, EmissionVariables as Emission, Mapped, MappingError, forward, inverse,
};
pub use scheme::remapping_constraints;
pub use triskelia_antenna::{FormulaError, Lambda, LambdaError};
pub use vector::{distance_from_light_cone, massless_invariant};
