//! `triskelia check`.

use std::path::PathBuf;

use itertools::Itertools;
use triskelia::points::PointFiles;
use triskelia::reducing::{self, Verdict};

use super::shared::ChoiceOptions;
use crate::failure::Failure;
use crate::options::point::Tolerance;
use crate::output::{Output, warning};
use crate::progress::Bar;
use crate::source::{IntegrandFlags, Source};

/// Check that a saved result equals its input, at random on-shell emissions
///
/// The class, lambda and values of symbols are those that the result records, unless flags give
/// others. A result rounded by --digits must be the rounding of the exact one.
#[derive(clap::Args)]
#[command(
    allow_missing_positional = true,
    after_help = "Example:\n  \
    echo 'sar/(s[i,4] s[j,1])' > input.txt\n  \
    triskelia reduce input.txt --output result.txt\n  \
    triskelia check input.txt result.txt"
)]
pub(crate) struct Arguments {
    /// The file that was reduced, or - for standard input
    #[arg(required_unless_present = "expression", value_name = "INPUT")]
    file: Option<PathBuf>,

    /// The result, in any format but LaTeX
    #[arg(required = true)]
    result: PathBuf,

    #[command(flatten)]
    integrand: IntegrandFlags,

    /// The kinematic point, or a file of many; the flag may be repeated
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: Vec<PathBuf>,

    #[command(flatten)]
    choices: ChoiceOptions,
    #[command(flatten)]
    tolerance: Tolerance,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.choices.problem.on_threads(|| self.check())
    }

    fn check(&self) -> Result<(), Failure> {
        let input =
            self.integrand.source(self.file.as_deref(), self.point.iter().chain([&self.result]))?;
        let (saved, mut choices) = (Source::file(&self.result)?, self.choices.choices()?);
        choices.only = self.integrand.only.clone();
        let points = PointFiles::new(&self.point, self.tolerance.tolerance);
        let verdicts = warning(|warnings| {
            reducing::check(&input, &saved, &points, &choices, &Bar::new("cuts"), warnings)
        })?;
        let several = verdicts.len() > 1;
        let line = |(verdict, number): (Result<Verdict, Failure>, usize)| match verdict {
            Ok(verdict) if several => Ok(format!("result {number}: {verdict}\n")),
            Err(failure) if several => Err(failure.within(format_args!("result {number}"))),
            verdict => verdict.map(|verdict| format!("{verdict}\n")),
        };
        let (lines, failures): (Vec<_>, _) =
            verdicts.into_iter().zip(1..).map(line).partition_result();
        let written = Output { output: None }.write_text(&lines.concat());
        Failure::all(failures).and(written)
    }
}
