//! `triskelia identity`.

use std::path::PathBuf;

use triskelia::reducing;
use triskelia::result::{self, Entry};

use super::shared::{ChoiceOptions, StyleOptions};
use crate::failure::Failure;
use crate::options::point::{self, Tolerance};
use crate::output::{Output, warning};
use crate::progress::Bar;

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
    style: StyleOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    choices: ChoiceOptions,
    #[command(flatten)]
    tolerance: Tolerance,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.choices.problem.on_threads(|| self.solve())
    }

    fn solve(&self) -> Result<(), Failure> {
        let (mut choices, style) = (self.choices.choices()?, self.style.style());
        choices.digits = style.digits;
        let point = point::labelled(&self.point, self.tolerance)?;
        let identity = warning(|warnings| {
            let _clock = Bar::new("identities");
            reducing::identity(&self.numerator, &self.denominators, &point, &choices, warnings)
        })?;
        let entry = Entry::from(&identity).at_point(&point.label);
        self.output.write(|writer| result::write(writer, &[entry], style))
    }
}
