//! Any named decay or collision of massless partons, at leading and next-to-leading order.
//!
//! A [`Collision`] gives [distributions](Collision::predict), the [weight](Collision::weight) of
//! one set of jets, and [events](Sink). Energies are in GeV, cross sections in pb and widths in GeV.
//!
//! An emission is integrated at fixed jets by a rule whose weights are Laurent series. The rule
//! needs the real term in four dimensions, and its soft and collinear limits in D. Those follow from
//! the Born term by factorisation, so nothing is integrated by hand.
//!
//! ```
//! use triskelia_collisions::{Collision, Limits, Setup};
//!
//! let (mut setup, mut limits) = (Setup::default(), Limits::default());
//! (setup.energy, limits.events) = (Some([45.594; 2]), Some(20_000));
//! let collision = Collision::new(&"e+ e- > j j".parse()?, &setup, &[], &())?;
//! let total = collision.predict(&limits, &(), &mut Vec::new())?.total.unwrap();
//! let correction = total.nlo[0] / total.lo[0] - 1.0;
//! assert!((correction - 0.118 / std::f64::consts::PI).abs() < 1e-3);
//! # Ok::<(), triskelia_collisions::CollisionError>(())
//! ```

mod at_jets;
mod cluster;
mod collision;
mod couplings;
mod error;
mod generate;
mod given;
mod named;
mod observer;
mod packed;
mod predict;
mod safety;
mod sampled;
mod scales;
mod scene;
mod setup;
mod weight;

pub use cluster::Clustered;
pub use collision::Collision;
pub use error::CollisionError;
pub use generate::{BareWeight, Sink, Summary, WeightedEvent};
pub use predict::Limits;
pub use setup::{Order, Setup};
pub use weight::{Goal, Laurent, Scratch, Weight};
