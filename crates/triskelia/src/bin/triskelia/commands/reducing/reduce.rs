//! `triskelia reduce`.

use std::io::{self, Write};
use std::path::PathBuf;

use itertools::Itertools;

use triskelia::points::{LabelledPoint, PointFiles};
use triskelia::reducing::{Integrands, Reduced};
use triskelia::result::{self, ListWriter, Style};

use super::formulas::{self, ScopeOptions};
use super::shared::{BasisOptions, ChoiceOptions, Commentary, StyleOptions};
use super::summary::Summary;
use crate::failure::Failure;
use crate::options::point::Tolerance;
use crate::output::{Output, warning};
use crate::progress::Bar;
use crate::source::IntegrandFlags;

/// Decompose an integrand into master integrands, and check the result
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    triskelia reduce -e '1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])'")]
pub(crate) struct Arguments {
    /// A file with an integrand or a list of them, or - for standard input
    file: Option<PathBuf>,

    #[command(flatten)]
    integrand: IntegrandFlags,

    /// The kinematic point, or a file of many; the flag may be repeated
    #[arg(long, value_name = "paper|FILE", default_value = "paper")]
    point: Vec<PathBuf>,

    #[command(flatten)]
    basis: BasisOptions,
    #[command(flatten)]
    scope: ScopeOptions,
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
        self.choices.problem.on_threads(|| self.reduce())
    }

    fn reduce(&self) -> Result<(), Failure> {
        let (mut choices, style) =
            (self.basis.applied_to(self.choices.choices()?), self.style.style());
        (choices.only, choices.digits) = (self.integrand.only.clone(), style.digits);

        let source = self.integrand.source(self.file.as_deref(), &self.point)?;
        let bar = Bar::new("cuts");
        let integrands = warning(|warnings| Integrands::read(source, &choices, warnings))?;
        if let Some(scope) = self.scope.scope() {
            let point = formulas::point(&self.point, self.tolerance.tolerance, &scope)?;
            return formulas::write(&integrands, (&point, &scope), (&self.output, style), &bar);
        }
        let points = PointFiles::new(&self.point, self.tolerance.tolerance);
        let (mut commentary, mut summary) = (Commentary::default(), Summary::default());
        let unwritten = |error: io::Error| self.output.failure(&error);
        self.output.stream(|writer| {
            let mut results = Results { style, unused: Some(writer), list: None };
            integrands.reduce_all(&points, &bar, |visit| {
                let (is_only, is_streamed) = (visit.is_only, visit.is_streamed);
                let Some((point, all)) = commentary.accept(visit)? else { return Ok(()) };
                // A failed point must not turn a list into a single result.
                let is_list = !is_only || all.len() > 1;
                summary.add(&point, &all, is_list, is_streamed, &mut commentary);
                results.write(&point, &all, is_list).map_err(unwritten)?;
                if is_only {
                    // Freeing millions of terms takes time that leaving the process does not.
                    std::mem::forget(all);
                }
                Ok(())
            })?;
            match results {
                Results { list: Some(list), .. } => list.finish().map(drop).map_err(unwritten),
                // With no result at all, an earlier file stays.
                Results { unused: Some(_), .. } => commentary.conclude(),
                _ => Ok(()),
            }
        })?;
        summary.conclude();
        commentary.conclude()
    }
}

/// The output, to which nothing is written before the first result.
struct Results<'a> {
    style: Style,
    unused: Option<&'a mut dyn Write>,
    list: Option<ListWriter<&'a mut dyn Write>>,
}

impl Results<'_> {
    fn write(&mut self, point: &LabelledPoint, all: &[Reduced], is_list: bool) -> io::Result<()> {
        let entries = all.iter().map(|reduced| reduced.entry(point)).collect_vec();
        match self.unused.take() {
            Some(writer) if !is_list => return result::write(writer, &entries, self.style),
            Some(writer) => self.list = Some(ListWriter::new(writer, self.style)),
            None => {}
        }
        self.list.iter_mut().try_for_each(|list| list.push(&entries))
    }
}
