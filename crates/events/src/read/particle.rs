//! What all formats of events ask of their particles.

use triskelia_phase_space::{Particle, distance_from_light_cone};

/// A particle whose energy is within this fraction of the light cone is massless in any case.
pub(super) const NEGLIGIBLE_MASS: f64 = 1e-9;
/// A component is at most this in size, so that products of four stay within `f64`.
pub(super) const MAX_COMPONENT: f64 = 1e60;

/// Whether a particle code is that of a quark or a gluon.
pub(super) fn is_parton(code: i32) -> bool {
    matches!(code.unsigned_abs(), 1..=6 | 21)
}

/// A particle whose mass the generator states.
pub(super) fn particle(
    name: String,
    code: i32,
    momentum: [f64; 4],
    mass: f64,
    tolerance: f64,
) -> Result<Particle, String> {
    let energy = momentum[0].abs();
    let particle = if largest(&momentum) > MAX_COMPONENT {
        return Err(format!("a component is at most {MAX_COMPONENT:e} in size"));
    } else if mass * mass > 2.0 * NEGLIGIBLE_MASS * energy * energy {
        Particle::spectator(name, momentum)
    } else if distance_from_light_cone(&momentum) <= tolerance * energy {
        Particle::massless(name, momentum, is_parton(code))
    } else {
        return Err("this particle's mass is zero, but it is off shell beyond the tolerance".into());
    };
    Ok(particle.with_code(Some(code)))
}

/// Whether the momenta sum to zero, to `tolerance` times their largest component.
pub(super) fn conserved(particles: &[Particle], tolerance: f64) -> Result<(), String> {
    let (total, scale) = balance(particles.iter().map(|particle| &particle.momentum));
    if largest(&total) > tolerance * scale {
        return Err(not_conserved(largest(&total) / scale, tolerance));
    }
    Ok(())
}

/// The sum of the momenta, and their largest component.
pub(super) fn balance<'a>(momenta: impl IntoIterator<Item = &'a [f64; 4]>) -> ([f64; 4], f64) {
    momenta.into_iter().fold(([0.0; 4], 0.0), |(total, scale), momentum| {
        (std::array::from_fn(|axis| total[axis] + momentum[axis]), largest(momentum).max(scale))
    })
}

pub(super) fn largest(components: &[f64]) -> f64 {
    components.iter().fold(0.0, |largest, part| part.abs().max(largest))
}

pub(super) fn not_conserved(size: f64, tolerance: f64) -> String {
    format!(
        "the momenta do not sum to zero: momentum conservation fails by {size:.1e} (relative), \
         beyond the tolerance of {tolerance:.1e}"
    )
}
