//! The three partons of an emission from σ and v, with s_ij = K²σv and s_jk = K²σ(1 − v).

use triskelia_numbers::Float;

use crate::{Lambda, forward};

/// How two jets share the recoil of an emission.
#[derive(Clone, Copy, Debug)]
pub struct Recoil<'a> {
    /// The mapping.
    pub lambda: &'a Lambda,
    /// Whether the two jets exchange their roles in λ̂.
    pub mirrored: bool,
}

impl Recoil<'_> {
    /// The recoil of [`Lambda::Collinear`].
    pub const COLLINEAR: Recoil<'static> = Recoil { lambda: &Lambda::Collinear, mirrored: false };
}

/// The partons i, j and k in the plane of their protojets a and b.
///
/// Each is α² k_a + β² k_b + αβ K n, where n is the unit vector of the emission's azimuth.
#[derive(Clone, Copy, Debug)]
pub struct Splitting<T = f64> {
    /// s_ij, s_jk and s_ik, over K². Each keeps its relative accuracy, for v up to 1/2.
    pub fractions: [T; 3],
    /// α and β of i, j and k.
    pub roots: [[T; 2]; 3],
}

impl<T: Float> Splitting<T> {
    /// The splitting at σ and v, both between 0 and 1. It is NaN where λ̂ has no value.
    #[inline(always)]
    pub fn new(sigma: T, v: T, recoil: Recoil<'_>) -> Self {
        let one = T::splat(1.0);
        let fractions @ [ij, jk, ik] = [sigma * v, sigma * (one - v), one - sigma];
        let [x, y] = match recoil {
            Recoil { lambda: Lambda::Collinear, .. } => {
                forward::fractions(&fractions, one - (v + v))
            }
            Recoil { lambda, mirrored: false } => mapped(lambda, [ij, jk, ik]),
            Recoil { lambda, mirrored: true } => {
                let [y, x] = mapped(lambda, [jk, ij, ik]);
                [x, y]
            }
        };
        // The three α and the three β are orthonormal vectors, and their cross product is fixed.
        let (alpha, beta, scale) = (y.sqrt(), x.sqrt(), one / sigma);
        let (p, q, r) = (ij.sqrt() * scale, jk.sqrt() * scale, ik.sqrt());
        let i = [p * beta + q * r * alpha, q * r * beta - p * alpha];
        let k = [p * r * alpha - q * beta, q * alpha + p * r * beta];
        Self { fractions, roots: [i, [alpha, beta], k] }
    }

    /// Anything linear in k_i, k_j and k_k, such as a component or the invariant with another
    /// parton, from its values at k_a, at k_b and at K n.
    #[inline(always)]
    pub fn linear(&self, a: T, b: T, across: T) -> [T; 3] {
        let mut values = [a; 3];
        for (value, &[alpha, beta]) in values.iter_mut().zip(&self.roots) {
            *value = alpha * alpha * a + beta * beta * b + alpha * beta * across;
        }
        values
    }
}

/// s_ar/K² and s_rb/K².
#[inline(never)]
fn mapped<T: Float>(lambda: &Lambda, fractions: [T; 3]) -> [T; 2] {
    let [mut x, mut y] = [T::splat(f64::NAN); 2];
    for n in 0..T::LANES {
        if let Some(forward) = lambda.forward(&fractions.map(|fraction| fraction.lane(n))) {
            x.set_lane(n, forward.x);
            y.set_lane(n, forward.y);
        }
    }
    [x, y]
}
