//! Sorts and parallel loops that are compiled once.
//!
//! Those of `std` and `rayon` are compiled anew for each type and closure, which takes a tenth of a
//! second or more each time. These hand them indices and a `dyn` function, at the price of an
//! indirect call for each comparison or item. So keep the others for the inner loops.

mod order;
pub mod parallel;

pub use order::{Orderable, Ordered};
