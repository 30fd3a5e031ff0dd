//! `triskelia integrate`.

use std::path::PathBuf;

use num_traits::One;
use serde_json::json;
use triskelia::Field;
use triskelia::result::{Header, Saved};
use triskelia_field::Rational;
use triskelia_phase_space::{Integral, IntegralError, integrate};

use super::flags::LambdaFlag;
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::problem::ValueOptions;
use crate::output::{Output, note, warn, warning};

/// Integrate over the phase space of one emission, in 4 - 2 eps dimensions at K^2 = 1
#[derive(clap::Args)]
#[command(after_help = "Example:\n  triskelia integrate -e '2 s[i,k]/(s[i,j] s[j,k])' --eps -1/4")]
pub(crate) struct Arguments {
    /// A file that holds the integrand, or - for standard input
    #[arg(required_unless_present = "expression", conflicts_with = "expression")]
    file: Option<PathBuf>,
    /// The integrand, in the invariants of i, j, k and in sar, srb, lam, tau and eps
    #[arg(long, short, value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    /// The regulator; soft and collinear poles converge where it is negative
    #[arg(long, value_name = "E", default_value = "0", value_parser = triskelia::read_number)]
    #[arg(allow_hyphen_values = true)]
    eps: Rational,
    #[command(flatten)]
    lambda: LambdaFlag,
    #[command(flatten)]
    values: ValueOptions,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let source = crate::source::chosen(self.expression.as_deref(), self.file.as_deref())?;
        let Saved { header, expression, .. } = warning(|all| source.read_one(all))?;
        self.require_integrable(&header)
            .map_err(|reason| Failure::input(reason).within(&source.name))?;
        let spelling = self.lambda.spelling(header.lambda.as_deref())?;
        let lambda = triskelia::lambda::for_mapping_at_unit_mass(&spelling)?;
        let values = self.values.values()?;
        values.iter().try_for_each(|(name, _)| require_constant(name)).map_err(Failure::input)?;
        warn(values.unused([&expression]));
        let values = values.to_vec();
        let integral = integrate(&expression, &lambda, &self.eps, &values);
        let Integral { value, error, converged, .. } = integral.map_err(|error| match error {
            IntegralError::Formula(error) => source.fault(error.offset(), &error),
            IntegralError::Divergent(_) => {
                Failure::input(format!("at eps = {}, {error}", self.eps))
            }
            other => Failure::input(other),
        })?;
        if !converged {
            note(
                "warning: the estimates converge slowly, as at a narrow peak or a weak divergence \
                 inside the Dalitz triangle: the error may be larger than stated",
            );
        }
        self.output.write_text(&match self.format {
            Format::Json => {
                format!(
                    "{}\n",
                    json!({"format": 1, "value": value, "error": error, "converged": converged})
                )
            }
            Format::Text => format!("{value:?} +- {error:.1e}\n"),
        })
    }

    /// A saved result has the numbers of its point in it, and any value that `eps` was given.
    fn require_integrable(&self, header: &Header) -> Result<(), String> {
        let advice = "reduce at a rational point with s[a,b] = 1";
        if let Some(field @ Field::Prime(_)) = header.field {
            return Err(format!(
                "the result is modulo {field}, where nothing has a size: {advice}"
            ));
        }
        if let Some(mass) = header.antenna_mass_squared.as_ref().filter(|mass| !mass.is_one()) {
            return Err(format!(
                "the result is for K^2 = {mass}, and the integral for 1: {advice}"
            ));
        }
        match header.values.iter().find(|(name, value)| name == "eps" && *value != self.eps) {
            Some((_, value)) => Err(format!("the result is for eps = {value}: give --eps {value}")),
            None => Ok(()),
        }
    }
}

fn require_constant(name: &str) -> Result<(), String> {
    match name {
        "eps" => Err("--set: eps takes its value from --eps".to_owned()),
        "sar" | "srb" | "lam" | "tau" => Err(format!("--set: {name} is integrated over")),
        _ => Ok(()),
    }
}
