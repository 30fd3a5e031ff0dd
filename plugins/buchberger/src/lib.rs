//! A textbook Buchberger backend: the template for plugins, and a second opinion.
//!
//! It shares no algorithm with the native backend, and is written to be read, not to be fast.

mod basis;
mod element;

use triskelia_algebra::{ExponentOverflow, Ring, Vector};
use triskelia_backend::{BackendError, DividedTarget, Division, Module, ReductionBackend};

use basis::Basis;
use element::Element;

/// Buchberger's algorithm, with cofactors carried along.
#[derive(Clone, Copy, Debug, Default)]
pub struct Buchberger;

triskelia_plugin::export_backend!(Buchberger);

impl ReductionBackend for Buchberger {
    fn name(&self) -> &str {
        "buchberger"
    }

    fn groebner_bases(
        &self,
        ring: &Ring,
        modules: &[Module],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        Ok(each(modules, |module| Basis::plain(ring, module)?.reduced())?)
    }

    fn normal_forms(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        Ok(each(divisions, |division| {
            let basis = Basis::plain(ring, &division.module)?;
            each(&division.targets, |target| Ok(basis.reduce(Element::plain(target))?.vector))
        })?)
    }

    fn lifts(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Option<Vector>>>, BackendError> {
        Ok(each(divisions, |division| {
            let basis = with_all_cofactors(ring, &division.module)?;
            each(&division.targets, |target| basis.lift(target))
        })?)
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Result<Vec<Vec<Vector>>, BackendError> {
        Ok(each(modules, |module| Ok(with_all_cofactors(ring, module)?.into_syzygies()))?)
    }

    /// The default would do, but it carries the constraints' cofactors, which are the largest.
    fn minimal_cofactors(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<DividedTarget>>, BackendError> {
        Ok(each(divisions, |division| {
            let wanted = division.split_generators().0.len();
            Basis::with_cofactors(ring, &division.module, wanted)?.divide(&division.targets)
        })?)
    }
}

fn with_all_cofactors<'a>(ring: &'a Ring, module: &Module) -> Result<Basis<'a>, ExponentOverflow> {
    Basis::with_cofactors(ring, module, module.generators.len())
}

fn each<Question, Answer>(
    questions: &[Question],
    answer: impl Fn(&Question) -> Result<Answer, ExponentOverflow>,
) -> Result<Vec<Answer>, ExponentOverflow> {
    questions.iter().map(answer).collect()
}
