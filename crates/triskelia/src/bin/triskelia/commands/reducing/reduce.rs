//! `triskelia reduce`.

use std::path::PathBuf;

use itertools::Itertools;
use rayon::prelude::*;
use triskelia::result::{self, Entry, Saved};
use triskelia::{Reducer, Reduction};
use triskelia_kinematics::Rounding;

use super::shared::{StyleOptions, configured, counted, one_standard_input, require_same_setting};
use crate::failure::Failure;
use crate::options::backend::BackendOptions;
use crate::options::point::{self, LoadedPoint, Tolerance};
use crate::options::problem::{ProblemOptions, ValueOptions};
use crate::output::{Output, note};
use crate::progress::Bar;
use crate::source::Source;
use triskelia::lambda;

/// How many carried symbols, or sets that do not reduce, are listed in full.
const LISTED: usize = 40;

/// Decompose an integrand into master integrands, and check the result
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia reduce -e '1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])'")]
pub(crate) struct Arguments {
    /// A file with an integrand or a list of them, or - for standard input
    file: Option<PathBuf>,

    /// The integrand itself
    #[arg(short, long, value_name = "EXPR", conflicts_with = "file", allow_hyphen_values = true)]
    expression: Option<String>,

    /// The kinematic point; repeat the flag to reduce at several
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: Vec<PathBuf>,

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

/// One integrand at one point.
struct Outcome<'a> {
    name: Option<&'a str>,
    point: &'a str,
    reduction: Reduction,
    /// At a decimal point, how many digits of the coefficients its own digits fix.
    fixed_digits: Option<(u32, &'a Rounding)>,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.problem.on_threads(|| self.reduce())
    }

    fn reduce(&self) -> Result<(), Failure> {
        let implied = (self.expression.is_none()).then(|| self.file.clone().unwrap_or("-".into()));
        one_standard_input(self.point.iter().chain(&implied))?;
        let reducer = Reducer::new(self.problem.class()?, self.backend.open()?);
        let source = crate::source::chosen(self.expression.as_deref(), self.file.as_deref())?;
        let integrands = crate::output::warning(|all| source.read(all))?;
        let values =
            self.values.for_symbols_of(integrands.iter().map(|named| &named.expression))?;
        let reducer = configured(reducer, &self.problem, values)?;
        let labels = self.point.iter().map(|path| path.display().to_string()).collect_vec();
        let loaded = self.point.iter().map(|path| point::load(path, self.tolerance));
        let (points, mut failures): (Vec<_>, Vec<_>) =
            loaded.zip(&labels).map(|(point, label)| Ok((point?, label))).partition_result();
        let bar = Bar::new("cuts");
        let job = Job { reducer: &reducer, source: &source, integrands: &integrands, bar: &bar };
        let outcomes: Vec<_> =
            points.par_iter().map(|(point, label)| job.at(point, label)).collect();
        drop(bar);
        let mut done = Vec::new();
        for (outcome, (_, label)) in outcomes.into_iter().zip(&points) {
            match outcome {
                Ok(outcomes) => done.extend(outcomes),
                Err(failure) if labels.len() > 1 => failures.push(failure.within(label)),
                Err(failure) => failures.push(failure),
            }
        }
        let written = self.write(&done, labels.len() * integrands.len() > 1);
        // Freeing millions of terms one by one takes time that leaving the process does not.
        std::mem::forget(done);
        failures.extend(written.err());
        Failure::all(failures)
    }

    fn write(&self, outcomes: &[Outcome<'_>], several: bool) -> Result<(), Failure> {
        if outcomes.is_empty() {
            return Ok(());
        }
        let results = outcomes.iter().map(|outcome| &outcome.reduction.decomposition);
        let carried =
            results.clone().flat_map(|result| result.carried_symbols()).unique().collect_vec();
        if !carried.is_empty() {
            note(format_args!("carried as constants: {}", listed(&carried, ", ")));
        }
        results.map(|result| result.setting().field()).dedup().for_each(|field| {
            self.style.warn_if_modular(field);
        });
        outcomes.iter().for_each(|outcome| outcome.summarise(several, self.style.digits));
        let entries = outcomes.iter().map(|outcome| {
            Entry::from(&outcome.reduction.decomposition)
                .named(outcome.name)
                .at_point(outcome.point)
        });
        let entries = entries.collect_vec();
        // A failed point must not turn a list into a single result.
        let style = self.style.style().with_list(several);
        self.output.write(|writer| result::write(writer, &entries, style))
    }
}

struct Job<'a, 'b> {
    reducer: &'b Reducer,
    source: &'b Source,
    integrands: &'a [Saved],
    bar: &'b Bar,
}

impl<'a> Job<'a, '_> {
    /// All the integrands at one point, or none: a list with a gap would shift its entries.
    fn at(&self, point: &'a LoadedPoint, label: &'a str) -> Result<Vec<Outcome<'a>>, Failure> {
        let setting = self.reducer.setting(&point.point);
        (self.integrands.iter())
            .try_for_each(|saved| require_same_setting(&saved.header, &setting))
            .map_err(|failure| failure.within(&self.source.name))?;
        if let Some((made, used)) = point.lambda.as_deref().zip(setting.lambda())
            && !lambda::same(made, used)
        {
            note(format_args!(
                "warning: {label} was made with --lambda {made}, but is reduced with {used}"
            ));
        }
        let reduce = |Saved { header, expression, .. }: &'a Saved| {
            let reduction =
                self.reducer.reduce_with_progress(expression, &point.point, self.bar)?;
            let result = &reduction.decomposition;
            let fixed_digits = (point.rounding.as_ref())
                .map(|rounding| {
                    let digits = self.reducer.fixed_digits(
                        expression,
                        &point.point,
                        rounding,
                        result,
                        self.bar,
                    );
                    digits.map(|digits| (digits, rounding))
                })
                .transpose()?;
            Ok(Outcome { name: header.name.as_deref(), point: label, reduction, fixed_digits })
        };
        let outcomes: Vec<_> = self.integrands.par_iter().map(reduce).collect();
        outcomes.into_iter().collect::<Result<_, _>>().map_err(|error| self.source.explain(&error))
    }
}

impl Outcome<'_> {
    fn summarise(&self, several: bool, digits: Option<u16>) {
        let Reduction { decomposition, input_terms, primes, unreduced, .. } = &self.reduction;
        let label = self.name.into_iter().chain([self.point]).join(" at ") + ": ";
        let label = if several { label.as_str() } else { "" };
        let primes = if *primes > 1 { format!(", from {primes} primes") } else { String::new() };
        note(format_args!(
            "{label}{} in, {} out{primes}; checked against the input",
            counted(*input_terms, "term"),
            counted(decomposition.terms().len(), "master integrand"),
        ));
        if !unreduced.is_empty() {
            let set = |&term: &usize| {
                decomposition.terms()[term].denominators().iter().dedup().collect_vec()
            };
            let name = |set: Vec<&usize>| {
                set.iter().map(|&&at| &decomposition.denominators()[at]).join(", ")
            };
            let sets = unreduced.iter().map(set).unique().map(name).collect_vec();
            note(format_args!(
                "warning: {label}the result is correct, but these sets of denominators vanish \
                 together and do not reduce:\n    {}",
                listed(&sets, "\n    "),
            ));
        }
        if let Some((fixed, rounding)) = self.fixed_digits {
            warn_of_lost_digits(label, fixed, rounding, digits);
        }
    }
}

fn warn_of_lost_digits(label: &str, fixed: u32, rounding: &Rounding, printed: Option<u16>) {
    let precision = rounding.precision();
    let degenerate = 2.0 * f64::from(fixed) < -precision.log10();
    if printed.map_or(degenerate, |printed| fixed < u32::from(printed)) {
        note(format_args!(
            "warning: {label}{}the momenta, known to {precision:.0e}, fix only about {} of the \
             coefficients{}",
            if degenerate { "this is near a degenerate point: " } else { "" },
            counted(fixed as usize, "digit"),
            printed.map_or(String::new(), |printed| format!(", not the {printed} printed")),
        ));
    }
}

fn listed(items: &[impl std::fmt::Display], separator: &str) -> String {
    let rest = items.len().saturating_sub(LISTED);
    let more = if rest > 0 { format!("{separator}and {rest} more") } else { String::new() };
    items.iter().take(LISTED).join(separator) + &more
}
