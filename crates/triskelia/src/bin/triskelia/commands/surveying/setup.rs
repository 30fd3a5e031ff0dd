//! The flags that every survey shares.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::Value;
use triskelia::Reducer;
use triskelia::field::PrimeField;
use triskelia::reduction::survey::{Masses, Survey};

use crate::failure::Failure;
use crate::options::backend::BackendOptions;
use crate::options::format::Format;
use crate::options::problem::ProblemOptions;
use crate::output::Output;

/// How a survey is run and written.
#[derive(clap::Args)]
pub(super) struct Setup {
    /// The prime of the random points
    #[arg(long, default_value = "275604541", value_parser = prime)]
    prime: PrimeField,
    #[command(flatten)]
    problem: ProblemOptions,
    #[command(flatten)]
    backend: BackendOptions,
    /// How to write the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

/// Findings, in both forms.
pub(super) struct Report {
    pub(super) text: String,
    pub(super) json: Value,
}

impl Setup {
    /// Whether a report's JSON is used.
    pub(super) fn wants_json(&self) -> bool {
        matches!(self.format, Format::Json)
    }

    /// Runs `work` on the chosen threads, and writes what it finds.
    pub(super) fn run(
        &self,
        work: impl FnOnce(Survey<'_>) -> Result<Report, Failure> + Send,
    ) -> Result<(), Failure> {
        let (class, backend) = (self.problem.class()?, self.backend.open()?);
        let mut survey = Survey::new(class.as_ref(), backend.as_ref(), self.prime);
        (survey.method, survey.seed) = (self.problem.method, self.problem.seed);
        self.write(self.problem.on_threads(|| work(survey))?)
    }

    /// The same for work that reduces whole integrands, at points of a field drawn from a seed.
    pub(super) fn reduce(
        &self,
        work: impl FnOnce(&Reducer, PrimeField, u64) -> Result<Report, Failure> + Send,
    ) -> Result<(), Failure> {
        let reducer = Reducer::new(self.problem.class()?, self.backend.open()?);
        let reducer = self.problem.method.into_iter().fold(reducer, Reducer::with_method);
        self.write(self.problem.on_threads(|| work(&reducer, self.prime, self.problem.seed))?)
    }

    fn write(&self, report: Report) -> Result<(), Failure> {
        self.output.write_text(&match self.format {
            Format::Text => report.text,
            Format::Json => format!("{:#}\n", report.json),
        })
    }
}

/// `--propagator-masses`.
#[derive(clap::Args)]
pub(super) struct MassOptions {
    /// The masses of the propagators: none, a distinct random one for each, one equal for all, or
    /// that of each one's first leg
    #[arg(long, value_name = "KIND", default_value = "none")]
    #[arg(value_parser = PossibleValuesParser::new(["none", "distinct", "equal", "leg"]).map(masses))]
    pub(super) propagator_masses: Masses,
}

fn masses(name: String) -> Masses {
    let mut kinds = [Masses::Distinct, Masses::Equal, Masses::Leg].into_iter();
    kinds.find(|kind| kind.to_string() == name).unwrap_or_default()
}

fn prime(word: &str) -> Result<PrimeField, String> {
    let prime = word.parse().map_err(|_| "it must be a prime below 2^63")?;
    PrimeField::new(prime).map_err(|error| error.to_string())
}
