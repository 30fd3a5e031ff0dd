//! Integrals over unit cubes, into bins. There is no physics here.
//!
//! An [`Integrand`] is a sum of parts, each over a cube of its own. A warm-up learns a [`Plan`]:
//! where each part is large, and how to share the events among parts of different cost. [`sample`]
//! then estimates each part by 32 independent quasi-random sequences, whose scatter gives the
//! errors. Each bin of the [`Estimates`] also gets a verdict: a [`Doubt`], or none.
//!
//! Unless a run is stopped by the clock or cancelled, its result has the same bits on any number of
//! threads, and whether or not it went on from a [`Checkpoint`].
//!
//! ```
//! use triskelia_sampling::{Integrand, Layout, Part, Points, Samples, SamplingError, Settings};
//!
//! struct Square;
//!
//! impl Integrand for Square {
//!     type Scratch = ();
//!     type Error = SamplingError;
//!
//!     fn layout(&self) -> Layout {
//!         let part = Part { dimensions: 1, event_cost: 0.05, sample_cost: 0.0 };
//!         Layout { parts: vec![part], bins: 1, columns: 2 }
//!     }
//!
//!     fn scratch(&self) {}
//!
//!     fn evaluate(
//!         &self,
//!         _part: usize,
//!         points: &mut Points,
//!         _scratch: &mut (),
//!         samples: &mut Samples,
//!     ) -> Result<(), SamplingError> {
//!         for event in 0..points.events() {
//!             let x = points.coordinate(0, event);
//!             samples.begin(event, false);
//!             samples.add(0, points.jacobian(event), &[x, x * x]);
//!         }
//!         Ok(())
//!     }
//! }
//!
//! let mut settings = Settings::default();
//! settings.events = Some(100_000);
//! let estimates = triskelia_sampling::sample(&Square, &settings, &())?;
//! assert!((estimates.mean(0, 1) - 1.0 / 3.0).abs() < 4.0 * estimates.error(0, 1));
//! assert_eq!(estimates.doubt(0), None);
//! # Ok::<(), SamplingError>(())
//! ```

mod checkpoint;
mod error;
mod estimates;
mod evidence;
mod grid;
mod integrand;
mod plan;
mod points;
mod run;
mod samples;
mod schedule;
mod settings;
mod sobol;
mod totals;
mod warm_up;
mod worker;

pub use error::SamplingError;
pub use estimates::Estimates;
pub use evidence::{Doubt, Evidence};
pub use integrand::{Integrand, Layout, Part};
pub use plan::Plan;
pub use points::Points;
pub use run::sample;
pub use samples::Samples;
pub use settings::{Checkpoint, Precision, Settings};
pub use sobol::Sobol;

/// The events in a pack.
pub const WIDTH: usize = 8;
/// The most events in a batch.
pub const BATCH: usize = 256;
/// The most coordinates of a point.
pub const MAX_DIMENSIONS: usize = 32;

/// A number for each of [`WIDTH`] events.
pub type Pack = triskelia_numbers::Lanes<WIDTH>;
