//! Parton densities from LHAPDF 6 grids, and the running of the strong coupling.
//!
//! A density is always x f(x, Q), with Q in GeV. Flavours are in the order of their PDG codes from
//! b̄ to b, with the gluon in the middle, so that a quark's place is its code plus five.
//!
//! ```
//! use triskelia_densities::{GLUON, Set};
//!
//! let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples/pdfs/ToyNotAFit");
//! let set = Set::open(folder, false)?;
//! let (x, q) = (set.fraction(0.01), set.scale(100.0));
//! assert!((set.at(&x, &q)[GLUON] - 7.749).abs() < 0.001);
//! # Ok::<(), triskelia_densities::DensityError>(())
//! ```

mod axis;
mod coupling;
mod error;
mod grid;
mod outside;
mod reading;
mod set;
mod uncertainty;

pub use coupling::{Beta, Running};
pub use error::DensityError;
pub use set::{Fraction, MemberSlice, Scale, Set, Slice};
pub use uncertainty::Uncertainty;

/// The gluon, five quarks and their antiquarks.
pub const FLAVOURS: usize = 11;

/// The place of the gluon among them.
pub const GLUON: usize = 5;
