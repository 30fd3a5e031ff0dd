//! The engine against what is known independently of it.

mod textbook;

use triskelia_collisions::{Collision, Limits, Setup};
use triskelia_densities::Set;
use triskelia_report::Tally;

const CF: f64 = 4.0 / 3.0;
const TR: f64 = 0.5;

/// x f(x), with a different shape for each flavour and no dependence on the scale.
fn made_up(code: i32, x: f64) -> f64 {
    match code {
        21 => 2.0 * x.powf(-0.1) * (1.0 - x).powi(5),
        1 | 2 => (0.2 + f64::from(code) * x.sqrt()) * (1.0 - x).powi(5 - code),
        _ => (0.1 + 0.01 * f64::from(code)) * x.powf(-0.05) * (1.0 - x).powi(6),
    }
}

fn densities() -> Set {
    let codes = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5];
    Set::from_fn("made-up", Setup::ALPHA_S_MZ, move |x, _| codes.map(|code| made_up(code, x)))
}

fn hadronic(energy: f64, cuts: &[&str], scale: &str) -> Setup {
    let mut setup = Setup::default();
    (setup.energy, setup.densities) = (Some([0.5 * energy; 2]), Some(densities()));
    setup.cuts = cuts.iter().map(|cut| cut.parse().unwrap()).collect();
    setup.mu_r = Some(scale.parse().unwrap());
    setup
}

fn run(name: &str, setup: &Setup, observables: &[&str], events: u64) -> Tally {
    let observables: Vec<_> = observables.iter().map(|text| text.parse().unwrap()).collect();
    let mut limits = Limits::default();
    limits.events = Some(events);
    let collision = Collision::new(&name.parse().unwrap(), setup, &observables, &()).unwrap();
    collision.predict(&limits, &(), &mut Vec::new()).unwrap()
}

/// LO, NLO and the error of that.
fn total(name: &str, setup: &Setup, events: u64) -> [f64; 3] {
    let total = run(name, setup, &[], events).total.unwrap();
    [total.lo[0], total.nlo[0], total.nlo_error]
}
