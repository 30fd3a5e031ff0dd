//! `triskelia evaluate`.

use std::path::PathBuf;

use triskelia::evaluation::Evaluator;
use triskelia::points::PointFiles;

use super::shared::Commentary;
use crate::failure::Failure;
use crate::options::lambda::LambdaFlag;
use crate::options::point::Tolerance;
use crate::options::problem::ValueOptions;
use crate::options::threads::Threads;
use crate::output::{Output, warning};
use crate::progress::Bar;
use crate::source::IntegrandFlags;

/// The value of a saved result, or of an integrand, at one real emission
///
/// The emission is the row `r` of the point, which `cluster` writes. A file with several results
/// gives a line for each one that is for this point. In a file of many points, one that fails
/// gives `nan`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia evaluate -e '1/(s[i,1] s[j,2])' --point docs/examples/emission.txt")]
pub(crate) struct Arguments {
    /// A result in any format but LaTeX, an integrand, or - for standard input
    file: Option<PathBuf>,

    #[command(flatten)]
    integrand: IntegrandFlags,

    /// A rational or decimal point with a row `r`, or a file of many
    #[arg(long, value_name = "FILE")]
    point: PathBuf,

    #[command(flatten)]
    lambda: LambdaFlag,

    #[command(flatten)]
    values: ValueOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    tolerance: Tolerance,
    #[command(flatten)]
    threads: Threads,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.threads.run(|| self.evaluate())
    }

    fn evaluate(&self) -> Result<(), Failure> {
        let source = self.integrand.source(self.file.as_deref(), [&self.point])?;
        let (only, lambda, values) = (
            self.integrand.only.as_deref(),
            self.lambda.spelling.as_deref(),
            self.values.values()?,
        );
        let bar = Bar::new("points");
        let evaluator =
            warning(|warnings| Evaluator::read(source, only, lambda, values, warnings))?;
        let points = PointFiles::new([&self.point], self.tolerance.tolerance);
        let (mut commentary, mut is_empty) = (Commentary::default(), true);
        self.output.stream(|writer| {
            evaluator.evaluate_all(&points, &bar, |visit| {
                let is_only = visit.is_only;
                // A line that was left out would pair the later values with the wrong points.
                let mut lines = "nan\n".repeat(evaluator.count());
                if let Some((point, values)) = commentary.accept(visit)? {
                    let label = if is_only { String::new() } else { format!("{}: ", point.label) };
                    values.iter().for_each(|value| commentary.warn(&label, &value.warnings));
                    lines = values.iter().map(|value| format!("{value}\n")).collect();
                    is_empty = false;
                }
                writer.write_all(lines.as_bytes()).map_err(|error| self.output.failure(&error))
            })?;
            if is_empty { commentary.conclude() } else { Ok(()) }
        })?;
        commentary.conclude()
    }
}
