//! `triskelia identity`.

use std::iter::once;
use std::path::PathBuf;

use triskelia::Reducer;
use triskelia::result::{self, Entry};

use super::shared::{StyleOptions, configured};
use crate::failure::Failure;
use crate::options::backend::BackendOptions;
use crate::options::point::{self, Tolerance};
use crate::options::problem::{ProblemOptions, ValueOptions};
use crate::output::Output;
use crate::source::Source;

/// One step of partial fractions: N = remainder + Σ C_j T_j, with the minimal cofactors C_j
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia identity 's[i,4]' 's[j,1]' 's[i,4,5]' 's[j,1,2]' 's[j,1,2,3]'")]
pub(crate) struct Arguments {
    /// The denominators T_j; their order decides which cofactors are minimal
    #[arg(required = true, value_name = "DENOMINATOR")]
    denominators: Vec<String>,

    /// The numerator N, a polynomial
    #[arg(long, value_name = "EXPR", default_value = "1", allow_hyphen_values = true)]
    numerator: String,

    /// The kinematic point
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: PathBuf,

    #[command(flatten)]
    values: ValueOptions,
    #[command(flatten)]
    style: StyleOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    problem: ProblemOptions,
    #[command(flatten)]
    backend: BackendOptions,
    #[command(flatten)]
    tolerance: Tolerance,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.problem.on_threads(|| self.solve())
    }

    fn solve(&self) -> Result<(), Failure> {
        let reducer = Reducer::new(self.problem.class()?, self.backend.open()?);
        let denominators = (self.denominators.iter().zip(1..))
            .map(|(text, number)| Source::argument(format_args!("denominator {number}"), text));
        let sources: Vec<_> =
            once(Source::argument("--numerator", &self.numerator)).chain(denominators).collect();
        let arguments = sources
            .iter()
            .map(|source| Ok(crate::output::warning(|all| source.read_one(all))?.expression));
        let arguments = arguments.collect::<Result<Vec<_>, Failure>>()?;
        let reducer =
            configured(reducer, &self.problem, self.values.for_symbols_of(arguments.iter())?)?;
        let point = point::load(&self.point, self.tolerance)?.point;
        let identity = (reducer.identity(&arguments[0], &arguments[1..], &point))
            .map_err(|error| sources[error.argument()].explain(&error))?;
        self.style.warn_if_modular(identity.setting().field());
        let label = self.point.display().to_string();
        let entry = Entry::from(&identity).at_point(&label);
        self.output.write(|writer| result::write(writer, &[entry], self.style.style()))
    }
}
