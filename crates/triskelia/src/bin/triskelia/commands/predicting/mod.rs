//! The commands that take a process: `differential`, `predict` and `merge`.

mod differential;
mod flags;
mod limits;
mod merge;
mod predict;
mod signals;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Differential(differential::Arguments),
    Predict(predict::Arguments),
    Merge(merge::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Differential(arguments) => arguments.run(),
            Self::Predict(arguments) => arguments.run(),
            Self::Merge(arguments) => arguments.run(),
        }
    }
}
