//! Particles, couplings, the names of processes, and their partonic channels.
//!
//! The model is QCD with five massless flavours, and at most one colourless addition: a lepton
//! pair through a photon, a Z or a W; a virtual photon that decays; or a Higgs boson.
//!
//! ```
//! use triskelia_model::Reaction;
//!
//! let reaction: Reaction = "h > b b~ j".parse()?;
//! assert_eq!(reaction.channels(0)[0].to_string(), "h > b b~ g");
//! assert_eq!(reaction.channels(1).len(), 6);
//! # Ok::<(), triskelia_model::ModelError>(())
//! ```

mod channel;
mod error;
mod name;
mod parameters;
mod particle;
mod reaction;

pub use channel::{Boson, Channel};
pub use error::ModelError;
pub use parameters::Parameters;
pub use particle::Particle;
pub use reaction::{Beam, Reaction};
