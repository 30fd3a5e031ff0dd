//! Tree amplitudes of any channel by recursion, with their correlations and limits.
//!
//! A [`Library`] finds the [`Tree`] that a channel needs. A tree knows no crossing and no flavour:
//! its momenta are all outgoing, and one evaluation gives |M|² for each set of couplings.
//!
//! Colour is summed exactly, over the least number of colour-ordered amplitudes. Those come from
//! Berends–Giele currents in two-component notation, which orderings, helicities and flavours
//! share. Parity gives half of the helicities. The recursion is unrolled once into a list of
//! steps, which then runs on eight events at a time.
//!
//! ```
//! use triskelia_amplitudes::{Library, Scratch};
//! use triskelia_model::{Parameters, Reaction};
//!
//! let channel = "u d > u d".parse::<Reaction>()?.channel().unwrap();
//! let mut library = Library::new(&Parameters::default());
//! let located = library.locate(&channel).unwrap();
//! // s = 4 and t = u = −2, with the incoming momenta reversed.
//! let point = [[-1., 0., 0., -1.], [-1., 0., 0., 1.], [1., 1., 0., 0.], [1., -1., 0., 0.]];
//! let momenta: Vec<_> = located.legs.iter().map(|&at| point[usize::from(at)]).collect();
//! let mut value = [0.0];
//! library.tree(located.tree).evaluate(&momenta, &mut Scratch::default(), &mut value);
//! assert!((located.factor * value[0] - 4.0 / 9.0 * (16.0 + 4.0) / 4.0).abs() < 1e-14);
//! # Ok::<(), triskelia_model::ModelError>(())
//! ```

mod born;
mod colour;
mod complex;
mod kernel;
mod library;
pub mod limits;
mod number;
mod schedule;
mod shape;
mod sparse;
mod tree;
mod variant;
mod weyl;

pub use born::{Born, BornValue, PointFault};
pub use colour::colour_loops;
pub use complex::{Arithmetic, Complex};
pub use library::{Legs, Library, Located};
pub use number::{Long, Number};
pub use tree::{Polarisation, Scratch, Tree, correlation_index};
pub use weyl::massless_spinor;
