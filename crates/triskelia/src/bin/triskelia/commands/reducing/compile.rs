//! `triskelia compile`.

use std::path::PathBuf;

use triskelia::compiling::{self, Language, Prefix};

use super::shared::{BasisOptions, ChoiceOptions};
use crate::failure::Failure;
use crate::options::format::one_of;
use crate::options::point::{self, Tolerance};
use crate::output::{Output, note, warning};
use crate::progress::Bar;
use crate::source::IntegrandFlags;

/// Write C or Fortran source that gives the coefficients of the masters from momenta
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia compile -e '1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])' --format c")]
pub(crate) struct Arguments {
    /// A file with an integrand, or - for standard input
    file: Option<PathBuf>,

    #[command(flatten)]
    integrand: IntegrandFlags,

    /// A point that shows the legs, which of them are massive, and any other vectors
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: PathBuf,

    /// The language [default: fortran for an --output in .f90, else c]
    #[arg(long, ignore_case = true)]
    #[arg(value_parser = one_of(&[("c", Language::C), ("fortran", Language::Fortran)]))]
    format: Option<Language>,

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

impl Arguments {
    pub(super) fn run(&self) -> Result<(), Failure> {
        self.choices.problem.on_threads(|| self.compile())
    }

    fn compile(&self) -> Result<(), Failure> {
        let mut choices = self.basis.applied_to(self.choices.choices()?);
        choices.only.clone_from(&self.integrand.only);
        let source = self.integrand.source(self.file.as_deref(), [&self.point])?;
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
        self.format.unwrap_or(if is_named { Language::Fortran } else { Language::C })
    }
}
