//! Points and the inverse mapping over exact fields.

use triskelia_field::{PrimeField, Random, Rational, Residue, Scalar};
use triskelia_kinematics::{BasisVector, Momentum, Point, PointError, Weights, gram_determinant};

fn field() -> PrimeField {
    PrimeField::new(275_604_541).unwrap()
}

fn rational(numbers: [i64; 4]) -> Momentum<Rational> {
    Momentum(numbers.map(|n| Rational::from_integer(n.into())))
}

fn point(a: [i64; 4], b: [i64; 4], legs: &[[i64; 4]]) -> Result<Point<Rational>, PointError> {
    Point::new(Some([rational(a), rational(b)]), legs.iter().copied().map(rational).collect())
}

#[test]
fn random_points_have_the_masses_asked_for_and_a_basis() {
    let mut random = Random::new(1);
    for field in [7, 101, 275_604_541].map(|prime| PrimeField::new(prime).unwrap()) {
        for pattern in 3..128_u32 {
            let massive: Vec<_> = (0..pattern.ilog2()).map(|n| pattern >> n & 1 == 1).collect();
            let masses = |point: &Point<Residue>| -> Vec<bool> {
                point.legs().iter().map(|leg| !leg.square().vanishes()).collect()
            };
            let point = Point::random(field, &massive, &mut random).unwrap();
            assert_eq!(masses(&point), massive);
            let ([a, b], [q1, q2]) = (point.protojets().unwrap(), point.basis().unwrap());
            assert!(!gram_determinant([a, b, q1, q2], [a, b, q1, q2]).vanishes());
            if massive.len() >= 4 {
                let point = Point::random_legs(field, &massive, &mut random).unwrap();
                assert_eq!(masses(&point), massive);
            }
        }
    }
    let refusal = Point::random(field(), &[false], &mut random);
    assert!(matches!(refusal, Err(PointError::ImpossibleMasses(_))));
}

#[test]
fn degenerate_points_are_refused_by_cause() {
    let (a, b) = ([1, 0, 0, 1], [1, 0, 0, -1]);
    assert_eq!(point(a, [2, 0, 0, -1], &[[-3, 0, 0, 0]]), Err(PointError::OffShell('b')));
    assert_eq!(point(a, b, &[[-2, 0, 1, 0]]), Err(PointError::NotConserved("py")));
    assert_eq!(point(a, a, &[[-2, 0, 0, -2]]), Err(PointError::VanishingAntennaMass));
    let planar = [[1, 1, 0, 0], [2, -1, 0, 1], [-5, 0, 0, -1]];
    assert_eq!(point(a, b, &planar), Err(PointError::VanishingGram { legs: 3 }));
}

#[test]
fn the_basis_skips_dependent_legs_and_survives_reduction() {
    let legs = [[3, 0, 0, 1], [1, 7, 0, 0], [2, 0, 1, 0], [-8, -7, -1, -1]];
    let point = point([1, 0, 0, 1], [1, 0, 0, -1], &legs).unwrap();
    let origins = Some([BasisVector::Leg(2), BasisVector::Leg(3)]);
    assert_eq!(point.basis_origins(), origins);
    assert_eq!(point.modulo(field()).unwrap().basis_origins(), origins);
    // 7 divides the Gram determinant, and 3 the squared mass of leg 3.
    for unlucky in [3, 7] {
        assert_eq!(point.modulo(PrimeField::new(unlucky).unwrap()), None);
    }
}

#[test]
fn the_gram_determinant_of_the_unit_vectors_is_minus_sixteen() {
    let [t, x, y, z] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]].map(rational);
    let sixteen = Rational::from_integer(16.into());
    assert_eq!(gram_determinant([&t, &x, &y, &z], [&t, &x, &y, &z]), -sixteen.clone());
    assert_eq!(gram_determinant([&t, &x, &y, &z], [&x, &t, &y, &z]), sixteen);
}

#[test]
fn the_inverse_mapping_gives_massless_partons_for_any_lambda() {
    let mut random = Random::new(2);
    let mut checked = 0;
    while checked < 20 {
        let point = Point::random(field(), &[false; 3], &mut random).unwrap();
        let ([a, b], r) = (point.protojets().unwrap(), &point.legs()[0]);
        let scale = a.dot(b).inverse().unwrap();
        let (x, y) = (a.dot(r) * scale, b.dot(r) * scale);
        let weights = Weights::new(x, y, random.residue(field()));
        let Some(root) = weights.inverse_tau_squared.sqrt() else { continue };
        let [i, j, k] = weights.mapping(&root.inverse().unwrap()).apply([a, r, b]);
        assert!(i.square().vanishes() && k.square().vanishes());
        assert_eq!((j, i + j + k), (*r, a + b));
        assert_eq!(i.dot(&k) * scale, weights.zero);
        checked += 1;
    }
}

#[test]
fn a_point_keeps_its_basis_in_another_number_type() {
    let legs = [[3, 0, 0, 1], [1, 7, 0, 0], [2, 0, 1, 0], [-8, -7, -1, -1]];
    let origins = [BasisVector::Leg(3), BasisVector::Reference([0, 1, 2, 3])];
    let exact = point([1, 0, 0, 1], [1, 0, 0, -1], &legs).unwrap();
    for bad in [[1, 2], [2, 5], [0, 2]] {
        assert!(exact.clone().with_basis(bad.map(BasisVector::Leg)).is_err());
    }
    let float = exact.with_basis(origins).unwrap().try_map(|part| 0.0.rational(part)).unwrap();
    assert_eq!(float.basis().unwrap().map(|q| q.0), [[2.0, 0.0, 1.0, 0.0], [0.0, 1.0, 2.0, 3.0]]);
    let protojets = float.protojets().unwrap().map(|p| *p);
    assert_eq!(Point::trusted(Some((protojets, origins)), float.legs().to_vec()), float);
}
