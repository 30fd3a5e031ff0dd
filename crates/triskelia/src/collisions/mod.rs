//! Any kind of process: the calls behind `predict`, `differential`, `generate` and
//! `cluster --process`.
//!
//! A [`Subject`] is a name such as `p p > e+ e- j`, a built-in process or a process file, and
//! [`Choices`] has the flags as a user writes them. Energies are in GeV and cross sections in pb.
//!
//! ```
//! use triskelia::collisions::{self, Choices, Request, Subject};
//! use triskelia::nlo::{Format, Showing};
//!
//! let (mut choices, mut request) = (Choices::default(), Request::default());
//! (choices.energy, choices.jets) = (vec![91.188], Some("durham(y=0.01)".to_owned()));
//! request.observables.push("energy(j3)=0,10,20,31".parse()?);
//! request.limits.events = Some(10_000);
//! let subject = Subject::open("e+ e- > j j j")?;
//! let run = collisions::predict(&subject, &choices, &request, &mut |_| (), &())?;
//! println!("{}", run.write(Format::Text, &Showing::default())?);
//! # Ok::<(), triskelia::Failure>(())
//! ```

mod agreement;
mod choices;
mod cluster;
mod differential;
mod engines;
mod generate;
mod given;
mod grids;
mod predict;
mod quadrature;
mod recorded;
mod selection;
mod stream;
mod subject;
mod wanted;
mod weighed;
mod weighing;

pub use choices::Choices;
pub use cluster::{Clustering, Jets, cluster};
pub use differential::differential;
pub use generate::{Generator, Sample, Summary};
pub use grids::{BareWeights, bare_weights};
pub use predict::{Request, predict};
pub use stream::{Input, Verdict, Visit};
pub use subject::Subject;
pub use triskelia_analysis::Card;
pub use triskelia_collisions::{Limits, Summary as Counts};
pub use wanted::{Batch, BatchFunction, Edges, Variable, Wanted};
pub use weighed::Weighed;
pub use weighing::Weighing;

/// Takes each thing that the user should be told, as it comes up.
pub type Tell<'a> = &'a mut dyn FnMut(&str);
