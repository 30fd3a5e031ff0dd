//! Taking away the masses that a generator gives to light partons for its shower.

use triskelia_kinematics::Momentum;
use triskelia_phase_space::{Event, Particle};

type Vector = Momentum<f64>;

/// Which particles were made massless, and what that cost.
pub(super) struct Shift {
    pub(super) rows: Vec<usize>,
    /// The largest change of a component, relative to the largest energy of the event.
    pub(super) size: f64,
}

/// Makes massless the gluons, and the quarks of the first `flavours` flavours.
///
/// The outgoing partons keep their total, and so do two incoming particles. In the rest frame of
/// that total each keeps its direction. No other particle moves.
pub(super) fn move_on_shell(event: &mut Event, flavours: u32) -> Option<Shift> {
    let has_shower_mass = |particle: &Particle| {
        let is_light = |code: i32| {
            (code == 21 && flavours > 0) || (1..=flavours).contains(&code.unsigned_abs())
        };
        particle.code.is_some_and(is_light) && !is_massless(particle)
    };
    if !event.particles.iter().any(has_shower_mass) {
        return None;
    }
    let before = event.particles.clone();
    let rows = |test: &dyn Fn(&Particle) -> bool| -> Vec<usize> {
        (0..before.len()).filter(|&row| test(&before[row])).collect()
    };
    let outgoing = rows(&|it| it.momentum[0] > 0.0 && (it.is_parton || has_shower_mass(it)));
    let incoming = rows(&|it| it.momentum[0] < 0.0);
    for set in [outgoing, incoming] {
        let (light, heavy): (Vec<_>, Vec<_>) = set
            .iter()
            .partition(|&&row| has_shower_mass(&before[row]) || is_massless(&before[row]));
        if set.len() >= 2
            && heavy.len() <= 1
            && set.iter().any(|&row| has_shower_mass(&before[row]))
        {
            reshuffle(&mut event.particles, &light, heavy.first().copied());
        }
    }
    let rows = rows(&has_shower_mass).into_iter().filter(|&row| is_massless(&event.particles[row]));
    let changes = before
        .iter()
        .zip(&event.particles)
        .flat_map(|(old, new)| (Momentum(old.momentum) - Momentum(new.momentum)).0);
    let scale = before.iter().map(|it| it.momentum[0].abs()).fold(0.0, f64::max);
    let size = changes.map(f64::abs).fold(0.0, f64::max) / scale;
    Some(Shift { rows: rows.collect(), size }).filter(|shift| !shift.rows.is_empty())
}

/// The readers set the energy of a massless particle so, to the last bit.
pub(super) fn is_massless(particle: &Particle) -> bool {
    let is_same =
        Particle::massless(String::new(), particle.momentum, false).momentum == particle.momentum;
    is_same && (particle.is_parton || particle.momentum[0] < 0.0 || !is_coloured(particle))
}

pub(super) fn is_coloured(particle: &Particle) -> bool {
    particle.code.is_some_and(|code| matches!(code.unsigned_abs(), 1..=6 | 21))
}

/// Makes the `light` rows massless. The `heavy` one keeps its mass, and takes up the change.
fn reshuffle(particles: &mut [Particle], light: &[usize], heavy: Option<usize>) -> Option<()> {
    let momentum = |row: &usize| Momentum(particles[*row].momentum);
    let total = light.iter().chain(&heavy).map(momentum).reduce(|sum, next| sum + next)?;
    let mass = total.square().sqrt();
    let at_rest = total.scale(&mass.recip());
    // In the rest frame this sets the energy to the length of the spatial momentum.
    let lightlike = |p: Vector| {
        let spatial = p - at_rest.scale(&p.dot(&at_rest));
        spatial + at_rest.scale(&(-spatial.square()).sqrt())
    };
    let directions: Vec<_> = light.iter().map(momentum).map(lightlike).collect();
    let sum = Momentum::sum(&directions)?;
    let factor = match heavy {
        None => mass / sum.dot(&at_rest),
        Some(_) if light.len() > 1 => return None,
        Some(row) => 0.5 * (total.square() - momentum(&row).square()) / sum.dot(&total),
    };
    (factor.is_finite() && factor > 0.0).then_some(())?;
    for (&row, direction) in light.iter().zip(directions) {
        let Particle { name, code, .. } = &particles[row];
        particles[row] =
            Particle::massless(name.clone(), direction.scale(&factor).0, true).with_code(*code);
    }
    if let Some(row) = heavy {
        particles[row].momentum = (total - sum.scale(&factor)).0;
    }
    Some(())
}
