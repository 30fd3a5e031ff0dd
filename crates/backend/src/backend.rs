//! The trait that every reduction goes through, and the recipe of Kosower and Page for its default.

use itertools::izip;
use triskelia_algebra::{Ring, Vector};

use crate::{BackendError, DividedTarget, Division, Module};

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

/// Minimal cofactors from a backend's other methods: take the normal form, lift the rest, and
/// reduce the lift modulo the syzygies together with a unit vector for each constraint.
pub fn minimal_cofactors_by_syzygies<B: ReductionBackend + ?Sized>(
    backend: &B,
    ring: &Ring,
    divisions: &[Division],
) -> Result<Vec<Vec<DividedTarget>>, BackendError> {
    let remainders = backend.normal_forms(ring, divisions)?;
    expect_one_for_each_target(divisions, &remainders)?;
    let mut members = divisions.to_vec();
    for (division, remainders) in members.iter_mut().zip(&remainders) {
        for (target, remainder) in division.targets.iter_mut().zip(remainders) {
            expect(remainder.rank() == target.rank(), "a normal form has the wrong rank")?;
            *target = ring.sub_vectors(target, remainder);
        }
    }
    let lifts = backend.lifts(ring, &members)?;
    expect_one_for_each_target(divisions, &lifts)?;
    let modules: Vec<Module> = members.into_iter().map(|division| division.module).collect();
    let syzygies = backend.syzygies(ring, &modules)?;
    expect(syzygies.len() == modules.len(), "syzygies are missing")?;

    let reductions = izip!(divisions, lifts, syzygies)
        .map(|(division, lifts, syzygies)| modulo_syzygies(division, lifts, syzygies))
        .collect::<Result<Vec<_>, _>>()?;
    let cofactors = backend.normal_forms(ring, &reductions)?;
    expect_one_for_each_target(divisions, &cofactors)?;

    let answers =
        izip!(divisions, remainders, cofactors).map(|(division, remainders, cofactors)| {
            let answers =
                remainders.into_iter().zip(cofactors).map(|(remainder, mut cofactors)| {
                    cofactors.0.truncate(division.split_generators().0.len());
                    DividedTarget::new(remainder, cofactors)
                });
            answers.collect()
        });
    Ok(answers.collect())
}

/// The problem whose normal forms are the minimal cofactors.
fn modulo_syzygies(
    division: &Division,
    lifts: Vec<Option<Vector>>,
    mut syzygies: Vec<Vector>,
) -> Result<Division, BackendError> {
    let rank = division.module.generators.len();
    if rank == 0 {
        // A module has at least rank one, so the empty cofactors stand in as zeros.
        return Ok(Division::new(Module::ideal([]), vec![Vector::zero(1); lifts.len()]));
    }
    let lifts: Option<Vec<Vector>> = lifts.into_iter().collect();
    let lifts = lifts.ok_or_else(|| wrong("a target less its normal form has no lift"))?;
    let well_formed = lifts.iter().chain(&syzygies).all(|vector| vector.rank() == rank);
    expect(well_formed, "a lift or a syzygy has the wrong rank")?;
    let constraints = division.split_generators().0.len()..rank;
    syzygies.extend(constraints.map(|position| Vector::unit(rank, position)));
    Ok(Division::new(Module::new(rank, syzygies), lifts))
}

fn expect_one_for_each_target<T>(
    divisions: &[Division],
    answers: &[Vec<T>],
) -> Result<(), BackendError> {
    let asked = divisions.iter().map(|division| division.targets.len());
    expect(asked.eq(answers.iter().map(Vec::len)), "there is not one answer for each target")
}

fn expect(holds: bool, otherwise: &str) -> Result<(), BackendError> {
    if holds { Ok(()) } else { Err(wrong(otherwise)) }
}

fn wrong(cause: &str) -> BackendError {
    BackendError::WrongAnswer(cause.to_owned())
}
