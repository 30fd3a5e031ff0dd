//! `triskelia reduce --analytic`, and `--symbolic`.

use std::path::PathBuf;

use itertools::Itertools;
use triskelia::analytic::Scope;
use triskelia::points::LabelledPoint;
use triskelia::reducing::{Integrands, Reconstructed};
use triskelia::result::{self, Style};
use triskelia::{Progress, expression};

use super::summary::counted;
use crate::failure::Failure;
use crate::options::point::announce;
use crate::output::{Output, note, warn};

/// What the coefficients are functions of.
#[derive(clap::Args)]
pub(super) struct ScopeOptions {
    /// Give the coefficients as rational functions of the invariants, and of masses that have no
    /// value; the point gives only the legs, and which are massive
    #[arg(long, conflicts_with = "digits")]
    analytic: bool,

    /// Give the coefficients at the point as rational functions of these symbols, such as masses
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', conflicts_with = "digits")]
    symbolic: Vec<String>,
}

impl ScopeOptions {
    /// The scope, unless the coefficients are to be numbers.
    pub(super) fn scope(&self) -> Option<Scope> {
        // A name may have several spellings, and is kept as it is if it is not one at all.
        let name =
            |text: &String| expression::parse(text).map_or(text.clone(), |it| it.to_string());
        let mut scope = Scope::symbols(self.symbolic.iter().map(name));
        scope.invariants = self.analytic;
        (self.analytic || !self.symbolic.is_empty()).then_some(scope)
    }
}

/// The one point that formulas are made with.
pub(super) fn point(
    names: &[PathBuf],
    tolerance: f64,
    scope: &Scope,
) -> Result<LabelledPoint, Failure> {
    let [name] = names else { return Err(Failure::input("formulas take a single --point")) };
    let point = LabelledPoint::load(name, tolerance)?;
    if scope.invariants {
        warn(point.notes())
    } else {
        announce(&point)
    }
    Ok(point)
}

/// Finds the formulas, writes them, and says what they took.
pub(super) fn write(
    integrands: &Integrands,
    (point, scope): (&LabelledPoint, &Scope),
    (output, style): (&Output, Style),
    progress: &dyn Progress,
) -> Result<(), Failure> {
    let all = integrands.formulas(point, scope, progress)?;
    let entries = all.iter().map(|one| one.entry(point)).collect_vec();
    output.write(|writer| result::write(writer, &entries, style))?;
    all.iter().for_each(|one| describe(one, all.len() > 1));
    Ok(())
}

fn describe(Reconstructed { name, formulas, counts, warnings, .. }: &Reconstructed, is_list: bool) {
    let label = name.as_ref().filter(|_| is_list).map_or(String::new(), |name| format!("{name}: "));
    let (carried, functions) = (formulas.masters().carried_symbols(), formulas.coefficients());
    if !carried.is_empty() {
        note(format_args!("{label}carried as constants: {}", carried.join(", ")));
    }
    let variables = formulas.variables().iter().map(|(atom, _)| atom).join(", ");
    note(format_args!(
        "{label}{} in, {} out, with {} of {}",
        counted(counts.input_terms, "term"),
        counted(counts.masters as u64, "master integrand"),
        counted(functions.functions().len() as u64, "function"),
        if variables.is_empty() { "no variable" } else { &variables },
    ));
    note(format_args!(
        "{label}{} in the numerators, of at most {} foreseen, from {} at {}; checked against the \
         input",
        counted(functions.cost().terms, "term"),
        functions.estimate().terms,
        counted(functions.cost().samples, "sample"),
        counted(functions.primes() as u64, "prime"),
    ));
    warnings.iter().for_each(|warning| note(format_args!("warning: {label}{warning}")));
}
