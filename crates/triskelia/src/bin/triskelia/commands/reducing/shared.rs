//! Flags and steps that several of these subcommands have.

pub(super) use crate::source::one_standard_input;
use std::num::NonZeroU16;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use triskelia::result::{Format, Header, Style};
use triskelia::{Field, Rational, Reducer, Setting};

use crate::failure::Failure;
use crate::options::problem::ProblemOptions;
use crate::output::note;
use triskelia::lambda;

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
    pub(super) digits: Option<u16>,
}

impl StyleOptions {
    pub(super) fn style(&self) -> Style {
        Style::new(self.format).with_digits(self.digits.and_then(NonZeroU16::new))
    }

    /// Says so if `--digits` can do nothing in `field`.
    pub(super) fn warn_if_modular(&self, field: Field) {
        if let (Some(_), Field::Prime(_)) = (self.digits, field) {
            note(format_args!(
                "warning: --digits is ignored: the point is modulo {field}, where numbers have no size"
            ));
        }
    }
}

/// `reducer` with the method, the seed and the values of symbols.
pub(super) fn configured(
    reducer: Reducer,
    problem: &ProblemOptions,
    values: impl IntoIterator<Item = (String, Rational)>,
) -> Result<Reducer, Failure> {
    let reducer = problem.method.into_iter().fold(reducer, Reducer::with_method);
    (values.into_iter())
        .try_fold(reducer.with_seed(problem.seed), |reducer, (name, value)| {
            reducer.with_value(&name, value)
        })
        .map_err(|error| Failure::input(error).within("--set"))
}

/// How the point of `setting` is not the one that a saved result states, if it is not.
pub(super) fn other_point(header: &Header, setting: &Setting) -> Option<String> {
    let describe = |field: Field| match field {
        Field::Prime(_) => format!("modulo {field}"),
        Field::Rationals => "over the rationals".to_owned(),
    };
    let reason = match header.field {
        Some(field) if field != setting.field() => {
            format!(
                "the result is {}, and the point {}",
                describe(field),
                describe(setting.field())
            )
        }
        _ if header.basis.as_ref().is_some_and(|basis| Some(basis) != setting.basis()) => {
            "the result has other basis vectors q1 and q2 than the point".to_owned()
        }
        _ if header.fingerprint.is_some_and(|hash| hash != setting.fingerprint()) => {
            "the result is for other momenta than the point has".to_owned()
        }
        _ => return None,
    };
    Some(match &header.point {
        Some(point) => format!("{reason}; it was made with --point {point}"),
        None => reason,
    })
}

/// Refuses a saved result as an integrand where its numbers or variables mean something else.
pub(super) fn require_same_setting(header: &Header, setting: &Setting) -> Result<(), Failure> {
    let flag = |name: &str, value: &String| format!("the result was made with --{name} {value}");
    let class = header.class.as_ref().filter(|&class| class != setting.class());
    let is_other =
        |saved: &&String| setting.lambda().is_some_and(|used| !lambda::same(saved, used));
    let reason = (other_point(header, setting))
        .or(class.map(|class| flag("class", class)))
        .or(header.lambda.as_ref().filter(is_other).map(|lambda| flag("lambda", lambda)));
    reason.map_or(Ok(()), |reason| {
        Err(Failure::input(format!("{reason}; to use it all the same, remove its header")))
    })
}

/// `count` and `noun`, in the plural unless it is one.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
