//! The value of an integrand, or of a saved result, at a real emission: the call behind `evaluate`.
//!
//! ```
//! use triskelia::evaluation::Evaluator;
//! use triskelia::points::LabelledPoint;
//! use triskelia::{Source, Values, point};
//!
//! let table = "a 5 0 0 5\n b 5 0 0 -5\n 1 -10 0 0 0\n r 3 2 1 -2";
//! let tolerance = point::DEFAULT_TOLERANCE;
//! let point = LabelledPoint::new("a decay", point::read(table, tolerance)?);
//! let source = Source::argument("the integrand", "(1 + 2 I) s[i,k]");
//! let evaluator = Evaluator::read(source, None, None, Values::default(), &mut Vec::new())?;
//! let value = &evaluator.evaluate(&point, tolerance)?[0];
//! assert_eq!((value.real, value.imaginary), (40.0, 80.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod emission;
mod evaluator;

pub use emission::{EmissionError, EmissionPoint};
pub use evaluator::{Evaluator, Value};
