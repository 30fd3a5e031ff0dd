//! `triskelia map`.

use std::path::PathBuf;

use num_traits::ToPrimitive;
use triskelia_field::Rational;
use triskelia_phase_space::{Lambda, Mapped, forward, inverse, remapping_constraints};
use triskelia_syntax::event::{Triple, read_triple};

use super::flags::LambdaFlag;
use super::report::Report;
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::lambda::recorded;
use crate::options::point::Tolerance;
use crate::output::Output;
use triskelia::read_text;

const PARTONS: [&str; 3] = ["i", "j", "k"];
const PROTOJETS: [&str; 3] = ["a", "r", "b"];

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
        let text = read_text(&self.file)?;
        let spelling = self.lambda.spelling(recorded(&text))?;
        let report = self.map(&text, &triskelia::lambda::for_mapping(&spelling)?);
        let mut report = report.map_err(|failure| failure.within(self.file.display()))?;
        report.state("lambda", spelling);
        self.output.write_text(&report.render(self.format))
    }

    fn map(&self, text: &str, lambda: &Lambda) -> Result<Report, Failure> {
        let is_forward = self.direction == Direction::Forward;
        let (from, to) = if is_forward { (PARTONS, PROTOJETS) } else { (PROTOJETS, PARTONS) };
        let given = read_triple(text, from, self.tolerance.tolerance).map_err(Failure::input)?;
        let mapping = if is_forward { forward } else { inverse };
        let mut mapped = mapping(lambda, &given.momenta).map_err(Failure::input)?;
        self.require_four_dimensional(if is_forward { &mapped.momenta } else { &given.momenta })?;

        let mut report = Report::default();
        report.state_emission(&mapped.emission);
        let jacobian = mapped.emission.jacobian(self.eps.to_f64().unwrap_or(f64::NAN));
        if !jacobian.is_finite() {
            return Err(Failure::input("at this --eps the Jacobian is beyond floating point"));
        }
        report.state("jacobian", jacobian);
        if is_forward && given.has_fifth_column {
            report.state("constraints", constraints(&given, &mapped));
            (mapped.momenta[0][4], mapped.momenta[2][4]) = (0.0, 0.0);
        }
        let width = if given.has_fifth_column { 5 } else { 4 };
        for (name, momentum) in to.into_iter().zip(&mapped.momenta) {
            report.add(name, &momentum[..width]);
        }
        for (name, momentum) in &given.others {
            if to.iter().any(|made| made.eq_ignore_ascii_case(name)) {
                return Err(Failure::input(format!(
                    "the mapping makes the row `{name}`: remove it"
                )));
            }
            report.add(name, &momentum[..width]);
        }
        Ok(report)
    }

    fn require_four_dimensional(&self, [a, _, b]: &[[f64; 5]; 3]) -> Result<(), Failure> {
        let limit = self.tolerance.tolerance * a[0].abs().max(b[0].abs());
        if a[4].abs().max(b[4].abs()) <= limit {
            return Ok(());
        }
        Err(Failure::input(match self.direction {
            Direction::Forward => {
                "the protojets would not be four-dimensional: the fifth components of i, j and k \
                 violate the constraints R_3 and R_4 for this lambda"
            }
            Direction::Inverse => {
                "the protojets must be four-dimensional: only r has a fifth component"
            }
        }))
    }
}

/// R_1 … R_4, in units of K².
fn constraints(given: &Triple, mapped: &Mapped<5>) -> Vec<f64> {
    let (invariants, components) =
        (mapped.emission.parton_invariants(), given.momenta.map(|p| p[4]));
    let values = remapping_constraints(&mapped.coefficients[0], &invariants, &components);
    values.map(|value| value / mapped.emission.antenna_mass_squared).to_vec()
}
