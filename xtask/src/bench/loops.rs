//! One-loop matrix elements with their estimates of accuracy, against MadLoop.

use std::hint::black_box;

use anyhow::{Context, Result};
use serde_json::Value;
use triskelia::amplitude::{Choices, MatrixElement, Native, OneLoop, Parameters};
use triskelia_field::Random;
use triskelia_kinematics::FlatPhaseSpace;

use super::measure::{fastest, report};

/// The channel that has a target.
const FOUR_PARTONS: &str = "e+ e- > u u~ g g / z";

pub(crate) fn run() -> Result<()> {
    println!("Loops to five digits over flat phase space, with every second try, on one thread");
    println!(
        "  MadLoop's times are those of fixtures/amplitudes.json, from one core of an AMD EPYC"
    );
    let file: Value = serde_json::from_str(include_str!("../../../fixtures/amplitudes.json"))?;
    let entries = file["amplitudes"].as_array().context("the file has no amplitudes")?;
    for entry in entries.iter().filter(|entry| !entry["points"][0]["one_loop"].is_null()) {
        let name = entry["process"].as_str().context("an entry has no process")?;
        let ours = microseconds(name)?;
        let ratio = entry["microseconds"].as_f64().context("an entry has no time")? / ours;
        let figure = format!("{ours:.0} µs, {ratio:.0} times as fast");
        if name == FOUR_PARTONS {
            report(name, &figure, "10 times, with a goal of 50", ratio >= 10.0);
        } else {
            println!("  {name}: {figure}");
        }
    }
    for name in ["e+ e- > u u~ g g g", "e+ e- > u u~ d d~ g", "g g > g g g"] {
        println!("  {name}: {:.0} µs", microseconds(name)?);
    }
    Ok(())
}

fn microseconds(name: &str) -> Result<f64> {
    let channels = [MatrixElement::new(name, &Choices::default())?.channel().clone()];
    let loops = Native::with_digits(5.0).prepare(&channels, &Parameters::default())?;
    let space =
        FlatPhaseSpace::new(100.0, &vec![0.0; channels[0].particles().len()], &[1, 2], false)?;
    let (mut random, mut points) = (Random::new(1), Vec::<Vec<_>>::new());
    for _ in 0..(2e8 / loops.cost(0)) as usize {
        let point = space.sample(&mut random)?;
        points.push(point.legs().iter().map(|leg| leg.0.map(|x| x * leg.0[0].signum())).collect());
    }
    let (seconds, ()) = fastest(3, || {
        for momenta in &points {
            black_box(loops.evaluate(0, momenta, 100.0)?);
        }
        Ok(())
    })?;
    Ok(1e6 * seconds / points.len() as f64)
}
