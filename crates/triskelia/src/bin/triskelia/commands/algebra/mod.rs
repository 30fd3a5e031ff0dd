//! The subcommand that offers the backends' algebra on its own, without any physics.

mod groebner;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Groebner(groebner::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Groebner(arguments) => arguments.run(),
        }
    }
}
