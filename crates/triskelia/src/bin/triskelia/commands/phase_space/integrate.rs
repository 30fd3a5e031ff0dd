//! `triskelia integrate`.

use std::path::{Path, PathBuf};

use serde_json::json;
use triskelia::phase_space::Integral;
use triskelia::{Rational, Source, integrals};

use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::lambda::LambdaFlag;
use crate::options::point::{self, Tolerance};
use crate::options::problem::ValueOptions;
use crate::options::series::SeriesOptions;
use crate::options::threads::Threads;
use crate::output::{Output, note, warn, warning};
use crate::progress::Bar;
use crate::source::IntegrandFlags;

/// The flags that mean something only with `--series`.
const SERIES_FLAGS: [&str; 10] = [
    "point",
    "sectors",
    "sharpness",
    "partons",
    "precision",
    "seconds",
    "masters",
    "minimal",
    "table",
    "only",
];

/// Integrate over one emission: as a Laurent series in eps at fixed jets, or at one value of eps
///
/// The integrand is in invariants and in sar, srb, lam, tau and eps. Legs need --series.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    triskelia point --legs 2 --massive 2 --incoming 2 --field decimal -o three-jets.txt\n  \
    triskelia integrate --series --point three-jets.txt -e 's[i,1]/(s[i,j] s[j,1])'\n  \
    triskelia integrate --eps -1/4 -e '2 s[i,k]/(s[i,j] s[j,k])'")]
#[command(group = clap::ArgGroup::new("of-series").args(SERIES_FLAGS).multiple(true).requires("series"))]
pub(crate) struct Arguments {
    /// A file that holds the integrand or a saved result, or - for standard input
    #[arg(required_unless_present = "expression")]
    file: Option<PathBuf>,
    #[command(flatten)]
    integrand: IntegrandFlags,
    /// Integrate over the whole Dalitz triangle at K^2 = 1 and this regulator; soft and collinear
    /// poles converge where it is negative
    #[arg(long, value_name = "E", default_value = "0", value_parser = triskelia::read_number)]
    #[arg(allow_hyphen_values = true, conflicts_with = "series")]
    eps: Rational,
    /// Integrate over one sector at the jets of --point, and give the orders through eps^0
    #[arg(long, requires = "point")]
    series: bool,
    /// A physical point: the protojets and the legs
    #[arg(long, value_name = "FILE")]
    point: Option<PathBuf>,
    #[command(flatten)]
    tolerance: Tolerance,
    /// The legs that compete with i, j and k, or none [default: the outgoing massless ones]
    #[arg(long, value_name = "1,2,…|none", value_parser = partons)]
    partons: Option<Legs>,
    #[command(flatten)]
    options: SeriesOptions,
    #[command(flatten)]
    lambda: LambdaFlag,
    #[command(flatten)]
    values: ValueOptions,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    threads: Threads,
}

/// One value to the parser of flags.
type Legs = Vec<u32>;

fn partons(text: &str) -> Result<Legs, &'static str> {
    if text.is_empty() || text == "none" {
        return Ok(Vec::new());
    }
    let legs = text.split(',').map(|leg| leg.trim().parse());
    legs.collect::<Result<_, _>>().map_err(|_| "write the numbers of legs, as in 1,2, or none")
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let source = self.integrand.source(self.file.as_deref(), &self.point)?;
        let text = self.threads.run(|| match &self.point {
            Some(point) => self.as_series(&source, point),
            None => self.at_fixed_eps(&source),
        })?;
        self.output.write_text(&text)
    }

    fn as_series(&self, source: &Source, point: &Path) -> Result<String, Failure> {
        let mut choices = self.options.choices()?;
        choices.weight.partons.clone_from(&self.partons);
        choices.reduction.lambda.clone_from(&self.lambda.spelling);
        choices.reduction.only.clone_from(&self.integrand.only);
        choices.reduction.values = self.values.values()?;
        let point = point::labelled(point, self.tolerance)?;
        let result =
            warning(|all| integrals::series(source, &point, &choices, &Bar::new("cells"), all))?;
        if let Some(masters) = result.masters.as_ref().filter(|_| !choices.tables.is_empty()) {
            let (known, new) = (result.tabulated, masters.len() - result.tabulated);
            note(format_args!("{known} masters from the table, {new} integrated"));
        }
        warn(result.warnings());
        Ok(match self.format {
            Format::Json => format!("{}\n", result.to_json()),
            Format::Text => result.to_string(),
        })
    }

    fn at_fixed_eps(&self, source: &Source) -> Result<String, Failure> {
        let (lambda, values) = (self.lambda.spelling.as_deref(), self.values.values()?);
        let Integral { value, error, converged, .. } = warning(|all| {
            integrals::at_fixed_eps(source, &self.eps, lambda, &values, &Bar::new("sectors"), all)
        })?;
        if !converged {
            note(
                "warning: the estimates converge slowly, as at a narrow peak or a weak divergence \
                 inside the Dalitz triangle: the error may be larger than stated",
            );
        }
        Ok(match self.format {
            Format::Json => {
                let object =
                    json!({"format": 1, "value": value, "error": error, "converged": converged});
                format!("{object}\n")
            }
            Format::Text => format!("{value:?} +- {error:.1e}\n"),
        })
    }
}
