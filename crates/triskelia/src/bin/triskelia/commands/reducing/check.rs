//! `triskelia check`.

use std::num::NonZeroU16;
use std::path::PathBuf;

use itertools::Itertools;
use triskelia::result::{self, Format, Saved, Style};
use triskelia::{Cause, Error, ExactPoint, Expression, Rational, Reducer};

use super::shared::{configured, one_standard_input, other_point};
use crate::failure::Failure;
use crate::options::backend::BackendOptions;
use crate::options::point::{self, Tolerance};
use crate::options::problem::{ProblemOptions, ValueOptions};
use crate::output::{Output, note};
use crate::source::Source;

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
    #[arg(required_unless_present = "expression")]
    input: Option<PathBuf>,

    /// The result, in any format but LaTeX
    #[arg(required = true)]
    result: PathBuf,

    /// The integrand itself, in place of INPUT
    #[arg(short, long, value_name = "EXPR", conflicts_with = "input", allow_hyphen_values = true)]
    expression: Option<String>,

    /// The kinematic point; repeat the flag for a result at several
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: Vec<PathBuf>,

    #[command(flatten)]
    values: ValueOptions,
    #[command(flatten)]
    problem: ProblemOptions,
    #[command(flatten)]
    backend: BackendOptions,
    #[command(flatten)]
    tolerance: Tolerance,
}

/// What every result of a file is checked with.
struct Checker<'a> {
    arguments: &'a Arguments,
    sources: [&'a Source; 2],
    values: Vec<(String, Rational)>,
    points: Vec<(String, ExactPoint)>,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.problem.on_threads(|| self.check())
    }

    fn check(&self) -> Result<(), Failure> {
        one_standard_input(self.point.iter().chain(&self.input).chain([&self.result]))?;
        let input = crate::source::chosen(self.expression.as_deref(), self.input.as_deref())?;
        let output = Source::file(&self.result)?;
        let (integrands, results) = (
            crate::output::warning(|all| input.read(all))?,
            crate::output::warning(|all| output.read(all))?,
        );
        let load = |path: &PathBuf| {
            point::load(path, self.tolerance).map(|at| (path.display().to_string(), at.point))
        };
        let checker = Checker {
            arguments: self,
            sources: [&input, &output],
            values: self.values.for_symbols_of(integrands.iter().map(|named| &named.expression))?,
            points: self.point.iter().map(load).try_collect()?,
        };
        if results.len() % integrands.len() != 0 {
            let (inputs, results) = (integrands.len(), results.len());
            return Err(Failure::check(format!(
                "there are {inputs} integrands, but {results} results"
            )));
        }
        checker.warn_of_unused_points(&results);
        let verdict = |(index, (saved, integrand)): (usize, (&Saved, &Saved))| {
            let label =
                if results.len() > 1 { format!("result {}: ", index + 1) } else { String::new() };
            match checker.verdict(&integrand.expression, saved) {
                Ok(verdict) => Ok(format!("{label}{verdict}\n")),
                Err(failure) if label.is_empty() => Err(failure),
                Err(failure) => Err(failure.within(label.trim_end_matches(": "))),
            }
        };
        let pairs = results.iter().zip(integrands.iter().cycle());
        let (verdicts, failures): (Vec<_>, _) = pairs.enumerate().map(verdict).partition_result();
        let written = Output { output: None }.write_text(&verdicts.concat());
        Failure::all(failures).and(written)
    }
}

impl Checker<'_> {
    fn warn_of_unused_points(&self, results: &[Saved]) {
        for (label, point) in self.points.iter().filter(|_| self.points.len() > 1) {
            let setting = triskelia::reducer().setting(point);
            if results.iter().all(|saved| other_point(&saved.header, &setting).is_some()) {
                note(format_args!("warning: no result is for the point {label}"));
            }
        }
    }

    fn verdict(
        &self,
        integrand: &Expression,
        Saved { header, expression, .. }: &Saved,
    ) -> Result<String, Failure> {
        let Arguments { problem, backend, .. } = self.arguments;
        let class = problem.class_or(header.class.as_deref(), header.lambda.as_deref())?;
        let values = header.values.iter().cloned().chain(self.values.clone());
        let reducer = configured(Reducer::new(class, backend.open()?), problem, values)?;
        // A result that was edited may fit several points, so the one that it names is tried first.
        let mut points =
            self.points.iter().sorted_by_key(|(label, _)| Some(label) != header.point.as_ref());
        let (label, point) =
            (points.clone().find(|(_, at)| other_point(header, &reducer.setting(at)).is_none()))
                .ok_or_else(|| {
                    let reason =
                        points.next().and_then(|(_, at)| other_point(header, &reducer.setting(at)));
                    Failure::check(reason.unwrap_or_default())
                })?;
        let values = reducer
            .setting(point)
            .values()
            .iter()
            .map(|(name, value)| format!(", with {name} = {value}"))
            .join("");
        let Some(digits) = header.digits else {
            reducer.check(integrand, expression, point).map_err(|error| self.explain(&error))?;
            return Ok(format!("the result equals the input at the point {label}{values}"));
        };
        let rounded = self.rounded(&reducer, integrand, point, digits)?;
        match reducer.check(expression, &rounded, point) {
            Ok(()) => Ok(format!(
                "the result is the exact one at the point {label}{values}, rounded to {digits} digits"
            )),
            Err(error) if matches!(error.cause(), Cause::Mismatch { .. }) => {
                Err(Failure::check(format!(
                    "the result is not the decomposition of the input rounded to {digits} digits"
                )))
            }
            Err(error) => Err(self.sources[1].explain(&error)),
        }
    }

    /// The exact decomposition, rounded. Master integrands cancel so strongly that the value of a
    /// rounded sum would say little about its coefficients.
    fn rounded(
        &self,
        reducer: &Reducer,
        integrand: &Expression,
        point: &ExactPoint,
        digits: NonZeroU16,
    ) -> Result<Expression, Failure> {
        let exact = reducer.reduce(integrand, point).map_err(|error| self.explain(&error))?;
        let (style, mut text) = (Style::new(Format::Text).with_digits(Some(digits)), Vec::new());
        result::write(&mut text, &[(&exact.decomposition).into()], style)
            .map_err(Failure::input)?;
        let source = Source::argument("the exact result", &String::from_utf8_lossy(&text));
        Ok(source.read(&mut Vec::new())?.swap_remove(0).expression)
    }

    fn explain(&self, error: &Error) -> Failure {
        self.sources[error.argument()].explain(error)
    }
}
