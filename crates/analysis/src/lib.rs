//! Jets, event shapes, cuts, scales and observables.
//!
//! Momenta are `[E, px, py, pz]` in GeV in the laboratory, whose z axis is that of the beams.
//! Partons and leptons are massless. A [`Request`] holds what a user wrote, and an [`Analysis`] is
//! that request bound to one [`Reaction`].
//!
//! ```
//! use triskelia_analysis::{Analysis, Beams, Measured, Reaction, Request};
//!
//! let request = Request {
//!     jets: Some("anti-kt(r=0.4, pt=30)".parse()?),
//!     cuts: vec!["abs(y(j1)) < 2.5".parse()?],
//!     observables: vec!["pt(j1)=30,45,100".parse()?],
//!     mu_r: "ht/2".parse()?,
//!     mu_f: "91.188".parse()?,
//! };
//! let reaction = Reaction { colourless: &[], jets: 2, beams: Beams::Hadrons, constants: &[] };
//! let analysis = Analysis::new(&request, &reaction)?;
//!
//! let mut measured = Measured::default();
//! let event = [[50.0, 30.0, 40.0, 0.0], [130.0, -30.0, -40.0, 120.0]];
//! analysis.measure(&event, 2, &[true], &mut measured)?;
//! assert_eq!(measured.scales(0), [50.0, 91.188]);
//! assert_eq!(measured.entries(0), [(1, 1.0)]);
//! # Ok::<(), triskelia_analysis::AnalysisError>(())
//! ```

mod analysis;
mod binding;
mod binning;
mod card;
mod cut;
mod error;
mod event;
mod jets;
mod language;
mod measure;
mod momentum;
mod observable;
pub mod shapes;

pub use analysis::{Analysis, Request};
pub use binding::{Beams, Reaction};
pub use binning::Binning;
pub use card::Card;
pub use cut::Cut;
pub use error::AnalysisError;
pub use jets::JetAlgorithm;
pub use language::Quantity;
pub use measure::Measured;
pub use observable::{Events, Observable};

/// The most partons in an event.
pub const MAX_PARTONS: usize = 10;

/// The most colourless particles in an event.
pub const MAX_COLOURLESS: usize = 6;
