//! The commands that take a process: `amplitude`, `differential`, `predict`, `generate` and `merge`.

mod amplitude;
mod differential;
mod flags;
mod generate;
mod limits;
mod merge;
mod predict;
mod setup;
mod signals;

pub(super) use setup::{Energies, energies};

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Amplitude(amplitude::Arguments),
    Differential(differential::Arguments),
    Predict(predict::Arguments),
    Generate(generate::Arguments),
    Merge(merge::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Amplitude(arguments) => arguments.run(),
            Self::Differential(arguments) => arguments.run(),
            Self::Predict(arguments) => arguments.run(),
            Self::Generate(arguments) => arguments.run(),
            Self::Merge(arguments) => arguments.run(),
        }
    }
}
