//! Predictions beside data: their bins, their normalisation and their covariance.

use std::f64::consts::TAU;

use itertools::Itertools;
use triskelia::nlo::{self, Coupling, Format, Normalisation, Reference, Run};
use triskelia_tests::{triskelia, workspace};

use crate::{Files, assert_agree, bins, built_in, predict, settings, yukawa};

const DATA: &str = "fixtures/data/made-up.yoda:d01-x01-y01";
const NAMED: &str = "fixtures/frozen/prediction-format-1.json";

fn normalised(alpha_s: f64, scale: f64, how: Normalisation) -> Coupling {
    Coupling::new(alpha_s, scale).unwrap().normalised(Some(how))
}

#[test]
fn data_give_the_bins_and_travel_with_the_run() {
    let (files, observable) = (Files::new(), format!("1 - thrust=@{DATA}"));
    let saved = ["1", "2"].map(|seed| {
        let flags = ["--events", "20000", "--seed", seed, "--format", "json"];
        let ended = triskelia(
            &[&["predict", "photon-3", "--observable", &observable], &flags[..]].concat(),
        );
        assert!(ended.stderr.contains("left empty at 0.95 to 1"), "{}", ended.stderr);
        files.write(&format!("{seed}.json"), &ended.succeeds())
    });
    let write = |format| triskelia(&["merge", &saved[0], &saved[1], "--format", format]).succeeds();
    let run = Run::from_json(&write("json")).unwrap();
    assert_eq!(run.histograms()[0].edges, [0.7, 0.75, 0.8, 0.85, 0.9, 0.95]);
    assert_agree(bins(&run)[3][0], (2.6082, 1e-4), 0.02);
    let yoda = Reference::from_text(&write("yoda"), "/MADE_UP/d01-x01-y01").unwrap();
    let filled = yoda.bins().iter().map(|bin| (bin.low, bin.value.is_some())).collect_vec();
    assert_eq!(filled, [0.7, 0.75, 0.8, 0.85, 0.9, 0.95].map(|low| (low, low < 0.95)));
    assert!(write("svg").contains("ratio to data"));
}

#[test]
fn only_the_infinite_bins_of_data_are_left_out() {
    let scatter = |centres: &[f64], half: f64| {
        let rows = centres.iter().map(|x| format!("{x} {half} {half} 1 0 0\n")).join("");
        let text = format!("BEGIN YODA_SCATTER2D /REF/A/b\n{rows}END YODA_SCATTER2D\n");
        Reference::from_text(&text, "").unwrap()
    };
    let angles = scatter(&[-0.75, -0.25, 0.25, 0.75], 0.25);
    for (process, variable, data, edges) in [
        ("photon-3", "1 - 2*eec", &angles, &[-0.5, 0.0, 0.5][..]),
        ("photon-2", "1 - 2*eec", &angles, &[-1.0, -0.5, 0.0, 0.5, 1.0]),
        ("photon-3", "-log(durham-y23)", &scatter(&[2.0, 4.0], 1.0), &[1.0, 3.0, 5.0]),
    ] {
        let wanted = [nlo::Variable::named(variable).unwrap().compared_with(data.clone()).unwrap()];
        let run = nlo::predict(&built_in(process), &wanted, &settings(1, 0), &()).unwrap();
        assert_eq!(run.histograms()[0].edges, edges);
    }
    let asked = |observable: &str| triskelia(&["predict", "photon-3", "--observable", observable]);
    asked(&format!("durham-3-jets=@{DATA}")).fails(2, &["values of y_cut"]);
    asked("thrust=@absent.yoda:d01").fails(2, &["absent.yoda"]);
}

/// The one bin of a two-jet process is its total rate, which the Monte Carlo finds by itself.
#[test]
fn the_total_rate_over_itself_is_one_at_every_scale() {
    let mut settings = settings(20_000, 0);
    settings.values =
        vec![("nc".into(), "4".parse().unwrap()), ("nf".into(), "3".parse().unwrap())];
    for process in ["photon-2", "higgs-2"] {
        let run = predict(&built_in(process), &["thrust=0,1"], &settings);
        for how in [Normalisation::Total, Normalisation::Expanded] {
            let rates = run.distributions(normalised(0.118, 0.7, how)).unwrap().remove(0);
            assert!(rates.lo_band[0].iter().all(|end| (end - 1.0).abs() < 1e-12));
            for end in rates.nlo_band[0] {
                assert_agree((end, rates.nlo_error[0]), (1.0, 1e-12), 1e-3);
            }
        }
    }
}

#[test]
fn a_normalised_rate_says_whether_it_is_expanded() {
    let run = predict(&built_in("photon-3"), &["thrust=0.1,0.2"], &settings(1, 0));
    let (a, [(lo, _), (nlo, _)]) = (0.12 / TAU, bins(&run)[0]);
    for (how, expected, words) in [
        (Normalisation::Total, (a * lo + a * a * nlo) / (1.0 + 2.0 * a), "is not expanded"),
        (Normalisation::Expanded, a * lo + a * a * (nlo - 2.0 * lo), "is expanded"),
    ] {
        let coupling = normalised(0.12, 1.0, how);
        assert!((run.distributions(coupling).unwrap()[0].nlo[0] / expected - 1.0).abs() < 1e-12);
        for format in [Format::Text, Format::Yoda, Format::Rivet, Format::Svg] {
            assert!(run.write(format, Some(coupling)).unwrap().contains(words));
        }
    }
    let files = Files::new();
    let own = files.write("own.ron", &yukawa("", ""));
    triskelia(&["predict", &own, "--mean", "thrust", "--normalise", "total"])
        .fails(2, &["known total rate"]);
}

/// The wide bin is the sum of the narrow ones in each sample.
#[test]
fn the_covariance_gives_the_error_of_a_sum_of_bins() {
    let wanted = ["thrust=0.1,0.11,0.12,0.13", "thrust=0.1,0.13"];
    let runs =
        [1, 2].map(|seed| predict(&built_in("photon-3"), &wanted, &settings(5000 * seed, seed)));
    let run = Run::merge([("one", &runs[0]), ("other", &runs[1])]).unwrap();
    let rates = run.distributions(normalised(0.118, 0.5, Normalisation::Total)).unwrap();
    let variance: f64 = rates[0].nlo_covariance.iter().flatten().flatten().sum();
    let apart: f64 = rates[0].nlo_error.iter().map(|error| error * error).sum();
    assert!((variance.sqrt() / rates[1].nlo_error[0] - 1.0).abs() < 1e-9);
    assert!((apart / variance - 1.0).abs() > 0.01);
}

#[test]
fn jets_and_cuts_select_the_events_of_a_built_in_process() {
    let selection = ["--energy=100", "--jets=durham(y=0.01)", "--require=njets < 4"];
    let wanted = ["--observable=energy(j1)=30,51", "--mean=1", "--events=1e5", "--format=json"];
    let ended = triskelia(&[&["predict", "photon-3"], &selection[..], &wanted].concat());
    let run = Run::from_json(&ended.succeeds()).unwrap();
    assert_agree(bins(&run)[0][0], (15.672, 1e-3), 0.02);
    assert_agree(bins(&run)[1][1], (152.76, 0.1), 0.2);
    let other = Run::from_json(&run.to_json().replace("njets < 4", "njets < 5")).unwrap();
    let error = Run::merge([("one", &run), ("other", &other)]).unwrap_err();
    assert!(error.to_string().contains("njets < 5"), "{error}");
}

#[test]
fn merge_takes_the_runs_of_a_named_process() {
    let (files, text) = (Files::new(), std::fs::read_to_string(workspace().join(NAMED)).unwrap());
    assert_eq!(triskelia(&["merge", NAMED, "--format", "json"]).succeeds(), text);
    let other = files.write("other.json", &text.replace("\"seeds\":[7]", "\"seeds\":[8]"));
    let json =
        triskelia(&["merge", NAMED, &other, "--normalise", "total", "--format", "json"]).json();
    assert_eq!((&json["events"], &json["total"]["nlo"]), (&200.into(), &15.0.into()));
    assert_eq!(json["distributions"][0]["lo"][0], 0.8);
    triskelia(&["merge", NAMED, "fixtures/frozen/run-format-1.json"])
        .fails(2, &["one is of photon-3 and the other of p p > e+ e- j"]);
    triskelia(&["merge", NAMED, "--alpha-s", "0.1"]).fails(2, &["cannot be moved"]);
}
