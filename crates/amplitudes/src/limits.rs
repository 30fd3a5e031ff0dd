//! What a real term R = |M|²/(2g²) tends to, in D = 4 − 2ε dimensions.
//!
//! ```text
//! j soft:           R → −Σ_(l<m) 2 s_lm/(s_lj s_jm) ⟨T_l·T_m⟩
//! j ∥ i, final:     R → P/s_ij
//! j ∥ a, a beam:    R → P/(x s_aj)
//! ```
//!
//! The invariants are 2p·q of physical momenta. R and the Born term B are each averaged over their
//! own initial states, and have no symmetry factor.

use triskelia_model::Particle;

const C_A: f64 = 3.0;
const C_F: f64 = 4.0 / 3.0;
const T_R: f64 = 0.5;
const FLAVOURS: f64 = Particle::QUARKS.len() as f64;

/// T² of a particle: C_F, C_A or zero.
pub fn casimir(particle: Particle) -> f64 {
    of_parton(particle, C_F, C_A)
}

/// γ_q = 3 C_F/2, γ_g = 11 C_A/6 − 2 T_R n_f/3, or zero.
pub fn gamma(particle: Particle) -> f64 {
    of_parton(particle, 1.5 * C_F, 11.0 / 6.0 * C_A - 2.0 / 3.0 * T_R * FLAVOURS)
}

fn of_parton(particle: Particle, quark: f64, gluon: f64) -> f64 {
    match particle {
        Particle::GLUON => gluon,
        _ if particle.is_quark() => quark,
        _ => 0.0,
    }
}

/// A collinear limit. In four dimensions P = `average[0]` B + `spin` (|M·n|² − B/2), where n is the
/// direction of the transverse momentum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Splitting {
    /// The Born term's parton, which for a beam is incoming.
    pub parent: Particle,
    /// P/B averaged over the azimuth in D dimensions, at the orders 1, ε and ε².
    pub average: [f64; 3],
    /// The coefficient of the spin correlation, which is zero for a quark.
    pub spin: f64,
}

/// A quark that keeps the fraction z.
fn quark_keeps(z: f64, rest: f64) -> [f64; 3] {
    [C_F * (1.0 + z * z) / rest, -C_F * rest, 0.0]
}

/// T_R (1 − 2z(1 − z)/(1 − ε)).
fn gluon_to_quarks(z: f64, rest: f64) -> [f64; 3] {
    let shared = -2.0 * T_R * z * rest;
    [T_R + shared, shared, shared]
}

fn gluon_to_gluons(z: f64, rest: f64) -> [f64; 3] {
    [2.0 * C_A * (z / rest + rest / z + z * rest), 0.0, 0.0]
}

/// The limit of two final partons with these fractions of their sum, or `None` if it is not
/// singular. Both fractions are given, so that the smaller keeps its digits.
pub fn final_splitting(i: Particle, j: Particle, [z_i, z_j]: [f64; 2]) -> Option<Splitting> {
    let (parent, average, spin) = match (i, j) {
        (Particle::GLUON, Particle::GLUON) => (i, gluon_to_gluons(z_i, z_j), 4.0 * C_A * z_i * z_j),
        (_, Particle::GLUON) if i.is_quark() => (i, quark_keeps(z_i, z_j), 0.0),
        (Particle::GLUON, _) if j.is_quark() => (j, quark_keeps(z_j, z_i), 0.0),
        _ if i.is_quark() && j == i.anti() => {
            (Particle::GLUON, gluon_to_quarks(z_i, z_j), -4.0 * T_R * z_i * z_j)
        }
        _ => return None,
    };
    Some(Splitting { parent, average, spin })
}

/// The limit in which a beam's parton emits a final one and goes on with the fraction x, given x
/// and 1 − x, or `None` if it is not singular. A gluon is averaged over 2 − 2ε spins, as the MS-bar
/// densities need.
pub fn initial_splitting(
    beam: Particle,
    emitted: Particle,
    [x, rest]: [f64; 2],
) -> Option<Splitting> {
    let (parent, average, spin) = match (beam, emitted) {
        (Particle::GLUON, Particle::GLUON) => {
            (beam, gluon_to_gluons(x, rest), 4.0 * C_A * rest / x)
        }
        (_, Particle::GLUON) if beam.is_quark() => (beam, quark_keeps(x, rest), 0.0),
        (Particle::GLUON, _) if emitted.is_quark() => {
            (emitted.anti(), gluon_to_quarks(x, rest), 0.0)
        }
        _ if beam.is_quark() && emitted == beam => {
            (Particle::GLUON, quark_keeps(rest, x), 4.0 * C_F * rest / x)
        }
        _ => return None,
    };
    Some(Splitting { parent, average, spin })
}
