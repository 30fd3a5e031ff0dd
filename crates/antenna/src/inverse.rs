//! The inverse mapping on the Dalitz triangle, in forms free of cancellation.

use triskelia_kinematics::{InverseMapping, Weights};
use triskelia_numbers::Real;

use crate::forward::from_sum_and_product;

/// How far rounding may carry λ̂ or the bracket of the Jacobian out of its range.
pub(crate) const ROUNDING: f64 = 1e-9;

/// The inverse mapping at one place of the Dalitz triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inverse<R> {
    /// x, y and w_0.
    pub fractions: [R; 3],
    /// λ̂.
    pub lambda: R,
    /// τ.
    pub tau: R,
    /// w_J + x y (∂λ̂/∂x − ∂λ̂/∂y). The Jacobian is τ^(D−1) w_0^(D−3) times this.
    pub bracket: R,
    /// The paper's weight functions.
    pub weights: Weights<R>,
}

impl<R: Real> Inverse<R> {
    /// The mapping where λ̂ has this `value` and `slope`, unless it is not real or folds over.
    #[inline]
    pub(crate) fn new(fractions: &[R; 3], value: R, slope: R) -> Option<Self> {
        let [x, y, _] = fractions.clone();
        let size = value.nearest();
        let lambda = if size.abs() > 1.0 { value.lift(size.signum()) } else { value };
        let weights = Weights::from_fractions(fractions.clone(), lambda.clone());
        let bracket = weights.jacobian.clone() + x * y * slope;
        if size.abs() > 1.0 + ROUNDING || bracket.nearest() < -ROUNDING * weights.jacobian.nearest()
        {
            return None;
        }
        let tau = lambda.integer(1) / weights.inverse_tau_squared.sqrt();
        let bracket = if bracket.is_negative() { bracket.integer(0) } else { bracket };
        Some(Self { fractions: fractions.clone(), lambda, tau, bracket, weights })
    }

    /// [s_ij, s_jk, s_ik]/K², each with its full relative accuracy however small it is.
    #[inline]
    pub fn partons(&self) -> [R; 3] {
        parton_fractions(&self.fractions, &self.lambda, &self.tau)
    }

    /// The linear map from k_a, k_r, k_b to k_i, k_j, k_k.
    #[inline]
    pub fn mapping(&self) -> InverseMapping<R> {
        self.weights.mapping(&self.tau)
    }
}

/// [s_ij, s_jk, s_ik]/K² from [x, y, w_0] and the values of λ̂ and τ there.
#[inline]
pub fn parton_fractions<R: Real>(fractions: &[R; 3], lambda: &R, tau: &R) -> [R; 3] {
    let [x, y, zero] = [0, 1, 2].map(|index| move || fractions[index].clone());
    let Weights { plus, minus, .. } = Weights::from_fractions(fractions.clone(), lambda.clone());
    let difference = tau.clone() * (x() * plus + y() * minus);
    let product = tau.clone() * tau.clone() * zero() * x() * y();
    let [ij, jk] = from_sum_and_product(x() + y(), difference, product);
    [ij, jk, zero()]
}
