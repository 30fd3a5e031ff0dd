//! Diagram classes, partial-fraction identities, decompositions and surveys, over one prime.
//!
//! A [`DiagramClass`] at a point gives a [`Frame`], which turns invariants into polynomials. A
//! [`Solver`] poses their divisions to a backend, and checks what comes back. A [`Recorder`]
//! writes the same work down as a program, which repeats it at other points and over other numbers.

mod arithmetic;
mod class;
mod classes;
mod decomposition;
mod dual_basis;
mod error;
mod forms;
mod fraction;
mod geometry;
mod identity;
mod linear;
mod minimal;
mod recording;
mod sample;
mod solver;
pub mod survey;
mod terms;

pub use arithmetic::{Arithmetic, Image};
pub use class::{Configuration, DiagramClass, Factor, Frame, Method, RecordedForms};
pub use classes::defined::{ClassDefinition, DefinedClass, Kinematics};
pub use classes::one_loop::OneLoop;
pub use classes::real_emission::{Lambda, RealEmission};
pub use decomposition::Denominator;
pub use error::ReductionError;
pub use forms::Forms;
pub use identity::Identity;
pub use linear::Linearisation;
pub use minimal::{MinimalBasis, Standing};
pub use recording::{Reach, Recorded, RecordedConstraints, RecordedPolynomial, Recorder, Tape};
pub use sample::Sample;
pub use solver::{Divider, Solver};
pub use terms::{Quotients, Terms};
pub use triskelia_field::Progress;
