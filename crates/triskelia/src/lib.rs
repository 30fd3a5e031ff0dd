//! Decomposes real-emission integrands into master integrands, after D. A. Kosower and B. Page,
//! "Universal Decomposition of Phase-Space Integrands", arXiv:2211.14156.
//!
//! Read an expression and a point, hand them to a [`Reducer`], and write the result:
//!
//! ```
//! use triskelia::result::{self, Format, Style};
//! use triskelia::{ExactPoint, expression, point};
//!
//! let integrand = expression::parse("nc/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])")?;
//! let point = ExactPoint::Modular(point::paper());
//! let masters = triskelia::reducer().reduce(&integrand, &point)?.decomposition;
//! assert!(masters.terms().iter().all(|term| term.denominators().len() <= 4));
//!
//! let mut json = Vec::new();
//! result::write(&mut json, &[(&masters).into()], Style::new(Format::Json))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read integrands, points and results | [`expression`], [`point`], [`result`] |
//! | reduce, find one identity, or check a result | [`Reducer`] |
//! | choose a diagram class or a backend | [`classes`], [`backends`] |
//! | get a number at a real emission | [`EmissionPoint`] |
//! | do what a command does, with its checks | [`reducing`], [`compiling`], [`evaluation`], [`mapping`], [`events`], [`integrals`], [`amplitude`], [`nlo`], [`drawing`], [`systems`] |
//! | predict, weigh or generate a process that is named by its particles | [`collisions`] |
//! | read `--point`, `--lambda` and `--set` | [`points`], [`lambda`], [`Values`] |
//!
//! The crates underneath are here too, for those who add a class or a backend of their own.
#![doc = include_str!("guide.md")]

pub mod amplitude;
pub mod analytic;
pub mod backends;
pub mod basis;
pub mod classes;
pub mod collisions;
pub mod compiling;
pub mod drawing;
pub mod evaluation;
pub mod events;
pub mod integrals;
pub mod mapping;
pub mod nlo;
pub mod points;
pub mod reducing;
pub mod saved;
mod source;
pub mod systems;
pub mod threads;
mod values;
mod warning;

use std::sync::Arc;

pub use evaluation::{EmissionError, EmissionPoint, EmissionPoint as Emission};
pub use source::{Source, read_text};
pub use triskelia_antenna::Lambda;
pub use triskelia_events::lambda;
use triskelia_events::report;
pub use triskelia_expression::Expression;
pub use triskelia_field::Rational;
pub use triskelia_integrand::{
    Atom, Cause, Caveat, Coefficient, Decomposition, Error, Field, Formula, Identity, MasterTerm,
    Powers, Prepared, PropagatorNames, Reducer, Reduction, Replay, Setting, Summand,
};
pub use triskelia_kinematics::ExactPoint;
pub use triskelia_reduction::{Method, Progress};
pub use triskelia_syntax::{SyntaxError, expression, point, result};
pub use triskelia_text::{Failure, FailureKind};
pub use values::{Assignment, Values, read_number};
pub use warning::{LostDigits, Warning};
pub use {
    triskelia_algebra as algebra, triskelia_antenna as antenna, triskelia_backend as backend,
    triskelia_diagrams as diagrams, triskelia_expression as invariants, triskelia_field as field,
    triskelia_kinematics as kinematics, triskelia_numbers as numbers,
    triskelia_phase_space as phase_space, triskelia_reduction as reduction,
};

/// A reducer for real emission with the paper's λ̂, on the native backend.
pub fn reducer() -> Reducer {
    let class = triskelia_reduction::RealEmission::default();
    Reducer::new(Arc::new(class), Arc::new(triskelia_groebner::Native::new()))
}
