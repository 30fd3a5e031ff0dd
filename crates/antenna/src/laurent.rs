//! Random quadrature rules whose weights are series in ε.
//!
//! For each variable, one random node and one node at the singular end make a rule whose mean is
//! exact: ∫₀¹ t^(−1−ε) g(t) dt is the mean of t^(−1−ε) (g(t) − g(0)) − g(0)/ε. The product of the
//! rules for σ, v and the azimuth is a sample, without bias, of
//!
//! ε² (K²)^(−ε) ∫₀¹ dσ σ^(−1−2ε) (1 − σ)^(−ε) ∫₀^½ dv (v(1 − v))^(−1−ε) ⟨g⟩.

use std::f64::consts::{LN_2, PI};

use triskelia_numbers::{Float, Taylor};

use crate::Sectors;

/// A random node and a second one, each with its weight through ε².
pub type Rule<Node, T = f64> = [(Node, Taylor<3, T>); 2];

/// From a uniform `u`, a number t from 0 to 1 with a density of about (t + `scale`)^(−3/4), and
/// its Jacobian.
#[inline(always)]
pub fn spread<T: Float>(u: T, scale: T, sectors: Sectors) -> [T; 2] {
    let one = T::splat(1.0);
    // The edge of a sharp sector runs into each end, where g(t) − g(0) is then not small.
    let (u, jacobian) = if sectors == Sectors::Sharp { (u * u, u + u) } else { (u, one) };
    let low = scale.sqrt().sqrt();
    let range = (one + scale).sqrt().sqrt() - low;
    let (step, root) = (u * range, low + u * range);
    let t = (step * (root + low) * (root * root + low * low)).min(T::splat(1.0 - f64::EPSILON));
    [t, T::splat(4.0) * root * root * root * range * jacobian]
}

/// The rule for ε ∫₀¹ dσ σ^(−1−2ε) (1 − σ)^(−ε), from a [`spread`] σ. The limit is taken at `end`,
/// which may be 0.
#[inline(always)]
pub fn sigma_rule<T: Float>([sigma, jacobian]: [T; 2], end: T) -> Rule<T, T> {
    let sigma = sigma.max(end);
    let (size, logarithm) = (jacobian / sigma, T::splat(2.0) * sigma.ln());
    [
        (sigma, Taylor([T::splat(0.0), size, -size * (logarithm + (T::splat(1.0) - sigma).ln())])),
        (end, Taylor([T::splat(-0.5), -size, size * logarithm])),
    ]
}

/// The rule for ε ∫ dv (v(1 − v))^(−1−ε) up to 1/2, from a [`spread`] t. The node is at t²/2, as g
/// is a series in √v. The limit is taken at `end`, which may be 0.
#[inline(always)]
pub fn v_rule<T: Float>([t, jacobian]: [T; 2], end: T) -> Rule<T, T> {
    let (one, v) = (T::splat(1.0), (t.half() * t).max(end));
    let (size, logarithm) = (jacobian * t / v, v.ln());
    let (whole, last) = (size / (one - v), size * logarithm - T::splat(0.5 * LN_2 * LN_2));
    [
        (v, Taylor([T::splat(0.0), whole, -whole * (logarithm + (one - v).ln())])),
        (end, Taylor([-one, -size - T::splat(LN_2), last])),
    ]
}

/// The rule for the mean over sin^(−2ε)φ dφ sin^(−1−2ε)χ dχ, times (K²)^(−ε), from two uniform
/// numbers. A node is the pair of components (cos φ, sin φ cos χ) of the emission's azimuth.
///
/// g depends on as many of those as there are `directions`. The first node lies in four
/// dimensions. The second leaves them and has a weight of order ε, or none for fewer than two
/// directions.
#[inline(always)]
pub fn azimuth_rule<T: Float>(directions: usize, u: [T; 2], mass_squared: T) -> Rule<[T; 2], T> {
    let (zero, one) = (T::splat(0.0), T::splat(1.0));
    let unused = ([one, zero], Taylor::constant(zero));
    if directions == 0 {
        return [([one, zero], Taylor::exponential(-mass_squared.ln())), unused];
    }
    let (phi, jacobian) = away_from_the_ends(u[0]);
    let [cosine, sine] = phi.half_turn();
    let slope = -(T::splat(4.0) * sine * sine * mass_squared).ln();
    let weight = Taylor([one, slope, slope.half() * slope - T::splat(PI * PI / 6.0)]) * jacobian;
    if directions == 1 {
        return [([cosine, sine], weight), unused];
    }
    let (chi, jacobian) = away_from_the_ends(u[1]);
    let [along, across] = chi.half_turn();
    let size = T::splat(PI) * jacobian / across;
    let last = size * (T::splat(0.25) * across * across).ln();
    let side = u[1].if_below(T::splat(0.5), sine, -sine);
    [
        ([cosine, side], weight * Taylor([one, size, -last])),
        ([cosine, sine * along], weight * Taylor([zero, -size, last])),
    ]
}

/// A map of the unit interval whose Jacobian vanishes at both ends, and tames logarithms there.
#[inline(always)]
fn away_from_the_ends<T: Float>(u: T) -> (T, T) {
    let image = (u * u * (T::splat(3.0) - u - u)).min(T::splat(1.0 - f64::EPSILON));
    (image, T::splat(6.0) * u * (T::splat(1.0) - u))
}
