//! Rates of jets against other programs.

use triskelia_analysis::Observable;
use triskelia_collisions::{Collision, Order, Setup};
use triskelia_model::Reaction;
use triskelia_sampling::Settings;

use crate::{agree, leptonic};

/// A and B of each bin, with their errors.
fn coefficients(
    reaction: &Reaction,
    setup: &Setup,
    observable: &str,
    events: u64,
) -> Vec<[[f64; 2]; 2]> {
    let (observables, mut settings) = ([observable.parse().unwrap()], Settings::default());
    settings.events = Some(events);
    let collision = Collision::new(reaction, setup, &observables, &()).unwrap();
    let estimates = collision.coefficients(&settings, &()).unwrap();
    let of = |bin| [0, 1].map(|order| [estimates.mean(bin, order), estimates.error(bin, order)]);
    (0..observables[0].bins()).map(of).collect()
}

/// The values are those of NLOJet++ 4.0.1.
#[test]
fn four_and_five_jets_at_leading_order() {
    let mut setup = leptonic(None);
    setup.order = Order::Lo;
    let four =
        coefficients(&Reaction::photon_to_jets(4), &setup, "durham-4-jets=0.01,0.03", 100_000);
    agree(four[0][0], [84.37, 0.07], 0.01);
    agree(four[1][0], [12.121, 0.011], 0.01);
    let five = coefficients(&Reaction::photon_to_jets(5), &setup, "durham-5-jets=0.01", 300_000);
    agree(five[0][0], [179.5, 0.4], 0.02);
}

/// The value is that of NLOJet++ 4.0.1.
#[test]
fn four_jets() {
    let rates = coefficients(
        &Reaction::photon_to_jets(4),
        &leptonic(None),
        "durham-4-jets=0.01",
        1_000_000,
    );
    agree(rates[0][1], [2852.0, 16.0], 0.05);
}

/// The value is the NLO coefficient of three jets, from their closed forms. Soft jets give much of it.
#[test]
fn the_mean_of_the_d_parameter() {
    let (mut setup, mut settings) = (leptonic(None), Settings::default());
    (setup.order, settings.events) = (Order::Lo, Some(400_000));
    let mean = [Observable::mean("d-parameter".parse().unwrap()).unwrap()];
    let collision = Collision::new(&Reaction::photon_to_jets(4), &setup, &mean, &()).unwrap();
    let estimates = collision.coefficients(&settings, &()).unwrap();
    agree([estimates.mean(0, 0), estimates.error(0, 0)], [60.383, 0.002], 1e-3);
}

/// The values are those of EERAD3, for the photon and for the Higgs boson.
#[test]
fn thrust_of_three_jets() {
    let photon =
        coefficients(&Reaction::photon_to_jets(3), &leptonic(None), "thrust=0.1,0.2", 500_000);
    agree(photon[0][0], [2.6082 + 1.2860, 1e-4], 0.01);
    agree(photon[0][1], [77.25 + 40.48, 0.06], 0.03);
    let higgs =
        coefficients(&"h > j j j".parse().unwrap(), &Setup::default(), "thrust=0.1,0.2", 500_000);
    agree(higgs[0][1], [485.6 + 269.8, 3.8], 0.03);
}
