//! Values from MadGraph.

use std::f64::consts::PI;

use serde_json::Value;
use triskelia_model::Parameters;

use crate::support::{Alone, assert_close, channel};

/// Compares every Born value of a file, and gives their number.
fn compare(text: &str) -> usize {
    let file: Value = serde_json::from_str(text).unwrap();
    let set = file["set"].as_object().unwrap().iter().map(|(name, v)| (name, v.as_f64().unwrap()));
    let parameters = Parameters::with(&set.collect::<Vec<_>>()).unwrap();
    let coupling = 4.0 * PI * file["alpha_s"].as_f64().unwrap();
    let mut count = 0;
    for entry in file["amplitudes"].as_array().unwrap() {
        let alone = Alone::new(channel(entry["process"].as_str().unwrap()), &parameters);
        let factor =
            alone.channel.symmetry_factor() * coupling.powi(alone.channel.alpha_s_power() as i32);
        for point in entry["points"].as_array().unwrap() {
            let momenta: Vec<[f64; 4]> = serde_json::from_value(point["momenta"].clone()).unwrap();
            let expected = point["born"].as_f64().unwrap();
            assert_close(factor * alone.value(&momenta), expected, 1e-10, &alone.channel);
            count += 1;
        }
    }
    count
}

#[test]
fn every_reference_value_is_reproduced() {
    assert_eq!(compare(include_str!("../../../../fixtures/amplitudes.json")), 39);
}

/// Several quark pairs with a W or a Z, six quarks, and both couplings of the Higgs boson.
#[test]
fn further_channels_agree() {
    assert_eq!(compare(include_str!("../../../../fixtures/trees.json")), 42);
}
