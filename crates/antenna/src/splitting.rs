//! The three partons of an emission from σ and v, with s_ij = K²σv and s_jk = K²σ(1 − v).

use std::ops::Div;

use triskelia_field::Scalar;
use triskelia_numbers::{Float, Real};

use crate::{Forward, Lambda};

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

impl<S: Scalar + Div<Output = S>> Splitting<S> {
    #[inline(always)]
    fn with(fractions: [S; 3], forward: &Forward<S>, sqrt: impl Fn(S) -> S) -> Self {
        let ([ij, jk, ik], [first, last]) = (fractions.clone(), forward.steps(&fractions));
        let (one, lambda) = (ik.integer(1), forward.lambda.clone());
        let (above, below) = (one.clone() + lambda.clone(), one - lambda);
        // α of i and β of k. The two share the recoil as `last` to `first`, so nothing cancels.
        let i = sqrt((below * (ij + ik.clone()) + last.clone() * ik.clone()).half());
        let k = sqrt((above * (jk + ik.clone()) + first.clone() * ik).half());
        let (alpha, beta) = (sqrt(forward.y.clone()), sqrt(forward.x.clone()));
        let shares = (first.clone() + last.clone()) * i.clone() * k.clone();
        let unit = -(alpha.clone() * beta.clone()) / shares;
        let (of_i, of_k) = (last * k.clone() * unit.clone(), first * i.clone() * unit);
        Self { fractions, roots: [[i, of_i], [alpha, beta], [of_k, k]] }
    }
}

impl<R: Real> Splitting<R> {
    /// The splitting at these `fractions`, which have the mapping `forward`.
    #[inline]
    pub fn of(fractions: [R; 3], forward: &Forward<R>) -> Self {
        Self::with(fractions, forward, |square| square.sqrt())
    }
}

impl<T: Float> Splitting<T> {
    /// The splitting at σ and v, both between 0 and 1. It is NaN where λ̂ has no value.
    #[inline(always)]
    pub fn new(sigma: T, v: T, recoil: Recoil<'_>) -> Self {
        let one = T::splat(1.0);
        let fractions @ [ij, jk, ik] = [sigma * v, sigma * (one - v), one - sigma];
        let lambda = match recoil {
            Recoil { lambda: Lambda::Collinear, .. } => one - (v + v),
            Recoil { lambda, mirrored: false } => solved(lambda, fractions),
            Recoil { lambda, mirrored: true } => -solved(lambda, [jk, ij, ik]),
        };
        Self::with(fractions, &Forward::in_lanes(&fractions, lambda), T::sqrt)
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

/// The forward λ in each lane.
#[inline(never)]
fn solved<T: Float>(lambda: &Lambda, fractions: [T; 3]) -> T {
    let mut values = fractions[0];
    for n in 0..T::LANES {
        let value = lambda.forward_value(&fractions.map(|fraction| fraction.lane(n)));
        values.set_lane(n, value.unwrap_or(f64::NAN));
    }
    values
}
