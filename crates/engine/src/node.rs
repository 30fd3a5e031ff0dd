//! Where an emission is sampled.

use triskelia_numbers::Float;

use crate::antenna::Antenna;
use crate::pack::{ONE, Pack, ZERO, all, exp, ln, turn, vectorised};
use crate::partons::Partons;

/// What is integrated over an emission. The [rule for J](crate::Limit) has the first two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// The limits, along the edges σ = 0 and v = 0. They have the poles.
    Edges,
    /// The real term less its limits, in the bins of the jets. It is finite. Where each limit costs as
    /// much as the real term, the edges share its nodes and are a part of it.
    Inner,
    /// The real term in the bins of the partons, less the same in the bins of the jets. Most events
    /// stay in their bins, and need no amplitude.
    Difference,
    /// The last two in one, for events that have scales of their own or whose bins are not known.
    Direct,
}

impl Piece {
    /// Whether the partons are measured.
    #[inline]
    pub fn has_partons(self) -> bool {
        matches!(self, Self::Difference | Self::Direct)
    }

    /// The azimuths of a node. Against its limits, most of the real term's variance cancels between
    /// two opposite ones. A change of bin does not.
    #[inline]
    pub fn sides(self) -> usize {
        if self == Self::Difference { 1 } else { 2 }
    }
}

/// An emission.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// σ.
    pub sigma: Pack,
    /// v.
    pub v: Pack,
    /// cos φ and sin φ.
    pub azimuth: [Pack; 2],
    /// χ/(π/2).
    pub(crate) tilt: Pack,
    /// The Jacobians of σ and of v, each over its variable.
    pub(crate) sizes: [Pack; 2],
    /// The depth at which the sector ends, −ln σ², and −ln v with v over its largest value.
    pub(crate) depths: [Pack; 3],
}

/// A density that is largest at some peak plus the first number. It falls at the rate of the second
/// below that, and above it over about the third.
pub(crate) type Shape = [f64; 3];

impl Node {
    pub(crate) const NONE: Self = Self {
        sigma: ZERO,
        v: ZERO,
        azimuth: [ZERO; 2],
        tilt: ZERO,
        sizes: [ZERO; 2],
        depths: [ZERO; 3],
    };

    /// The node at the coordinates `u`, with these `shapes` in −ln σ² and in −ln v. The sector ends about where the emission's ρ reaches half
    /// the `resolution`. If the nearer parton is a beam, it has the fraction `x`.
    #[inline(never)]
    pub(crate) fn new(
        (piece, shapes): (Piece, [Shape; 2]),
        u: &[Pack; 4],
        (jets, antenna): (&Partons, &Antenna),
        (resolution, x): (Pack, Option<Pack>),
    ) -> Self {
        let (largest_v, [near, far]) = (all(antenna.kind.largest_v()), antenna.pair);
        vectorised(
            #[inline(always)]
            || {
                let depth = ln((all(2.0) * largest_v * antenna.mass_squared / resolution).max(ONE));
                let peak = if piece == Piece::Edges { ZERO } else { depth };
                let [mut soft, mut first] = peaked(u[0], peak, shapes[0]);
                let mut sigma = exp(all(-0.5) * soft).min(all(1.0 - f64::EPSILON));
                if let Some(x) = x {
                    let [stretched, jacobian] = stretch(sigma, x);
                    (sigma, soft, first) = (stretched, all(-2.0) * ln(stretched), first * jacobian);
                }
                let mut peak = peak - soft;
                if piece == Piece::Edges {
                    // A soft emission has its collinear limit only inside the nearest parton.
                    let mut room = ONE;
                    for l in 0..jets.count {
                        if l != near && l != far {
                            room = room.max(largest_v * jets.s[far][l] / jets.s[near][l]);
                        }
                    }
                    peak = ln(room);
                }
                let [collinear, second] = peaked(u[1], peak, shapes[1]);
                Self {
                    sigma,
                    v: largest_v * exp(-collinear),
                    azimuth: if piece.sides() == 1 {
                        turn(u[2])
                    } else {
                        u[2].max(all(1e-12)).half_turn()
                    },
                    tilt: u[3].max(all(1e-9)),
                    sizes: [all(0.5) * first, second],
                    depths: [depth, soft, collinear],
                }
            },
        )
    }

    /// The emission's transverse momentum over that at which its sector ends.
    pub(crate) fn size(&self) -> Pack {
        let [depth, soft, collinear] = self.depths;
        exp(all(0.5) * (depth - soft - collinear))
    }
}

/// Off a beam the emission is spread evenly in ln(1 − σ), as far as the beam's fraction `x` allows.
/// This gives such a σ from a `plain` one, and the Jacobian of their logarithms.
#[inline(never)]
fn stretch(plain: Pack, x: Pack) -> [Pack; 2] {
    let power = ONE - all(0.35) * ln(x);
    let kept = exp(power * ln(ONE - plain)).max(all(f64::EPSILON));
    let small = power * plain * (ONE - all(0.5) * (power - ONE) * plain);
    let sigma = plain.if_below(all(1e-5), small, ONE - kept);
    [sigma, power * kept * plain / ((ONE - plain) * sigma)]
}

/// A number from 0 up, and its Jacobian. Its density falls as a power in the end, and so more slowly
/// than any integrand.
#[inline(always)]
fn peaked(u: Pack, peak: Pack, [offset, rising, width]: Shape) -> [Pack; 2] {
    let (peak, tail) = ((peak + all(offset)).max(ZERO), all(width));
    let total = tail + (ONE - exp(all(-rising) * peak)) * all(1.0 / rising);
    let area = total * u;
    let root =
        (area * all(1.0 / width)).sqrt().sqrt().max(all(4.0 * width / (4.0 * width + FARTHEST)));
    let height = area.if_below(
        tail,
        root * (root * root) * (root * root),
        ONE - (area - tail) * all(rising),
    );
    let inverse = ONE / (height * root);
    let (above, below) =
        (all(4.0 * width) * (inverse * height - ONE), ln(height) * all(1.0 / rising));
    [(peak + area.if_below(tail, above, below)).max(ZERO), total * inverse * root]
}

/// So far above its peak an integrand is negligible. Much farther, rounding would decide between
/// sharp sectors.
const FARTHEST: f64 = 45.0;
