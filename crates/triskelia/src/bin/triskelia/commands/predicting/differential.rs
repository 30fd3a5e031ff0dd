//! `differential`.

use std::path::PathBuf;

use triskelia::lambda;
use triskelia::nlo::{self, Goal, Integration};

use super::flags::{ProcessOptions, SectorOptions};
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::point::{self, Tolerance};
use crate::options::threads::Threads;
use crate::output::{Output, warn};
use crate::progress::Bar;

/// Give the Born, one-loop and real terms at one set of jets, and check that their poles cancel
#[derive(clap::Args)]
#[command(after_help = "Example:\n  triskelia differential photon-3 --point three-jets.txt")]
pub(crate) struct Arguments {
    #[command(flatten)]
    process: ProcessOptions,

    /// A point whose outgoing rows are the jets, in any frame and any units
    #[arg(long, value_name = "FILE")]
    point: PathBuf,

    #[command(flatten)]
    tolerance: Tolerance,

    #[command(flatten)]
    sectors: SectorOptions,

    /// The relative error to reach [default: 1e-6, and 1e-3 for sharp sectors]
    #[arg(long, value_name = "SIZE")]
    precision: Option<f64>,

    /// The function of the antenna mapping: symmetric (the paper's), or an expression in sar, srb
    /// and s[a,b] [default: the point's, or symmetric]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    lambda: Option<String>,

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
        let reading = point::load(&self.point, self.tolerance)?;
        let jets = nlo::jets_of(&reading.point).map_err(|why| why.within(self.point.display()))?;
        let stated = [
            ("the command line", self.lambda.as_deref()),
            ("the point", reading.lambda.as_deref()),
        ];
        let mut integration = Integration::default();
        integration.sectors = self.sectors.sectors()?;
        integration.lambda = lambda::for_mapping(lambda::agreed(&stated)?)?;
        let usual = if integration.sectors == nlo::Sectors::Sharp { 1e-3 } else { 1e-6 };
        integration.goal = Goal::new(self.precision.unwrap_or(usual));
        let weight = self.threads.run(|| {
            Ok(nlo::differential(&process, &values, &jets, &integration, &Bar::new("cells"))?)
        })?;
        warn(weight.shortfall.iter().map(|why| format!("the precision was not reached: {why}")));
        self.output.write_text(&match self.format {
            Format::Text => weight.to_string(),
            Format::Json => format!("{}\n", weight.to_json()),
        })?;
        Ok(weight.require_finite().map(drop)?)
    }
}
