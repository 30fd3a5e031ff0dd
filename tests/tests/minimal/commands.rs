//! The flags, the names, the warnings and the list of masters.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::Value;
use triskelia_tests::{installed, triskelia};

use crate::{THREE_JETS, minimal, modular_point, reduced};

const POINT: [&str; 2] = ["--point", "docs/examples/three-jets.txt"];

fn denominators(integrand: &str, flags: &[&str]) -> Value {
    let arguments = [&["reduce", "-e", integrand, "--format", "json"], &POINT[..], flags].concat();
    triskelia(&arguments).json()["terms"][0]["denominators"].take()
}

#[test]
fn physical_names_show_the_triple_collinear_pole() {
    for spelling in ["1/s[j,k,1]", "1/s[i,2]", "1/(s[j,k]+s[j,1]+s[k,1])"] {
        assert_eq!(denominators(spelling, &[])[0], "s[i,2]");
        assert_eq!(denominators(spelling, &["--names", "physical"])[0], "s[j,k,1]");
        assert_eq!(denominators(spelling, &["--minimal"])[0], "s[j,k,1]");
        assert_eq!(denominators(spelling, &["--minimal", "--names", "paper"])[0], "s[i,2]");
    }
    assert_eq!(denominators("1/(s[i,2]-7)", &["--minimal"])[0], "s[j,k,1]-7");
    assert_eq!(denominators("1/s[j,1]", &["--minimal"])[0], "s[j,1]");
}

#[test]
fn a_general_denominator_is_warned_of() {
    let run = triskelia(&["reduce", "--minimal", "-e", "1/(s[j,1]+2*s[i,2])"]);
    assert!(run.stderr.contains("may not be unique: 2*s[i,2]+s[j,1]"), "{}", run.stderr);
    run.succeeds();
}

#[test]
fn every_backend_gives_the_same_bytes() {
    let directory = tempfile::tempdir().unwrap();
    let point = directory.path().join("point").display().to_string();
    triskelia(&["point", "--legs", "2", "--massive", "2", "--output", &point]).succeeds();
    let with = |backend| {
        let integrand = "s[k,1]/(s[j,1]^2*s[i,1]*s[i,j])";
        triskelia(&[
            "reduce",
            "--minimal",
            "-e",
            integrand,
            "--point",
            &point,
            "--backend",
            backend,
        ])
        .succeeds()
    };
    let expected = with("native");
    assert_eq!(with("buchberger"), expected);
    if installed("Singular") {
        assert_eq!(with("singular"), expected);
    }
}

#[test]
fn the_list_holds_the_masters_of_a_square_and_each_is_its_own_result() {
    let found =
        triskelia(&["basis", "--minimal", "--jets", "3", "--rank", "1", "--format", "json"]);
    let basis = found.json()["bases"][0].take();
    let sets = basis["sets"].as_array().unwrap().iter();
    let masters = sets.flat_map(|set| set["masters"].as_array().unwrap()).map(|it| it.as_str());
    let masters: BTreeSet<&str> = masters.map(Option::unwrap).collect();
    assert_eq!(basis["count"], masters.len());

    // The sum of the list comes back unchanged, at another point and with a product of two diagrams.
    let (point, sum) = (modular_point(THREE_JETS, 9), masters.iter().join("+"));
    let of = |text: &str| crate::coefficients(&reduced(&minimal(), text, &point));
    let listed = of(&sum);
    assert_eq!(listed.len(), masters.len());
    assert!(listed.values().all(|value| value.to_string() == "1"));
    let product = of("s[k,1]/(s[i,j]*s[i,j,1]*s[j,1]*s[j,k,1])");
    assert!(product.keys().all(|master| listed.contains_key(master)));
}

#[test]
fn bad_flags_are_refused() {
    triskelia(&["basis", "--minimal", "--jets", "5"]).fails(2, &["--jets"]);
    triskelia(&["basis", "(1|2,1)", "--jets", "3"]).fails(2, &["--jets"]);
    triskelia(&["basis", "--minimal", "--prime", "101"]).fails(2, &["a prime above"]);
    triskelia(&["basis", "--minimal", "--class", "one-loop"]).fails(2, &["real-emission"]);
}
