//! Storing, merging and normalising predictions, and moving them to another coupling.

use std::f64::consts::TAU;

use serde_json::json;
use triskelia_densities::Uncertainty;
use triskelia_report::{Covariance, Normalisation, Prediction, Running, Tally};

use crate::{assert_close, fixture, json, tally};

fn changed(seed: u64, events: u64, change: impl FnOnce(&mut Tally)) -> Prediction {
    let mut tally = tally(seed, events);
    change(&mut tally);
    Prediction::new(tally).unwrap()
}

/// The sums are LO and NLO of the two bins, which are made of three independent errors, and of the
/// total, which is their sum.
const ERRORS: [[f64; 3]; 6] = [
    [0.1, 0.0, 0.0],
    [0.2, 0.3, 0.0],
    [-0.05, 0.0, 0.02],
    [0.0, 0.1, 0.4],
    [0.05, 0.0, 0.02],
    [0.2, 0.4, 0.4],
];

fn correlate(tally: &mut Tally) {
    let entry = |i: usize, j: usize| (0..3).map(|k| ERRORS[i][k] * ERRORS[j][k]).sum::<f64>();
    let spectrum = &mut tally.spectra[0];
    spectrum.covariance = Covariance::new(3, entry);
    for (rate, i) in spectrum.rates.iter_mut().chain(&mut tally.total).zip([0, 2, 4]) {
        (rate.lo_error, rate.nlo_error) = (entry(i, i).sqrt(), entry(i + 1, i + 1).sqrt());
        rate.covariance = entry(i, i + 1);
    }
}

#[test]
fn the_json_has_the_total_and_the_distributions() {
    let json = json(&changed(0, 100, |tally| tally.spectra[0].rates[1].doubt = Some("odd".into())));
    let (total, bins) = (&json["total"], &json["distributions"][0]);
    assert_eq!((&json["format"], &json["version"]), (&json!(1), &json!(env!("CARGO_PKG_VERSION"))));
    assert_eq!((&total["nlo"], &total["lo_error"]), (&json!(15.0), &json!(0.1)));
    assert_eq!((&total["nlo_band"], &total["doubtful"]), (&json!([12.0, 16.0]), &json!([])));
    assert_eq!((&bins["observable"], &bins["edges"]), (&json!("pt(j1)"), &json!([30., 50., 100.])));
    assert_eq!((&bins["lo"], &bins["doubtful"]), (&json!([8.0, 2.0]), &json!([1])));
    assert_eq!(bins["nlo_band"], json!([[6.0, 9.0], [6.0, 8.0]]));
}

#[test]
fn what_was_not_computed_is_null() {
    let run = changed(0, 100, |tally| {
        tally.total = None;
        tally.spectra[0].rates.iter_mut().for_each(|rate| rate.nlo.clear());
    });
    let json = json(&run);
    let bins = &json["distributions"][0];
    assert!([&json["total"], &bins["nlo"], &bins["nlo_band"]].iter().all(|value| value.is_null()));
    let error = run.normalised(Some(Normalisation::Total)).unwrap_err();
    assert!(error.to_string().contains("infinite"));
}

#[test]
fn a_prediction_of_format_1_is_read_whole() {
    let text = std::fs::read_to_string(fixture("frozen/prediction-format-1.json")).unwrap();
    assert!(Prediction::is_in(&text));
    assert_eq!(Prediction::from_json(&text).unwrap().to_json(), text);
    let run = std::fs::read_to_string(fixture("frozen/run-format-1.json")).unwrap();
    assert!(!Prediction::is_in(&run));
}

#[test]
fn a_damaged_prediction_is_refused() {
    let text = changed(0, 100, correlate).to_json();
    for (from, to, phrase) in [
        ("\"format\":1", "\"format\":2", "format 2"),
        ("[8.0,9.0,7.0]", "[8.0,9.0]", "pt(j1): each order must have 3 scales"),
        ("[10.0,12.0,8.0]", "[10.0,1e300,8.0]", "the total: it has a value"),
        ("50.0,100.0],\"rates", "100.0],\"rates", "must have 1 rates"),
        ("\"covariance\":[[", "\"covariance\":[[1,", "covariance of pt(j1)"),
        ("\"scales\":[[1.0", "\"scales\":[[2.0", "central"),
        ("\"running\"", "\"walking\"", "walking"),
        ("\"Toy\"]", "\"T\\noy\"]", "control"),
        ("\"coupling\":null", "\"coupling\":{\"alpha_s\":0.1,\"scale\":1}", "cannot be moved"),
    ] {
        assert!(text.contains(from), "{from}");
        let error = Prediction::from_json(&text.replacen(from, to, 1)).unwrap_err();
        assert!(error.to_string().contains(phrase), "{error} lacks {phrase}");
    }
}

/// The two runs have their highest scale and their highest member in different places, so that
/// the mean of their bands is not the band of their mean.
#[test]
fn bands_are_taken_after_merging() {
    let run = |seed, events, nlo: [f64; 3], shares: [f64; 2]| {
        changed(seed, events, |tally| {
            correlate(tally);
            tally.pdf_rule = Uncertainty::new("hessian", None);
            for rate in tally.total.iter_mut().chain(&mut tally.spectra[0].rates) {
                (rate.nlo, rate.nlo_members, rate.lo_members) =
                    (nlo.into(), nlo.into(), rate.lo.clone());
            }
            tally.shares = ["q g", "g g"].map(String::from).into_iter().zip(shares).collect();
            tally.counts = vec![("outside".into(), seed)];
        })
    };
    let small = run(2, 100, [20.0, 28.0, 16.0], [1.0, 0.0]);
    let large = run(1, 300, [12.0, 8.0, 16.0], [0.5, 0.5]);
    let merged = Prediction::merge([("small", &small), ("large", &large)]).unwrap();
    assert_eq!(merged, Prediction::merge([("large", &large), ("small", &small)]).unwrap());
    let json = json(&merged);
    assert_eq!((&json["seeds"], &json["events"]), (&json!([1, 2]), &json!(400)));
    assert_close(&json["total"]["nlo"], &[14.0]);
    assert_close(&json["total"]["nlo_band"], &[13.0, 16.0]);
    assert_close(&json["total"]["nlo_pdf_band"], &[13.0, 16.0]);
    assert_close(&json["total"]["nlo_error"], &[0.6 * 0.25_f64.hypot(0.75)]);
    assert_close(&json["distributions"][0]["nlo_covariance"][0][1], &[0.03 * 0.625]);
    assert_close(&json["shares"]["g g"], &[4.5 / 14.0]);
    assert_eq!(json["counts"]["outside"], 3);
}

/// Each run has ten samples of equal size in its total.
#[test]
fn short_runs_are_judged_as_a_whole() {
    let runs = [1, 2, 3].map(|seed| {
        changed(seed, 100, |tally| {
            let evidence =
                json!({"all": [[10, 10, 10], [15, 15, 22.5]], "near": [[0, 0, 0], [0, 0, 0]]});
            tally.total.as_mut().unwrap().evidence = serde_json::from_value(evidence).unwrap();
        })
    });
    assert!(runs[0].notes()[0].starts_with("total is doubtful: a few events"));
    let normalised = runs[0].clone().normalised(Some(Normalisation::Total)).unwrap();
    assert_eq!(json(&normalised)["distributions"][0]["doubtful"], json!([0, 1]));
    assert!(Prediction::merge(runs.iter().map(|run| ("", run))).unwrap().notes().is_empty());
}

#[test]
fn runs_that_differ_are_not_merged() {
    let first = changed(1, 100, |_| ());
    let cases: [(fn(&mut Tally), _); 6] = [
        (|it| it.seeds = vec![1], "one and other both have the seed 1"),
        (|it| it.settings[0].1 = "8000".into(), "energy 13000 and the other energy 8000"),
        (|it| it.settings.push(("require".into(), "ht > 9".into())), "no require"),
        (|it| it.spectra[0].edges[0] = 20.0, "different bins of pt(j1)"),
        (|it| it.total = None, "different totals"),
        (|it| it.spectra.clear(), "1 observables and the other 0"),
    ];
    for (change, phrase) in cases {
        let error = Prediction::merge([("one", &first), ("other", &changed(2, 100, change))]);
        assert!(error.unwrap_err().to_string().contains(phrase), "{phrase}");
    }
    let older = changed(2, 100, |_| ()).to_json().replace(env!("CARGO_PKG_VERSION"), "0.0.9");
    let older = Prediction::from_json(&older).unwrap();
    let mixed = Prediction::merge([("one", &first), ("older", &older)]).unwrap();
    let notes = Prediction::from_json(&mixed.to_json()).unwrap().notes();
    assert!(first.notes().is_empty() && notes[0].contains("different versions"), "{notes:?}");
}

#[test]
fn a_ratio_is_taken_at_each_scale() {
    let bins = |how| {
        let run = changed(0, 100, correlate).normalised(Some(how)).unwrap();
        assert_eq!(Prediction::from_json(&run.to_json()).unwrap(), run);
        assert_eq!(json(&run)["total"]["nlo"], 15.0);
        json(&run)["distributions"][0].clone()
    };
    let (plain, expanded) = (bins(Normalisation::Total), bins(Normalisation::Expanded));
    assert_close(&plain["lo"], &[0.8, 0.2]);
    assert_close(&plain["nlo_band"], &[0.5, 0.6, 0.4, 0.5]);
    assert_close(&expanded["nlo"], &[0.8 + 0.1 - 0.8 * 0.5, 0.2 + 0.4 - 0.2 * 0.5]);
}

/// Each of the independent errors is made a small shift of the sums.
#[test]
fn errors_follow_the_values_through_a_coupling_and_a_ratio() {
    for how in [None, Some(Normalisation::Total), Some(Normalisation::Expanded)] {
        let shifted = |source: usize, step: f64| {
            let run = changed(0, 100, |tally| {
                correlate(tally);
                tally.running = Some(Running::new(91.0, 0.12, 2, 2));
                let rates = tally.spectra[0].rates.iter_mut().chain(&mut tally.total);
                for (rate, i) in rates.zip([0, 2, 4]) {
                    rate.lo[0] += step * ERRORS[i][source];
                    rate.nlo[0] += step * ERRORS[i + 1][source];
                }
            });
            json(&run.at(0.1, 0.7).unwrap().normalised(how).unwrap())["distributions"][0].clone()
        };
        for order in ["lo", "nlo"] {
            let slope = |source, bin: usize| {
                let [up, down] =
                    [1e-4, -1e-4].map(|step| shifted(source, step)[order][bin].as_f64());
                (up.unwrap() - down.unwrap()) / 2e-4
            };
            let entry = |[i, j]: [usize; 2]| (0..3).map(|k| slope(k, i) * slope(k, j)).sum::<f64>();
            let (found, expected) = (shifted(0, 0.0), [[0, 0], [0, 1], [1, 0], [1, 1]].map(entry));
            assert_close(&found[format!("{order}_covariance")], &expected);
            assert_close(
                &found[format!("{order}_error")],
                &[expected[0].sqrt(), expected[3].sqrt()],
            );
        }
    }
}

#[test]
fn a_run_is_moved_to_another_coupling_and_scale() {
    let run = changed(0, 100, |tally| tally.running = Some(Running::new(91.0, 0.12, 2, 0)));
    let total = |alpha_s, scale| json(&run.clone().at(alpha_s, scale).unwrap())["total"].clone();
    assert_close(&total(0.06, 1.0)["nlo"], &[10.0 / 4.0 + 5.0 / 8.0]);
    // The exact solution at two loops, as an equation for ln μ².
    let (beta0, beta1) = (23.0 / 6.0, 29.0 / 3.0);
    let integral = |a: f64| 1.0 / (beta0 * a) - beta1 / (beta0 * beta0) * (beta0 / a + beta1).ln();
    let moved = total(0.12, 0.25);
    let change = (moved["lo"].as_f64().unwrap() / 10.0).sqrt();
    let (a, logarithm) = (change * 0.12 / TAU, 0.0625_f64.ln());
    assert!((integral(a) - integral(0.12 / TAU) - logarithm).abs() < 1e-9);
    let nlo = change * change * (10.0 * (1.0 + 2.0 * a * beta0 * logarithm) + 5.0 * change);
    assert_close(&moved["nlo"], &[nlo]);
    assert_close(&total(0.12, 0.5)["lo_band"], &[10.0, 10.0 * change * change]);
    assert!(run.at(0.5, 0.01).unwrap_err().to_string().contains("above 1"));
}
