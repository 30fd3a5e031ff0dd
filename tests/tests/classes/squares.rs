//! Squared matrix elements, and the survey of interferences.

use std::process::Command;

use triskelia_tests::{Run, installed, workspace};

use crate::{Scratch, list, run};

const ANTENNA: [&str; 3] = ["s[i,j]", "s[j,k]", "s[i,k]"];

fn evaluate(file: &str, point: &str, eps: &str) -> f64 {
    let value = run("evaluate", &[file, "--point", point, "--set", &format!("eps={eps}")]);
    value.succeeds().trim().parse().unwrap()
}

/// Reduces the input at each physical point, and compares the two at that point's emission.
fn assert_reduces(input: &str, points: &[&str]) {
    for point in points {
        let text = run("reduce --format json", &[input, "--point", point]).succeeds();
        for term in list(&serde_json::from_str::<serde_json::Value>(&text).unwrap()["terms"]) {
            let mut names = list(&term["denominators"]).to_vec();
            names.dedup();
            names.retain(|name| !ANTENNA.contains(&name.as_str().unwrap()));
            assert!(names.len() <= 4, "{names:?}");
        }
        let saved = Scratch::new(&text);
        let [before, after] = [input, saved.path()].map(|file| evaluate(file, point, "-1/3"));
        assert!(before > 0.0 && (after / before - 1.0).abs() < 1e-14, "{before} and {after}");
    }
}

#[test]
fn the_reduced_three_parton_antenna_integrates_to_the_known_values() {
    let (input, point) = ("docs/examples/three-partons.txt", "docs/examples/decay.txt");
    assert_reduces(input, &[point]);
    let saved = Scratch::new(&run("reduce", &[input, "--point", point]).succeeds());
    // e^(εγ) I/(2Γ(1 − ε)), from Euler's beta integrals, with Γ(1 − ε).
    let known = [
        ("-0.25", 9.888_515_241_85, 0.906_402_477_055_477),
        ("-0.5", 1.315_461_637_9, 0.886_226_925_452_758),
        ("-1", 0.070_182_435_445_9, 1.0),
    ];
    for (eps, expected, gamma) in known {
        let integral = run("integrate --format json --eps", &[eps, saved.path()]).json();
        let factor = (eps.parse::<f64>().unwrap() * 0.577_215_664_901_532_9).exp() / (2.0 * gamma);
        let found = integral["value"].as_f64().unwrap() * factor;
        assert!((found / expected - 1.0).abs() < 1e-9, "{found} at eps = {eps}");
    }
}

fn four_partons() -> Option<Scratch> {
    let directory = tempfile::tempdir().unwrap();
    let mut form = Command::new("form");
    form.arg("-q").arg(workspace().join("docs/examples/four-partons.frm")).current_dir(&directory);
    installed("form").then(|| Scratch::new(&Run::of(&mut form, "").succeeds()))
}

#[test]
fn four_partons_from_form_reduce() {
    let Some(input) = four_partons() else { return };
    let other =
        Scratch::new("a 9 -1 4 8\nb 3 2 1 -2\n1 7 6 -3 2\n2 -19 -7 -2 -8\nr 3/5 1/5 -2/5 2/5\n");
    assert_reduces(input.path(), &["docs/examples/three-jets.txt", other.path()]);
}

#[test]
fn four_partons_from_form_factorise_when_a_gluon_is_soft() {
    let Some(input) = four_partons() else { return };
    let text = std::fs::read_to_string(workspace().join("docs/examples/three-jets.txt")).unwrap();
    let hard = text.lines().filter(|line| !line.starts_with('r')).collect::<Vec<_>>().join("\n");
    let soft =
        Scratch::new(&format!("{hard}\nr 3/1000000000 2/1000000000 1/1000000000 -2/1000000000\n"));
    // The eikonal factor, times the square for three partons with the trace's 8(1 − ε).
    let limit = Scratch::new(
        "4 s[i,k]/(s[i,j] s[j,k]) * 8 (1 - eps) * (2 s[i,k] s[2]/(s[i,1] s[k,1]) \
         + (1 - eps) (s[i,1]/s[k,1] + s[k,1]/s[i,1]) - 2 eps)",
    );
    let [exact, limit] =
        [input.path(), limit.path()].map(|file| evaluate(file, soft.path(), "-1/3"));
    assert!((exact / limit - 1.0).abs() < 1e-7, "{exact} and {limit}");
}

#[test]
fn the_square_of_the_six_point_amplitude_reduces() {
    let amplitude = run("diagrams --legs 3", &[]).succeeds();
    let square = Scratch::new(&format!("({amplitude})*({amplitude})"));
    assert_reduces(square.path(), &["docs/examples/emission.txt"]);
}

#[test]
#[ignore = "slow"]
fn the_survey_of_interferences() {
    insta::assert_snapshot!(run("interferences --legs 1,2,3,4,5,6", &[]).succeeds());
}

#[test]
fn singular_confirms_a_sample_of_interferences() {
    if installed("Singular") {
        let words = "interferences --legs 2 --sample 3 --format json";
        assert_eq!(run(words, &["--backend", "singular"]).json(), run(words, &[]).json());
    }
}

#[test]
fn impossible_surveys_are_refused() {
    run("interferences --legs 8", &[]).fails(2, &["--legs"]);
    run("interferences --legs 3 --sample 0", &[]).fails(2, &["samples of 1 to"]);
    run("interferences --legs 2 --massive 3", &[]).fails(2, &["leg 3"]);
}
