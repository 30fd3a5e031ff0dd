//! Massless partons that share a unit mass at rest.
//!
//! Each parton after the second is an emission with a squared transverse momentum ρ and a rapidity.
//! The ρ are drawn first, from the least up, so a cut on the jets is nearly a cut on one coordinate.

use std::f64::consts::PI;

use itertools::Itertools;
use triskelia_antenna::{Recoil, Splitting};
use triskelia_kinematics::Momentum;

use super::maps::above;
use crate::emission::{final_final, sector_weight};
use crate::event::{Event, Layout, MAX_PARTONS, Vector, rotate, transverse_axes, turn};

/// The coordinates of this many partons, without their orientation.
pub(super) const fn dimensions(partons: usize) -> usize {
    if partons < 3 { 0 } else { 2 + 4 * (partons - 3) }
}

/// Sets two or more `partons`, and gives dΦₙ/n!. The density follows their propagators down to a ρ
/// of about `resolution`, and falls below that.
pub(super) fn generate(u: &[f64], resolution: f64, partons: &mut [Vector]) -> f64 {
    let mut density = 1.0 / (8.0 * PI);
    if partons.len() == 2 {
        partons.copy_from_slice(&[0.5, -0.5].map(|z| Momentum([0.5, 0.0, 0.0, z])));
        return 0.5 * density;
    }
    let (mut scales, mut least) = ([0.0; MAX_PARTONS], resolution);
    for last in (2..partons.len()).rev() {
        let most = if last == 2 { 1.0 / 9.0 } else { 0.25 };
        let (scale, jacobian) = above(u[dimensions(last)], least, most);
        (scales[last], least) = (scale, 0.7 * scale);
        density *= jacobian / (16.0 * PI * PI);
    }
    density *= three(scales[2], u[1], partons);
    for last in 3..partons.len() {
        if density > 0.0 {
            density *= one_more(scales[last], &u[dimensions(last) + 1..], &mut partons[..=last]);
        }
    }
    density
}

/// Turns the partons' z axis to the polar angle of the first coordinate, after a turn about it.
pub(super) fn orient([polar, about]: [f64; 2], partons: &mut [Vector]) {
    rotate([1, 2], turn(about), partons);
    rotate([3, 1], [1.0 - 2.0 * polar, 2.0 * (polar * (1.0 - polar)).sqrt()], partons);
}

/// Three partons in the order of their energies, whose two lesser invariants multiply to `scale`.
fn three(scale: f64, u: f64, partons: &mut [Vector]) -> f64 {
    let (low, high) = (scale.sqrt(), 0.25 * (1.0 + (1.0 - 8.0 * scale).sqrt()));
    let span = libm::log(high / low);
    let middle = low * libm::exp(u * span);
    let least = scale / middle;
    let (most, energy) = (1.0 - least - middle, 0.5 * (1.0 - least));
    let (next, last, inverse) = (0.5 * (1.0 - middle), 0.5 * (least + middle), 0.5 / energy);
    let across = (scale * most).sqrt() * inverse;
    partons[0] = Momentum([energy, 0.0, 0.0, energy]);
    partons[1] = Momentum([next, across, 0.0, next - most * inverse]);
    partons[2] = Momentum([last, -across, 0.0, last - middle * inverse]);
    span
}

/// Makes the last parton an emission from any pair. The sectors' weights make the pairs add up.
fn one_more(scale: f64, u: &[f64], partons: &mut [Vector]) -> f64 {
    let count = partons.len() - 1;
    let mass = |(p, q): (usize, usize)| 2.0 * partons[p].dot(&partons[q]);
    let pairs = || (0..count).tuple_combinations();
    // A pair is taken about as often as it has room in rapidity.
    let room = |pair| (1.0 - 4.0 * scale / mass(pair)).max(0.0).sqrt();
    let total: f64 = pairs().map(room).sum();
    let mut left = u[0] * total;
    let Some(chosen @ (a, b)) = pairs().find(|&pair| {
        left -= room(pair);
        left < 0.0
    }) else {
        return 0.0;
    };
    let (mass, room) = (mass(chosen), room(chosen));
    let span = libm::log((1.0 + room).powi(2) * mass / (4.0 * scale));
    let ([near, far], odds) =
        (if u[1] < 0.5 { [a, b] } else { [b, a] }, libm::exp(span * (2.0 * u[1] - 1.0).abs()));
    let v = 1.0 / (1.0 + odds);
    let sigma = (scale / (mass * v * (1.0 - v))).sqrt().min(1.0 - f64::EPSILON);

    let third = (0..count).find(|&l| l != near && l != far).map(|l| &partons[l]);
    let pair = [partons[near], partons[far]];
    let (axes, [cosine, sine]) = (transverse_axes(pair.each_ref(), third), turn(u[2]));
    let across = (axes[0].scale(&cosine) + axes[1].scale(&sine)).scale(&mass.sqrt());
    let splitting = Splitting::new(sigma, v, Recoil::COLLINEAR);
    [partons[near], partons[count], partons[far]] = final_final(&pair, &across, &splitting);

    let layout = Layout { incoming: 0, is_parton: [false; 2], colourless: 0, jets: count + 1 };
    let (mut event, mut s) = (Event::EMPTY, [[0.0; MAX_PARTONS]; MAX_PARTONS]);
    event.legs[..=count].copy_from_slice(partons);
    if event.invariants(&layout, &mut s) <= 0.0 {
        return 0.0;
    }
    span * total / room * sector_weight(&s, &layout, [near, far], 2)
}
