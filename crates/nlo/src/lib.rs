//! Next-to-leading-order predictions for the decay of a colourless particle to jets, with the
//! poles in ε cancelled at each point of the jets' phase space.
//!
//! A [`Process`] gives the Born, one-loop and real terms. [`differential`] gives the weight of one
//! set of jets. [`predict`] integrates it with any [`Observable`]s, adds the finite difference
//! between the partons and their jets, and gives a [`Run`], which can be saved, merged and plotted.
//!
//! ```
//! use triskelia_nlo::{Process, Settings, Variable, predict};
//!
//! let process = Process::built_in("photon-3").unwrap();
//! let thrust = Variable::named("thrust")?.histogram(vec![0.1, 0.15])?;
//! let mut settings = Settings::default();
//! settings.events = Some(50_000);
//! let run = predict(&process, &[thrust], &settings, &())?;
//! let histogram = &run.histograms()[0];
//! assert!((histogram.nlo[0] - 77.25).abs() < 4.0 * histogram.nlo_error[0]);
//! # Ok::<(), triskelia_nlo::NloError>(())
//! ```

mod compile;
mod differential;
mod error;
mod jet_weight;
mod monte_carlo;
mod observable;
mod process;
mod report;
mod run;
mod settings;
mod table;
mod weigher;

pub use differential::{Integration, differential, differential_by, random_jets};
pub use error::NloError;
pub use jet_weight::Differential;
pub use monte_carlo::predict;
pub use observable::{Binning, Events, Observable, Variable};
pub use process::Process;
pub use run::{Coupling, Distribution, Histogram, Origin, Run};
pub use settings::Settings;
pub use table::WeightTable;
pub use triskelia_report::{Covariance, Format, Normalisation, Reference};
pub use triskelia_sampling::Doubt;
pub use weigher::Weigher;
