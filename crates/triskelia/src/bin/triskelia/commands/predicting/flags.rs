//! How a run is shown.

use std::path::Path;

use triskelia::nlo::{Format, Normalisation, Outcome, Showing};

use crate::failure::Failure;
use crate::options::format::one_of;
use crate::output::{Output, warn};

/// How a run is shown.
#[derive(clap::Args)]
pub(super) struct Presentation {
    /// Also give rates and their scale bands, with this alpha_s at Q [default where rates are
    /// needed: 0.118]
    #[arg(long, value_name = "VALUE")]
    alpha_s: Option<f64>,

    /// The central renormalisation scale over Q [default: 1]
    #[arg(long, value_name = "MU/Q", requires = "alpha_s")]
    scale: Option<f64>,

    /// Divide by the total rate at the same order and scale: `total` takes the ratio as it stands,
    /// and `expanded` expands it in alpha_s
    #[arg(long, value_name = "HOW")]
    normalise: Option<Normalisation>,

    /// Only json can be merged, or written in another format later; rivet is YODA for rivet-mkhtml
    #[arg(long, value_parser = one_of(&Format::NAMED), default_value = "text")]
    pub(super) format: Format,

    #[command(flatten)]
    output: Output,
}

impl Presentation {
    /// To be called before any work. It warns of a file whose name promises another format.
    pub(super) fn prepare(&self) -> Result<(), Failure> {
        if let Some(path) = self.destination()
            && let Some(ending) = path.extension().and_then(|ending| ending.to_str())
            && Format::NAMED[1..].iter().any(|(name, _)| name.eq_ignore_ascii_case(ending))
            && self.format == Format::Text
        {
            let (path, ending) = (path.display(), ending.to_lowercase());
            warn([format!("{path} gets text: add --format {ending} for what its name says")]);
        }
        self.showing().coupling().map(drop)
    }

    pub(super) fn destination(&self) -> Option<&Path> {
        self.output.output.as_deref()
    }

    pub(super) fn showing(&self) -> Showing {
        let mut showing = Showing::default();
        (showing.alpha_s, showing.scale) = (self.alpha_s, self.scale);
        showing.normalisation = self.normalise;
        showing
    }

    fn text(&self, outcome: &Outcome) -> Result<String, Failure> {
        warn(outcome.notes(&self.showing())?);
        outcome.write(self.format, &self.showing())
    }

    pub(super) fn write(&self, outcome: &Outcome) -> Result<(), Failure> {
        self.output.write_or_print(&self.text(outcome)?)
    }

    /// The same for a run that is saved nowhere. If it cannot be shown as asked, it is printed as
    /// it stands.
    pub(super) fn write_new(&self, outcome: &Outcome) -> Result<(), Failure> {
        let failure = match self.text(outcome) {
            Ok(text) => return self.output.write_or_print(&text),
            Err(failure) => failure,
        };
        let json = outcome.write(Format::Json, &Showing::default())?;
        Output { output: None }.write_or_print(&json)?;
        Err(Failure::input(format!("{failure}; the run is on standard output as JSON instead")))
    }
}
