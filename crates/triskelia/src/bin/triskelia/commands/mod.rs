//! The subcommands, in groups.

mod algebra;
mod backends;
mod completions;
mod diagrams;
mod phase_space;
mod predicting;
mod reducing;
mod surveying;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Reducing(reducing::Command),
    #[command(flatten)]
    Surveying(surveying::Command),
    #[command(flatten)]
    Diagrams(diagrams::Command),
    #[command(flatten)]
    PhaseSpace(phase_space::Command),
    #[command(flatten)]
    Predicting(predicting::Command),
    #[command(flatten)]
    Algebra(algebra::Command),
    #[command(flatten)]
    Backends(backends::Command),
    Completions(completions::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Reducing(command) => command.run(),
            Self::Surveying(command) => command.run(),
            Self::Diagrams(command) => command.run(),
            Self::PhaseSpace(command) => command.run(),
            Self::Predicting(command) => command.run(),
            Self::Algebra(command) => command.run(),
            Self::Backends(command) => command.run(),
            Self::Completions(arguments) => arguments.run(),
        }
    }
}
