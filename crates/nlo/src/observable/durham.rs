//! The Durham jet algorithm, in the E scheme.

use triskelia_numbers::Float;

use super::shapes::length;
use crate::kinematics::{MAX_PARTONS, ONE, Pack, Partons, ZERO, all};

/// The resolutions of the last steps of the clustering.
pub(super) struct Resolutions {
    /// The largest y of the steps that leave three jets, or 0 if there are none.
    pub(super) to_three: Pack,
    /// The y at which those three jets become two, or 0 for two partons.
    pub(super) to_two: Pack,
}

/// Joins the pair with the least y = 2 min(E², E′²)(1 − cos θ), again and again.
#[inline(always)]
pub(super) fn cluster(partons: &Partons) -> Resolutions {
    let mut resolutions = Resolutions { to_three: ZERO, to_two: ZERO };
    let (mut jets, mut directions) = (partons.momenta, [[ZERO; 3]; MAX_PARTONS]);
    for count in (3..=partons.count).rev() {
        let (mut least, mut first, mut second) = (all(2.0), ZERO, ZERO);
        for p in 0..count {
            let [energy, x, y, z] = jets[p];
            let scale = ONE / length([x, y, z]);
            directions[p] = [x * scale, y * scale, z * scale];
            for q in 0..p {
                let ([a, b, c], [d, e, f]) = (directions[p], directions[q]);
                let chord = (a - d) * (a - d) + (b - e) * (b - e) + (c - f) * (c - f);
                let softer = energy.min(jets[q][0]);
                let distance = softer * softer * chord;
                first = distance.if_below(least, all(q as f64), first);
                second = distance.if_below(least, all(p as f64), second);
                least = distance.min(least);
            }
        }
        if count == 3 {
            resolutions.to_two = least;
            break;
        }
        resolutions.to_three = resolutions.to_three.max(least);
        // The first of the pair takes the sum, and the last jet moves to the place of the second.
        for mu in 0..4 {
            let mut joined = ZERO;
            for (p, jet) in jets[..count].iter().enumerate() {
                joined = if_at(second, p, jet[mu], joined);
            }
            let last = jets[count - 1][mu];
            for (p, jet) in jets[..count - 1].iter_mut().enumerate() {
                jet[mu] = if_at(first, p, jet[mu] + joined, if_at(second, p, last, jet[mu]));
            }
        }
    }
    resolutions
}

/// `then` in the lanes where `index` is `place`.
#[inline(always)]
fn if_at(index: Pack, place: usize, then: Pack, otherwise: Pack) -> Pack {
    let distance = index - all(place as f64);
    (distance * distance).if_below(all(0.5), then, otherwise)
}
