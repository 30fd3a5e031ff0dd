//! The [`ReductionBackend`] trait, its errors, and the conformance suite that every backend runs.
//!
//! A backend knows algebra and no physics. It works on submodules of a free module over a
//! [`Ring`](triskelia_algebra::Ring), ordered term over position; an ideal is a module of rank one.

mod backend;
pub mod conformance;
mod error;
mod problem;

pub use backend::{ReductionBackend, minimal_cofactors_by_syzygies};
pub use error::BackendError;
pub use problem::{DividedTarget, DividedTarget as Decomposed, Division, Module};
