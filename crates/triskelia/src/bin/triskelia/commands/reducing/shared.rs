//! Flags and steps that several of these subcommands have.

use std::collections::HashSet;
use std::fmt::Display;
use std::num::NonZeroU16;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use triskelia::points::{LabelledPoint, Visit};
use triskelia::reducing::Choices;
use triskelia::result::{Format, Style};
use triskelia::{FailureKind, PropagatorNames, Warning};

use crate::failure::Failure;
use crate::options::backend::BackendOptions;
use crate::options::format::one_of;
use crate::options::point::announce;
use crate::options::problem::{ProblemOptions, ValueOptions};
use crate::output::{note, warn};

/// How many distinct warnings are remembered, so that a stream does not repeat them.
const REMEMBERED: usize = 1000;

/// What is solved, and with what.
#[derive(clap::Args)]
pub(crate) struct ChoiceOptions {
    #[command(flatten)]
    values: ValueOptions,
    #[command(flatten)]
    pub(crate) problem: ProblemOptions,
    #[command(flatten)]
    backend: BackendOptions,
}

impl ChoiceOptions {
    pub(crate) fn choices(&self) -> Result<Choices, Failure> {
        let (mut choices, problem) = (Choices::default(), &self.problem);
        (choices.class, choices.lambda) = (problem.class.clone(), problem.lambda.spelling.clone());
        (choices.method, choices.seed) = (problem.method, problem.seed);
        (choices.values, choices.backend) = (self.values.values()?, Some(self.backend.open()?));
        Ok(choices)
    }
}

/// Which masters a result has, and what they are called.
#[derive(clap::Args)]
pub(super) struct BasisOptions {
    /// Write the result in the true basis, so that it depends on the integrand's value alone
    #[arg(long)]
    minimal: bool,

    /// Which side of a propagator names it: that with one of i, j and k, as in s[i,2], or that
    /// without the massive legs, as in s[j,k,1] [default: paper, and physical with --minimal]
    #[arg(long, value_name = "NAMES")]
    #[arg(value_parser = one_of(&[("paper", PropagatorNames::Paper), ("physical", PropagatorNames::Physical)]))]
    names: Option<PropagatorNames>,
}

impl BasisOptions {
    pub(super) fn applied_to(&self, mut choices: Choices) -> Choices {
        (choices.minimal, choices.names) = (self.minimal, self.names);
        choices
    }
}

/// How results are written.
#[derive(clap::Args)]
pub(super) struct StyleOptions {
    /// The language of the result
    #[arg(long, default_value = "text", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
    format: Format,

    /// Round rational coefficients to this many significant digits
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=i64::from(Style::MAX_DIGITS)))]
    digits: Option<u16>,
}

impl StyleOptions {
    pub(super) fn style(&self) -> Style {
        Style::new(self.format).with_digits(self.digits.and_then(NonZeroU16::new))
    }
}

/// What is said on standard error of the points that go by.
#[derive(Default)]
pub(crate) struct Commentary {
    points: u64,
    failed: u64,
    first_failure: Option<FailureKind>,
    /// The largest move of a decimal point in a file of many.
    moved: Option<f64>,
    said: HashSet<String>,
}

impl Commentary {
    /// The point and its outcome, unless it failed. Then the failure is printed, or returned if
    /// there is no other point to go on with.
    pub(crate) fn accept<T>(
        &mut self,
        visit: Visit<T>,
    ) -> Result<Option<(LabelledPoint, T)>, Failure> {
        self.points += 1;
        match &visit.point {
            Some(point) if visit.is_streamed => {
                warn(point.notes());
                let moved = point.reading.rounding.as_ref().map(|rounding| rounding.moved());
                self.moved = moved.into_iter().chain(self.moved).reduce(f64::max);
            }
            Some(point) => announce(point),
            None => {}
        }
        match visit.outcome {
            Ok(outcome) => Ok(visit.point.map(|point| (point, outcome))),
            Err(failure) if visit.is_only => Err(failure),
            Err(failure) => {
                note(format_args!("error: {failure}"));
                self.failed += 1;
                self.first_failure.get_or_insert(failure.kind());
                Ok(None)
            }
        }
    }

    /// Prints warnings after `label`. One that is about a whole run is printed only once.
    pub(super) fn warn(&mut self, label: &str, warnings: &[Warning]) {
        for warning in warnings {
            let is_general =
                !matches!(warning, Warning::LostDigits(_) | Warning::MassiveEmission(_));
            if !is_general || self.is_new(warning) {
                note(format_args!("warning: {label}{warning}"));
            }
        }
    }

    /// Whether this is the first time that `message` comes up.
    pub(super) fn is_new(&mut self, message: impl Display) -> bool {
        let message = message.to_string();
        if self.said.len() < REMEMBERED {
            self.said.insert(message)
        } else {
            !self.said.contains(&message)
        }
    }

    /// Fails, as the first point that failed did, if any has.
    pub(crate) fn conclude(&self) -> Result<(), Failure> {
        if let Some(moved) = self.moved {
            note(format_args!("the points moved by at most {moved:.1e} (relative) to exact ones"));
        }
        let message = format!("{} of {} points failed", self.failed, self.points);
        match self.first_failure {
            None => Ok(()),
            Some(FailureKind::Check) => Err(Failure::check(message)),
            Some(FailureKind::Backend) => Err(Failure::backend(message)),
            Some(_) => Err(Failure::input(message)),
        }
    }
}
