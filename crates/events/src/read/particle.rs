//! What all formats of events ask of their particles.

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_phase_space::{Particle, distance_from_light_cone};

/// The most particles in an event.
pub(super) const MAX_PARTICLES: usize = 256;
/// A particle whose energy is within this fraction of the light cone is massless in any case.
pub(super) const NEGLIGIBLE_MASS: f64 = 1e-9;
/// A component is at most this in size, so that products of four stay within `f64`.
pub(super) const MAX_COMPONENT: f64 = 1e60;

/// Whether a particle code is that of a quark or a gluon.
pub(super) fn is_parton(code: i32) -> bool {
    matches!(code.unsigned_abs(), 1..=6 | 21)
}

/// A particle as a generator lists it, with its momentum reversed if it comes in.
#[derive(Clone)]
pub(super) struct Listed {
    pub(super) name: String,
    pub(super) code: i32,
    pub(super) momentum: [f64; 4],
    pub(super) mass: f64,
    /// Where the file has it.
    pub(super) place: usize,
}

/// The particles of an event, which are on shell and sum to zero to `tolerance` times the largest
/// component of any. A fault comes with the place of its particle, if it has one.
pub(super) fn particles(
    listed: Vec<Listed>,
    tolerance: f64,
) -> Result<Vec<Particle>, (Option<usize>, String)> {
    let (_, scale) = balance(listed.iter().map(|particle| &particle.momentum));
    if scale > MAX_COMPONENT {
        return Err((None, format!("a component is at most {MAX_COMPONENT:e} in size")));
    }
    let particle = |Listed { name, code, momentum, mass, place }| {
        let energy = momentum[0].abs();
        let particle = if mass * mass > 2.0 * NEGLIGIBLE_MASS * energy * energy {
            Particle::spectator(name, momentum)
        } else if distance_from_light_cone(&momentum) <= (tolerance * scale).min(0.5 * energy) {
            Particle::massless(name, momentum, is_parton(code))
        } else {
            let message = "this particle's mass is zero, but it is off shell beyond the tolerance";
            return Err((Some(place), message.to_owned()));
        };
        Ok(particle.with_code(Some(code)))
    };
    let particles: Vec<_> = listed.into_iter().map(particle).collect::<Result<_, _>>()?;
    let (total, _) = balance(particles.iter().map(|particle| &particle.momentum));
    if largest(&total) > tolerance * scale {
        return Err((None, not_conserved(largest(&total) / scale, tolerance)));
    }
    Ok(particles)
}

/// The message for an event in which no particle has the status `wanted`, which means `meaning`.
pub(super) fn no_status(wanted: &str, meaning: &str, found: impl Iterator<Item = i64>) -> String {
    let found = found.ordered().dedup().take(10).join(", ");
    format!("no particle is {meaning}: that is status {wanted}, but this event has only {found}")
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
