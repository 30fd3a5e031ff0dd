//! The result of a named process.

mod merge;
mod shown;
mod stored;
mod tally;
mod words;

use serde::{Deserialize, Serialize};

use crate::{Format, Normalisation, ReportError};
pub use tally::{Rate, Running, Spectrum, Tally, Unit};

/// The rates of a named process, with what they were computed from and how they are shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    /// Those of the programs that made its runs, in ascending order.
    versions: Vec<String>,
    tally: Tally,
    view: View,
}

/// The choices that need no new events.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct View {
    normalisation: Option<Normalisation>,
    coupling: Option<Coupling>,
}

/// αs at the scale of the run, and the new scale over that.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Coupling {
    alpha_s: f64,
    scale: f64,
}

impl Prediction {
    /// The most bytes in a saved one.
    pub const MAX_BYTES: usize = 512 << 20;
    /// The most bins in all its observables.
    pub const MAX_BINS: usize = 5000;

    /// The result of a run of this version of the program.
    pub fn new(tally: Tally) -> Result<Self, ReportError> {
        Self::checked(vec![env!("CARGO_PKG_VERSION").to_owned()], tally, View::default())
    }

    fn checked(versions: Vec<String>, tally: Tally, view: View) -> Result<Self, ReportError> {
        tally.validate().map_err(ReportError::Run)?;
        view.check(&tally).map_err(ReportError::Settings)?;
        Ok(Self { versions, tally, view })
    }

    /// Its sums, as they were found.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The same with its distributions divided by the total rate, or no longer so. The total itself
    /// keeps its unit.
    pub fn normalised(self, normalisation: Option<Normalisation>) -> Result<Self, ReportError> {
        Self::checked(self.versions, self.tally, View { normalisation, ..self.view })
    }

    /// The same if αs is `alpha_s` at the scale of the run, and μ_R is `scale` times that. It needs a
    /// run without hadrons at a constant scale.
    pub fn at(self, alpha_s: f64, scale: f64) -> Result<Self, ReportError> {
        let coupling = Some(Coupling { alpha_s, scale });
        Self::checked(self.versions, self.tally, View { coupling, ..self.view })
    }

    /// It in a `format`.
    pub fn write(&self, format: Format) -> String {
        match format {
            Format::Text => self.sheet().text(),
            Format::Json => self.to_json(),
            Format::Csv => self.sheet().csv(),
            Format::Yoda | Format::Rivet => self.sheet().rivet(),
            Format::Svg => self.sheet().svg(),
        }
    }

    /// What its reader must be told: mixed versions, doubtful bins, and how it fits its data.
    pub fn notes(&self) -> Vec<String> {
        let (sheet, versions) = (self.sheet(), self.versions.join(" and "));
        let mixed = format!("these runs were made by different versions of triskelia: {versions}");
        let mixed = (self.versions.len() > 1).then_some(mixed);
        mixed.into_iter().chain(sheet.doubts()).chain(sheet.data_notes()).collect()
    }
}
