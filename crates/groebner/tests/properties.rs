//! The native backend on seeded random ideals and modules, against its definitions and against the
//! textbook backend.

use itertools::iproduct;
use triskelia_algebra::{Polynomial, Ring, Term, Vector};
use triskelia_backend::{
    BackendError, Division, Module, ReductionBackend, conformance_tests,
    minimal_cofactors_by_syzygies,
};
use triskelia_buchberger::Buchberger;
use triskelia_field::{PrimeField, Random};
use triskelia_groebner::Native;

conformance_tests!(Native::new());

/// Tiny primes make accidental cancellation common. The others sit at the edges of the kernels.
const PRIMES: [u64; 6] = [3, 7, 268_435_399, (1 << 31) - 1, (1 << 31) + 11, (1 << 63) - 25];
const BLOCKS: [&[usize]; 7] = [&[1], &[2], &[3], &[1, 1], &[1, 2], &[2, 1], &[2, 2]];

fn ring(prime: u64, blocks: &[usize]) -> Ring {
    Ring::new(PrimeField::new(prime).unwrap(), blocks).unwrap()
}

fn random_polynomial(ring: &Ring, random: &mut Random, terms: u64, degree: u64) -> Polynomial {
    let term = |_| {
        let mut exponents = vec![0; ring.variables()];
        for _ in 0..random.below(degree + 1) {
            exponents[random.below(ring.variables() as u64) as usize] += 1;
        }
        let coefficient = random.residue(ring.field()).value();
        Term { monomial: ring.monomial(&exponents).unwrap(), coefficient }
    };
    ring.polynomial((0..terms).map(term))
}

/// Two targets, one of them in the module, and at most one constraint.
fn random_division(ring: &Ring, rank: usize, random: &mut Random) -> Division {
    let (count, constraints) = (rank as u64 + random.below(3), random.below(2) as usize);
    let mut vector = |rank: usize, most_terms: u64, degree: u64| {
        let component = |_| {
            let terms = random.below(most_terms + 1);
            random_polynomial(ring, random, terms, degree)
        };
        Vector((0..rank).map(component).collect())
    };
    let (terms, degree) = if rank == 1 { (4, 3) } else { (2, 2) };
    let mut generators: Vec<Vector> = (0..count).map(|_| vector(rank, terms, degree)).collect();
    let member = ring.combination(rank, &vector(generators.len(), 2, 1).0, &generators).unwrap();
    let constraints = generators.split_off(generators.len() - constraints);
    let targets = vec![member, vector(rank, 3, 3)];
    Division::new(Module::new(rank, generators), targets).modulo(constraints)
}

fn for_each_case(check: impl Fn(&Ring, &[Division; 1])) {
    for ((prime, blocks, rank, _), seed) in iproduct!(PRIMES, BLOCKS, 1..=3, 0..40).zip(0..) {
        let ring = ring(prime, blocks);
        // The harness shows this only after a failure.
        println!("seed {seed}: prime {prime}, blocks {blocks:?}, rank {rank}");
        check(&ring, &[random_division(&ring, rank, &mut Random::new(seed))]);
    }
}

fn basis(backend: &dyn ReductionBackend, ring: &Ring, module: &Module) -> Vec<Vector> {
    backend.groebner_bases(ring, std::slice::from_ref(module)).unwrap().remove(0)
}

fn multiple(ring: &Ring, factor: Polynomial, vector: &Vector) -> Vector {
    ring.combination(vector.rank(), &[factor], std::slice::from_ref(vector)).unwrap()
}

/// Schoolbook division by monic vectors.
fn divides_out(ring: &Ring, mut vector: Vector, basis: &[Vector]) -> bool {
    while let Some((term, position)) = vector.leading() {
        let step = basis.iter().find_map(|element| {
            let (lead, _) = element.leading().filter(|&(_, at)| at == position)?;
            let quotient = ring.quotient(term.monomial, lead.monomial)?;
            Some(multiple(ring, Polynomial::term(term.coefficient, quotient), element))
        });
        let Some(step) = step else { return false };
        vector = ring.sub_vectors(&vector, &step);
    }
    true
}

#[test]
fn generators_and_s_pairs_reduce_to_zero() {
    for_each_case(|ring, [division]| {
        let basis = basis(&Native::new(), ring, &division.module);
        for generator in &division.module.generators {
            assert!(divides_out(ring, generator.clone(), &basis));
        }
        for (first, second) in iproduct!(&basis, &basis) {
            let ((a, here), (b, there)) = (first.leading().unwrap(), second.leading().unwrap());
            if here == there && a.monomial < b.monomial {
                let lcm = ring.lcm(a.monomial, b.monomial).unwrap();
                let up = |lead: Term| Polynomial::term(1, lcm.exact_quotient(lead.monomial));
                let halves = (multiple(ring, up(a), first), multiple(ring, up(b), second));
                assert!(divides_out(ring, ring.sub_vectors(&halves.0, &halves.1), &basis));
            }
        }
    });
}

#[test]
fn bases_and_normal_forms_are_those_of_buchberger() {
    for_each_case(|ring, division| {
        let (native, module) = (Native::new(), &division[0].module);
        assert_eq!(basis(&native, ring, module), basis(&Buchberger, ring, module));
        assert_eq!(native.normal_forms(ring, division), Buchberger.normal_forms(ring, division));
    });
}

#[test]
fn lifts_and_syzygies_multiply_back() {
    for_each_case(|ring, division| {
        let (native, Division { module, targets, .. }) = (Native::new(), &division[0]);
        let image = |cofactors: &Vector| {
            ring.combination(module.rank, &cofactors.0, &module.generators).unwrap()
        };
        let lifts = native.lifts(ring, division).unwrap().remove(0);
        let remainders = native.normal_forms(ring, division).unwrap().remove(0);
        for (index, target) in targets.iter().enumerate() {
            let expected = remainders[index].is_zero().then(|| target.clone());
            assert_eq!(lifts[index].as_ref().map(image), expected);
        }
        let syzygies = native.syzygies(ring, std::slice::from_ref(module)).unwrap().remove(0);
        assert!(syzygies.iter().all(|syzygy| image(syzygy).is_zero()));
    });
}

#[test]
fn minimal_cofactors_are_those_of_the_recipe() {
    for_each_case(|ring, division| {
        let by_recipe = minimal_cofactors_by_syzygies(&Native::new(), ring, division).unwrap();
        assert_eq!(Native::new().minimal_cofactors(ring, division).unwrap(), by_recipe);
    });
}

/// Large enough for several batches of rows and several panels of columns in one matrix.
#[test]
fn generic_quadrics_have_as_many_solutions_as_bezout_says() {
    for (prime, blocks) in iproduct!(&PRIMES[3..5], [&[8][..], &[5, 3]]) {
        let (ring, mut random) = (ring(*prime, blocks), Random::new(*prime));
        let quadrics = (0..8).map(|_| random_polynomial(&ring, &mut random, 600, 2));
        let basis = basis(&Native::new(), &ring, &Module::ideal(quadrics));
        let leads: Vec<_> = basis.iter().map(|each| each.leading().unwrap().0.monomial).collect();
        let mut standard = std::collections::BTreeSet::new();
        let mut pending = vec![triskelia_algebra::Monomial::ONE];
        while let Some(next) = pending.pop() {
            if !leads.iter().any(|&lead| ring.divides(lead, next)) && standard.insert(next) {
                pending.extend((0..8).map(|at| ring.product(next, ring.variable(at)).unwrap()));
            }
        }
        assert_eq!(standard.len(), 256, "prime {prime}, blocks {blocks:?}");
    }
}

#[test]
fn only_a_degree_that_is_needed_overflows() {
    let solve = |ring: &Ring, binomials: [[[u32; 2]; 2]; 2]| {
        let term = |exponents: [u32; 2]| Polynomial::term(1, ring.monomial(&exponents).unwrap());
        let generators = binomials.map(|[first, second]| ring.sub(&term(first), &term(second)));
        let ideal = Module::ideal(generators);
        let answer = Native::new().groebner_bases(ring, std::slice::from_ref(&ideal));
        (answer, ideal.generators)
    };
    // Coprime leading terms need no S-pair, however large it would be.
    let (graded, blocks) = (ring(7, &[2]), ring(7, &[1, 1]));
    let (answer, generators) = solve(&graded, [[[0, 30_000], [0, 0]], [[30_000, 0], [0, 1]]]);
    assert_eq!(answer, Ok(vec![generators]));
    // Each block holds its degree, although degrevlex could not hold the total.
    let (answer, generators) =
        solve(&blocks, [[[0, 30_000], [0, 0]], [[30_000, 0], [9_000, 29_000]]]);
    assert_eq!(answer, Ok(vec![generators]));
    // x = y^20000 makes x² = y^40000.
    let (answer, _) = solve(&blocks, [[[1, 0], [0, 20_000]], [[2, 0], [0, 0]]]);
    assert_eq!(answer, Err(BackendError::Overflow(blocks.overflow())));
}

#[test]
fn a_backend_that_remembers_gives_the_same_answers() {
    for_each_case(|ring, [division]| {
        let (native, remembering) = (Native::new(), Native::new().remembering().unwrap());
        // A member comes first, for which the basis is left incomplete.
        for target in division.targets.iter().chain(&division.targets) {
            let mut single = [division.clone()];
            single[0].targets = vec![target.clone()];
            let expected = native.minimal_cofactors(ring, &single).unwrap();
            assert_eq!(remembering.minimal_cofactors(ring, &single).unwrap(), expected);
        }
        let modules = [division.module.clone()];
        let expected = native.groebner_bases(ring, &modules).unwrap();
        assert_eq!(remembering.groebner_bases(ring, &modules).unwrap(), expected);
    });
}
