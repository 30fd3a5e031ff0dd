//! The Monte Carlo of every prediction, eight events at a time.
//!
//! A prediction is the integral of the weight of the jets, B + a (V + Σ J\[R\]), plus the finite
//! difference between an observable of the partons and of their jets. Each [`Part`] of that is
//! sampled on its own. The [`Engine`] makes the events and the weights of the rule for J, and meets
//! the rest at three seams:
//!
//! - [`Amplitudes`] write what the matrix elements are worth into a [`Ledger`];
//! - an [`Observer`] says which bins an event fills;
//! - a [`Sink`] takes each event with its counter-events.
//!
//! This crate serves `triskelia-nlo` and `triskelia-collisions`, and is not part of the library's
//! interface.

// Iterator adapters may stay out of a vector kernel, and then miss its instructions.
#![allow(clippy::needless_range_loop)]

mod antenna;
mod batch;
mod emission;
mod engine;
mod entries;
mod event;
mod formula;
mod ledger;
mod means;
mod node;
pub mod pack;
mod partons;
mod phase_space;
mod rule;
mod sampler;

pub use antenna::{Antenna, Kind};
pub use batch::{Batch, Group, Sample, Seen};
pub use engine::{Emitter, Engine, Part, TechnicalCut};
pub use entries::{Bins, Entries};
pub use event::{Event, Invariants, Layout, MAX_LEGS, MAX_PARTONS, NULL, Vector, boost};
pub use formula::Formula;
pub use ledger::{Entry, Initial, Ledger, Orders, Source};
pub use means::Means;
pub use node::{Node, Piece};
pub use partons::Partons;
pub use phase_space::{Boson, Lineshape, PhaseSpace};
pub use rule::{Edge, Limit};
pub use sampler::{Amplitudes, Observer, Sampler, Sink, Workspace};
