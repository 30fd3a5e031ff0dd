//! The subcommands that take an integrand and a point.

mod check;
mod compile;
mod evaluate;
mod formulas;
mod identity;
mod reduce;
pub(super) mod shared;
mod summary;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Reduce(reduce::Arguments),
    Compile(compile::Arguments),
    Identity(identity::Arguments),
    Check(check::Arguments),
    Evaluate(evaluate::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Reduce(arguments) => arguments.run(),
            Self::Compile(arguments) => arguments.run(),
            Self::Identity(arguments) => arguments.run(),
            Self::Check(arguments) => arguments.run(),
            Self::Evaluate(arguments) => arguments.run(),
        }
    }
}
