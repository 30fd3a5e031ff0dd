//! How far a run goes, for any kind of process.

use std::path::{Path, PathBuf};

use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Order {
    Lo,
    Nlo,
}

/// The order, the length and the seed of a run.
#[derive(clap::Args)]
pub(super) struct Limits {
    /// The last order in alpha_s; at lo a process file needs only its Born term
    #[arg(long, value_enum, default_value = "nlo")]
    pub(super) order: Order,

    /// Stop after this many events, such as 1e8 [default without another limit: 4000000]
    #[arg(long, value_name = "N", value_parser = count)]
    pub(super) events: Option<u64>,

    /// Stop after this many seconds
    #[arg(long, value_name = "S")]
    pub(super) seconds: Option<f64>,

    /// Stop when every bin has this relative error, such as 1e-3
    #[arg(long, value_name = "ERROR")]
    pub(super) precision: Option<f64>,

    /// Save the run in this file now and then, and go on from what is there
    #[arg(long, value_name = "FILE")]
    pub(super) checkpoint: Option<PathBuf>,

    /// Runs with different seeds are independent, and can be merged
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(super) seed: u64,
}

impl Limits {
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
