//! Minimal cofactors by the recipe of Kosower and Page.

use itertools::izip;
use triskelia_algebra::{Ring, Vector};

use crate::{BackendError, DividedTarget, Division, Module, ReductionBackend};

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
