//! Squares that FORM computes in two gauges.

use std::process::Command;

use triskelia_tests::{Run, command, installed, triskelia, workspace};

fn assert_gauge_invariant(program: &str) {
    if !installed("form") {
        return;
    }
    let directory = tempfile::tempdir().unwrap();
    let squares = ["GAUGE=1", "GAUGE=2"].map(|gauge| {
        let mut form = Command::new("form");
        form.args(["-q", "-D", gauge]).arg(workspace().join("docs/examples").join(program));
        let printed = Run::of(form.current_dir(&directory), "").succeeds();
        printed.split_once('=').unwrap().1.trim().trim_end_matches(';').to_owned()
    });
    let point = directory.path().join("point").display().to_string();
    triskelia(&["point", "--legs", "2", "--massive", "2", "--output", &point]).succeeds();
    let reduce = |text: &str, flags: &[&str]| {
        let run = Run::of(command(&["reduce", "--point", &point]).args(flags), text);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        run
    };
    let [first, second] = squares.each_ref().map(|it| reduce(it, &["--minimal"]).succeeds());
    assert_eq!(first, second);
    assert_ne!(squares[0], squares[1]);
    assert!(first.contains("s[i,j,1]") && first.contains("s[j,k,1]"), "{first}");
    let difference = format!("({})-({})", squares[0], squares[1]);
    let result = reduce(&difference, &["--minimal", "--format", "json"]).json();
    assert_eq!(result["terms"].as_array().unwrap().len(), 0);
}

#[test]
fn a_photon_to_two_quarks_and_two_gluons() {
    assert_gauge_invariant("photon-qggq.frm");
}

#[test]
#[ignore = "slow"]
fn a_higgs_boson_to_four_gluons() {
    assert_gauge_invariant("higgs-gggg.frm");
}
