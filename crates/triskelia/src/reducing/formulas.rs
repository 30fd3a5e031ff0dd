//! Formulas for the coefficients of the integrands of a text.

use triskelia_reduction::Progress;
use triskelia_syntax::result::{Entry, Saved};

use super::reduce::unreduced;
use super::{Counts, Integrands};
use crate::analytic::{self, Formulas, Scope};
use crate::points::LabelledPoint;
use crate::{Failure, Warning, saved};

/// A term is read as about eight of the numbers, names and operations that an expression may have.
const READABLE_TERMS: u64 = 3_000_000;

/// One integrand, with its coefficients as rational functions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reconstructed {
    /// The name that the text gives the integrand.
    pub name: Option<String>,
    /// The decomposition, which has been checked against the integrand.
    pub formulas: Formulas,
    /// The terms that went in, and the master integrands that came out.
    pub counts: Counts,
    /// What the user should know of this result.
    pub warnings: Vec<Warning>,
}

impl Reconstructed {
    /// The result as it is written, with what names it and the `point` that it was made with.
    pub fn entry<'a>(&'a self, point: &'a LabelledPoint) -> Entry<'a> {
        Entry::from(&self.formulas).named(self.name.as_deref()).at_point(&point.label)
    }
}

impl Integrands {
    /// Formulas for all the integrands, or for none. Each symbol of `scope` must be in one of them.
    pub fn formulas(
        &self,
        point: &LabelledPoint,
        scope: &Scope,
        progress: &dyn Progress,
    ) -> Result<Vec<Reconstructed>, Failure> {
        let (point, has) = (&point.reading.point, |saved: &Saved, name: &String| {
            saved.expression.symbols().contains(name)
        });
        let is_absent = |name: &&String| !self.integrands.iter().any(|(saved, _)| has(saved, name));
        if let Some(name) = scope.symbols.iter().find(is_absent) {
            return Err(analytic::Error::NotFree(name.clone()).explain(&self.source));
        }
        let setting = self.reducer.setting(point);
        let one = |(saved, terms): &(Saved, u64)| {
            let Saved { header, expression, .. } = saved;
            (saved::require_same_setting(header, &setting))
                .and_then(|()| saved::require_formulas(header, scope))
                .map_err(|failure| failure.within(&self.source.name))?;
            let mut scope = scope.clone();
            scope.symbols.retain(|name| has(saved, name));
            let found = analytic::formulas(&self.reducer, expression, point, &scope, progress);
            let formulas = found.map_err(|error| {
                let failure = error.explain(&self.source);
                match header.name.as_ref().filter(|_| self.count() > 1) {
                    Some(name) => failure.within(format_args!("in `{name}`")),
                    None => failure,
                }
            })?;
            let (reduction, written) = (formulas.reduction(), formulas.coefficients().cost().terms);
            let long = (written > READABLE_TERMS).then_some(Warning::LongFormulas(written));
            let poles =
                Some(formulas.interior_poles()).filter(|it| scope.invariants && !it.is_empty());
            let notable = long.into_iter().chain(poles.map(Warning::InteriorPoles));
            let caveats = reduction.caveats.iter().cloned().map(Warning::NotUnique);
            Ok(Reconstructed {
                name: header.name.clone(),
                counts: Counts::new(*terms, formulas.masters()),
                warnings: unreduced(reduction).into_iter().chain(notable).chain(caveats).collect(),
                formulas,
            })
        };
        self.integrands.iter().map(one).collect()
    }
}
