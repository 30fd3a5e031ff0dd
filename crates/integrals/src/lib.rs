//! Laurent series of real-emission integrals at fixed jets.
//!
//! With s_ij = K²σv and s_jk = K²σ(1 − v), the integral of f over the emission j is
//!
//! ```text
//! J[f] = (K²)^(1−ε) ∫ σ dσ ∫ dv (σ² v (1 − v)(1 − σ))^(−ε) ⟨W f⟩,
//! ```
//!
//! where ⟨…⟩ is the mean over the 2 − 2ε transverse directions and W is the weight of the
//! [sector](Sectors). An [`Integrand`] is compiled once, and integrated at any [`Jets`] with the
//! same legs.
//!
//! | Module | Its job |
//! |---|---|
//! | `compile` | Turns expressions and the weight into programs |
//! | `existence` | Finds the powers at σ = 0 and v = 0, 1, and refuses any other divergence |
//! | `rules` | Quadrature rules whose weights are series in ε |
//! | `quadrature` | Applies them to cells, and refines the cells with the largest errors |

mod compile;
mod emission;
mod error;
mod existence;
mod integrand;
mod jets;
mod number;
mod packed;
mod quadrature;
mod rules;
mod sectors;
mod series;
mod sums;

pub use compile::{Master, MasterSum, constant_orders};
pub use error::{Divergence, SeriesError};
pub use integrand::Integrand;
pub use jets::Jets;
pub use sectors::Weight;
pub use series::{Goal, Integral, Order, Series, Shortfall};
pub use triskelia_antenna::Sectors;
