//! The loop momentum in terms of the denominators: l = c + Σ w_i D_i + l_⊥.

use super::number::Wide;
use super::point::Legs;

/// The parts of that for `N` propagators.
pub(super) struct Frame<W, const N: usize> {
    /// c.
    pub(super) centre: [W; 4],
    /// The w_i.
    pub(super) duals: [[W; 4]; 6],
    /// g_⊥, for up to four propagators.
    pub(super) transverse: [[W; 4]; 4],
    /// (c + q_0)².
    pub(super) square: W,
    /// For up to four propagators, l_⊥² integrates as Σ `weights[i]` D_i − `square`. For more,
    /// 1 integrates as Σ `weights[i]` D_i.
    pub(super) weights: [W; 6],
}

#[inline(always)]
fn dot<W: Wide>(a: &[W; 4], b: &[W; 4]) -> W {
    (a[0] * b[0]).plus(-a[1], b[1]).plus(-a[2], b[2]).plus(-a[3], b[3])
}

/// `sum + factor · vector`.
#[inline(always)]
fn plus<W: Wide>(mut sum: [W; 4], factor: W, vector: &[W; 4]) -> [W; 4] {
    for mu in 0..4 {
        sum[mu] = sum[mu].plus(factor, vector[mu]);
    }
    sum
}

/// A vector that is orthogonal to three others.
#[inline(always)]
fn cross<W: Wide>(a: &[W; 4], b: &[W; 4], c: &[W; 4]) -> [W; 4] {
    let mut minors = [a[0]; 6];
    for (minor, (mu, nu)) in minors.iter_mut().zip(super::waves::PLANES) {
        *minor = (b[mu] * c[nu]).plus(-b[nu], c[mu]);
    }
    let [tx, ty, tz, xy, xz, yz] = minors;
    [
        (a[1] * yz).plus(-a[2], xz).plus(a[3], xy),
        (a[0] * yz).plus(-a[2], tz).plus(a[3], ty),
        (a[1] * tz).plus(-a[0], xz).plus(-a[3], tx),
        (a[0] * xy).plus(-a[1], ty).plus(a[2], tx),
    ]
}

impl<W: Wide, const N: usize> Frame<W, N> {
    /// `sums` has the momentum of each set of legs, and its square.
    #[inline(always)]
    pub(super) fn new(offsets: &[Legs], sums: &[([W; 4], W)]) -> Self {
        let (zero, half) = (W::constant(0.0), W::constant(0.5));
        let (origin, spanned) = ([zero; 4], N.min(5));
        let (mut k, mut squares, mut duals) = ([origin; 6], [zero; 6], [origin; 6]);
        for at in 1..N {
            (k[at], squares[at]) = sums[offsets[at] ^ offsets[0]];
        }
        if N == 2 {
            duals[1] = plus(origin, half / squares[1], &k[1]);
        } else if N == 3 {
            let mixed = (squares[1] + squares[2] - sums[offsets[1] ^ offsets[2]].1) * half;
            let inverse = half / (squares[1] * squares[2]).plus(-mixed, mixed);
            for (own, other) in [(1, 2), (2, 1)] {
                let along = plus(origin, squares[other] * inverse, &k[own]);
                duals[own] = plus(along, -mixed * inverse, &k[other]);
            }
        } else {
            if N == 4 {
                k[4] = cross(&k[1], &k[2], &k[3]);
            }
            for at in 1..spanned {
                let normal = cross(&k[at % 4 + 1], &k[(at + 1) % 4 + 1], &k[(at + 2) % 4 + 1]);
                duals[at] = plus(origin, half / dot(&normal, &k[at]), &normal);
            }
        }
        let (mut centre, mut transverse) = (origin, [origin; 4]);
        for (mu, row) in transverse.iter_mut().enumerate() {
            row[mu] = W::constant(if mu == 0 { 1.0 } else { -1.0 });
        }
        for at in 1..spanned {
            centre = plus(centre, -squares[at], &duals[at]);
            duals[0] = plus(duals[0], W::constant(-1.0), &duals[at]);
            for mu in 0..if N <= 4 { 4 } else { 0 } {
                transverse[mu] = plus(transverse[mu], -(k[at][mu] + k[at][mu]), &duals[at]);
            }
        }
        let (square, mut weights) = (dot(&centre, &centre), [zero; 6]);
        for at in 0..spanned {
            weights[at] = -dot(if N == 6 { &k[5] } else { &centre }, &duals[at]);
        }
        weights[0] = weights[0] + if N == 6 { -half } else { half };
        weights[5] = half;
        if N > 4 {
            let divisor = if N == 5 { square } else { dot(&k[5], &centre).plus(half, squares[5]) };
            let inverse = W::constant(1.0) / divisor;
            for weight in &mut weights {
                *weight = *weight * inverse;
            }
        }
        centre = plus(centre, W::constant(-1.0), &sums[offsets[0]].0);
        // A hexagon's constant is a sum of denominators too, so that its errors do not build up.
        if N == 6 {
            for at in 0..N {
                duals[at] = plus(duals[at], weights[at], &centre);
            }
            centre = origin;
        }
        Self { centre, duals, transverse, square, weights }
    }
}
