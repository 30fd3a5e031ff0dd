//! The values of predictions.

use itertools::Itertools;
use triskelia::lambda;
use triskelia::nlo::{self, Process, Sectors, Settings, Variable};
use triskelia_tests::triskelia;

use crate::{assert_agree, bins, built_in, four_jets, observables, predict, settings};

#[test]
fn a_photon_has_the_coefficients_of_the_literature() {
    let wanted =
        ["thrust=0.1,0.15", "durham-3-jets=0.01", "eec=0.2,0.3", "thrust=0.3334,0.42", "thrust"];
    let run = predict(&built_in("photon-3"), &wanted, &settings(2_000_000, 0));
    assert_eq!(run.events(), 2_000_000);
    let known = [
        (2.6082, 77.25),
        (15.672, 152.76),
        (0.582_265_95, 13.686_699),
        (0.0, 0.875),
        (2.1034, 44.96),
    ];
    for ([lo, nlo], (a, b)) in bins(&run).into_iter().zip(known) {
        assert_agree(lo, (a, 1e-4 * a), 0.02);
        assert_agree(nlo, (b, if a == 0.0 { 0.01 } else { 7e-4 * b }), 0.06);
    }
}

/// At next-to-leading order, two jets have the distributions that three have at leading order.
#[test]
fn two_jets_and_three_agree_where_they_overlap() {
    let wanted =
        ["c-parameter=0.2,0.5", "wide-broadening=0.1,0.2", "durham-y23=0.01,0.1", "heavy-jet-mass"];
    let [two, three] =
        ["higgs-2", "higgs-3"].map(|name| predict(&built_in(name), &wanted, &settings(40_000, 0)));
    for ([none, of_two], [of_three, _]) in bins(&two).into_iter().zip(bins(&three)) {
        assert_eq!(none, (0.0, 0.0));
        assert_agree(of_two, of_three, 0.03);
    }
}

fn assert_independent(process: &Process, wanted: &[nlo::Observable], events: u64, tolerance: f64) {
    let changes: [fn(&mut Settings); 5] = [
        |settings| settings.sectors = Sectors::Sharp,
        |settings| settings.sectors = Sectors::Smooth(1),
        |settings| settings.lambda = Some(lambda::Lambda::Symmetric),
        |settings| settings.lambda = lambda::for_mapping("1").ok(),
        |settings| settings.cut = 1e-10,
    ];
    let reference = bins(&nlo::predict(process, wanted, &settings(events, 0), &()).unwrap());
    for (seed, change) in (1..).zip(changes) {
        let mut settings = settings(events, seed);
        change(&mut settings);
        let run = nlo::predict(process, wanted, &settings, &()).unwrap();
        bins(&run)
            .iter()
            .zip(&reference)
            .for_each(|(one, other)| assert_agree(one[1], other[1], tolerance));
    }
}

#[test]
fn the_sectors_lambda_and_the_cut_do_not_matter() {
    assert_independent(&built_in("higgs-3"), &observables(&["thrust=0.1,0.3"]), 500_000, 0.03);
}

#[test]
#[ignore = "slow"]
fn they_do_not_matter_for_any_kind_of_observable() {
    let wanted = ["thrust=0.05,0.1,0.3", "total-broadening=0.1,0.3", "eec=0.1,0.9", "c-parameter"];
    for name in ["photon-3", "higgs-3"] {
        assert_independent(&built_in(name), &observables(&wanted), 4_000_000, 0.015);
    }
}

#[test]
#[ignore = "slow"]
fn they_do_not_matter_for_four_jets() {
    let d_parameter = Variable::new("D", |partons| {
        let volume = |(p, q, r): (&[f64; 4], &[f64; 4], &[f64; 4])| {
            let area = |m: usize, n: usize| p[m] * q[n] - p[n] * q[m];
            (area(1, 2) * r[3] + area(2, 3) * r[1] + area(3, 1) * r[2]).powi(2)
                / (p[0] * q[0] * r[0])
        };
        27.0 * partons.iter().tuple_combinations().map(volume).sum::<f64>()
    });
    assert_independent(&four_jets(), &[d_parameter.mean().unwrap()], 2_000_000, 0.05);
}

/// The event shapes from their definitions, by trying every subset of the partons for the axis.
fn shape(name: &str, partons: &[[f64; 4]]) -> f64 {
    let sum = |side: &[&[f64; 4]]| [0, 1, 2, 3].map(|mu| side.iter().map(|p| p[mu]).sum::<f64>());
    let dot = |p: &[f64; 4], q: &[f64; 4]| p[1] * q[1] + p[2] * q[2] + p[3] * q[3];
    let axes = partons.iter().powerset().map(|side| sum(&side));
    let axis = axes.max_by(|p, q| dot(p, p).total_cmp(&dot(q, q))).unwrap();
    let along = |p: &[f64; 4]| dot(p, &axis) / dot(&axis, &axis).sqrt();
    let sides: [Vec<_>; 2] = partons.iter().partition(|p| along(p) > 0.0).into();
    let across = |p: &&[f64; 4]| (dot(p, p) - along(p).powi(2)).max(0.0).sqrt() / 2.0;
    let [left, right] = sides.each_ref().map(|side| side.iter().map(across).sum::<f64>());
    let masses = sides.map(|side| sum(&side)).map(|p| p[0] * p[0] - dot(&p, &p));
    let cosines =
        partons.iter().cartesian_product(partons).map(|(p, q)| dot(p, q).powi(2) / (p[0] * q[0]));
    match name {
        "thrust" => 1.0 - partons.iter().map(|p| along(p).abs()).sum::<f64>(),
        "c-parameter" => 1.5 * (1.0 - cosines.sum::<f64>()),
        "heavy-jet-mass" => masses[0].max(masses[1]),
        "total-broadening" => left + right,
        _ => left.max(right),
    }
}

#[test]
fn closures_fill_the_same_bins_as_the_shapes_that_are_built_in() {
    let both = |name: &'static str| {
        let variables =
            [Variable::named(name).unwrap(), Variable::new("own", move |p| shape(name, p))];
        variables.map(|variable| variable.histogram(vec![0.05, 0.15, 0.9]).unwrap())
    };
    let wanted: Vec<_> = Variable::NAMES.into_iter().take(5).flat_map(both).collect();
    let run = nlo::predict(&built_in("photon-3"), &wanted, &settings(1, 0), &()).unwrap();
    for (named, own) in run.histograms().iter().tuples() {
        for (one, other) in named.nlo.iter().zip(&own.nlo) {
            assert!((one - other).abs() < 1e-9 * one.abs(), "{named:?} against {own:?}");
        }
    }
}

#[test]
fn expressions_fill_the_bins_of_the_shapes_in_them() {
    let wanted = [
        ["thrust=0.125,0.25", "1 - thrust=0.75,0.875"],
        ["thrust=0.125,0.25", "angularity(0)=0.125,0.25"],
        ["eec=0.25,0.5", "1 - 2*eec=0,0.5"],
        ["durham-3-jets=0.125", "-log(durham-ymax23)/log(2)=0,3"],
    ];
    let wanted: Vec<_> = wanted.as_flattened().iter().map(|text| text.parse().unwrap()).collect();
    let run = nlo::predict(&built_in("photon-3"), &wanted, &settings(1, 0), &()).unwrap();
    for (bare, formula) in run.histograms().iter().tuples() {
        assert!((bare.nlo[0] / formula.nlo[0] - 1.0).abs() < 1e-9, "{bare:?} against {formula:?}");
    }
}

#[test]
fn an_observable_without_a_finite_prediction_is_refused() {
    let refusal = |variable: Variable| {
        let wanted = [variable.histogram(vec![0.3, 0.4, 3.5]).unwrap()];
        nlo::predict(&built_in("photon-2"), &wanted, &settings(1, 0), &()).unwrap_err().to_string()
    };
    let hardest = |partons: &[[f64; 4]]| partons.iter().map(|p| p[0] * p[0]).sum();
    assert!(
        refusal(Variable::new("count", |partons| partons.len() as f64 + 1.0))
            .contains("soft parton")
    );
    assert!(refusal(Variable::new("squares", hardest)).contains("collinear parton"));
    assert!(refusal(Variable::new("first", |partons| partons[0][0])).contains("another order"));
    assert!(refusal(Variable::new("none", |_| f64::NAN)).contains("not a number"));
    assert!(
        refusal(Variable::of_batches("own", |_, _| Err("no luck".into()))).contains("own: no luck")
    );

    for (observable, phrase) in [
        ("thrust=0,0.1", "the bin from 0 to 0.1 takes in events of 2 jets"),
        ("eec=0.5,0.9,1", "the bin from 0.9 to 1 takes in"),
        ("thrust=0.2,0.1", "must increase"),
        ("thrust=0.2", "two edges"),
        ("thrust=0.1,nan", "finite"),
        ("durham-3-jets=0", "above zero"),
        ("log(thrust - 0.2)=-3,-2", "it is NaN where"),
        ("trust=0.1,0.2", "none of thrust"),
    ] {
        triskelia(&["predict", "photon-3", "--observable", observable]).fails(2, &[phrase]);
    }
    triskelia(&["predict", "photon-3", "--mean", "eec"]).fails(2, &["no mean"]);
}
