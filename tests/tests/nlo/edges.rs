//! Bins that are sparse, infinite or near the cut: each is right, marked or refused.

use triskelia::nlo::{self, Doubt, Process, Run, Variable};
use triskelia_tests::{triskelia, workspace};

use crate::{Files, assert_agree, bins, built_in, four_jets, observables, predict, settings};

fn doubts(run: &Run) -> Vec<Option<Doubt>> {
    run.histograms().iter().flat_map(|one| (0..one.lo.len()).map(|bin| one.doubt(bin))).collect()
}

/// The value follows from the logarithms of Catani, Trentadue, Turnock and Webber.
#[test]
#[ignore = "slow"]
fn a_tiny_thrust_has_its_known_logarithms() {
    let run = predict(&built_in("photon-3"), &["thrust=1e-8,1e-7"], &settings(12_000_000, 0));
    let (value, error) = bins(&run)[0][1];
    assert!((value + 1.244e5).abs() < 3.0 * error && error < 4e3, "{value} ± {error}");
    assert_eq!(doubts(&run), [None]);
}

#[test]
fn a_raised_cut_gives_the_right_mean_or_marks_it() {
    let run = |cut| {
        let mut settings = settings(500_000, 0);
        settings.cut = cut;
        predict(&built_in("photon-3"), &["thrust"], &settings)
    };
    let (coarse, fine) = (run(1e-4), run(1e-8));
    assert_eq!([doubts(&coarse), doubts(&fine)], [[Some(Doubt::NearCut)], [None]]);
    assert!((bins(&coarse)[0][1].0 - 45.0).abs() < 1.0);
    assert_agree(bins(&fine)[0][1], (44.96, 0.03), 0.01);
}

#[test]
fn a_bin_at_the_cut_is_marked() {
    let run = predict(&built_in("photon-3"), &["thrust=1e-13,1e-11"], &settings(500_000, 0));
    assert_eq!(doubts(&run), [Some(Doubt::NearCut)]);
}

#[test]
fn a_narrow_or_rare_bin_that_is_infinite_is_refused() {
    let refusal = |process: &Process, wanted: &[nlo::Observable]| {
        nlo::predict(process, wanted, &settings(1, 0), &()).unwrap_err().to_string()
    };
    for bin in ["0.001,0.002", "0.32,0.34", "0.2,0.200000001"] {
        let message = refusal(&four_jets(), &observables(&[&format!("thrust={bin}")]));
        assert!(message.contains("takes in events of 3 jets"), "{message}");
    }
    for edges in [[0.4, 0.402], [0.36, 0.360_001]] {
        let hardest = Variable::new("E", |all| all.iter().map(|p| p[0]).fold(0.0, f64::max));
        let message = refusal(&built_in("photon-3"), &[hardest.histogram(edges.to_vec()).unwrap()]);
        assert!(message.contains("a collinear parton changes it"), "{message}");
    }
}

#[test]
fn sparse_and_empty_bins_are_marked_and_named() {
    let line = "predict photon-3 --observable thrust=0.05,0.1,0.1001 --observable thrust=0.7,0.8,0.9 \
                --events 2e4 --seed 1 --format json";
    let run = triskelia(&line.split_whitespace().collect::<Vec<_>>());
    for phrase in ["from 0.1 to 0.1001 is doubtful", "each bin from 0.7 to 0.9", "is 1 - T"] {
        assert!(run.stderr.contains(phrase), "{run:#?}");
    }
    let json = run.json();
    assert_eq!(json["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(json["histograms"][0]["doubtful"], serde_json::json!([1]));
    assert_eq!(json["histograms"][1]["doubts"], serde_json::json!(["unreached", "unreached"]));
}

#[test]
fn merged_runs_are_judged_as_a_whole() {
    let run = |seed| predict(&built_in("photon-2"), &["thrust=0.1,0.1004,0.3"], &settings(1, seed));
    let runs: Vec<_> = (0..60).map(run).collect();
    assert!(runs.iter().all(|run| doubts(run)[0].is_some()));
    let merged = Run::merge(runs.iter().map(|run| ("run", run))).unwrap();
    assert_eq!(doubts(&merged), [None, None]);
}

#[test]
fn merge_says_when_it_mixes_versions() {
    const OLD: &str = "fixtures/frozen/run-format-1.json";
    let wanted = ["thrust=0.1,0.2,0.35,0.42", "durham-3-jets=0.01,0.1", "thrust"];
    let (files, run) = (Files::new(), predict(&built_in("photon-3"), &wanted, &settings(1, 0)));
    let merged =
        triskelia(&["merge", OLD, &files.write("new", &run.to_json()), "--format", "json"]);
    assert!(merged.stderr.contains("different versions of the program: 0.1.0, 0."), "{merged:#?}");
    let merged = Run::from_json(&merged.succeeds()).unwrap();
    assert_eq!(merged.events(), 100_000 + run.events());
}

#[test]
fn a_run_of_format_2_is_read_whole() {
    let text =
        std::fs::read_to_string(workspace().join("fixtures/frozen/run-format-2.json")).unwrap();
    let run = Run::from_json(&text).unwrap();
    assert_eq!((run.version(), run.to_json()), (Some("0.2.0"), text));
    assert_eq!(doubts(&run), [None, Some(Doubt::FewSamples), None, Some(Doubt::Unreached)]);
    assert_eq!(Run::merge([("alone", &run)]).unwrap(), run);
}
