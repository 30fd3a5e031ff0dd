//! `merge`.

use std::path::PathBuf;

use super::flags::Presentation;
use crate::failure::Failure;

/// Combine runs of `predict` with different seeds, or write a saved run in another format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia predict photon-3 --mean thrust --events 1e5 --seed 1 --format json -o run-1.json\n  \
    triskelia predict photon-3 --mean thrust --events 1e5 --seed 2 --format json -o run-2.json\n  \
    triskelia merge run-1.json run-2.json --alpha-s 0.118")]
pub(crate) struct Arguments {
    /// Files that `predict` or `merge` wrote with --format json
    #[arg(value_name = "RUN", required = true)]
    runs: Vec<PathBuf>,

    #[command(flatten)]
    presentation: Presentation,
}

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        self.presentation.prepare()?;
        self.presentation.write(&triskelia::nlo::Outcome::merge_files(&self.runs)?)
    }
}
