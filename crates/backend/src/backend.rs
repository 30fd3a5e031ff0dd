//! The trait that every reduction goes through.

use triskelia_algebra::{Ring, Vector};

use crate::{BackendError, DividedTarget, Division, Module, minimal_cofactors_by_syzygies};

/// An engine for Gröbner bases of submodules of a free module over Z_p\[x…\].
///
/// Each method takes a batch of independent problems in one ring and returns an answer for each,
/// in order, so that a subprocess can serve it. Methods may be called from several threads at once.
pub trait ReductionBackend: Send + Sync {
    /// The name that `--backend` and error messages use.
    fn name(&self) -> &str;

    /// The backend accepts the odd primes below this.
    fn prime_bound(&self) -> u64 {
        1 << 63
    }

    /// Whether it can run on this machine.
    fn availability(&self) -> Result<(), BackendError> {
        Ok(())
    }

    /// The reduced Gröbner basis of each module: monic vectors, by ascending leading term.
    fn groebner_bases(
        &self,
        ring: &Ring,
        modules: &[Module],
    ) -> Result<Vec<Vec<Vector>>, BackendError>;

    /// The normal form of each target. The generators need not be a Gröbner basis.
    fn normal_forms(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Vector>>, BackendError>;

    /// For each target some `c` with `target = Σ c[j] · generators[j]`, or `None` if the target is
    /// outside the module.
    fn lifts(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Option<Vector>>>, BackendError>;

    /// For each module, vectors that span every `z` with `Σ z[j] · generators[j] = 0`.
    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Result<Vec<Vec<Vector>>, BackendError>;

    /// For each target, its normal form and the *minimal* cofactors of the rest.
    ///
    /// Cofactors are fixed only up to the syzygies of the generators modulo the constraints. The
    /// minimal ones are the normal form modulo those, so the answer is unique and linear in the
    /// target. The default is [`minimal_cofactors_by_syzygies`].
    fn minimal_cofactors(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<DividedTarget>>, BackendError> {
        minimal_cofactors_by_syzygies(self, ring, divisions)
    }

    /// A backend with the same answers that keeps, until it is dropped, what it has learnt of each
    /// module, for a caller on one thread who will ask about the same ones again. The default has
    /// none to offer.
    fn remembering(&self) -> Option<Box<dyn ReductionBackend>> {
        None
    }
}
