//! The forward mapping on the Dalitz triangle, in forms free of cancellation.
//!
//! `partons` is [s_ij, s_jk, s_ik]/K² throughout. All three are given although they sum to one,
//! so that each keeps its relative accuracy.

use std::ops::Div;

use triskelia_field::Scalar;
use triskelia_numbers::{Dual, Float, Real};

/// The forward mapping at one place of the Dalitz triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forward<R> {
    /// s_ar/K².
    pub x: R,
    /// s_rb/K².
    pub y: R,
    /// λ, which equals λ̂(x, y).
    pub lambda: R,
    /// τ.
    pub tau: R,
    /// ρ + λ and ρ − λ.
    shifted_rho: [R; 2],
}

impl<S: Scalar + Div<Output = S>> Forward<S> {
    /// `order` gives [x, y] from their sum, difference and product. It is the only step that
    /// has a branch.
    #[inline(always)]
    fn with(
        [ij, jk, ik]: &[S; 3],
        lambda: S,
        sqrt: impl FnOnce(S) -> S,
        order: impl FnOnce(S, S, S) -> [S; 2],
    ) -> Self {
        let (ij, jk, ik) = (|| ij.clone(), || jk.clone(), || ik.clone());
        let one = || lambda.integer(1);
        let (above, below) = (one() + lambda.clone(), one() - lambda.clone());
        let excess = above.clone() * below.clone() * ij() * jk() / ik();
        let rho = sqrt(one() + excess.clone());
        let rise = excess / (one() + rho.clone());
        let (plus, minus) = (rise.clone() + above, rise + below);

        // With w_J = ρ/τ and s_ij s_jk = τ² w_0 x y, both τ and x y are sums of positive terms.
        let corners = ik() + ij() * jk();
        let weight = (ij() * plus.clone() + jk() * minus.clone()).half() + ik() * rho.clone();
        let ratio = weight / corners.clone();
        let product = (ij() * ratio.clone()) * (jk() * ratio.clone()) * ik();
        let difference =
            (rho * (ij() - jk()) * ik() - lambda.clone() * ij() * jk() * (one() + ik())) / corners;
        let [x, y] = order(ij() + jk(), difference, product);
        Self { x, y, tau: one() / (ik() * ratio), lambda, shifted_rho: [plus, minus] }
    }

    /// 2 (c_i − c_j) and 2 (c_j − c_k), for the coefficients c of k_a. Neither is negative.
    #[inline(always)]
    pub(crate) fn steps(&self, [ij, jk, ik]: &[S; 3]) -> [S; 2] {
        let [plus, minus] = self.shifted_rho.clone();
        [minus / (ik.clone() + ij.clone()), plus / (ik.clone() + jk.clone())]
    }
}

impl<T: Float> Forward<T> {
    /// [`Self::new`] in each lane.
    #[inline(always)]
    pub(crate) fn in_lanes(partons: &[T; 3], lambda: T) -> Self {
        Self::with(partons, lambda, T::sqrt, ordered_in_lanes)
    }
}

/// [`from_sum_and_product`] in each lane.
#[inline(always)]
fn ordered_in_lanes<T: Float>(sum: T, difference: T, product: T) -> [T; 2] {
    let (zero, larger) = (T::splat(0.0), (sum + difference.abs()).half());
    let smaller = zero.if_below(larger, product / larger, larger);
    [difference.if_below(zero, smaller, larger), difference.if_below(zero, larger, smaller)]
}

impl<R: Real> Forward<R> {
    /// The mapping at `partons` = [s_ij, s_jk, s_ik]/K², for a given value of λ.
    #[inline]
    pub fn new(partons: &[R; 3], lambda: &R) -> Self {
        Self::with(partons, lambda.clone(), |square| square.sqrt(), from_sum_and_product)
    }

    /// k_a and k_b as combinations of k_i, k_j and k_k, at the same `partons`.
    #[inline]
    pub fn coefficients(&self, partons: &[R; 3]) -> [[R; 3]; 2] {
        let [first, last] = self.steps(partons);
        let one = self.lambda.integer(1);
        let (above, below) = (one.clone() + self.lambda.clone(), one - self.lambda.clone());
        let a = [above.clone() + first.clone(), above.clone(), above - last.clone()];
        let b = [below.clone() - first, below.clone(), below + last];
        [a, b].map(|row| row.map(|twice| twice.half()))
    }
}

/// Two numbers that are not negative, the smaller taken from the product.
#[inline]
pub(crate) fn from_sum_and_product<R: Real>(sum: R, difference: R, product: R) -> [R; 2] {
    let ascending = difference.is_negative();
    let larger = if ascending { sum - difference } else { sum + difference }.half();
    let smaller = if larger.vanishes() { larger.clone() } else { product / larger.clone() };
    if ascending { [smaller, larger] } else { [larger, smaller] }
}

/// The forward λ that matches the paper's λ̂ = (x − y)/(x + y).
pub(crate) fn symmetric_lambda<R: Real>([ij, jk, ik]: &[R; 3]) -> R {
    let sum = ij.clone() + jk.clone();
    if sum.vanishes() {
        return sum;
    }
    let weighted = sum.clone() * ik.clone();
    let ratio = weighted.clone() / (weighted + ij.integer(4) * ij.clone() * jk.clone());
    (ij.clone() - jk.clone()) / sum * ratio.sqrt()
}

/// The forward λ of the collinear mapping.
pub(crate) fn collinear_lambda<R: Real>([ij, jk, _]: &[R; 3]) -> R {
    let sum = ij.clone() + jk.clone();
    if sum.vanishes() { sum } else { (jk.clone() - ij.clone()) / sum }
}

/// λ̂ and ∂λ̂/∂x − ∂λ̂/∂y of the collinear mapping, at [x, y, w_0].
#[inline(never)]
pub(crate) fn collinear_inverse<R: Real>([x, y, rest]: &[R; 3]) -> Option<(R, R)> {
    let (sigma, one) = (x.clone() + y.clone(), x.integer(1));
    if sigma.vanishes() {
        return Some((sigma.clone(), sigma));
    }
    // The mapping is its own mirror image, and at a fixed σ its x rises with v.
    let is_mirrored = (y.clone() - x.clone()).is_negative();
    let wanted = if is_mirrored { y } else { x };
    let x_at = |v: &R| {
        let (v, sigma) = (Dual(v.clone(), one.clone()), Dual::fixed(sigma.clone()));
        let far = Dual::fixed(one.clone()) - v.clone();
        let partons = [sigma.clone() * v.clone(), sigma * far.clone(), Dual::fixed(rest.clone())];
        Forward::new(&partons, &(far - v)).x
    };
    let miss = |v: &R| Some((x_at(v).0 - wanted.clone()) / sigma.clone());
    let v = solve([x.integer(0), x.lift(0.75)], miss)?;
    let lambda = one.clone() - v.clone() - v.clone();
    Some((if is_mirrored { -lambda } else { lambda }, x.integer(-2) / x_at(&v).1))
}

/// A root in `bracket` of an increasing function, by the Illinois variant of false position.
/// It is `None` if the function has no value somewhere, or has the wrong signs at the ends.
pub(crate) fn solve<R: Real>(bracket: [R; 2], function: impl Fn(&R) -> Option<R>) -> Option<R> {
    /// Convergence is superlinear, so this is reached only where rounding hides the root.
    const STEPS: usize = 100;
    let [low, high] = bracket.map(|end| function(&end).map(|value| (end, value)));
    let mut ends = [low?, high?];
    if let Some((end, value)) = ends.iter().find(|(_, value)| value.is_negligible()) {
        return Some(end.clone().within(value));
    }
    if !ends[0].1.is_negative() || ends[1].1.is_negative() {
        return None;
    }
    let (mut last_side, mut best) = (None, None);
    for _ in 0..STEPS {
        let [(low, below), (high, above)] = ends.clone();
        let fraction = below.clone().centre() / (below - above).centre();
        let next = (low.clone() + (high.clone() - low.clone()) * fraction).centre();
        let value = function(&next)?;
        best = Some(next.clone().within(&value));
        if value.is_negligible() || next == low || next == high {
            break;
        }
        let side = usize::from(!value.is_negative());
        ends[side] = (next, value);
        if last_side.replace(side) == Some(side) {
            ends[1 - side].1 = ends[1 - side].1.half();
        }
    }
    best
}
