//! Predictions made of numbers that are easy to follow, and their data.

mod formats;
mod predictions;
mod references;

use std::path::PathBuf;

use serde_json::Value;
use triskelia_report::{Binning, Prediction, Rate, Reference, Spectrum, Tally, Unit};

fn fixture(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

fn made_up(which: &str) -> Reference {
    Reference::open(&format!("{}:{which}", fixture("data/made-up.yoda").display())).unwrap()
}

/// A rate whose errors are 1 % and 2 %, and uncorrelated.
fn rate(lo: [f64; 3], nlo: [f64; 3]) -> Rate {
    let mut rate = Rate::default();
    (rate.lo, rate.nlo) = (lo.to_vec(), nlo.to_vec());
    (rate.lo_error, rate.nlo_error) = (0.01 * lo[0], 0.02 * nlo[0]);
    rate
}

/// A total, and two bins that add up to it.
fn tally(seed: u64, events: u64) -> Tally {
    let mut tally = Tally::new("p p > e+ e- j", Unit::Picobarn, seed, events);
    tally.settings = vec![("energy".into(), "13000".into()), ("pdf".into(), "Toy".into())];
    tally.total = Some(rate([10.0, 12.0, 8.0], [15.0, 16.0, 12.0]));
    let rates =
        vec![rate([8.0, 9.0, 7.0], [9.0, 8.0, 6.0]), rate([2.0, 3.0, 1.0], [6.0, 8.0, 6.0])];
    let mut spectrum = Spectrum::new("pt(j1)", Binning::Bins, vec![30.0, 50.0, 100.0], rates);
    spectrum.unit = "GeV".into();
    tally.spectra = vec![spectrum];
    tally
}

fn json(prediction: &Prediction) -> Value {
    serde_json::from_str(&prediction.to_json()).unwrap()
}

#[track_caller]
fn assert_close(found: &Value, expected: &[f64]) {
    fn flat(value: &Value) -> Vec<f64> {
        match value.as_array() {
            Some(list) => list.iter().flat_map(flat).collect(),
            None => vec![value.as_f64().unwrap()],
        }
    }
    let is_close = |(x, y): (&f64, &f64)| (x - y).abs() <= 1e-7 * y.abs() + 1e-8;
    let found = flat(found);
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(is_close);
    assert!(agree, "{found:?} is not {expected:?}");
}
