//! The strong coupling at the scales of one event, and at those of its band.

use std::f64::consts::{LN_2, PI, TAU};

use triskelia_densities::Scale;
use triskelia_engine::{Event, Orders};

/// The factors by which a scale is varied.
pub(crate) const FACTORS: [f64; 3] = [1.0, 0.5, 2.0];
/// The points of a band, as places in [`FACTORS`] for μ_R and μ_F. Without hadrons the first three do.
pub(crate) const POINTS: [[usize; 2]; 7] = [[0, 0], [1, 1], [2, 2], [1, 0], [2, 0], [0, 1], [0, 2]];

/// Jets, with the scales at which their densities are taken.
pub(crate) struct Site {
    pub(crate) jets: Event,
    pub(crate) scales: Scales,
}

#[derive(Clone, Copy)]
pub(crate) struct Scales {
    /// μ_R and μ_F.
    pub(crate) mu: [f64; 2],
    /// The Born term's couplings fall as −`anomalous` a with ln μ_R².
    pub(crate) anomalous: f64,
    /// Each μ_F in the grid of the densities, if there are any.
    pub(crate) factorisation: Option<[Scale; 3]>,
    power: i32,
    logarithms: [f64; 2],
    /// αs/2π at each μ_R.
    a: [f64; 3],
    /// The Born term's couplings there, over those of the amplitudes.
    strengths: [f64; 3],
}

impl Scales {
    /// `couplings` has αs and the factor of the Yukawa coupling's square, at each μ_R.
    pub(crate) fn new(mu: [f64; 2], couplings: [[f64; 2]; 3], power: u32, anomalous: f64) -> Self {
        let power = power as i32;
        let first = 2.0 * libm::log(mu[0]);
        Self {
            mu,
            anomalous,
            factorisation: None,
            power,
            logarithms: [first, if mu[1] == mu[0] { first } else { 2.0 * libm::log(mu[1]) }],
            a: couplings.map(|[alpha_s, _]| alpha_s / TAU),
            strengths: couplings.map(|[alpha_s, yukawa]| (4.0 * PI * alpha_s).powi(power) * yukawa),
        }
    }

    /// Changes αs at the central μ_R.
    pub(crate) fn set_alpha_s(&mut self, alpha_s: f64) {
        self.strengths[0] *= (alpha_s / (TAU * self.a[0])).powi(self.power);
        self.a[0] = alpha_s / TAU;
    }

    /// αs/2π at the central μ_R.
    pub(crate) fn a(&self) -> f64 {
        self.a[0]
    }

    /// What multiplies the Born term at the central μ_R.
    pub(crate) fn strength(&self) -> f64 {
        self.strengths[0]
    }

    /// ln μ_R² and ln μ_F², less a `reference`.
    pub(crate) fn logarithms(&self, reference: f64) -> [f64; 2] {
        self.logarithms.map(|logarithm| logarithm - reference)
    }

    /// The coefficient of a at a point of the band, for `orders` at the scale `reference`.
    #[inline]
    pub(crate) fn next(&self, orders: &Orders, reference: f64, [up, down]: [usize; 2]) -> f64 {
        const STEPS: [f64; 3] = [0.0, -2.0 * LN_2, 2.0 * LN_2];
        let [first, second] = self.logarithms(reference);
        orders.next
            + self.anomalous * (first + STEPS[up]) * orders.born
            + (second + STEPS[down]) * orders.factorisation
    }

    /// The rates at leading order and through the next, at a point of the band.
    #[inline]
    pub(crate) fn rates(&self, orders: &Orders, reference: f64, point: [usize; 2]) -> [f64; 2] {
        let whole = orders.born + self.a[point[0]] * self.next(orders, reference, point);
        [orders.born, whole].map(|rate| rate * self.strengths[point[0]])
    }
}
