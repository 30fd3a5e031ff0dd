//! Known answers, and the edges of the contract: batches, threads, primes and degrees.

use std::slice::from_ref;

use itertools::Itertools;
use triskelia_algebra::{Ring, Vector};
use triskelia_field::PrimeField;

use super::answers::{self, Subject, only};
use super::{Fault, cases, ensure, text};
use crate::{BackendError, DividedTarget, Division, Module, ReductionBackend};

/// Blocks, generators, and their reduced basis from Singular 4.3.1 over Q.
const KNOWN: &[(&[usize], &str, &str)] = &[
    (&[3], "a^2-b; a^3-c", "b^2-a*c; a*b-c; a^2-b"),
    (&[1, 2], "a^2-b; a^3-c", "b^3-c^2; a*c-b^2; a*b-c; a^2-b"),
    (&[1, 1, 1], "a-c^2; a*b-1; b^2-c", "c^5-1; b-c^3; a-c^2"),
    (
        &[4],
        "a+b+c+d; a*b+b*c+c*d+d*a; a*b*c+b*c*d+c*d*a+d*a*b; a*b*c*d-1",
        "a+b+c+d; b^2+2*b*d+d^2; b*c^2+c^2*d-b*d^2-d^3; b*c*d^2+c^2*d^2-b*d^3+c*d^3-d^4-1;
         b*d^4+d^5-b-d; c^3*d^2+c^2*d^3-c-d; c^2*d^4+b*c-b*d+c*d-2*d^2",
    ),
    (&[2], "a, b; b, a", "b, a; a, b"),
    (&[2], "a, a; b, 1", "b, 1; a, a; 0, a*b-a"),
];

/// Blocks, generators, a target, and its normal form, which is `None` if the ring cannot hold it.
/// Each generator is a substitution, so the answers can be read off.
const HIGH_DEGREES: &[(&[usize], &str, &str, Option<&str>)] = &[
    (&[1, 1], "a-b^300", "a^100", Some("b^30000")),
    (&[1, 1], "a-b^32767", "a", Some("b^32767")),
    (&[1, 1], "a-b^16384", "a^2", None),
    (&[1, 1], "a-b^32767", "a^3", None),
    (&[1, 1], "a-b^16384", "a^4", None),
    (&[1, 1, 1], "a-b^256; b-c^256", "a", None),
    (&[1, 2], "a-b^10000*c^10000", "a^2", None),
    // With several exponents to a word, one that wraps around at 2^16 gives a plausible answer.
    (&[1, 7], "a-h^16384", "a^4", None),
    (&[1, 1, 6], "a-b^256; b-c^257", "a", None),
    (&[1, 7], "a-b^10000*c^10000*h^12767", "a", Some("b^10000*c^10000*h^12767")),
    (&[1, 31], "a-F^3", "a^2*b", Some("b*F^6")),
    (&[1, 31], "a-F^4", "a^2", None),
];

fn largest_field(backend: &dyn ReductionBackend) -> Result<PrimeField, Fault> {
    cases::fields(backend.prime_bound()).map(|fields| fields[fields.len() - 1])
}

fn module(ring: &Ring, generators: &str) -> Module {
    let generators = text::vectors(ring, generators);
    Module::new(generators[0].rank(), generators)
}

pub(super) fn known_bases(backend: &dyn ReductionBackend) -> Result<(), Fault> {
    for (field, known) in cases::fields(backend.prime_bound())?.into_iter().cartesian_product(KNOWN)
    {
        let &(blocks, generators, expected) = known;
        let ring = cases::ring(field, blocks);
        let (module, expected) = (module(&ring, generators), text::vectors(&ring, expected));
        let found = only(backend.groebner_bases(&ring, from_ref(&module))?)?;
        if found != expected {
            let [found, expected] = [found, expected].map(|basis| text::show(&ring, &basis));
            let fault = Fault(format!("the basis is {found}, not {expected}"));
            return Err(text::locate(fault, &ring, &Division::new(module, Vec::new())));
        }
    }
    Ok(())
}

/// What the answers to a problem must share, however it is asked. Lifts and syzygies may vary.
#[derive(PartialEq)]
struct Outcome {
    basis: Vec<Vector>,
    normal_forms: Vec<Vector>,
    lift_products: Vec<Option<Vector>>,
    syzygy_basis: Vec<Vector>,
    decomposed: Vec<DividedTarget>,
}

fn outcomes(subject: &Subject, divisions: &[Division]) -> Result<Vec<Outcome>, Fault> {
    let Subject { backend, ring } = *subject;
    let modules = divisions.iter().map(|division| division.module.clone()).collect_vec();
    let bases = backend.groebner_bases(ring, &modules)?;
    let forms = backend.normal_forms(ring, divisions)?;
    let lifts = backend.lifts(ring, divisions)?;
    let syzygies = backend.syzygies(ring, &modules)?;
    let decomposed = backend.minimal_cofactors(ring, divisions)?;
    let counts = [bases.len(), forms.len(), lifts.len(), syzygies.len(), decomposed.len()];
    ensure(counts == [divisions.len(); 5], "there is not one answer for each problem")?;
    let answers = itertools::izip!(&modules, bases, forms, lifts, syzygies, decomposed);
    let outcomes = answers.map(|(module, basis, normal_forms, lifts, syzygies, decomposed)| {
        let product = |lift: Vector| ring.combination(module.rank, &lift.0, &module.generators);
        let lift_products = lifts.into_iter().map(|lift| lift.map(product).transpose());
        let rank = module.generators.len();
        ensure(syzygies.iter().all(|syzygy| syzygy.rank() == rank), "a syzygy has the wrong rank")?;
        let syzygy_basis = match rank {
            0 => Vec::new(),
            _ => only(backend.groebner_bases(ring, &[Module::new(rank, syzygies)])?)?,
        };
        let lift_products = lift_products.try_collect()?;
        Ok(Outcome { basis, normal_forms, lift_products, syzygy_basis, decomposed })
    });
    outcomes.collect()
}

/// Problems of several ranks in one ring, one of them with no targets.
fn batch(field: PrimeField) -> (Ring, Vec<Division>) {
    let ring = cases::ring(field, &[2]);
    let cases = cases::all(field).into_iter().filter(|case| case.0 == ring);
    let mut divisions = cases.map(|(_, division)| division).collect_vec();
    divisions.insert(1, Division::new(module(&ring, "a; b"), Vec::new()));
    (ring, divisions)
}

pub(super) fn batches(backend: &dyn ReductionBackend) -> Result<(), Fault> {
    let (ring, divisions) = batch(largest_field(backend)?);
    let subject = Subject { backend, ring: &ring };
    outcomes(&subject, &[])?;
    for (division, together) in divisions.iter().zip(outcomes(&subject, &divisions)?) {
        let alone = only(outcomes(&subject, from_ref(division))?)?;
        ensure(alone == together, "a problem has another answer in a batch than alone")
            .map_err(|fault| text::locate(fault, &ring, division))?;
    }
    Ok(())
}

pub(super) fn threads(backend: &dyn ReductionBackend) -> Result<(), Fault> {
    let batches = cases::fields(backend.prime_bound())?.into_iter().map(batch).collect_vec();
    let solve =
        |(ring, divisions): &(Ring, Vec<_>)| outcomes(&Subject { backend, ring }, divisions);
    let expected: Vec<_> = batches.iter().map(solve).try_collect()?;
    let found = std::thread::scope(|scope| {
        let threads = batches.iter().map(|batch| scope.spawn(move || solve(batch))).collect_vec();
        threads.into_iter().map(|thread| thread.join()).collect_vec()
    });
    for (found, expected) in found.into_iter().zip(expected) {
        let found = found.map_err(|_| Fault("the backend panicked on a thread".to_owned()))??;
        ensure(found == expected, "an answer changes when threads call at once")?;
    }
    Ok(())
}

pub(super) fn prime_bound(backend: &dyn ReductionBackend) -> Result<(), Fault> {
    let bound = backend.prime_bound();
    let next = (bound..1 << 63).find_map(|number| PrimeField::new(number).ok());
    let fields = next.into_iter().chain(PrimeField::descending_from(1 << 63).next());
    for (ring, divisions) in fields.map(batch) {
        let answer = backend.normal_forms(&ring, &divisions);
        if matches!(answer, Err(BackendError::UnsupportedPrime { .. })) {
            ensure(ring.field().prime() >= bound, "a prime below the bound is refused")?;
            continue;
        }
        for division in &divisions {
            answers::normal_forms(&Subject { backend, ring: &ring }, division)
                .map_err(|fault| text::locate(fault, &ring, division))?;
        }
    }
    Ok(())
}

pub(super) fn exponent_overflow(backend: &dyn ReductionBackend) -> Result<(), Fault> {
    let field = largest_field(backend)?;
    for &(blocks, generators, target, expected) in HIGH_DEGREES {
        let ring = cases::ring(field, blocks);
        let division = Division::new(module(&ring, generators), text::vectors(&ring, target));
        let expected = expected.map(|text| vec![text::vectors(&ring, text)]);
        let found = backend.normal_forms(&ring, from_ref(&division));
        let located = |fault| text::locate(fault, &ring, &division);
        match expected {
            Some(expected) => found.map_err(Fault::from).and_then(|found| {
                ensure(found == expected, "a normal form of high degree is wrong")
            }),
            None => overflows(found).and_then(|()| {
                // With the target as a generator, its normal form belongs to the basis.
                let module = module(&ring, &format!("{generators}; {target}"));
                overflows(backend.groebner_bases(&ring, &[module]))?;
                overflows(backend.minimal_cofactors(&ring, from_ref(&division)))
            }),
        }
        .map_err(located)?;
    }
    for variables in 2..=8 {
        high_powers_stay_apart(backend, &cases::ring(field, &[1, variables - 1]))?;
    }
    // The errors must leave the backend fit for work.
    known_bases(backend)
}

/// A high power of one variable must not spill into another, however exponents are packed.
fn high_powers_stay_apart(backend: &dyn ReductionBackend, ring: &Ring) -> Result<(), Fault> {
    for name in ('b'..).take(ring.variables() - 1) {
        let module = module(ring, &format!("a-{name}^5000"));
        let division = Division::new(module, text::vectors(ring, "a^3"));
        answers::minimal_cofactors(&Subject { backend, ring }, &division)
            .map_err(|fault| text::locate(fault, ring, &division))?;
    }
    Ok(())
}

fn overflows<T>(answer: Result<T, BackendError>) -> Result<(), Fault> {
    match answer {
        Err(BackendError::Overflow(_)) => Ok(()),
        Err(error) => Err(Fault(format!("an exponent overflow is reported as: {error}"))),
        Ok(_) => Err(Fault("an exponent overflow is not reported".to_owned())),
    }
}
