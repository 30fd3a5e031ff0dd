//! The Higgs boson with two and three partons, through φG², in closed form.
//!
//! The forms hold in every crossing with ln y = ln(−s − i0) − ln(−m² − i0). They include the
//! correction to the Wilson coefficient.

use std::f64::consts::PI;

use triskelia_amplitudes::Complex;
use triskelia_compact::Orderable;
use triskelia_model::Channel;

use super::FLAVOURS;
use super::colour::N;
use super::functions::continued_dilogarithm;
use super::number::Real;
use super::point::Point;

/// The relative correction to the square of the Wilson coefficient.
const WILSON: f64 = 11.0;

/// An invariant of two partons.
struct Pair {
    /// s/m².
    y: f64,
    /// ln y.
    log: Complex<f64>,
    /// The real part of Li₂(1 − y).
    dilogarithm: f64,
    /// The real part of (−s/m²)^(−ε)/ε².
    pole: [f64; 3],
}

impl Pair {
    fn new(y: f64) -> Self {
        let (log, turns) = (libm::log(y.abs()), if y < 0.0 { 1.0 } else { 0.0 });
        Self {
            y,
            log: Complex { re: log, im: PI * turns },
            dilogarithm: continued_dilogarithm(y, log, turns)[0],
            pole: [1.0, -log, (log * log - PI * PI * (1.0 - turns)) / 2.0],
        }
    }

    fn times(&self, other: &Self) -> f64 {
        (self.log * other.log).re
    }
}

/// The Born term over the coupling's square, the loop before renormalisation over the Born term at
/// μ = m, and m², in the units of the point.
pub(super) fn evaluate<R: Real>(channel: &Channel, point: &Point<R>) -> (f64, [f64; 3], f64) {
    let particles = channel.particles();
    let mut partons: Vec<usize> =
        (0..particles.len()).filter(|&i| particles[i].is_parton()).collect();
    partons.order_by_key(|&at| particles[at].is_gluon());
    let invariant = |a: usize, b: usize| point.invariant(partons[a], partons[b]).0;
    let adjoint = N * N - 1.0;
    if partons.len() == 2 {
        let mass = invariant(0, 1).nearest();
        return (adjoint * mass * mass / 2.0, [-2.0 * N, 0.0, N * PI * PI + WILSON], mass);
    }
    let invariants = [invariant(0, 1), invariant(0, 2), invariant(1, 2)];
    let mass = (invariants[0] + invariants[1] + invariants[2]).nearest();
    let [a, b, c] = invariants.map(|s| Pair::new(s.nearest() / mass));
    let (born, rational, mut orders): (f64, f64, [f64; 3]);
    if particles[partons[0]].is_gluon() {
        let fourth = |pair: &Pair| (pair.y * pair.y) * (pair.y * pair.y);
        born = N * adjoint * (1.0 + fourth(&a) + fourth(&b) + fourth(&c)) / (a.y * b.y * c.y);
        rational = N * adjoint * (N - FLAVOURS) / 3.0 * (1.0 + 1.0 / a.y + 1.0 / b.y + 1.0 / c.y);
        orders = [0, 1, 2].map(|order| -N * (a.pole[order] + b.pole[order] + c.pole[order]));
        let dilogarithms = a.dilogarithm + b.dilogarithm + c.dilogarithm;
        let logs = a.times(&b) + a.times(&c) + b.times(&c);
        orders[2] += N * (PI * PI / 2.0 - logs - 2.0 * dilogarithms);
    } else {
        born = adjoint / 2.0 * (b.y * b.y + c.y * c.y) / a.y;
        rational = -(N * N * N - 1.0 / N) * (b.y + c.y) / 4.0;
        orders = [0, 1, 2].map(|order| a.pole[order] / N - N * (b.pole[order] + c.pole[order]));
        let single = 13.0 / 6.0 * N + 1.5 / N - 2.0 / 3.0 * FLAVOURS;
        let dilogarithms = b.dilogarithm + c.dilogarithm;
        let leading = 40.0 / 9.0 + PI * PI / 3.0
            - (a.times(&b) + a.times(&c) + 2.0 * a.dilogarithm + dilogarithms);
        let subleading = b.times(&c) + dilogarithms + 4.0 - PI * PI / 6.0;
        orders[1] += single;
        orders[2] += N * leading + subleading / N - 10.0 / 9.0 * FLAVOURS - single * a.log.re;
    }
    orders[2] += WILSON + rational / born;
    // Each fermion that is crossed changes the sign.
    (born.abs() * mass, orders, mass)
}
