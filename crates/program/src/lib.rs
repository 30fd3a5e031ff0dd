//! Straight-line programs: built, optimised, and run over any number type.
//!
//! A [`Builder`] records a [`Program`]: sums of products, inverses, calls of routines, and
//! *guards*, which state what the recording assumed. Passes make a program smaller. An
//! [`Executable`] is a program with a place in memory for each value, ready to run.
//!
//! ```
//! use triskelia_program::Builder;
//!
//! let mut builder = Builder::new();
//! let [x, y] = [(); 2].map(|()| builder.input());
//! let difference = builder.sum([], [[x, x], [-y, y]]);
//! let inverse = builder.inverse(difference);
//! let executable = builder.finish(vec![inverse]).executable();
//! assert_eq!(executable.run(&1.0, &[3.0, 1.0]), Ok(vec![0.125]));
//! ```

mod builder;
mod executable;
mod liveness;
pub mod lower;
mod passes;
mod program;
mod run;

pub use builder::Builder;
pub use executable::{Executable, MAX_WORDS, Operand, Step, Words};
pub use program::{Cost, Instruction, Program, Routine, Value};
pub use run::{Estimate, Halt, LaneInputs, Watch, watching};
