//! The conformance suite catches backends that are wrong in one way each.

use triskelia_algebra::{Polynomial, Ring, Vector};
use triskelia_backend::conformance::{self, Check};
use triskelia_backend::{BackendError, DividedTarget, Division, Module, ReductionBackend};
use triskelia_buchberger::Buchberger;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    BasisLacksItsLast,
    BasisDescends,
    BasisNotMonic,
    BasisNotReduced,
    BasisOfEverything,
    WrongWithBlocks,
    NormalFormIsTheTarget,
    LiftsEverything,
    LiftIsDoubled,
    SyzygyMissing,
    SyzygyFalse,
    CofactorsNotMinimal,
    CofactorsDoubled,
    BatchReversed,
    OverflowGivesZero,
    WrongAtLargePrimes,
}

/// Buchberger's answers, spoiled.
struct Faulty(Flaw);

type Answers<T> = Result<Vec<Vec<T>>, BackendError>;

fn double(ring: &Ring, vector: &mut Vector) {
    *vector = ring.add_vectors(vector, vector);
}

impl ReductionBackend for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn groebner_bases(&self, ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        let mut bases = Buchberger.groebner_bases(ring, modules)?;
        for (basis, module) in bases.iter_mut().zip(modules) {
            let rank = module.rank;
            match self.0 {
                Flaw::BasisLacksItsLast if basis.len() > 2 => drop(basis.pop()),
                Flaw::BasisDescends => basis.reverse(),
                Flaw::BasisNotMonic => basis.iter_mut().for_each(|vector| double(ring, vector)),
                Flaw::BasisNotReduced if basis.len() > 1 => {
                    basis[1] = ring.add_vectors(&basis[0], &basis[1]);
                }
                Flaw::BasisOfEverything => {
                    *basis = (0..rank).rev().map(|at| Vector::unit(rank, at)).collect();
                }
                Flaw::WrongWithBlocks if ring.blocks().count() > 1 => basis.truncate(3),
                _ => {}
            }
        }
        Ok(bases)
    }

    fn normal_forms(&self, ring: &Ring, divisions: &[Division]) -> Answers<Vector> {
        let targets = || divisions.iter().map(|division| division.targets.clone()).collect();
        match (self.0, Buchberger.normal_forms(ring, divisions)) {
            (Flaw::NormalFormIsTheTarget, _) => Ok(targets()),
            (Flaw::WrongAtLargePrimes, _) if ring.field().prime() >> 32 != 0 => Ok(targets()),
            (Flaw::OverflowGivesZero, Err(_)) => Ok(vec![vec![Vector::zero(1)]]),
            (Flaw::BatchReversed, Ok(forms)) => Ok(forms.into_iter().rev().collect()),
            (_, forms) => forms,
        }
    }

    fn lifts(&self, ring: &Ring, divisions: &[Division]) -> Answers<Option<Vector>> {
        let mut lifts = Buchberger.lifts(ring, divisions)?;
        for (lifts, division) in lifts.iter_mut().zip(divisions) {
            for lift in lifts {
                match (self.0, lift) {
                    (Flaw::LiftIsDoubled, Some(lift)) => double(ring, lift),
                    (Flaw::LiftsEverything, lift @ None) => {
                        *lift = Some(Vector::zero(division.module.generators.len()));
                    }
                    _ => {}
                }
            }
        }
        Ok(lifts)
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        let mut all = Buchberger.syzygies(ring, modules)?;
        for syzygies in all.iter_mut().filter(|syzygies| syzygies.len() > 1) {
            match self.0 {
                Flaw::SyzygyMissing => syzygies.truncate(1),
                Flaw::SyzygyFalse => syzygies[0].0.fill(Polynomial::constant(1)),
                _ => {}
            }
        }
        Ok(all)
    }

    fn minimal_cofactors(&self, ring: &Ring, divisions: &[Division]) -> Answers<DividedTarget> {
        let mut all = Buchberger.minimal_cofactors(ring, divisions)?;
        for (answers, division) in all.iter_mut().zip(divisions) {
            let syzygies = Buchberger.syzygies(ring, std::slice::from_ref(&division.module))?;
            for DividedTarget { cofactors, .. } in answers {
                match (self.0, syzygies[0].first()) {
                    (Flaw::CofactorsDoubled, _) => double(ring, cofactors),
                    (Flaw::CofactorsNotMinimal, Some(syzygy)) => {
                        *cofactors = ring.add_vectors(cofactors, syzygy);
                    }
                    _ => {}
                }
            }
        }
        Ok(all)
    }
}

#[test]
fn each_flaw_is_named() {
    for (flaw, check, cause) in [
        (Flaw::BasisLacksItsLast, Check::GroebnerBases, "S-pair"),
        (Flaw::BasisDescends, Check::GroebnerBases, "not in ascending order"),
        (Flaw::BasisNotMonic, Check::GroebnerBases, "not monic"),
        (Flaw::BasisNotReduced, Check::GroebnerBases, "not reduced"),
        (Flaw::BasisOfEverything, Check::GroebnerBases, "has no lift"),
        (Flaw::WrongWithBlocks, Check::KnownBases, "blocks of [1, 2]"),
        (Flaw::NormalFormIsTheTarget, Check::NormalForms, "not the remainder"),
        (Flaw::LiftsEverything, Check::Lifts, "does not multiply back"),
        (Flaw::LiftIsDoubled, Check::Lifts, "does not multiply back"),
        (Flaw::SyzygyMissing, Check::Syzygies, "not complete"),
        (Flaw::SyzygyFalse, Check::Syzygies, "does not multiply to zero"),
        (Flaw::CofactorsNotMinimal, Check::MinimalCofactors, "not minimal"),
        (Flaw::CofactorsDoubled, Check::MinimalCofactors, "do not multiply back"),
        (Flaw::BatchReversed, Check::Batches, "in a batch"),
        (Flaw::OverflowGivesZero, Check::ExponentOverflow, "not reported"),
        (Flaw::WrongAtLargePrimes, Check::PrimeBound, "not the remainder"),
    ] {
        let fault = check.run(&Faulty(flaw)).expect_err(&format!("{flaw:?} passes {check:?}"));
        assert!(fault.to_string().contains(cause), "{flaw:?}: {fault}");
    }
}

#[test]
fn the_same_backend_passes_with_no_flaw() {
    assert_eq!(conformance::run(&Faulty(Flaw::None)), []);
}
