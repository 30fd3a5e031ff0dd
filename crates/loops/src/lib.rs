//! One-loop matrix elements: a native engine, and providers that speak BLHA 2.
//!
//! All are QCD corrections with full colour and five massless flavours, in the scheme of 't Hooft
//! and Veltman, renormalised in MS-bar.
//!
//! ```
//! use triskelia_loops::{Native, OneLoop};
//! use triskelia_model::{Parameters, Reaction};
//!
//! let channel = "h > b b~".parse::<Reaction>()?.channel().unwrap();
//! let loops = Native::default().prepare(&[channel], &Parameters::default())?;
//! let momenta = [[2.0, 0.0, 0.0, 0.0], [1.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, -1.0]];
//! let value = loops.evaluate(0, &momenta, 2.0)?;
//! let known = 4.0 / 3.0 * (std::f64::consts::PI.powi(2) - 2.0);
//! assert!((value.one_loop[2] / value.born - known).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blha;
mod known;
mod native;
mod provider;

pub use blha::{Blha, read_contract};
pub use known::check_poles;
pub use native::Native;
pub use provider::{LoopError, LoopValue, Loops, OneLoop};
