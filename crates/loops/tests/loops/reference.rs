//! Values from MadGraph and from the literature.

use std::f64::consts::PI;

use serde_json::{Value, from_value};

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
