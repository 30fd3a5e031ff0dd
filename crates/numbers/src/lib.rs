//! The number types beyond f64: lanes, double-double, any precision, series.
//!
//! Every type here is a [`Scalar`](triskelia_field::Scalar), so a formula that is written once runs
//! over all of them.
//!
//! ```
//! use triskelia_field::Scalar;
//! use triskelia_numbers::DoubleDouble;
//!
//! let third = DoubleDouble::from(3.0).inverse().unwrap();
//! let missing = third - DoubleDouble::from(1.0 / 3.0);
//! assert!((missing.leading() - 1.850_371_707_708_594e-17).abs() < 1e-31);
//! ```

mod float;
mod lanes;
mod multi_double;
mod registers;

pub use float::Float;
pub use lanes::Lanes;
pub use multi_double::{Accumulator, DoubleDouble, MultiDouble};
pub use registers::{Kernel, on_eight_lanes, on_four_lanes};

mod ball;
mod dual;
mod multi_real;
mod real;
mod series;
pub mod text;

pub use ball::Ball;
pub use dual::Dual;
pub use real::Real;
pub use series::{PowerSeries, Taylor};
