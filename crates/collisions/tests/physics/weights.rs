//! The weight of one set of jets.

use triskelia_antenna::{Lambda, Sectors};
use triskelia_collisions::{Collision, Goal, Scratch, Setup, Weight};
use triskelia_model::Reaction;

use crate::{agree, leptonic, toy};

fn weight(reaction: &Reaction, setup: &Setup, finals: &[[f64; 4]], goal: &Goal) -> Weight {
    let collision = Collision::for_weights(reaction, setup).unwrap();
    collision.weight(finals, goal, &mut Scratch::default(), &()).unwrap().unwrap()
}

fn nodes(nodes: u64) -> Goal {
    let mut goal = Goal::default();
    goal.nodes = Some(nodes);
    goal
}

fn massless([x, y, z]: [f64; 3]) -> [f64; 4] {
    [x.hypot(y).hypot(z), x, y, z]
}

/// `count` massless momenta with no transverse momentum in all, or with none at all if `at_rest`.
fn balanced(count: usize, at_rest: bool) -> Vec<[f64; 4]> {
    let all = [[31.0, 12.0, 40.0], [-5.0, 38.0, -22.0], [17.0, -41.0, 9.0], [-44.0, -6.0, 27.0]];
    let sum = |axis: usize| all[..count - 1].iter().map(|p| p[axis]).sum::<f64>();
    let last = [-sum(0), -sum(1), if at_rest { -sum(2) } else { 35.0 }];
    all[..count - 1].iter().copied().chain([last]).map(massless).collect()
}

/// s₁₂, s₁₃ and s₂₃ are 0.2, 0.3 and 0.5.
fn ordinary_jets() -> [[f64; 4]; 3] {
    let (along, across) = (0.35 - 0.2 / 0.5, (0.2_f64 * 0.3 * 0.5).sqrt() / 0.5);

    [[0.0, 0.0, 0.25], [across, 0.0, along], [-across, 0.0, -0.25 - along]].map(massless)
}

/// The values are those of the deterministic series for the text process, with the paper's λ̂.
#[test]
fn three_jets_have_the_weight_of_the_closed_forms() {
    let (mut setup, mut goal) = (leptonic(None), nodes(4096));
    (setup.lambda, goal.is_normalised) = (Lambda::default(), true);
    let found = weight(&Reaction::photon_to_jets(3), &setup, &ordinary_jets(), &goal);
    assert!((found.born / 87.111_111_111_1 - 1.0).abs() < 1e-10, "{found:?}");
    agree(found.sum()[2], [2_288.192_685 - 603.919, 0.001], 2e-3);
    assert!(found.poles_cancel());
}

#[test]
fn the_poles_cancel_for_each_kind_of_antenna() {
    let hadrons = toy(1000.0, None, &[], "70");
    let mut scattering = toy(0.0, None, &[], "70");
    let finals = balanced(3, false);
    scattering.energy = Some([0.5 * finals.iter().map(|p| p[0] + p[3]).sum::<f64>(), 900.0]);
    for (name, setup, finals) in [
        ("a > j j j j", &leptonic(None), balanced(4, true)),
        ("h > b b~ j", &Setup::default(), balanced(3, true)),
        ("e- p > e- j j", &scattering, finals),
        ("p p > j j", &hadrons, balanced(2, false)),
        ("p p~ > e+ ve j j", &hadrons, balanced(4, false)),
    ] {
        let found = weight(&name.parse().unwrap(), setup, &finals, &nodes(768));
        let ([_, [single, _], _], [double, [_, error], _]) = (found.real, found.sum());
        assert!(found.poles_cancel(), "{name}: {found:?}");
        assert!(
            error < 0.01 * single.abs().max(found.born) && double[1] < 1e-6 * found.born,
            "{name}: {found:?}"
        );
    }
}

#[test]
fn the_error_of_a_weight_is_honest_down_to_soft_jets() {
    let collision = Collision::for_weights(&Reaction::photon_to_jets(3), &leptonic(None)).unwrap();
    let mut scratch = Scratch::default();
    for size in [20.0, 1e-2] {
        let jets = [[0.0, 0.0, 45.0], [size, 0.0, 0.3 * size], [-size, 0.0, -45.0 - 0.3 * size]]
            .map(massless);
        let mut at =
            |goal: &Goal| collision.weight(&jets, goal, &mut scratch, &()).unwrap().unwrap().weight;
        let [truth, _] = at(&nodes(8192));
        let pull = |seed| {
            let mut goal = nodes(192);
            goal.seed = seed;
            let [value, error] = at(&goal);
            ((value - truth) / error).powi(2)
        };
        let width = ((1..=24).map(pull).sum::<f64>() / 24.0).sqrt();
        assert!((0.6..1.5).contains(&width), "{size}: {width}");
    }
}

#[test]
fn momenta_that_are_not_the_process_s_are_refused() {
    let collision =
        Collision::for_weights(&"p p > j j".parse().unwrap(), &toy(100.0, None, &[], "70"))
            .unwrap();
    let jet = massless([30.0, 0.0, 0.0]);
    for (finals, cause) in [
        (vec![jet], "1 final particles"),
        (vec![jet, [31.0, -30.0, 0.0, 0.0]], "particle 2 has the energy 31"),
        (vec![jet, massless([-29.0, 0.0, 0.0])], "transverse momenta"),
        (vec![jet, massless([-30.0, 0.0, 90.0])], "beam 1"),
        (vec![jet, [f64::NAN; 4]], "energy"),
    ] {
        let error =
            collision.weight(&finals, &Goal::default(), &mut Scratch::default(), &()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// The value is that of the deterministic series, which finds the sectors' edges by bisection.
#[test]
#[ignore = "slow"]
fn three_jets_have_the_known_weight_in_sharp_sectors() {
    let (mut setup, mut goal) = (leptonic(None), nodes(16384));
    (setup.lambda, setup.sectors, goal.is_normalised) = (Lambda::default(), Sectors::Sharp, true);
    let found = weight(&Reaction::photon_to_jets(3), &setup, &ordinary_jets(), &goal);
    agree(found.sum()[2], [2_288.192_685 - 396.0, 0.5], 0.015);
    assert!(found.poles_cancel());
}
