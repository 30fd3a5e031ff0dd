//! Triskelia and cubic trees: counting, listing and drawing.
//!
//! The denominators of a tree diagram that depend on the emission lie on three lines, which run
//! from the partons j, i and k to a central vertex. A [`Skeleton`] counts the propagators on each
//! line, and a [`Triskelion`] adds which of the legs that hang from them are massive.
//!
//! ```
//! use triskelia_diagrams::{Skeleton, Triskelion};
//!
//! assert_eq!(Skeleton::all(5).len(), 12);
//! assert_eq!(Triskelion::all(5).count(), 1152);
//! ```

mod picture;
mod render;
mod scene;
mod skeleton;
mod tree;
mod triskelion;

pub use picture::{Picture, PinchError};
pub use render::{svg, tikz};
pub use skeleton::{Line, NotationError, Skeleton};
pub use tree::{Particle, Propagator, TreeError, Trees};
pub use triskelion::{Centre, LineDenominator, LineDenominator as Denominator, Triskelion};
