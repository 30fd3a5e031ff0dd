//! What a file of events is made of.

use std::io;

use itertools::Itertools;
use triskelia_text::Failure;

/// The name of the first weight, by which Rivet knows the nominal one.
pub(super) const NOMINAL: &str = "Default";
/// The most bytes in a description, and in the names of the weights. HepMC reads lines of limited
/// length.
const MAX_TEXT: usize = 1 << 15;
/// A squared mass below this part of the squared energy is rounding.
const ROUNDING: f64 = 1e-11;

/// A particle of an event, or a beam.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Track {
    /// Its code in the numbering of the Particle Data Group.
    pub code: i32,
    /// E, px, py and pz in GeV. The energy is positive, for an incoming particle too.
    pub momentum: [f64; 4],
}

/// What a file says of all its events.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunHeader {
    /// Any text, of at most 32 KiB.
    pub description: String,
    /// Two beams, or one particle that decays.
    pub beams: Vec<Track>,
    /// The cross section in pb, and its error.
    pub cross_section: [f64; 2],
    /// The names of the weights that follow the nominal one, such as `MUR2_MUF1`.
    pub variations: Vec<String>,
}

/// One event.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// One particle for each beam. One with another code than its beam's is a parton of it.
    pub incoming: Vec<Track>,
    /// The final particles.
    pub outgoing: Vec<Track>,
    /// The nominal weight, and then one for each variation. The mean over the groups of their sums
    /// should be the cross section in pb.
    pub weights: Vec<f64>,
    /// The scale in GeV.
    pub scale: f64,
    /// The strong coupling at that scale.
    pub alpha_s: f64,
}

/// Why events were not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The stream failed.
    #[error("cannot write the events: {0}")]
    Io(#[from] io::Error),
    /// A header or an event breaks this rule. Nothing of it was written.
    #[error("cannot write the events: {0}")]
    Invalid(&'static str),
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::input(error)
    }
}

impl Track {
    /// px, py, pz, E and the mass, as both formats have them. Each reads back unchanged.
    pub(super) fn columns(&self) -> String {
        let [energy, x, y, z] = self.momentum;
        let square = energy * energy - x * x - y * y - z * z;
        let mass = if square > ROUNDING * energy * energy { square.sqrt() } else { 0.0 };
        format!("{x:e} {y:e} {z:e} {energy:e} {mass:e}")
    }

    fn is_physical(&self) -> bool {
        self.momentum[0] > 0.0 && self.momentum.iter().all(|part| (part * part).is_finite())
    }
}

impl RunHeader {
    /// The names of all the weights.
    pub(super) fn weights(&self) -> impl Iterator<Item = &str> {
        std::iter::once(NOMINAL).chain(self.variations.iter().map(String::as_str))
    }

    pub(super) fn check(&self) -> Result<(), WriteError> {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_.=+-".contains(letter);
        let is_name = |name: &str| !name.is_empty() && name.chars().all(is_plain);
        let names: usize = self.weights().map(|name| name.len() + 1).sum();
        require((1..=2).contains(&self.beams.len()), "there are one or two beams")?;
        require(self.beams.iter().all(Track::is_physical), "a beam has a positive energy")?;
        require(self.weights().all(is_name), "a weight's name has letters, digits and _ . = + -")?;
        require(self.weights().all_unique(), "two weights have the same name")?;
        require(names.max(self.description.len()) <= MAX_TEXT, "the header is longer than 32 KiB")?;
        check_cross_section(self.cross_section)
    }
}

impl Record {
    pub(super) fn check(&self, header: &RunHeader) -> Result<(), WriteError> {
        let mut tracks = self.incoming.iter().chain(&self.outgoing);
        let mut numbers = self.weights.iter().chain([&self.scale, &self.alpha_s]);
        require(self.incoming.len() == header.beams.len(), "each beam gives one particle")?;
        require(!self.outgoing.is_empty(), "an event has an outgoing particle")?;
        require(self.weights.len() == header.variations.len() + 1, "each weight has a name")?;
        require(tracks.all(Track::is_physical), "a momentum is finite, with a positive energy")?;
        require(numbers.all(|number| number.is_finite()), "a weight or a scale is not finite")
    }
}

pub(super) fn check_cross_section(value: [f64; 2]) -> Result<(), WriteError> {
    require(value.iter().all(|part| part.is_finite()), "the cross section is not finite")
}

fn require(holds: bool, rule: &'static str) -> Result<(), WriteError> {
    holds.then_some(()).ok_or(WriteError::Invalid(rule))
}
