//! Random physical points in floating point, uniform in phase space.
//!
//! Two methods take turns, and each keeps a draw with a probability proportional to its weight.
//! RAMBO suits masses that are small, and a chain of two-body decays suits those near threshold.

use std::f64::consts::TAU;

use triskelia_field::Random;

use crate::{Momentum, Point, PointError};

type Vector = Momentum<f64>;

/// Only dozens of legs with several large masses exhaust these.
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
        let reason = "so many legs with such large masses are too rare to draw";
        let drawn = (0..DRAWS).find_map(|_| self.rambo(random).or_else(|| self.chain(random)));
        let mut outgoing = drawn.ok_or(PointError::ImpossibleMasses(reason))?.into_iter();
        let mut next = || outgoing.next().expect("there is a momentum for each outgoing mass");
        let protojets = self.has_protojets.then(|| [next(), next()]);
        let legs: Vec<_> =
            self.incoming.iter().map(|beam| beam.unwrap_or_else(&mut next)).collect();
        let Some(protojets) = protojets else { return Ok(Point::trusted(None, legs)) };
        let chosen = crate::basis::choose(&protojets, &legs, crate::basis::independent)?;
        Ok(Point::trusted(Some((protojets, chosen.map(|(origin, _)| origin))), legs))
    }

    /// Massless momenta, which take on their masses as all spatial parts shrink by one factor.
    fn rambo(&self, random: &mut Random) -> Option<Vec<Vector>> {
        let momenta = massless(self.masses.len(), random);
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

    /// A cluster of the massless momenta, to which the others are joined one at a time.
    ///
    /// In the cluster's mass M and the kinetic energy d of each joining, the density is
    /// M^(2k−3) Π|p| for k massless momenta. M^(2k−3) Π√d is drawn, and the rest is the weight.
    fn chain(&self, random: &mut Random) -> Option<Vec<Vector>> {
        let mut order: Vec<_> = (0..self.masses.len()).collect();
        let light = self.masses.iter().filter(|&&mass| mass == 0.0).count();
        // Without two massless momenta, the chain starts from one massive particle.
        order.sort_by_key(|&index| (self.masses[index] == 0.0) != (light >= 2));
        let (first, joined) = order.split_at(if light >= 2 { light } else { 1 });
        let spare = 1.0 - self.masses.iter().sum::<f64>();
        let inner: f64 = (1..2 * first.len() - 1).map(|_| -libm::log(random.unit())).sum();
        let shares: Vec<_> = joined.iter().map(|_| gamma_three_halves(random)).collect();
        let unit = spare / (inner + shares.iter().sum::<f64>());

        let mut least = self.masses[first[0]];
        let (start, mut steps, mut chance) = (least + inner * unit, Vec::new(), 1.0);
        let mut before = start;
        for (&index, share) in joined.iter().zip(shares) {
            let (mass, kinetic) = (self.masses[index], share * unit);
            let after = before + mass + kinetic;
            let factors =
                (after + before + mass) * (2.0 * before + kinetic) * (kinetic + 2.0 * mass);
            let weight = 0.5 * factors.sqrt() / after;
            // As before ≤ after − m, weight² ≤ (1 − m/after)(d + 2m), which rises with both.
            chance *=
                weight / ((least + spare) / (least + mass + spare) * (spare + 2.0 * mass)).sqrt();
            steps.push((before, weight * kinetic.sqrt(), mass));
            (before, least) = (after, least + mass);
        }
        (random.unit() < chance).then_some(())?;

        let mut momenta = match first.len() {
            1 => vec![Momentum([1.0, 0.0, 0.0, 0.0])],
            count => massless(count, random),
        };
        momenta.iter_mut().for_each(|p| *p = p.scale(&start));
        for (before, length, mass) in steps {
            let along = direction(random).map(|part| part * length);
            let cluster = on_shell(along.map(|part| -part), before);
            momenta.iter_mut().for_each(|p| *p = boosted(p, &cluster, before));
            momenta.push(on_shell(along, mass));
        }
        let mut sorted = momenta.clone();
        for (&index, p) in order.iter().zip(momenta) {
            let spatial = [1, 2, 3].map(|axis| p.0[axis] * self.energy);
            sorted[index] = on_shell(spatial, self.masses[index] * self.energy);
        }
        Some(sorted)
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

/// A uniform unit vector. `libm` gives the same digits on every platform.
fn direction(random: &mut Random) -> [f64; 3] {
    let along = 2.0 * random.unit() - 1.0;
    let (sine, cosine) = libm::sincos(TAU * random.unit());
    let across = (1.0 - along * along).sqrt();
    [across * cosine, across * sine, along]
}

/// A number with the density √x exp(−x): an exponential one plus half the square of a normal one.
fn gamma_three_halves(random: &mut Random) -> f64 {
    let cosine = libm::cos(TAU * random.unit());
    -libm::log(random.unit()) - libm::log(random.unit()) * cosine * cosine
}

/// Massless momenta that are uniform in the phase space of the total (1, 0, 0, 0). Each is first
/// drawn with the density exp(−E) d³p/E.
fn massless(count: usize, random: &mut Random) -> Vec<Vector> {
    let isotropic = |_| {
        let energy = -libm::log(random.unit() * random.unit());
        on_shell(direction(random).map(|part| energy * part), 0.0)
    };
    let mut momenta: Vec<_> = (0..count).map(isotropic).collect();
    // The second pass removes the rounding of a large boost.
    to_rest(&mut momenta);
    to_rest(&mut momenta);
    momenta
}

/// `p`, given in the rest frame of a `cluster` of this `mass`, in the frame where that moves.
fn boosted(p: &Vector, cluster: &Vector, mass: f64) -> Vector {
    let overlap: f64 = (1..4).map(|axis| p.0[axis] * cluster.0[axis]).sum();
    let energy = (p.0[0] * cluster.0[0] + overlap) / mass;
    let shift = (p.0[0] + energy) / (cluster.0[0] + mass);
    let [x, y, z] = [1, 2, 3].map(|axis| p.0[axis] + shift * cluster.0[axis]);
    Momentum([energy, x, y, z])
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
