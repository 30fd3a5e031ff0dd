//! Massless partons that share a unit mass at rest.
//!
//! Each parton after the second is an emission with a squared transverse momentum ρ and a rapidity.
//! The ρ are drawn first, from the least up, so a cut on the jets is nearly a cut on one coordinate.

use std::f64::consts::PI;

use triskelia_antenna::{Recoil, Sectors};
use triskelia_numbers::Float;

use crate::antenna::Antenna;
use crate::event::{Layout, MAX_PARTONS, rotate};
use crate::pack::{ONE, Pack, ZERO, all, exp, ln, masked, turn, vectorised};
use crate::partons::Partons;

/// The coordinates of this many partons, without their orientation.
pub(super) const fn dimensions(partons: usize) -> usize {
    if partons < 3 { 0 } else { 2 + 4 * (partons - 3) }
}

/// Sets `partons` to two or more, and gives dΦₙ/n!. Where that is zero they are still an event.
///
/// The density follows their propagators down to a ρ of about `resolution`, and falls below that.
/// Three partons may be without one.
pub(super) fn generate(
    count: usize,
    u: &[Pack],
    resolution: Option<Pack>,
    partons: &mut Partons,
) -> Pack {
    let mut density = all((16.0 * PI * PI).powi(2 - count as i32) / (8.0 * PI));
    if count == 2 {
        partons.count = 2;
        partons.momenta[0] = [all(0.5), ZERO, ZERO, all(0.5)];
        partons.momenta[1] = [all(0.5), ZERO, ZERO, all(-0.5)];
        partons.set(0, 1, ONE);
        return all(0.5) * density;
    }
    let Some(mut least) = resolution else { return density * by_thrust(u[0], u[1], partons) };
    let mut scales = [ZERO; MAX_PARTONS];
    for last in (2..count).rev() {
        let [scale, jacobian] =
            above(u[dimensions(last)], least, if last == 2 { 1.0 / 9.0 } else { 0.25 });
        (scales[last], least, density) = (scale, all(0.4) * scale, density * jacobian);
    }
    density = density * by_resolution(scales[2], u[1], partons);
    for last in 3..count {
        density = density * one_more(scales[last], &u[dimensions(last) + 1..], partons);
    }
    density
}

/// Turns the partons about the z axis, then that axis to a polar angle, and then about z again.
/// It gives them a `mass` too.
#[inline(never)]
pub(super) fn orient([about, polar, around]: [Pack; 3], mass: f64, partons: &mut Partons) {
    let (first, last) = (turn(about), turn(around));
    vectorised(
        #[inline(always)]
        || {
            let tilt = [ONE - all(2.0) * polar, all(2.0) * (polar * (ONE - polar)).sqrt()];
            for p in &mut partons.momenta[..partons.count] {
                rotate([1, 2], first, p);
                rotate([3, 1], tilt, p);
                rotate([1, 2], last, p);
                *p = [p[0] * all(mass), p[1] * all(mass), p[2] * all(mass), p[3] * all(mass)];
            }
            for p in 1..partons.count {
                for q in 0..p {
                    partons.set(p, q, partons.s[p][q] * all(mass * mass));
                }
            }
        },
    );
}

/// A value up to `most`, with a density of 1/value above `least` that vanishes linearly below.
#[inline(never)]
fn above(u: Pack, least: Pack, most: f64) -> [Pack; 2] {
    vectorised(
        #[inline(always)]
        || {
            let span = ln(ONE + all(most * most) / (least * least));
            let growth = exp(u * span).max(all(1.0 + 1e-14));
            let value = (least * (growth - ONE).sqrt()).min(all(most));
            [value, all(0.5) * span * least * least * growth / value]
        },
    )
}

/// Three partons whose first coordinate sets their thrust, so that the edges of its bins lie along
/// the axes of the cube. The powers reach as far as the invariants have digits.
#[inline(never)]
fn by_thrust(first: Pack, second: Pack, partons: &mut Partons) -> Pack {
    vectorised(
        #[inline(always)]
        || {
            let first = first.max(all(2e-5));
            let least = first.raised(4) * all(1.0 / 3.0);
            let (low, high) = (least.sqrt().sqrt(), (all(0.5) * (ONE - least)).sqrt().sqrt());
            let root = low + second * (high - low);
            three(least, root.raised(4), partons);
            all(16.0 / 3.0) * (first * root).raised(3) * (high - low)
        },
    )
}

/// Three partons whose two lesser invariants multiply to `scale`.
#[inline(never)]
fn by_resolution(scale: Pack, u: Pack, partons: &mut Partons) -> Pack {
    vectorised(
        #[inline(always)]
        || {
            let (low, high) = (scale.sqrt(), all(0.25) * (ONE + (ONE - all(8.0) * scale).sqrt()));
            let span = ln(high / low);
            let middle = low * exp(u * span);
            three(scale / middle, middle, partons);
            span
        },
    )
}

/// Three partons with these two lesser invariants, in the order of their energies.
#[inline(always)]
fn three(least: Pack, middle: Pack, partons: &mut Partons) {
    let (most, energy) = (ONE - least - middle, all(0.5) * (ONE - least));
    let (next, last) = (all(0.5) * (ONE - middle), all(0.5) * (least + middle));
    let scale = all(0.5) / energy;
    let across = (least * middle * most).sqrt() * scale;
    partons.count = 3;
    partons.momenta[0] = [energy, ZERO, ZERO, energy];
    partons.momenta[1] = [next, across, ZERO, next - most * scale];
    partons.momenta[2] = [last, -across, ZERO, last - middle * scale];
    partons.set(0, 1, most);
    partons.set(0, 2, middle);
    partons.set(1, 2, least);
}

/// Adds an emission from any pair. The sectors' weights make the pairs add up.
#[inline(never)]
fn one_more(scale: Pack, u: &[Pack], partons: &mut Partons) -> Pack {
    let count = partons.count;
    let (density, [near, far], place) = vectorised(
        #[inline(always)]
        || {
            let mut largest = ZERO;
            for p in 1..count {
                for q in 0..p {
                    largest = largest.max(partons.s[p][q]);
                }
            }
            let fits = scale.if_below(all(0.25) * largest, ONE, ZERO);
            let scale = ZERO.if_below(fits, scale, largest * all(0.0625));
            // A pair is taken about as often as it has room in rapidity.
            let (mut rooms, mut total) = ([ZERO; (MAX_PARTONS - 1) * (MAX_PARTONS - 2) / 2], ZERO);
            for p in 1..count {
                for q in 0..p {
                    let room = (ONE - all(4.0) * scale / partons.s[p][q]).max(ZERO).sqrt();
                    (rooms[p * (p - 1) / 2 + q], total) = (room, total + room);
                }
            }
            let (mut left, [mut a, mut b, mut mass, mut room]) = (u[0] * total, [ZERO; 4]);
            for p in 1..count {
                for q in 0..p {
                    let own = rooms[p * (p - 1) / 2 + q];
                    let is_taken = left.if_below(ZERO, ZERO, own);
                    a = ZERO.if_below(is_taken, all(q as f64), a);
                    b = ZERO.if_below(is_taken, all(p as f64), b);
                    mass = ZERO.if_below(is_taken, partons.s[p][q], mass);
                    room = ZERO.if_below(is_taken, own, room);
                    left = left - own;
                }
            }
            let span = ln((ONE + room) * (ONE + room) * mass / (all(4.0) * scale));
            let v = ONE / (ONE + exp(span * (all(2.0) * u[1] - ONE).abs()));
            let sigma = (scale / (mass * v * (ONE - v))).sqrt().min(all(1.0 - f64::EPSILON));
            let pair = [u[1].if_below(all(0.5), a, b), u[1].if_below(all(0.5), b, a)];
            (masked(fits, span * total / room), pair, [sigma, v])
        },
    );

    // The pair goes to the first two places, and back once it has emitted.
    let far = far.if_below(all(0.5), near, far);
    exchange(partons, 0, near);
    exchange(partons, 1, far);
    let antenna = Antenna::new(&Layout::of_decay(count), partons, [0, 1]);
    antenna.split(&Antenna::splitting(place, Recoil::COLLINEAR), &turn(u[2]), partons);
    let weight = partons.sector_weight(0, [0, 1], Sectors::Smooth(1));
    exchange(partons, 1, far);
    exchange(partons, 0, near);
    masked(weight, density * weight)
}

/// In each lane, exchanges the parton at `place` with that at `other`, which is no earlier.
#[inline(never)]
fn exchange(partons: &mut Partons, place: usize, other: Pack) {
    vectorised(
        #[inline(always)]
        || {
            for p in place + 1..partons.count {
                let distance = (other - all(p as f64)).abs();
                let exchanged = |[x, y]: [Pack; 2]| {
                    [distance.if_below(all(0.5), y, x), distance.if_below(all(0.5), x, y)]
                };
                for mu in 0..4 {
                    [partons.momenta[place][mu], partons.momenta[p][mu]] =
                        exchanged([partons.momenta[place][mu], partons.momenta[p][mu]]);
                }
                for l in 0..partons.count {
                    if l != p && l != place {
                        let [first, second] = exchanged([partons.s[place][l], partons.s[p][l]]);
                        partons.set(place, l, first);
                        partons.set(p, l, second);
                    }
                }
            }
        },
    );
}
