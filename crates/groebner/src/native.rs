//! The native engines behind the backend trait.

use std::sync::{Mutex, PoisonError};

use triskelia_algebra::{Ring, Vector};
use triskelia_backend::{BackendError, Decomposed, Division, Module, ReductionBackend};

use crate::f4;
use crate::signature::Engine;

type Answers<T> = Result<Vec<Vec<T>>, BackendError>;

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

    fn groebner_bases(&self, ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        modules.iter().map(|module| f4::reduced_basis(ring, module)).collect()
    }

    fn normal_forms(&self, ring: &Ring, divisions: &[Division]) -> Answers<Vector> {
        let divide =
            |division: &Division| f4::normal_forms(ring, &division.module, &division.targets);
        divisions.iter().map(divide).collect()
    }

    fn lifts(&self, ring: &Ring, divisions: &[Division]) -> Answers<Option<Vector>> {
        let mut engine = Engine::new(ring);
        divisions.iter().map(|division| engine.lifts(division)).collect()
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        let mut engine = Engine::new(ring);
        modules.iter().map(|module| engine.syzygies(module)).collect()
    }

    fn minimal_cofactors(&self, ring: &Ring, divisions: &[Division]) -> Answers<Decomposed> {
        let mut engine = Engine::new(ring);
        divisions.iter().map(|division| engine.minimal_cofactors(division)).collect()
    }

    fn remembering(&self) -> Option<Box<dyn ReductionBackend>> {
        Some(Box::new(Remembering::default()))
    }
}

/// Keeps the signature basis of every module in the last ring that it was asked about.
#[derive(Default)]
struct Remembering(Mutex<Option<Engine>>);

impl Remembering {
    fn with_engine<T>(
        &self,
        ring: &Ring,
        work: impl FnOnce(&mut Engine) -> Answers<T>,
    ) -> Answers<T> {
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slot().take().filter(|engine| engine.ring() == ring);
        let mut engine = known.unwrap_or_else(|| Engine::remembering(ring));
        // After an error the engine may hold half a sum, so it is not put back.
        let answers = work(&mut engine)?;
        *slot() = Some(engine);
        Ok(answers)
    }
}

impl ReductionBackend for Remembering {
    fn name(&self) -> &str {
        Native.name()
    }

    fn groebner_bases(&self, ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        self.with_engine(ring, |engine| {
            let basis = |module| match engine.remembered_basis(module)? {
                Some(basis) => Ok(basis),
                None => f4::reduced_basis(ring, module),
            };
            modules.iter().map(basis).collect()
        })
    }

    fn normal_forms(&self, ring: &Ring, divisions: &[Division]) -> Answers<Vector> {
        Native.normal_forms(ring, divisions)
    }

    fn lifts(&self, ring: &Ring, divisions: &[Division]) -> Answers<Option<Vector>> {
        Native.lifts(ring, divisions)
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        Native.syzygies(ring, modules)
    }

    fn minimal_cofactors(&self, ring: &Ring, divisions: &[Division]) -> Answers<Decomposed> {
        self.with_engine(ring, |engine| {
            divisions.iter().map(|division| engine.minimal_cofactors(division)).collect()
        })
    }
}
