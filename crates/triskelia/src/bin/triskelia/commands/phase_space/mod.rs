//! The commands on momenta: points, the antenna mappings, the measure and clustering.

mod cluster;
mod integrate;
mod map;
mod point;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Point(point::Arguments),
    Map(map::Arguments),
    Cluster(cluster::Arguments),
    Integrate(integrate::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Point(arguments) => arguments.run(),
            Self::Map(arguments) => arguments.run(),
            Self::Cluster(arguments) => arguments.run(),
            Self::Integrate(arguments) => arguments.run(),
        }
    }
}
