//! `differential`.

use std::path::PathBuf;

use triskelia::nlo;

use super::flags::ProcessOptions;
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::lambda::LambdaFlag;
use crate::options::point::{self, Tolerance};
use crate::options::series::SeriesOptions;
use crate::options::threads::Threads;
use crate::output::{Output, warn};
use crate::progress::Bar;

/// Give the Born, one-loop and real terms at one set of jets, and check that their poles cancel
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  triskelia differential photon-3 --point docs/examples/dalitz-point.txt"
)]
#[command(mut_arg("table", |table| table.hide(true)))]
pub(crate) struct Arguments {
    #[command(flatten)]
    process: ProcessOptions,

    /// A point whose outgoing rows are the jets, in any frame and any units
    #[arg(long, value_name = "FILE")]
    point: PathBuf,

    #[command(flatten)]
    tolerance: Tolerance,

    #[command(flatten)]
    series: SeriesOptions,

    #[command(flatten)]
    lambda: LambdaFlag,

    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    threads: Threads,
}

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (process, values) = self.process.open()?;
        let point = point::labelled(&self.point, self.tolerance)?;
        let mut choices = self.series.choices()?;
        (choices.reduction.values, choices.reduction.lambda) = (values, self.lambda.spelling);
        let weight = (self.threads)
            .run(|| nlo::differential_at(&process, &point, &choices, &Bar::new("cells")))?;
        warn(weight.warnings());
        self.output.write_text(&match self.format {
            Format::Text => weight.to_string(),
            Format::Json => format!("{}\n", weight.to_json()),
        })?;
        Ok(weight.require_finite().map(drop)?)
    }
}
