//! How far a run goes, for any kind of process.

use std::path::{Path, PathBuf};

use triskelia::collisions;

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Order {
    Lo,
    Nlo,
}

/// The length and the seed of a run.
#[derive(clap::Args)]
pub(super) struct Limits {
    /// Stop after this many events, such as 1e8 [default without another limit: 1e6, and 4e6 for a
    /// process whose terms are text]
    #[arg(long, value_name = "N", value_parser = count)]
    events: Option<u64>,

    /// Stop after this many seconds
    #[arg(long, value_name = "S")]
    seconds: Option<f64>,

    /// Stop when the total of a name, or else every bin, has this relative error, such as 1e-3
    #[arg(long, value_name = "ERROR")]
    precision: Option<f64>,

    /// Save the run in this file now and then, and go on from what is there
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,

    /// Runs with different seeds are independent, and can be merged
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

impl Limits {
    /// Their clock starts now.
    pub(super) fn limits(&self) -> collisions::Limits {
        let mut limits = collisions::Limits::default();
        (limits.events, limits.seconds, limits.seed) = (self.events, self.seconds, self.seed);
        (limits.precision, limits.checkpoint) = (self.precision, self.checkpoint.clone());
        limits
    }

    /// Refuses a checkpoint that the result would replace.
    pub(super) fn keep_apart_from(&self, output: Option<&Path>) -> Result<(), Failure> {
        let whole = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        match self.checkpoint.as_deref().and_then(whole) {
            Some(path) if output.and_then(whole).is_some_and(|output| output == path) => {
                Err(Failure::input("--checkpoint and --output need files of their own"))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn count(word: &str) -> Result<u64, String> {
    let number = word.parse().ok().filter(|n: &f64| (1.0..1e19).contains(n) && n.fract() == 0.0);
    number
        .map(|number| number as u64)
        .ok_or_else(|| "it must be a positive whole number".to_owned())
}
