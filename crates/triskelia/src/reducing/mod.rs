//! The calls behind `reduce`, `identity` and `check`, with their rules against wrong answers.
//!
//! ```
//! use triskelia::points::PointFiles;
//! use triskelia::reducing::{Choices, Integrands};
//! use triskelia::{Source, Values, point};
//!
//! let mut choices = Choices::default();
//! choices.values = Values::parse(["mz=91", "mw=80"])?;
//! let source = Source::argument("the integrand", "sar/(s[j,1] (s[i,4] - mz^2))");
//! let mut warnings = Vec::new();
//! let integrands = Integrands::read(source, &choices, &mut warnings)?;
//! assert_eq!(warnings[0].to_string(), "--set mw: the input has no symbol `mw`");
//!
//! let points = PointFiles::new(["paper"], point::DEFAULT_TOLERANCE);
//! integrands.reduce_all(&points, &(), |visit| {
//!     assert_eq!(visit.outcome?[0].counts.input_terms, 1);
//!     Ok(())
//! })?;
//! # Ok::<(), triskelia::Failure>(())
//! ```

mod check;
mod choices;
mod counts;
mod formulas;
mod identity;
mod reduce;

pub use check::{Verdict, check};
pub use choices::Choices;
pub use counts::Counts;
pub use formulas::Reconstructed;
pub use identity::identity;
pub use reduce::{Integrands, PreparedIntegrands, Reduced};
