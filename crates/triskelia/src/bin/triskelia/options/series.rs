//! The flags that choose the sectors, and how a series is integrated.

use std::path::PathBuf;
use std::time::Duration;

use triskelia::integrals::{MasterTable, Sectors, SeriesChoices};

use crate::failure::Failure;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Smooth,
    Sharp,
}

/// How the antennae share the partons' phase space.
#[derive(clap::Args)]
pub(crate) struct SectorOptions {
    /// Smooth weights, or all to the least resolved triple [default: those that made the point,
    /// or smooth; sharp for cluster]
    #[arg(long, value_enum)]
    sectors: Option<Kind>,

    /// The power P in the weights of smooth sectors, a whole number [default: 4]
    #[arg(long, value_name = "P")]
    sharpness: Option<u32>,
}

impl SectorOptions {
    /// The sectors, if a flag names them.
    pub(crate) fn stated(&self) -> Result<Option<Sectors>, Failure> {
        match (self.sectors, self.sharpness) {
            (Some(Kind::Sharp), None) => Ok(Some(Sectors::Sharp)),
            (Some(Kind::Sharp), Some(_)) => {
                Err(Failure::input("--sharpness is for smooth sectors"))
            }
            (kind, power) => Ok(power.map(Sectors::Smooth).or(kind.map(|_| Sectors::default()))),
        }
    }
}

/// How a series is integrated.
#[derive(clap::Args)]
pub(crate) struct SeriesOptions {
    #[command(flatten)]
    pub(crate) sectors: SectorOptions,

    /// The relative error to reach [default: 1e-6, and 1e-4 for sharp sectors]
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    pub(crate) precision: Option<f64>,

    /// Stop refining after this long [default: about a minute's work for one core]
    #[arg(long, value_name = "S", value_parser = super::backend::seconds)]
    #[arg(allow_negative_numbers = true)]
    seconds: Option<Duration>,

    /// Reduce first, and integrate every master
    #[arg(long)]
    masters: bool,

    /// Use the masters of the true basis; implies --masters
    #[arg(long)]
    minimal: bool,

    /// Take the masters that this file has, the JSON of an earlier --masters at the same point;
    /// implies --masters, and may be repeated
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
}

impl SeriesOptions {
    /// The choices that these flags make.
    pub(crate) fn choices(&self) -> Result<SeriesChoices, Failure> {
        let mut choices = SeriesChoices::new(self.sectors.stated()?, self.precision);
        choices.goal.time = self.seconds;
        choices.masters = self.masters || self.minimal || !self.table.is_empty();
        choices.reduction.minimal = self.minimal;
        choices.tables =
            self.table.iter().map(|path| MasterTable::load(path)).collect::<Result<_, _>>()?;
        Ok(choices)
    }
}
