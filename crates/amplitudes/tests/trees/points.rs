//! Physical points that are on shell and conserved in double-double.

use triskelia_field::Random;
use triskelia_model::{Channel, Particle};
use triskelia_numbers::DoubleDouble;

pub(crate) type Vector = [DoubleDouble; 4];

pub(crate) fn number(value: f64) -> DoubleDouble {
    value.into()
}

pub(crate) fn dot(p: Vector, q: Vector) -> DoubleDouble {
    p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]
}

/// p + `factor` q.
pub(crate) fn plus(p: Vector, factor: f64, q: Vector) -> Vector {
    std::array::from_fn(|axis| p[axis] + number(factor) * q[axis])
}

pub(crate) fn rounded(point: &[Vector]) -> Vec<[f64; 4]> {
    point.iter().map(|momentum| momentum.map(DoubleDouble::leading)).collect()
}

/// The null vector with the same spatial part.
pub(crate) fn null([_, x, y, z]: Vector) -> Vector {
    [(x * x + y * y + z * z).sqrt(), x, y, z]
}

pub(crate) fn random_null(random: &mut Random) -> Vector {
    null([(); 4].map(|()| number(random.unit() - 0.5)))
}

/// `p` in the rest frame of `total`.
pub(crate) fn boosted(p: Vector, total: Vector) -> Vector {
    let mass = dot(total, total).sqrt();
    let energy = dot(p, total) / mass;
    let along = (p[0] + energy) / (total[0] + mass);
    std::array::from_fn(|axis| if axis == 0 { energy } else { p[axis] - along * total[axis] })
}

/// A direction for each final particle, which for a Higgs boson is timelike.
pub(crate) fn seeds(channel: &Channel, random: &mut Random) -> Vec<Vector> {
    let mut seed = |particle: &Particle| {
        let weight = if *particle == Particle::HIGGS { 1.0 } else { 0.0 };
        plus(random_null(random), weight, random_null(random))
    };
    channel.outgoing().iter().map(&mut seed).collect()
}

/// The seeds, boosted and scaled to a total of 100 GeV at rest.
pub(crate) fn final_state(seeds: &[Vector]) -> Vec<Vector> {
    let total = seeds.iter().fold([number(0.0); 4], |sum, &seed| plus(sum, 1.0, seed));
    let scale = number(100.0) / dot(total, total).sqrt();
    seeds.iter().map(|&seed| boosted(seed, total).map(|part| part * scale)).collect()
}

/// The whole point, with its first beam along the null vector `axis` if it has beams.
pub(crate) fn with_beams(channel: &Channel, axis: Vector, finals: &[Vector]) -> Vec<Vector> {
    let total = [100.0, 0.0, 0.0, 0.0].map(number);
    let beam = axis.map(|part| part * number(50.0) / axis[0]);
    match channel.incoming() {
        [_] => [&[total], finals].concat(),
        _ => [&[beam, plus(total, -1.0, beam)], finals].concat(),
    }
}

/// The z axis.
pub(crate) fn beam_axis() -> Vector {
    [1.0, 0.0, 0.0, 1.0].map(number)
}

/// A point with beams exactly along ±z.
pub(crate) fn generic(channel: &Channel, random: &mut Random) -> Vec<Vector> {
    with_beams(channel, beam_axis(), &final_state(&seeds(channel, random)))
}
