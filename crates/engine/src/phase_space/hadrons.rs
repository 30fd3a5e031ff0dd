//! Jets and a boson in the collision of two hadrons, by their transverse momenta and rapidities.

use std::f64::consts::{PI, TAU};

use triskelia_kinematics::Momentum;

use super::maps::{falling, logistic, separation, turn};
use super::{Boson, PhaseSpace};
use crate::event::{Event, MAX_PARTONS, Vector, boost, rotate};
use crate::pack::{all, spare};

/// A jet or the boson.
#[derive(Clone, Copy, Default)]
struct Object {
    across: [f64; 2],
    transverse_mass: f64,
    /// e^y.
    forward: f64,
}

impl Object {
    fn momentum(&self, forward: f64) -> Vector {
        let (plus, minus) = (self.transverse_mass * forward, self.transverse_mass / forward);
        Momentum([0.5 * (plus + minus), self.across[0], self.across[1], 0.5 * (plus - minus)])
    }
}

impl PhaseSpace {
    /// The jets that have coordinates of their own. The boson takes their recoil, or else a jet.
    fn free_jets(&self) -> usize {
        self.layout.jets - usize::from(matches!(self.boson, Boson::None))
    }

    pub(super) fn hadronic_dimensions(&self) -> usize {
        let (free, has_leptons) = (self.free_jets(), matches!(self.boson, Boson::Leptons(_)));
        1 + (3 * free).saturating_sub(1) + if has_leptons { 2 + usize::from(free > 0) } else { 0 }
    }

    /// Gives dx dx′ dΦₙ/n!.
    pub(super) fn hadronic(&self, u: &[f64], within_cuts: bool, event: &mut Event) -> f64 {
        let (layout, free, azimuth) = (&self.layout, self.free_jets(), spare(all(u[0])).0[0]);
        let mut coordinates = u.iter().copied();
        let mut next = || coordinates.next().expect("a point has the dimensions of its space");
        let energy = 2.0 * (self.beams[0].0[0] * self.beams[1].0[0]).sqrt();
        let mut density = TAU / (energy * energy);

        let mut objects = [Object { forward: 1.0, ..Object::default() }; MAX_PARTONS];
        for jet in 1..=free {
            let scale = self.least_pt.unwrap_or(self.resolution.sqrt());
            let (pt, first) = falling(next(), scale, within_cuts && self.least_pt.is_some());
            // A jet that an emission's recoil has pushed far below the cuts lies along a beam.
            let before = objects[jet - 1];
            let lowest = if jet > 1 { pt.min(before.transverse_mass) } else { pt };
            let is_after_boson = jet == 1 && free == layout.jets;
            let width = if is_after_boson { 1.2 } else { 1.7 }
                + if lowest < scale { 0.8 * libm::log(scale / lowest) } else { 0.0 };
            let (step, across, second) = if jet == 1 {
                let (step, jacobian) = logistic(next(), width);
                (step, [pt, 0.0], jacobian)
            } else {
                let ([step, angle], jacobian) = separation([next(), next()], width);
                let ([cosine, sine], [x, y]) = (turn(angle / TAU), before.across);
                let across = [cosine * x - sine * y, sine * x + cosine * y];
                (step, across.map(|part| part * pt / before.transverse_mass), jacobian / TAU)
            };
            let forward = before.forward * libm::exp(step);
            objects[jet] = Object { across, transverse_mass: pt, forward };
            (0..2).for_each(|axis| objects[0].across[axis] -= across[axis]);
            density *= pt * first * second / (8.0 * PI * PI * jet as f64);
        }
        let recoil = objects[0].across[0].powi(2) + objects[0].across[1].powi(2);
        let mass_squared = match self.boson {
            Boson::Higgs(mass) => mass * mass,
            Boson::Leptons(shape) => {
                let (mass_squared, jacobian) = shape.map(next());
                density *= jacobian / (16.0 * PI * PI);
                mass_squared
            }
            Boson::None => {
                // The jets take turns to recoil, and the hardest does so most.
                let others = objects[1..=free].iter().map(|jet| jet.transverse_mass.powi(4));
                density *= recoil * recoil / (recoil * recoil + others.sum::<f64>());
                0.0
            }
        };
        objects[0].transverse_mass = (mass_squared + recoil).sqrt();

        let objects = &objects[..=free];
        let plus: f64 = objects.iter().map(|one| one.transverse_mass * one.forward).sum();
        let minus: f64 = objects.iter().map(|one| one.transverse_mass / one.forward).sum();
        let range = -libm::log(plus * minus / (energy * energy));
        if !(range > 0.0 && recoil + mass_squared > 0.0) {
            return 0.0;
        }
        let x = libm::exp(-range * next());
        let shift = 2.0 * x * self.beams[0].0[0] / plus;
        event.x = [x, 0.5 * minus / (shift * self.beams[1].0[0])];
        (0..2).for_each(|beam| event.legs[beam] = self.beams[beam].scale(&event.x[beam]));
        let places = &mut event.legs[layout.legs() - objects.len()..];
        places.iter_mut().zip(objects).for_each(|(p, one)| *p = one.momentum(one.forward * shift));
        if let Boson::Leptons(_) = self.boson {
            let angles = [next(), if free > 0 { next() } else { 0.0 }];
            let leptons = decay(&objects[0], mass_squared.sqrt(), shift, angles);
            event.legs[2..4].copy_from_slice(&leptons);
        }
        let angle = turn(azimuth);
        event.legs[2..layout.legs()].iter_mut().for_each(|p| rotate([1, 2], angle, &mut p.0));
        density * range
    }
}

/// The leptons of a `boson` whose rapidity is ln `forward`, at these angles of Collins and Soper.
fn decay(boson: &Object, mass: f64, forward: f64, [polar, about]: [f64; 2]) -> [Vector; 2] {
    let (along, across) = (1.0 - 2.0 * polar, 2.0 * (polar * (1.0 - polar)).sqrt());
    let [x, y] = turn(about).map(|part| across * part);
    let mut leptons =
        [1.0, -1.0].map(|s| Momentum([1.0, s * x, s * y, s * along]).scale(&(0.5 * mass)));
    boost(&Momentum([mass, 0.0, 0.0, 0.0]), &boson.momentum(1.0), &mut leptons);
    leptons.map(|Momentum([energy, x, y, z])| {
        let (plus, minus) = ((energy + z) * forward, (energy - z) / forward);
        Momentum([0.5 * (plus + minus), x, y, 0.5 * (plus - minus)])
    })
}
