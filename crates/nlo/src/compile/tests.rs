//! The shipped real terms against outside values. No test of poles sees a finite term.

use itertools::Itertools;
use triskelia_field::Rational;

use super::Compiled;
use crate::Process;

/// The real term at ε = 0, summed over its labellings.
fn real(name: &str, [nc, nf]: [i32; 2], invariants: &[f64]) -> f64 {
    let process = Process::built_in(name).unwrap();
    let values =
        [("nc", nc), ("nf", nf)].map(|(name, n)| (name.into(), Rational::from_integer(n.into())));
    let term = Compiled::new(&process.real, &process.parameters(&values).unwrap(), 0, 0).unwrap();
    let mut outputs = Vec::new();
    term.run(&mut invariants.to_vec(), &mut outputs);
    outputs[0]
}

/// The squares of Ellis, Ross and Terrano, and of Ravindran, Smith and van Neerven.
#[test]
fn three_partons_have_their_closed_forms() {
    let invariants = [0.5, 0.3, 0.2];
    let summed = |square: fn(f64, f64, f64) -> f64| -> f64 {
        invariants.into_iter().permutations(3).map(|y| square(y[0], y[1], y[2])).sum()
    };
    let photon = 4.0 / 3.0 * summed(|a, b, c| b / c + c / b + 2.0 * a / (b * c));
    let gluons = summed(|a, b, c| 24.0 * (1.0 + a.powi(4) + b.powi(4) + c.powi(4)) / (a * b * c));
    let quarks = summed(|a, b, c| 4.0 * (b * b + c * c) / a);
    // Each square is halved, and divided by the (N² − 1)/4 of two identical gluons.
    let higgs = (gluons / 6.0 + 5.0 * quarks) / 4.0;
    for (name, known) in [("photon-2", photon), ("higgs-2", higgs)] {
        let found = real(name, [3, 5], &invariants);
        assert!((found / known - 1.0).abs() < 1e-13, "{name}: {found} against {known}");
    }
}

/// The value is that of MCFM 10.3, and of explicit gamma matrices.
#[test]
fn the_identical_quarks_of_a_higgs_boson_interfere_once() {
    let invariants = [
        0.529_097_160_319_625_7,
        0.068_180_030_889_303_94,
        0.043_106_602_744_095_21,
        0.089_428_665_899_574_67,
        0.208_459_218_186_898_03,
        0.061_728_321_960_502_444,
    ];
    // The part that is linear in n_f is x N + y/N.
    let linear =
        |nc| [1, -1].map(|nf| 0.5 * f64::from(nf) * real("higgs-3", [nc, nf], &invariants));
    let [two, four] = [2, 4].map(|nc| linear(nc).iter().sum::<f64>());
    let found = (2.0 * two - four) / 0.75;
    assert!((found + 599.820_381).abs() < 1e-6, "{found}");
}
