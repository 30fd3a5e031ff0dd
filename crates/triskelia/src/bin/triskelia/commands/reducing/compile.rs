//! `triskelia compile`.

use std::path::PathBuf;

use triskelia::compiling::{self, Language, Prefix};

use super::shared::{BasisOptions, ChoiceOptions};
use crate::failure::Failure;
use crate::options::point::{self, Tolerance};
use crate::output::{Output, note, warning};
use crate::progress::Bar;
use crate::source::{self, one_standard_input};

/// Write C or Fortran source that gives the coefficients of the masters from momenta
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia compile -e '1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])' --format c")]
pub(crate) struct Arguments {
    /// A file with an integrand, or - for standard input
    file: Option<PathBuf>,

    /// The integrand itself
    #[arg(short, long, value_name = "EXPR", conflicts_with = "file", allow_hyphen_values = true)]
    expression: Option<String>,

    /// Take only the expression of this name, from a file that holds several
    #[arg(long, value_name = "NAME")]
    only: Option<String>,

    /// A point that shows the legs, which of them are massive, and any other vectors
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: PathBuf,

    /// The language [default: fortran for an --output in .f90, else c]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// What the names in the source start with
    #[arg(long, value_name = "PREFIX", default_value_t)]
    name: Prefix,

    #[command(flatten)]
    basis: BasisOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    choices: ChoiceOptions,
    #[command(flatten)]
    tolerance: Tolerance,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    C,
    Fortran,
}

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.choices.problem.on_threads(|| self.compile())
    }

    fn compile(&self) -> Result<(), Failure> {
        let implied = (self.expression.is_none()).then(|| self.file.clone().unwrap_or("-".into()));
        one_standard_input(implied.iter().chain([&self.point]))?;
        let mut choices = self.basis.applied_to(self.choices.choices()?);
        choices.only.clone_from(&self.only);
        let source = source::chosen(self.expression.as_deref(), self.file.as_deref())?;
        let point = point::labelled(&self.point, self.tolerance)?;
        let compiled = warning(|warnings| {
            compiling::compile(&source, &point, &choices, warnings, &Bar::new("cuts"))
        })?;
        self.output.write(|writer| compiled.write_source(writer, self.language(), &self.name))?;
        note(format_args!(
            "rows: {}; masters: {}; operations for each point: {}; checked against the input",
            compiled.rows().join(" "),
            compiled.masters().len(),
            compiled.operations(),
        ));
        Ok(())
    }

    fn language(&self) -> Language {
        let extension = self.output.output.as_ref().and_then(|path| path.extension());
        let is_named = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("f90"));
        if self.format.map_or(is_named, |format| format == Format::Fortran) {
            Language::Fortran
        } else {
            Language::C
        }
    }
}
