//! The strong coupling, and a running mass.

use std::f64::consts::{PI, TAU};

use triskelia_densities::{Beta, Running};

use super::*;

#[test]
fn couplings_are_those_of_lhapdf() {
    for (header, rows) in lhapdf().couplings {
        let set = with_header(&header).unwrap();
        // LHAPDF interpolates its solution coarsely, and its b₃ has five digits.
        let tolerance = if header.contains("ode") {
            2e-4
        } else if header.is_empty() {
            1e-12
        } else {
            1e-5
        };
        for [q, expected] in rows {
            assert_close(set.alpha_s(q), expected, tolerance, (&header, q));
            assert_eq!(set.alpha_s_at(&set.scale(q)), set.alpha_s(q));
        }
    }
}

#[test]
fn a_member_may_have_its_own_coupling() {
    let varied = format!("AlphaS_Qs: [1, 1000]\nAlphaS_Vals: [0.25, 0.25]\n{CENTRAL}");
    let set = Set::from_texts("toy", INFO, &[CENTRAL, CENTRAL, CENTRAL, CENTRAL, &varied]).unwrap();
    let scale = set.scale(91.1876);
    assert!(!set.has_one_coupling());
    assert_close(set.member_alpha_s(3, &scale), 0.11764, 1e-4, ());
    assert_close(set.member_alpha_s(4, &scale), 0.25, 1e-15, ());
}

/// ln μ² up to a constant, from the integral of the two-loop equation.
fn logarithm(alpha_s: f64) -> f64 {
    let (b0, b1) = (23.0 / (12.0 * PI), 29.0 / (12.0 * PI * PI));
    1.0 / (b0 * alpha_s) - b1 / (b0 * b0) * (b0 / alpha_s + b1).ln()
}

#[test]
fn the_running_solves_its_equation() {
    let running = Running::new(0.118, Running::MZ);
    let solved = with_header(
        "AlphaS_Type: ode\nAlphaS_OrderQCD: 2\nAlphaS_MZ: 0.118\nFlavorScheme: fixed\n",
    );
    let solved = solved.unwrap();
    for alpha_s in (0..=70).map(|n| 0.045 + 0.005 * f64::from(n)) {
        let logarithm = logarithm(alpha_s) - logarithm(0.118);
        let scale = Running::MZ * (0.5 * logarithm).exp();
        assert_close(running.alpha_s(scale).unwrap(), alpha_s, 1e-8, scale);
        assert_close(
            TAU * Beta::new(3.0, 5.0).run(0.118 / TAU, logarithm).unwrap(),
            alpha_s,
            1e-8,
            scale,
        );
        assert_close(solved.alpha_s(scale), alpha_s, 1e-5, scale);
    }
    assert_eq!((running.alpha_s(0.3), running.alpha_s(f64::NAN)), (None, None));
    assert_eq!(solved.alpha_s(0.2), f64::INFINITY);
}

#[test]
fn a_mass_runs_by_its_anomalous_dimension() {
    let (running, steps) = (Running::new(0.118, Running::MZ), 2000);
    let step = 2.0 * (125.0_f64 / 4.18).ln() / f64::from(steps);
    let at = |n: f64| running.alpha_s(4.18 * (0.5 * step * n).exp()).unwrap();
    let gamma = |a: f64| a + (202.0 / 3.0 - 20.0 * 5.0 / 9.0) / 16.0 * a * a;
    let integral: f64 = (0..steps).map(|n| step * gamma(at(f64::from(n) + 0.5) / PI)).sum();
    assert_close(Running::mass_ratio(at(0.0), at(steps.into())), (-integral).exp(), 1e-7, ());
}
