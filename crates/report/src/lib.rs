//! Predictions for people and for other programs, and the data that they are compared with.
//!
//! A [`Prediction`] is the result of a named process, which can be saved, merged and written in any
//! [`Format`]. A [`Reference`] is a measured histogram: it gives a prediction its bins, and then
//! travels with it.
//!
//! A rate is integrated over its bin. Data, plots and YODA files are divided by the bins' widths.

mod covariance;
mod error;
mod format;
mod normalisation;
mod pool;
mod prediction;
mod reference;
#[doc(hidden)]
pub mod sheet;

pub use covariance::Covariance;
pub use error::ReportError;
pub use format::Format;
pub use normalisation::Normalisation;
#[doc(hidden)]
pub use pool::Pool;
pub use prediction::{Prediction, Rate, Running, Spectrum, Tally, Unit};
pub use reference::{Measurement, Reference};
pub use triskelia_analysis::Binning;
