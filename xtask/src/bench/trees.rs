//! Tree amplitudes: full sums over colours and helicities, and the time and memory to prepare them.

use std::f64::consts::PI;
use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde::Deserialize;
use triskelia_amplitudes::{Library, Scratch};
use triskelia_field::Random;
use triskelia_kinematics::FlatPhaseSpace;
use triskelia_model::{Channel, Parameters, Particle, Reaction};

use super::measure::{fastest, report, triskelia};

const EVENTS: usize = 256;

#[derive(Deserialize)]
struct Times {
    program: String,
    machine: String,
    trees: Vec<Timed>,
}

#[derive(Deserialize)]
struct Timed {
    process: String,
    microseconds: Vec<f64>,
}

#[derive(Deserialize)]
struct Reference {
    alpha_s: f64,
    amplitudes: Vec<Known>,
}

#[derive(Deserialize)]
struct Known {
    process: String,
    points: Vec<KnownPoint>,
}

#[derive(Deserialize)]
struct KnownPoint {
    momenta: Vec<[f64; 4]>,
    born: f64,
}

pub(super) fn run() -> Result<()> {
    let times: Times = serde_json::from_str(include_str!("../../../fixtures/tree-times.json"))?;
    let reference: Reference =
        serde_json::from_str(include_str!("../../../fixtures/amplitudes.json"))?;
    println!("Tree amplitudes, on one thread");
    println!("  {} is not run: its times were recorded on {}", times.program, times.machine);
    for Timed { process, microseconds } in &times.trees {
        let known = reference.amplitudes.iter().find(|known| known.process == *process);
        let ours = full_sum(known.context("the process has no reference")?, reference.alpha_s)?;
        let theirs = microseconds.iter().copied().fold(f64::INFINITY, f64::min);
        let figure =
            format!("{ours:.2} µs against {theirs:.0}, {:.0} times as fast", theirs / ours);
        report(process, &figure, "15 times, and 50 as a goal", theirs >= 15.0 * ours);
    }
    for name in ["e+ e- > u u~ g g g", "g g > g g g"] {
        let (seconds, _) = first_value(name)?;
        report(
            &format!("{name}, the whole command"),
            &format!("{seconds:.3} s"),
            "1 s",
            seconds < 1.0,
        );
    }
    for name in ["e+ e- > u u~ g g g g g", "g g > h g g g g g", "g g > g g g g g g"] {
        let (seconds, megabytes) = first_value(name)?;
        let figure = format!("{megabytes:.0} MB, in {seconds:.2} s");
        report(&format!("{name}, the whole command"), &figure, "1 GB", megabytes < 1000.0);
    }
    Ok(())
}

fn channel(name: &str) -> Result<Channel> {
    name.parse::<Reaction>()?.channel().context("the name is no single channel")
}

/// The microseconds for an event, once the values are found to be the known ones.
fn full_sum(known: &Known, alpha_s: f64) -> Result<f64> {
    let (channel, mut library) = (channel(&known.process)?, Library::new(&Parameters::default()));
    let located = library.locate(&channel).context("the channel vanishes")?;
    let points = known.points.iter().cycle().take(EVENTS);
    let momenta = points.clone().cartesian_product(located.legs.iter()).map(|(point, &at)| {
        let momentum = point.momenta[usize::from(at)];
        if usize::from(at) < channel.incoming().len() {
            momentum.map(|part| -part)
        } else {
            momentum
        }
    });
    let (momenta, tree) = (momenta.collect_vec(), library.tree(located.tree));
    let (mut values, mut scratch) = (vec![0.0; EVENTS], Scratch::default());
    let (seconds, ()) = fastest(200, || {
        tree.evaluate(black_box(&momenta), &mut scratch, &mut values);
        Ok(())
    })?;
    let couplings = (4.0 * PI * alpha_s).powi(channel.alpha_s_power() as i32);
    let factor = located.factor * channel.symmetry_factor() * couplings;
    for (value, point) in values.iter().zip(points) {
        ensure!((factor * value / point.born - 1.0).abs() < 1e-10, "{channel} is wrong");
    }
    Ok(1e6 * seconds / EVENTS as f64)
}

/// The seconds and the megabytes from a name to its first value.
fn first_value(name: &str) -> Result<(f64, f64)> {
    let mass =
        |&particle| if particle == Particle::HIGGS { Parameters::default().mh() } else { 0.0 };
    let masses = channel(name)?.particles().iter().map(mass).collect_vec();
    let point = FlatPhaseSpace::new(500.0, &masses, &[1, 2], false)?.sample(&mut Random::new(1))?;
    let table = point.legs().iter().map(|momentum| momentum.0.iter().join(" ")).join("\n");
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, table)?;
    let path = file.path().display().to_string();
    let run = triskelia(3, &["amplitude", name, "--point", &path, "--threads", "1"])?;
    Ok((run.seconds, run.megabytes))
}
