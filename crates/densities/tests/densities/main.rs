//! Densities, couplings and uncertainties against LHAPDF's, and the reading of sets.

mod couplings;
mod reading;
mod values;

use serde::Deserialize;
use triskelia_densities::{DensityError, Set};

const SETS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples/pdfs");
const INFO: &str = include_str!("../../../../docs/examples/pdfs/ToyNotAFit/ToyNotAFit.info");
const CENTRAL: &str = include_str!("../../../../docs/examples/pdfs/ToyNotAFit/ToyNotAFit_0000.dat");

/// x, Q and the densities.
type Row = [f64; 13];

#[derive(Deserialize)]
struct Reference {
    central: Vec<Row>,
    third: Vec<Row>,
    small: Vec<(String, Vec<Row>)>,
    couplings: Vec<(String, Vec<[f64; 2]>)>,
    values: Vec<f64>,
    errors: Vec<(String, Option<f64>, [f64; 2])>,
}

fn lhapdf() -> Reference {
    serde_json::from_str(include_str!("../../../../fixtures/lhapdf.json")).unwrap()
}

fn open(wanted: &str, with_members: bool) -> Result<Set, DensityError> {
    Set::open_in(&["nowhere".into(), SETS.into()], wanted, with_members)
}

fn with_header(header: &str) -> Result<Set, DensityError> {
    Set::from_texts("toy", INFO, &[&format!("{header}{CENTRAL}")])
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64, case: impl std::fmt::Debug) {
    let allowed = tolerance * expected.abs().max(1e-5);
    assert!((found - expected).abs() <= allowed, "{found} is not {expected} for {case:?}");
}
