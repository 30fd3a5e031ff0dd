//! The native engines behind the backend trait.

use triskelia_algebra::{Ring, Vector};
use triskelia_backend::{BackendError, Decomposed, Division, Module, ReductionBackend};

use crate::f4;
use crate::remembering::Remembering;
use crate::signature::Engine;

/// The built-in backend. It accepts every odd prime below 2^63.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Native;

impl Native {
    /// The backend. It has no state.
    pub fn new() -> Self {
        Self
    }
}

impl ReductionBackend for Native {
    fn name(&self) -> &str {
        "native"
    }

    fn groebner_bases(
        &self,
        ring: &Ring,
        modules: &[Module],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        modules.iter().map(|module| f4::reduced_basis(ring, module)).collect()
    }

    fn normal_forms(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        let divide =
            |division: &Division| f4::normal_forms(ring, &division.module, &division.targets);
        divisions.iter().map(divide).collect()
    }

    fn lifts(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Option<Vector>>>, BackendError> {
        let mut engine = Engine::new(ring);
        divisions.iter().map(|division| engine.lifts(division)).collect()
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Result<Vec<Vec<Vector>>, BackendError> {
        let mut engine = Engine::new(ring);
        modules.iter().map(|module| engine.syzygies(module)).collect()
    }

    fn minimal_cofactors(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Decomposed>>, BackendError> {
        let mut engine = Engine::new(ring);
        divisions.iter().map(|division| engine.minimal_cofactors(division)).collect()
    }

    fn remembering(&self) -> Option<Box<dyn ReductionBackend>> {
        Some(Box::new(Remembering::default()))
    }
}
