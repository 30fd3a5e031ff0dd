//! Section II: the poles cancel at each point of the jets' phase space.

use anyhow::{Context, Result};
use num_traits::ToPrimitive;
use triskelia::nlo::{self, Differential, Goal, Integration, Process};
use triskelia_collisions::{Collision, Scratch, Setup};
use triskelia_field::{Random, Rational};
use triskelia_kinematics::Momentum;
use triskelia_model::Reaction;

use super::claim::Claim;

const POINTS: usize = 3;
const PRECISION: f64 = 1e-6;

/// The known corrections to the total rates, in units of αs/2π, for three colours and five flavours.
const RATES: [(&str, f64, &str); 2] = [
    ("photon-2", 1.5 * 4.0 / 3.0, "(3/2) C_F"),
    ("higgs-2", 95.0 / 2.0 - 7.0 * 5.0 / 3.0, "95/2 − 7 n_f/3"),
];

pub(super) fn claims(seed: u64) -> Result<Vec<Claim>> {
    let (mut claims, mut random) = (Vec::new(), Random::new(seed));
    let mut integration = Integration::default();
    integration.goal = Goal::new(PRECISION);
    for name in Process::BUILT_IN {
        let process = nlo::open_process(name)?;
        let weight = |_| {
            let jets = nlo::random_jets(process.jets(), &mut random);
            nlo::differential(&process, &[], &jets, &integration, &())
        };
        let weights = (0..POINTS).map(weight).collect::<Result<Vec<_>, _>>()?;
        let worst = weights.iter().map(residue).fold(0.0, f64::max);
        let holds = weights.iter().all(Differential::poles_cancel) && worst < 10.0 * PRECISION;
        let statement = format!("Section II: the poles of {name} cancel at each set of jets");
        let detail =
            format!("{POINTS} random sets: at most {worst:.0e} of the one-loop poles is left");
        claims.push(Claim::new(statement, holds).detail(detail));
        if let Some((_, rate, formula)) = RATES.iter().find(|(known, ..)| *known == name) {
            let found = weights[0].sum.order(0).context("no finite part")?.value / weights[0].born;
            let statement = format!("Section II: the weight of {name} is the total rate");
            let claim = Claim::new(statement, (found - rate).abs() < 1e-4);
            claims.push(claim.detail(format!("{found:.5}, and {formula} = {rate:.5}")));
        }
    }
    (2..=5).try_for_each(|jets| named(jets, &mut random).map(|claim| claims.push(claim)))?;
    Ok(claims)
}

/// The same with generated trees and loops, for a photon that decays to so many `jets`.
fn named(jets: usize, random: &mut Random) -> Result<Claim> {
    let (mut setup, mut goal) = (Setup::default(), triskelia_collisions::Goal::default());
    (setup.energy, goal.nodes) = (Some([50.0; 2]), Some(if jets < 5 { 3072 } else { 384 }));
    let collision = Collision::for_weights(&Reaction::photon_to_jets(jets), &setup)?;
    let rounded =
        |jet: &Momentum<Rational>| jet.0.each_ref().map(|x| x.to_f64().unwrap_or(f64::NAN));
    let momenta: Vec<_> = nlo::random_jets(jets, random).iter().map(rounded).collect();
    let weight = collision.weight(&momenta, &goal, &mut Scratch::default(), &())?;
    let weight = weight.context("there are no cuts")?;
    let [[double, _], [single, error], _] = weight.sum();
    let [left, error] =
        [double.abs().max(single.abs()), error].map(|it| it / weight.one_loop[1][0].abs());
    let statement =
        format!("Section II: the poles cancel at {jets} jets, with generated amplitudes");
    let detail = format!(
        "a random set: {left:.0e} of the single pole is left, with an error of {error:.0e}"
    );
    Ok(Claim::new(statement, weight.poles_cancel() && error < 3e-3).detail(detail))
}

/// The largest pole of the sum, over the largest of the one-loop term.
fn residue(weight: &Differential) -> f64 {
    let [sum, one_loop] = [&weight.sum, &weight.one_loop].map(|series| {
        series
            .0
            .iter()
            .filter(|term| term.order < 0)
            .map(|term| term.value.abs())
            .fold(0.0, f64::max)
    });
    sum / one_loop
}
