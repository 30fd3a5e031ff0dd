//! The engine against what is known independently of it.

mod clustering;
mod consistency;
mod events;
mod references;
mod textbook;
mod weights;

use triskelia_collisions::{Collision, Limits, Setup};
use triskelia_densities::Set;
use triskelia_report::Tally;

const CF: f64 = 4.0 / 3.0;
const TR: f64 = 0.5;
const TOY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples/pdfs/ToyNotAFit");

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

/// The toy set, whose densities evolve.
fn toy(energy: f64, jets: Option<&str>, cuts: &[&str], scale: &str) -> Setup {
    let mut setup = hadronic(energy, cuts, scale);
    setup.densities = Some(Set::open(TOY, false).unwrap());
    setup.jets = jets.map(|jets| jets.parse().unwrap());
    setup
}

fn leptonic(jets: Option<&str>) -> Setup {
    let mut setup = Setup::default();
    setup.energy = Some([0.5 * setup.parameters.mz(); 2]);
    setup.jets = jets.map(|jets| jets.parse().unwrap());
    setup
}

/// Two values with their errors are within four of those, which are under `precision` of the values.
#[track_caller]
fn agree([one, first]: [f64; 2], [other, second]: [f64; 2], precision: f64) {
    let error = first.hypot(second);
    let is_close = (one - other).abs() <= 4.0 * error && error <= precision * other.abs();
    assert!(is_close, "{one} +- {first} and {other} +- {second}");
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
