//! Random physical points in floating point, uniform in phase space.
//!
//! Massless momenta are drawn isotropically and then boosted and scaled to the right total, which
//! is the method known as RAMBO. Masses come from shrinking all spatial momenta by one factor,
//! and a draw is kept with a probability proportional to the Jacobian of that step.

use std::f64::consts::TAU;

use triskelia_field::Random;

use crate::{Momentum, Point, PointError};

type Vector = Momentum<f64>;

/// Only masses that take nearly all of the energy exhaust these.
const DRAWS: usize = 1_000_000;

/// The phase space of a decay at rest, or of a collision along the z axis in its rest frame.
#[derive(Clone, Debug)]
pub struct FlatPhaseSpace {
    energy: f64,
    has_protojets: bool,
    /// For each leg, its momentum if it comes in.
    incoming: Vec<Option<Vector>>,
    /// The masses of the protojets and the outgoing legs, in units of the energy.
    masses: Vec<f64>,
}

impl FlatPhaseSpace {
    /// Legs of the given `masses` with a total `energy`. The legs numbered in `incoming` are one
    /// that decays, whose mass is then the energy whatever `masses` says, or two that collide.
    pub fn new(
        energy: f64,
        masses: &[f64],
        incoming: &[usize],
        has_protojets: bool,
    ) -> Result<Self, PointError> {
        let impossible = |reason| Err(PointError::ImpossibleProcess(reason));
        if !(1e-30..=1e30).contains(&energy) || !masses.iter().all(|mass| *mass >= 0.0) {
            let reason = "the energy must be from 1e-30 to 1e30, and no mass negative";
            return Err(PointError::ImpossibleMasses(reason));
        }
        if incoming.iter().any(|leg| !(1..=masses.len()).contains(leg)) {
            return impossible("there is no leg of that number");
        }
        let mut beams = vec![None; masses.len()];
        match *incoming {
            [leg] if masses[leg - 1] == 0.0 => {
                return impossible("a leg that decays must be massive");
            }
            [leg] => beams[leg - 1] = Some(-Momentum([energy, 0.0, 0.0, 0.0])),
            [one, two] if one != two => {
                let [m, n] = [masses[one - 1], masses[two - 1]];
                if m + n >= energy {
                    return impossible("their masses add up to more than the energy");
                }
                let factors =
                    (energy + m + n) * (energy - m - n) * (energy + m - n) * (energy - m + n);
                let along = if m + n == 0.0 { 0.5 * energy } else { 0.5 * factors.sqrt() / energy };
                beams[one - 1] = Some(-on_shell([0.0, 0.0, along], m));
                beams[two - 1] = Some(-on_shell([0.0, 0.0, -along], n));
            }
            _ => return impossible("one or two different legs come in"),
        }
        let outgoing = masses.iter().zip(&beams).filter(|(_, beam)| beam.is_none());
        let protojets = std::iter::repeat_n(0.0, if has_protojets { 2 } else { 0 });
        let masses: Vec<_> = protojets.chain(outgoing.map(|(mass, _)| mass / energy)).collect();
        if masses.len() < 2 {
            return impossible("at least two momenta must go out");
        } else if masses.iter().sum::<f64>() >= 1.0 {
            let reason = "the outgoing masses add up to more than the energy";
            return Err(PointError::ImpossibleMasses(reason));
        }
        Ok(Self { energy, has_protojets, incoming: beams, masses })
    }

    /// A point, which is on shell and conserved to rounding. All points have the same weight.
    pub fn sample(&self, random: &mut Random) -> Result<Point<f64>, PointError> {
        let reason = "the masses leave too little of the energy to draw from";
        let drawn = (0..DRAWS).find_map(|_| self.outgoing(random));
        let mut outgoing = drawn.ok_or(PointError::ImpossibleMasses(reason))?.into_iter();
        let mut next = || outgoing.next().expect("there is a momentum for each outgoing mass");
        let protojets = self.has_protojets.then(|| [next(), next()]);
        let legs: Vec<_> =
            self.incoming.iter().map(|beam| beam.unwrap_or_else(&mut next)).collect();
        let Some(protojets) = protojets else { return Ok(Point::trusted(None, legs)) };
        let chosen = crate::basis::choose(&protojets, &legs, crate::basis::independent)?;
        Ok(Point::trusted(Some((protojets, chosen.map(|(origin, _)| origin))), legs))
    }

    fn outgoing(&self, random: &mut Random) -> Option<Vec<Vector>> {
        let mut momenta: Vec<_> = self.masses.iter().map(|_| isotropic(random)).collect();
        // The second pass removes the rounding of a large boost.
        to_rest(&mut momenta);
        to_rest(&mut momenta);
        let shrink = self.shrinking(&momenta);
        let shrunk = |(p, &mass): (&Vector, &f64)| {
            let spatial = [1, 2, 3].map(|axis| p.0[axis] * shrink * self.energy);
            on_shell(spatial, mass * self.energy)
        };
        let massive: Vec<_> = momenta.iter().zip(&self.masses).map(shrunk).collect();

        // With speeds v and the shrinking ξ, the Jacobian is ξ^(2n−4) Πv Σ|p| / Σ|p|v. No speed
        // is below Πv, and by the triangle inequality ξ² ≤ 1 − (Σm)², so `chance` is at most one.
        let (mut product, mut mean) = (1.0, 0.0);
        for (light, heavy) in momenta.iter().zip(&massive) {
            let speed = light.0[0] * shrink * self.energy / heavy.0[0];
            (product, mean) = (product * speed, mean + light.0[0] * speed);
        }
        let ratio = shrink * shrink / (1.0 - self.masses.iter().sum::<f64>().powi(2));
        let chance = (2..momenta.len()).fold(product / mean, |chance, _| chance * ratio);
        (random.unit() < chance).then_some(massive)
    }

    /// The ξ for which the energies √(m² + ξ² p²) sum to one. Their sum is convex and rises with
    /// ξ, so Newton's steps from 1 fall to it.
    fn shrinking(&self, momenta: &[Vector]) -> f64 {
        let mut shrink = 1.0;
        loop {
            let (mut total, mut slope) = (0.0, 0.0);
            for (p, mass) in momenta.iter().zip(&self.masses) {
                let length = shrink * p.0[0];
                let energy = (mass * mass + length * length).sqrt();
                (total, slope) = (total + energy, slope + length * p.0[0] / energy);
            }
            let next = shrink - (total - 1.0) / slope;
            if !(0.0..shrink).contains(&next) {
                return shrink;
            }
            shrink = next;
        }
    }
}

fn on_shell([x, y, z]: [f64; 3], mass: f64) -> Vector {
    Momentum([(mass * mass + x * x + y * y + z * z).sqrt(), x, y, z])
}

/// A massless momentum with the density exp(−E) d³p/E. `libm` is the same on every platform.
fn isotropic(random: &mut Random) -> Vector {
    let energy = -libm::log(random.unit() * random.unit());
    let along = 2.0 * random.unit() - 1.0;
    let (sine, cosine) = libm::sincos(TAU * random.unit());
    let across = (1.0 - along * along).sqrt();
    on_shell([across * cosine, across * sine, along].map(|part| energy * part), 0.0)
}

/// Boosts and scales massless momenta so that they sum to (1, 0, 0, 0).
fn to_rest(momenta: &mut [Vector]) {
    let Some(total) = Momentum::sum(momenta.iter()) else { return };
    let mass = total.square().sqrt();
    for p in momenta {
        let shift = (p.0[0] + p.dot(&total) / mass) / (total.0[0] + mass);
        *p = on_shell([1, 2, 3].map(|axis| (p.0[axis] - shift * total.0[axis]) / mass), 0.0);
    }
}
