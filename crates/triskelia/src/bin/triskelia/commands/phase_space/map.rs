//! `triskelia map`.

use std::path::PathBuf;

use num_traits::ToPrimitive;
use triskelia::{Rational, Source, mapping};

use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::lambda::LambdaFlag;
use crate::options::point::Tolerance;
use crate::output::{Output, warning};

/// Map three partons to two protojets and an emission, or back
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    printf 'i 5 3 4 0\\nj 4 0 -4 0\\nk 3 -3 0 0\\n' | triskelia map forward -")]
pub(crate) struct Arguments {
    direction: Direction,
    /// A table of `name E px py pz`, or - for standard input; a fifth number is the
    /// eps-dimensional component
    file: PathBuf,
    #[command(flatten)]
    lambda: LambdaFlag,
    /// The Jacobian is given in 4 - 2 eps dimensions
    #[arg(long, value_name = "E", default_value = "0", value_parser = triskelia::read_number)]
    #[arg(allow_hyphen_values = true)]
    eps: Rational,
    #[command(flatten)]
    tolerance: Tolerance,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Direction {
    /// From the rows i, j, k to a, r, b
    Forward,
    /// From the rows a, r, b to i, j, k
    Inverse,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let direction = match self.direction {
            Direction::Forward => mapping::Direction::Forward,
            Direction::Inverse => mapping::Direction::Inverse,
        };
        let (table, lambda) = (Source::file(&self.file)?, self.lambda.spelling.as_deref());
        let (epsilon, tolerance) =
            (self.eps.to_f64().unwrap_or(f64::NAN), self.tolerance.tolerance);
        let mapped =
            warning(|all| mapping::map(&table, direction, lambda, epsilon, tolerance, all))?;
        self.output.write_text(&match self.format {
            Format::Text => mapped.to_table(),
            Format::Json => mapped.to_json(),
        })
    }
}
