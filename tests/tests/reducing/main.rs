//! `reduce`, `identity`, `check` and `evaluate`, as commands and through the library.

#[path = "../common/coefficients.rs"]
mod coefficients;
mod commands;
mod denominators;
mod emissions;
mod errors;
mod output;
mod properties;
mod rational;
mod reference;
mod settings;
mod streams;

use coefficients::{Coefficients, coefficients};
use itertools::Itertools;
use triskelia::field::{PrimeField, Random};
use triskelia::kinematics::Point;
use triskelia::{Decomposition, ExactPoint, Rational, Reducer, expression, point};

/// The paper's worked example.
const EXAMPLE: &str = "1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])";

fn paper() -> ExactPoint {
    ExactPoint::Modular(point::paper())
}

fn modular_point(prime: u64, massive: &[bool], seed: u64) -> ExactPoint {
    let field = PrimeField::new(prime).unwrap();
    ExactPoint::Modular(Point::random(field, massive, &mut Random::new(seed)).unwrap())
}

/// The text that `point` writes for a physical point of small integers.
fn rational_point_text(arguments: &str) -> String {
    let arguments = format!("point --field rational --format table {arguments}");
    triskelia_tests::triskelia(&arguments.split(' ').collect_vec()).succeeds()
}

#[track_caller]
fn reduced(reducer: &Reducer, text: &str, point: &ExactPoint) -> Decomposition {
    match reducer.reduce(&expression::parse(text).unwrap(), point) {
        Ok(reduction) => reduction.decomposition,
        Err(error) => panic!("{text}: {error}"),
    }
}

/// The coefficients modulo a prime, without those that vanish.
fn modulo(coefficients: Coefficients, field: PrimeField) -> Coefficients {
    let image = |(place, value)| {
        let residue = field.signed(field.rational(&value).unwrap());
        (residue != 0).then(|| (place, Rational::from_integer(residue.into())))
    };
    coefficients.into_iter().filter_map(image).collect()
}

/// A directory of files for one test.
struct Files(tempfile::TempDir);

impl Files {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    fn with(&self, name: &str, text: &str) -> String {
        std::fs::write(self.path(name), text).unwrap();
        self.path(name)
    }
}
