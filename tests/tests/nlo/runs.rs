//! Saving, merging, stopping and writing runs.

use std::sync::atomic::{AtomicU64, Ordering};

use triskelia::Progress;
use triskelia::nlo::{self, Coupling, Format, Run, Variable};
use triskelia_tests::{triskelia, workspace};

use crate::{Files, assert_agree, bins, built_in, observables, predict, settings, yukawa};

const FROZEN: &str = "fixtures/frozen/run-format-1.json";

fn frozen() -> String {
    std::fs::read_to_string(workspace().join(FROZEN)).unwrap()
}

fn saved(process: &str, more: &str) -> String {
    let line = format!("--observable thrust=0.1,0.2 --events 5000 --format json {more}");
    triskelia(&["predict", process].into_iter().chain(line.split_whitespace()).collect::<Vec<_>>())
        .succeeds()
}

#[test]
fn the_bytes_depend_on_the_seed_and_not_on_the_threads() {
    let one = saved("photon-3", "--threads 1");
    assert_eq!(one, saved("photon-3", "--threads 3"));
    let other = saved("photon-3", "--seed 1");
    let [one, other] = [one, other].map(|text| Run::from_json(&text).unwrap());
    assert_ne!(one.histograms(), other.histograms());
}

#[test]
fn a_run_of_format_1_is_read_whole() {
    assert_eq!(triskelia(&["merge", FROZEN, "--format", "json"]).succeeds(), frozen());
    let with_rates =
        triskelia(&["merge", FROZEN, "--format", "json", "--alpha-s", "0.1"]).succeeds();
    assert_eq!(Run::from_json(&with_rates).unwrap().to_json(), frozen());
}

#[test]
fn merged_runs_count_by_their_events() {
    let run = |events, seed| predict(&built_in("photon-2"), &["thrust"], &settings(events, seed));
    let (small, large) = (run(4000, 1), run(12_000, 2));
    let merged = Run::merge([("small", &small), ("large", &large)]).unwrap();
    assert_eq!(merged, Run::merge([("large", &large), ("small", &small)]).unwrap());
    assert_eq!((merged.seeds(), merged.events()), (&[1, 2][..], 16_000));
    let [one, other, both] = [&small, &large, &merged].map(|run| bins(run)[0][1]);
    assert!((both.0 - (0.25 * one.0 + 0.75 * other.0)).abs() < 1e-14);
    assert!((both.1 - (0.25 * one.1).hypot(0.75 * other.1)).abs() < 1e-14);
    let again = Run::merge([("merged", &merged), ("small", &small)]).unwrap_err();
    assert!(again.to_string().contains("merged and small both have the seed 1"));
}

#[test]
fn runs_that_differ_are_not_merged() {
    let files = Files::new();
    let process = files.write("one.ron", &yukawa("", ""));
    let changed = files.write("other.ron", &yukawa("Pi^2", "Pi^2 + 1"));
    let first = files.write("first.json", &saved(&process, ""));
    for (process, more, phrase) in [
        (process.as_str(), "", "both have the seed 0"),
        (&process, "--seed 1 --set cf=1", "parameters"),
        (&process, "--seed 1 --sharpness 2", "sharpness 4 and the other 2"),
        (&process, "--seed 1 --lambda 0", "lambda"),
        (&process, "--seed 1 --mean thrust", "1 observables and the other 2"),
        (&changed, "--seed 1", "different terms"),
        ("photon-2", "--seed 1", "process"),
    ] {
        let second = files.write("second.json", &saved(process, more));
        triskelia(&["merge", &first, &second]).fails(2, &["first.json", "second.json", phrase]);
    }
}

#[test]
fn a_damaged_run_is_refused() {
    let files = Files::new();
    for (from, to, phrase) in [
        ("\"format\":1", "\"format\":3", "format 3"),
        ("\"lo\":[", "\"lo\":[1,", "must have"),
        ("\"nlo_error\":[", "\"nlo_error\":[-", "negative error"),
        ("\"events\"", "\"samples\"", "samples"),
        ("}]}", "}]", "line"),
    ] {
        let path = files.write("run.json", &frozen().replacen(from, to, 1));
        triskelia(&["merge", &path]).fails(2, &["run.json", phrase]);
    }
}

#[test]
fn a_cancelled_run_gives_its_estimate_so_far() {
    #[derive(Default)]
    struct Impatient(AtomicU64, AtomicU64);
    impl Progress for Impatient {
        fn discovered(&self, _: u64) {}

        fn stage(&self, unit: &str, _: u64) {
            self.1.store(u64::from(unit == "events"), Ordering::Relaxed);
        }

        fn finished(&self, _: u64) {}

        fn is_cancelled(&self) -> bool {
            self.0.fetch_add(self.1.load(Ordering::Relaxed), Ordering::Relaxed) > 100
        }
    }
    let (process, wanted) = (built_in("photon-2"), observables(&["thrust"]));
    let run =
        nlo::predict(&process, &wanted, &settings(1 << 40, 0), &Impatient::default()).unwrap();
    assert!(run.events() < 1 << 20);
    assert_agree(bins(&run)[0][1], (2.1034, 1e-4), 0.02);
}

#[test]
fn a_timed_run_ends() {
    let json = triskelia(&[
        "predict",
        "photon-2",
        "--mean",
        "thrust",
        "--seconds",
        "0.2",
        "--format",
        "json",
    ])
    .json();
    let number = |key: &str| json["histograms"][0][key][0].as_f64().unwrap();
    assert_agree((number("nlo"), number("nlo_error")), (2.1034, 1e-4), 0.02);
}

/// A rate through next-to-leading order changes with the scale only at the order after that.
#[test]
fn the_scale_cancels_to_the_order_that_is_computed() {
    for (process, observable) in [("higgs-2", "thrust=0,0.5"), ("photon-3", "thrust=0.1,0.2")] {
        let run = predict(&built_in(process), &[observable], &settings(1, 0));
        let spreads = |alpha_s| {
            let rates = run.distributions(Coupling::new(alpha_s, 1.0).unwrap()).unwrap().remove(0);
            [rates.lo_band[0], rates.nlo_band[0]].map(|[low, high]| (high - low) / rates.lo[0])
        };
        let (larger, smaller) = (spreads(1e-3), spreads(1e-4));
        assert!((larger[0] / smaller[0] - 10.0).abs() < 0.1, "{process}");
        assert!((larger[1] / smaller[1] - 100.0).abs() < 2.0, "{process}");
    }
}

#[test]
fn the_coupling_runs_at_two_loops() {
    let run = Run::from_json(&frozen()).unwrap();
    let rate = run.distributions(Coupling::new(0.118, 0.1).unwrap()).unwrap()[0].lo[0];
    let (a, at_q) = (rate / run.histograms()[0].lo[0], 0.118 / std::f64::consts::TAU);
    // The exact solution, as an equation for ln μ².
    let (beta0, beta1) = (23.0 / 6.0, 29.0 / 3.0);
    let integral = |a: f64| 1.0 / (beta0 * a) - beta1 / (beta0 * beta0) * (beta0 / a + beta1).ln();
    assert!((integral(a) - integral(at_q) - 0.01_f64.ln()).abs() < 1e-9);
    triskelia(&["predict", "photon-3", "--mean", "thrust", "--alpha-s", "0.5", "--scale", "0.01"])
        .fails(2, &["alpha_s is above 1"]);
}

#[test]
fn the_layouts_are_pinned() {
    let write =
        |format| triskelia(&["merge", FROZEN, "--alpha-s", "0.118", "--format", format]).succeeds();
    let first_lines = |text: String| text.lines().take(12).collect::<Vec<_>>().join("\n");
    insta::assert_snapshot!([write("text"), write("csv"), first_lines(write("yoda"))].join("\n"));
    let svg = write("svg");
    assert_eq!(svg.matches("ratio to LO").count(), 3);
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
}

#[test]
fn a_name_stays_text_in_every_format() {
    let name = "=<b>\"x\", & y";
    let wanted = [Variable::new(name, |_| 1.0).mean().unwrap()];
    let run = nlo::predict(&built_in("photon-2"), &wanted, &settings(1, 0), &()).unwrap();
    let write = |format| run.write(format, None).unwrap();
    assert!(write(Format::Csv).contains("\n\"'=<b>\"\"x\"\", & y\",,,1.0,"));
    assert!(
        write(Format::Svg).contains("=&lt;b&gt;\"x\", &amp; y")
            && !write(Format::Svg).contains("<b>")
    );
    assert!(write(Format::Yoda).contains("Path: /photon-2/mean-__b__x_____y/A\n"));
    assert_eq!(Run::from_json(&write(Format::Json)).unwrap(), run);
}
