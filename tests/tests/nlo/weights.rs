//! The weight of one set of jets.

use triskelia::field::Random;
use triskelia::nlo::{self, Goal, Integration};
use triskelia::{Rational, Values};
use triskelia_tests::triskelia;

use crate::{Files, built_in, yukawa};

const POINT: &str = "docs/examples/dalitz-point.txt";

fn weight(name: &str, values: &[(String, Rational)], seed: u64) -> nlo::Differential {
    let (process, mut integration) = (built_in(name), Integration::default());
    integration.goal = Goal::new(if process.jets() == 2 { 1e-8 } else { 1e-4 });
    let jets = nlo::random_jets(process.jets(), &mut Random::new(seed));
    nlo::differential(&process, values, &jets, &integration, &()).unwrap()
}

#[test]
fn the_poles_cancel_at_random_jets_for_any_colours_and_flavours() {
    let other = Values::parse(["nc=7/2", "nf=11"]).unwrap().to_vec();
    for name in nlo::Process::BUILT_IN {
        for (seed, values) in [(1, &[][..]), (2, &other)] {
            let weight = weight(name, values, seed);
            assert!(weight.poles_cancel(), "{name}: {weight}");
            let size = weight.one_loop.order(-2).unwrap().value.abs();
            assert!(size > weight.born && weight.sum.0.iter().all(|term| term.error < 3e-3 * size));
        }
    }
}

#[test]
fn the_weights_of_two_jets_are_the_total_rates() {
    let four = Values::parse(["nf=4"]).unwrap().to_vec();
    for (name, values, rate) in [
        ("photon-2", &[][..], 1.5 * 4.0 / 3.0),
        ("higgs-2", &[], 95.0 / 2.0 - 7.0 * 5.0 / 3.0),
        ("higgs-2", &four, 95.0 / 2.0 - 7.0 * 4.0 / 3.0),
    ] {
        let weight = weight(name, values, 0);
        assert_eq!(weight.born, 2.0);
        assert!((weight.sum.order(0).unwrap().value / 2.0 - rate).abs() < 1e-6, "{weight}");
    }
}

#[test]
fn three_jets_have_the_values_of_an_independent_calculation() {
    let arguments = ["differential", "photon-3", "--point", POINT, "--precision", "1e-5"];
    let json = triskelia(&[&arguments[..], &["--format", "json"]].concat()).json();
    let value = |key: &str, index: usize| json[key][index]["value"].as_f64().unwrap();
    assert!((json["born"].as_f64().unwrap() - 87.111_111_111_1).abs() < 1e-9);
    for (index, expected) in [-493.629_629_63, -621.777_291_44, 2_288.192_685_28].iter().enumerate()
    {
        assert_eq!(json["sum"][index]["order"], index as i64 - 2);
        assert!((value("one_loop", index) - expected).abs() < 2e-8);
    }
    assert!((value("real", 2) + 603.919).abs() < 0.01);
    assert!((value("sum", 2) - 1684.274).abs() < 0.01);
}

#[test]
#[ignore = "slow"]
fn the_masters_give_the_same_weight() {
    for basis in ["--masters", "--minimal"] {
        let arguments =
            ["differential", "photon-3", "--point", POINT, "--precision", "1e-4", basis];
        let json = triskelia(&[&arguments[..], &["--format", "json"]].concat()).json();
        let number = |key: &str| json["real"][2][key].as_f64().unwrap();
        assert!((number("value") + 603.919).abs() < number("error") && number("error") < 2.0);
    }
}

#[test]
fn a_mistake_in_a_process_shows_as_poles_that_are_left() {
    let files = Files::new();
    let process = files.write("wrong.ron", &yukawa("3/eps", "3.01/eps"));
    let point = files.write("two.txt", "incoming 1\na 1 0 0 1\nb 1 0 0 -1\n1 2 0 0 0\n");
    let run = triskelia(&["differential", &process, "--point", &point]);
    assert_eq!(run.status, Some(1));
    assert!(run.stdout.contains("eps^-1") && run.stderr.contains("eps^-1: -0.02666"), "{run:#?}");
    triskelia(&["predict", &process, "--mean", "thrust"]).fails(1, &["poles do not cancel"]);
}

#[test]
fn jets_that_do_not_fit_are_refused() {
    let differential = |process, point| triskelia(&["differential", process, "--point", point]);
    differential("photon-2", POINT).fails(2, &["photon-2 has 2 jets, but there are 3"]);
    differential("photon-3", "paper").fails(2, &["modulo a prime"]);
    let files = Files::new();
    let massive = files.write("p.txt", "incoming 2\na 1 0 0 1\nb 1 0 0 -1\n1 2 1 0 0\n2 4 1 0 0\n");
    differential("photon-2", &massive).fails(2, &["leg 1 is outgoing and massive"]);
}
