//! Values from MadGraph, OpenLoops, MCFM and the literature.

use std::f64::consts::PI;

use serde_json::{Value, from_value};
use triskelia_loops::{Native, OneLoop};
use triskelia_model::Parameters;

use crate::{channel, native};

#[test]
fn every_loop_of_the_reference_file_is_reproduced() {
    let file: Value =
        serde_json::from_str(include_str!("../../../../fixtures/amplitudes.json")).unwrap();
    let (alpha_s, mu) = (file["alpha_s"].as_f64().unwrap(), file["mu"].as_f64().unwrap());
    let mut compared = 0;
    for entry in file["amplitudes"].as_array().unwrap() {
        let name = entry["process"].as_str().unwrap();
        let points = entry["points"].as_array().unwrap();
        if points[0]["one_loop"].is_null() {
            continue;
        }
        let (channel, loops) = (channel(name), native(name, 9.0));
        let factor =
            channel.symmetry_factor() * (4.0 * PI * alpha_s).powi(channel.alpha_s_power() as i32);
        for point in points {
            let momenta: Vec<[f64; 4]> = from_value(point["momenta"].clone()).unwrap();
            let value = loops.evaluate(0, &momenta, mu).unwrap();
            let born = value.born * factor / point["born"].as_f64().unwrap();
            let expected: [f64; 3] = from_value(point["one_loop"].clone()).unwrap();
            let ratios = [0, 1, 2]
                .map(|at| value.one_loop[at] * factor * alpha_s / (2.0 * PI) / expected[at]);
            assert!((born - 1.0).abs() < 1e-12, "{name}: {born}");
            assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-9), "{name}: {ratios:?}");
            compared += 1;
        }
    }
    assert_eq!(compared, 22);
}

/// These are five partons, and the continuation of the closed forms of φG².
#[test]
fn the_values_of_openloops_are_reproduced() {
    let file: Value =
        serde_json::from_str(include_str!("../../../../fixtures/openloops.json")).unwrap();
    let (mu, mut compared) = (file["mu"].as_f64().unwrap(), 0);
    for group in file["groups"].as_array().unwrap() {
        let set = ["mz", "mw", "gf"].map(|name| (name, group["set"][name].as_f64().unwrap()));
        let (parameters, tolerance) =
            (Parameters::with(&set).unwrap(), group["tolerance"].as_f64().unwrap());
        for point in group["points"].as_array().unwrap() {
            let name = point["process"].as_str().unwrap();
            let loops = Native::default().prepare(&[channel(name)], &parameters).unwrap();
            let momenta: Vec<[f64; 4]> = from_value(point["momenta"].clone()).unwrap();
            let value = loops.evaluate(0, &momenta, mu).unwrap();
            assert!((value.born / point["born"].as_f64().unwrap() - 1.0).abs() < 1e-12, "{name}");
            let expected: [f64; 3] = from_value(point["one_loop"].clone()).unwrap();
            for (found, expected) in value.one_loop.into_iter().zip(expected) {
                assert!((found / expected - 1.0).abs() < tolerance, "{name}: {found} {expected}");
            }
            compared += 1;
        }
    }
    assert_eq!(compared, 10);
}

/// A decay of mass 1 with the invariants s12, s13, s23 = 0.5, 0.3, 0.2.
fn decay() -> Vec<[f64; 4]> {
    let (along, across) = (0.35 - 0.5 / 0.8, (0.35_f64.powi(2) - 0.275_f64.powi(2)).sqrt());
    let second = [0.35, across, 0.0, along];
    vec![[1.0, 0.0, 0.0, 0.0], [0.4, 0.0, 0.0, 0.4], second, [0.25, -across, 0.0, -0.4 - along]]
}

fn ratios(name: &str, momenta: &[[f64; 4]], mu: f64) -> [f64; 3] {
    let value = native(name, 12.0).evaluate(0, momenta, mu).unwrap();
    value.one_loop.map(|order| order / value.born)
}

/// The first is the formula of Ellis, Ross and Terrano.
#[test]
fn three_partons_have_the_values_of_the_closed_forms() {
    for (name, expected) in [
        ("a > u u~ g", [-17.0 / 3.0, -16.042_516_423_43, 4.896_957_412_818]),
        ("h > g g g", [-9.0, -22.019_673_691_96, 36.283_824_125_95]),
        ("h > u u~ g", [-17.0 / 3.0, -16.042_516_423_43, 36.817_356_508_07]),
    ] {
        let found = ratios(name, &decay(), 1.0);
        assert!((0..3).all(|at| (found[at] - expected[at]).abs() < 1e-10), "{name}: {found:?}");
    }
}

#[test]
fn two_partons_have_the_form_factors() {
    let decay = [[2.0, 0.0, 0.0, 0.0], [1.0, 0.6, 0.0, 0.8], [1.0, -0.6, 0.0, -0.8]];
    let scattering =
        [[5.0, 0.0, 0.0, 5.0], [5.0, 0.0, 0.0, -5.0], [5.0, 3.0, 0.0, 4.0], [5.0, -3.0, 0.0, -4.0]];
    let fusion = [[1.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, -1.0], decay[0]];
    for (name, momenta, mu, expected) in [
        ("a > d d~", &decay[..], 2.0, 4.0 / 3.0 * (PI * PI - 8.0)),
        ("e- u > e- u", &scattering, 10_f64.sqrt(), -32.0 / 3.0),
        ("b b~ > h", &fusion, 2.0, 4.0 / 3.0 * (PI * PI - 2.0)),
        ("g g > h", &fusion, 2.0, 3.0 * PI * PI + 11.0),
    ] {
        assert!((ratios(name, momenta, mu)[2] - expected).abs() < 1e-11, "{name}");
    }
}

/// From `bbghvirt` of MCFM 10.3, at m = 1 and μ = 2. It uses dimensional reduction.
#[test]
fn the_yukawa_coupling_has_the_values_of_mcfm() {
    let across = 0.5_f64.sqrt();
    let beams = [[1.0, 0.0, 0.0, 1.0], [1.0, 0.0, 0.0, -1.0]];
    let production = [beams, [[1.25, -across, 0.0, -0.25], [0.75, across, 0.0, 0.25]]].concat();
    for (name, momenta, reduced) in [
        ("h > b b~ g", &decay(), -1.182_527_060_436_834),
        ("b g > h b", &production, 13.532_409_755_533_589),
        ("b b~ > h g", &production, 13.331_711_040_160_208),
    ] {
        let expected = reduced - 4.0 / 3.0 - 3.0 / 6.0;
        assert!((ratios(name, momenta, 2.0)[2] - expected).abs() < 1e-11, "{name}");
    }
}
