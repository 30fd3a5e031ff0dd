//! The mappings over several number types, for several choices of λ̂.

use std::sync::Arc;

use triskelia_antenna::{Lambda, LambdaError, Recoil, Sectors, Splitting, lambda_weights};
use triskelia_expression::{Builder, Invariant, Label};
use triskelia_field::{Rational, Scalar};
use triskelia_numbers::{Ball, Real};

fn fraction(above: i64, below: i64) -> Rational {
    Rational::new(above.into(), below.into())
}

/// `scale` · (sar − srb)/`below`, not checked.
fn asymmetry(scale: Rational, below: &[Invariant]) -> Lambda {
    let mut builder = Builder::new();
    let [sar, srb] = ["sar", "srb"].map(|name| builder.symbol(name, 0));
    let (minus, scale) = (builder.integer(-1, 0), builder.number(scale, 0));
    let negative = builder.product(&[minus, srb], 0);
    let above = builder.sum(&[sar, negative], 0);
    let terms: Vec<_> = below.iter().map(|term| builder.invariant(term, 0)).collect();
    let below = if terms.is_empty() { builder.integer(1, 0) } else { builder.sum(&terms, 0) };
    let inverse = builder.power(below, -1, 0);
    let root = builder.product(&[scale, above, inverse], 0);
    Lambda::Function(Arc::new(builder.finish(root)))
}

fn mass() -> [Invariant; 1] {
    [Invariant::square([Label::A, Label::B])]
}

#[test]
fn the_mappings_undo_each_other_at_any_precision() {
    let function = asymmetry(fraction(1, 3), &mass()).checked().unwrap();
    for lambda in [Lambda::Symmetric, Lambda::constant(-0.5).unwrap(), function] {
        for [ij, jk] in [[(1, 10), (3, 10)], [(1, 1 << 50), (7, 9)], [(1, 1 << 40), (1, 1 << 45)]] {
            let [ij, jk] = [ij, jk].map(|(above, below)| fraction(above, below));
            let exact = [ij.clone(), jk.clone(), fraction(1, 1) - ij - jk];
            let partons = exact.map(|s| Ball::from_rational(&s, 400));
            let forward = lambda.forward(&partons).unwrap();
            let inverse = lambda.inverse(&[forward.x, forward.y, partons[2].clone()]).unwrap();
            let pairs =
                inverse.partons().into_iter().zip(partons).chain([(inverse.tau, forward.tau)]);
            for (back, given) in pairs {
                let miss = (back - given.clone()) / given;
                assert!(miss.vanishes() && miss.log2_error() < -150.0, "{lambda}: {miss:?}");
            }
        }
    }
}

#[test]
fn lambda_1_is_the_mapping_of_catani_and_seymour() {
    // With y = s_ij/K², the spectator is k_b = k_k/(1 − y).
    let partons = [0.25, 0.125, 0.625];
    let [_, b] = Lambda::constant(1.0).unwrap().forward(&partons).unwrap().coefficients(&partons);
    assert_eq!(b.map(|part| part.nearest()), [0.0, 0.0, 4.0 / 3.0]);
}

#[test]
fn a_function_is_the_same_however_it_is_spelled() {
    let sum = [[Label::A, Label::J], [Label::J, Label::B]].map(Invariant::square);
    assert!(asymmetry(fraction(1, 1), &sum).is_same_function(&Lambda::Symmetric));
    assert!(!asymmetry(fraction(1, 1), &mass()).is_same_function(&Lambda::Symmetric));
    let value = asymmetry(fraction(1, 3), &mass())
        .value(&[5, 2, 4].map(|n| fraction(n, 1)), &fraction(11, 1));
    assert_eq!(value, Some(fraction(1, 11)));
    let weights = lambda_weights(&Invariant::dot(Label::I, Label::K));
    assert_eq!(weights, Some([-1, -1, 1].map(|n| fraction(n, 1).half())));
}

#[test]
fn each_rule_refuses_what_breaks_it() {
    let unscaled = asymmetry(fraction(1, 1), &[]);
    assert_eq!(unscaled.checked().unwrap_err(), LambdaError::Dimensionful);
    assert!(unscaled.checked_at_unit_mass().is_ok());
    let large = asymmetry(fraction(3, 2), &mass());
    assert!(
        large.check_form().is_ok() && matches!(large.checked(), Err(LambdaError::OutOfRange(_)))
    );
    assert!(
        asymmetry(fraction(1, 1), &[Invariant::square([Label::I, Label::J])]).check_form().is_err()
    );
}

#[test]
fn the_collinear_mapping_is_undone_and_has_its_jacobian() {
    for (sigma, v) in [(0.4_f64, 0.3), (0.9, 0.85), (1e-6, 0.5), (0.5, 1e-4)] {
        let split = Splitting::new(sigma, v, Recoil::COLLINEAR);
        let [y, x] = split.roots[1].map(|root| root * root);
        let inverse = Lambda::Collinear.inverse(&[x, y, 1.0 - sigma]).unwrap();
        assert!((inverse.lambda - (1.0 - 2.0 * v)).abs() < 1e-14);
        assert!((inverse.partons()[0] / (sigma * v) - 1.0).abs() < 1e-11);
        // In four dimensions the Jacobian is ∂s_ij/∂x at a fixed σ.
        let x_at = |v: f64| Splitting::new(sigma, v, Recoil::COLLINEAR).roots[1][1].powi(2);
        let expected = sigma * 2e-6 / (x_at(v + 1e-6) - x_at(v - 1e-6));
        let jacobian = inverse.tau.powi(3) * (1.0 - sigma) * inverse.bracket;
        assert!((jacobian / expected - 1.0).abs() < 1e-7, "{jacobian} for {expected}");
    }
    assert!(Lambda::Collinear.check_form().is_err());
}

#[test]
fn the_sectors_add_up_to_one_with_and_without_beams() {
    let s: Vec<Vec<f64>> =
        (0..5).map(|p| (0..5).map(|q| 2.0 + f64::from(p * q + p + q).sin()).collect()).collect();
    for (sectors, beams) in itertools::iproduct!([Sectors::Smooth(3), Sectors::Sharp], 0..3) {
        let triples = itertools::iproduct!(0..5, beams..5, 0..5);
        let triples = triples.filter(|&(i, j, k)| i < k && i != j && j != k);
        let total: f64 = triples.map(|triple| sectors.weight(&s, beams, triple.into())).sum();
        assert!((total - 1.0).abs() < 1e-14, "{sectors:?} with {beams} beams: {total}");
    }
}

#[test]
fn a_splitting_conserves_momentum_and_keeps_the_digits_of_a_soft_recoil() {
    let lambdas = [Lambda::Symmetric, Lambda::Collinear, Lambda::constant(0.5).unwrap()];
    for (lambda, sigma, v) in itertools::iproduct!(&lambdas, [0.9, 0.3, 1e-12], [0.4, 1e-3]) {
        let split = Splitting::new(sigma, v, Recoil { lambda, mirrored: false });
        // The momenta by the coefficients of the forward mapping, with many more digits.
        let [sigma, v, one] = [sigma, v, 1.0].map(|number| Ball::zero(256).lift(number));
        let near = sigma.clone() * v;
        let s @ [ij, jk, ik] = &[near.clone(), sigma.clone() - near, one - sigma];
        let squares = lambda.forward(s).unwrap().coefficients(s).map(|[i, j, k]| {
            [[&j, ij, &k, ik], [&i, ij, &k, jk], [&i, ik, &j, jk]]
                .map(|[a, b, c, d]| (a.clone() * b.clone() + c.clone() * d.clone()).nearest())
        });
        for (parton, [alpha, beta]) in split.roots.into_iter().enumerate() {
            assert!((beta * beta / squares[0][parton] - 1.0).abs() < 1e-12, "{split:?}");
            assert!((alpha * alpha / squares[1][parton] - 1.0).abs() < 1e-12, "{split:?}");
        }
        let across = split.linear(0.0, 0.0, 1.0);
        assert!(across.iter().sum::<f64>().abs() < 1e-15 * across[1], "{split:?}");

        let mirror = Splitting::new(0.5, 0.75, Recoil { lambda, mirrored: true }).roots;
        let plain = Splitting::new(0.5, 0.25, Recoil { lambda, mirrored: false }).roots;
        let mut pairs = mirror.as_flattened().iter().zip(plain.as_flattened().iter().rev());
        assert!(pairs.all(|(one, other)| (one - other).abs() < 1e-15));
    }
}
