//! Trapezoid rules for σ, v and φ at a random offset, whose weights are series in ε.
//!
//! In logarithmic variables the integrand is analytic on the whole line, so such a rule converges
//! exponentially, and its error has the mean zero. A node at each singular end takes what the
//! others leave of the exact integral of a constant, and so has the poles.

use std::f64::consts::PI;

use triskelia_field::Random;
use triskelia_numbers::Taylor;

/// The orders ε⁰ to ε².
pub(super) type Weight = Taylor<3>;

/// A fraction and one less it, each with all its digits, and the weight there.
pub(super) type Node = ([f64; 2], Weight);

const ZETA_2: f64 = PI * PI / 6.0;

/// The nodes for ε ∫ dσ σ^(−1−2ε) (1 − σ)^(−ε). They thin out below `scale`, and the limit is
/// taken at `end`.
pub(super) fn soft(step: f64, [scale, end]: [f64; 2], random: &mut Random) -> Vec<Node> {
    let node = |([sigma, rest], width): ([f64; 2], f64)| {
        let (size, logarithm) = (width * rest, libm::log(sigma * sigma * rest));
        ([sigma, rest], Taylor([0.0, size, -size * logarithm]))
    };
    let bulk = [libm::log(scale) - 1.7, 2.5];
    let mut nodes: Vec<_> = line(step, bulk, [end, 1e-8], random).map(node).collect();
    let left = nodes.iter().fold(Taylor([-0.5, 0.0, ZETA_2]), |left, node| left - node.1);
    nodes.push(([end, 1.0 - end], left));
    nodes
}

/// Those for ε ∫ dv (v(1 − v))^(−1−ε), likewise at both ends.
pub(super) fn collinear(step: f64, [scale, end]: [f64; 2], random: &mut Random) -> Vec<Node> {
    let node = |([v, rest], width): ([f64; 2], f64)| {
        ([v, rest], Taylor([0.0, width, -width * libm::log(v * rest)]))
    };
    let reach = 1.2 - libm::log(scale);
    let mut nodes: Vec<_> = line(step, [-reach, reach], [end; 2], random).map(node).collect();
    let ends = [([end, 1.0 - end], 1), ([1.0 - end, end], 0)].map(|(place, share)| {
        let whole = Taylor([-1.0, 0.0, ZETA_2]);
        (place, nodes.iter().fold(whole, |left, (at, weight)| left - *weight * at[share]))
    });
    nodes.extend(ends);
    nodes
}

/// Fractions t between the `ends`, with their widths in ln(t/(1 − t)). That has about this `step`
/// within `bulk`, and beyond it the steps grow exponentially.
fn line(
    step: f64,
    [low, high]: [f64; 2],
    ends: [f64; 2],
    random: &mut Random,
) -> impl Iterator<Item = ([f64; 2], f64)> {
    let first = low - 4.0 + step * random.unit();
    let even = (0..).map(move |n| first + step * f64::from(n));
    let node = move |at: f64| {
        let (below, above) = (libm::exp(low - at), libm::exp(at - high));
        let odds = libm::exp(at - below + above);
        ([odds / (1.0 + odds), 1.0 / (1.0 + odds)], step * (1.0 + below + above))
    };
    let is_inside = move |(t, _): &([f64; 2], f64)| t[0] > ends[0] && t[1] > ends[1];
    even.take_while(move |&at| at < high + 4.0).map(node).filter(is_inside)
}

/// cos φ and its weight in the mean over sin^(−2ε)φ dφ.
///
/// By the `parity`, the first order has either the ends or the midpoints of `count` arcs, whose
/// errors are opposite. The others converge half as fast, and so have both.
pub(super) fn azimuths(count: usize, parity: usize) -> Vec<(f64, Weight)> {
    // The mean of cos 2kφ, for k from 1.
    let moments: Vec<_> = (0..count)
        .scan(Weight::constant(1.0), |moment, l| {
            let (l, inverse) = (l as f64, 1.0 / (l + 1) as f64);
            let divisor = Taylor([1.0, inverse, inverse * inverse]) * inverse;
            *moment = *moment * Taylor([l, 1.0, 0.0]) * divisor;
            Some(*moment)
        })
        .collect();
    let turn: Vec<_> =
        (0..4 * count).map(|at| libm::cos(0.5 * PI * at as f64 / count as f64)).collect();
    let node = |at: usize| {
        let first = Weight::constant(if at % 2 == parity % 2 { 2.0 } else { 0.0 });
        let sum = (1..).zip(&moments).fold(first, |sum, (k, &moment)| {
            let both = if k == count { 1.0 } else { 2.0 };
            sum + moment * (both * turn[2 * k * at % turn.len()])
        });
        let arc = if at == 0 || at == 2 * count { 0.25 } else { 0.5 };
        (turn[at], sum * (arc / count as f64))
    };
    (0..=2 * count).map(node).collect()
}
