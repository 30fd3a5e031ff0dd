//! `triskelia evaluate`.

use std::path::PathBuf;

use triskelia::classes::DEFAULT_CLASS;
use triskelia::result::Saved;
use triskelia::{Emission, EmissionError, ExactPoint, Rational};
use triskelia_expression::EvaluationError;

use super::shared::{one_standard_input, other_point};
use crate::failure::Failure;
use crate::options::point::{self, LoadedPoint, Tolerance};
use crate::options::problem::ValueOptions;
use crate::output::{Output, note};
use crate::source::Source;
use triskelia::lambda::agreed;

/// The value of a saved result, or of an integrand, at one real emission
///
/// The emission is the row `r` of the point, which `cluster` writes. A file with several results
/// gives a line for each one that is for this point.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia evaluate -e '1/(s[i,1] s[j,2])' --point docs/examples/emission.txt")]
pub(crate) struct Arguments {
    /// A result in any format but LaTeX, an integrand, or - for standard input
    file: Option<PathBuf>,

    /// The integrand itself
    #[arg(short, long, value_name = "EXPR", conflicts_with = "file", allow_hyphen_values = true)]
    expression: Option<String>,

    /// A rational or decimal point with a row `r`
    #[arg(long, value_name = "FILE")]
    point: PathBuf,

    /// The function of the antenna mapping [default: the result's or the point's, or symmetric]
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    lambda: Option<String>,

    #[command(flatten)]
    values: ValueOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    tolerance: Tolerance,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        let implied = (self.expression.is_none()).then(|| self.file.clone().unwrap_or("-".into()));
        one_standard_input(implied.iter().chain([&self.point]))?;
        let source = crate::source::chosen(self.expression.as_deref(), self.file.as_deref())?;
        let mut results = crate::output::warning(|all| source.read(all))?;
        let LoadedPoint { point: exact, lambda: clustered, .. } =
            point::load(&self.point, self.tolerance)?;
        let unusable = |reason: &str| Failure::input(reason).within(self.point.display());
        let ExactPoint::Rational(point) = &exact else {
            return Err(unusable("a real emission needs a rational or decimal point"));
        };
        let momentum =
            point.vector("r").ok_or_else(|| unusable("there is no row `r` for the emission"))?;
        let setting = triskelia::reducer().setting(&exact);
        let reason = other_point(&results[0].header, &setting);
        results.retain(|saved| other_point(&saved.header, &setting).is_none());
        if results.is_empty() {
            return Err(Failure::input(reason.unwrap_or_default()));
        }
        let values = self.values.for_symbols_of(results.iter().map(|saved| &saved.expression))?;
        // A ring variable is refused a value here as it is in a reduction.
        let refusal = |(name, value): &(String, Rational)| {
            triskelia::reducer().with_value(name, value.clone()).err()
        };
        if let Some(error) = values.iter().find_map(refusal) {
            return Err(Failure::input(error).within("--set"));
        }
        let emission = (values.into_iter())
            .fold(Emission::new(point, momentum), |emission, (name, value)| {
                emission.with_value(&name, value)
            });
        let line = |saved: &Saved| {
            let lambda = agreed(&[
                ("the command line", self.lambda.as_deref()),
                ("the result", saved.header.lambda.as_deref()),
                ("the point", clustered.as_deref()),
            ])?;
            let lambda = triskelia::lambda::for_mapping(lambda)?;
            Ok(format!(
                "{:e}\n",
                self.value(saved, &source, &emission.clone().with_lambda(lambda))?
            ))
        };
        self.output.write_text(&results.iter().map(line).collect::<Result<String, Failure>>()?)
    }

    fn value(
        &self,
        saved: &Saved,
        source: &Source,
        emission: &Emission<'_>,
    ) -> Result<f64, Failure> {
        let header = &saved.header;
        if let Some(class) = header.class.as_ref().filter(|&class| class != DEFAULT_CLASS) {
            return Err(Failure::input(format!(
                "a result of the class {class} has no real emission"
            )));
        }
        if let Some(digits) = header.digits {
            note(format_args!(
                "warning: the coefficients have {digits} digits, and cancellations leave the value fewer"
            ));
        }
        emission.evaluate(&saved.expression).map_err(|error| match &error {
            EmissionError::Expression(EvaluationError::Unknown { name, offset })
                if saved.expression.symbols().contains(name) =>
            {
                source.fault(*offset, format_args!("{error}: add --set {name}=…"))
            }
            EmissionError::Expression(cause) => source.fault(cause.offset(), &error),
            _ => Failure::input(error),
        })
    }
}
