//! The coupling and a quark's mass at two loops, with a fixed number of flavours.

use std::f64::consts::TAU;

/// One Runge–Kutta step of 1/a in ln μ², for a = αs/2π and a `slope` that depends on 1/a alone.
pub(super) fn advance(inverse: f64, step: f64, slope: impl Fn(f64) -> f64) -> f64 {
    let first = slope(inverse);
    let second = slope(inverse + 0.5 * step * first);
    let third = slope(inverse + 0.5 * step * second);
    let sum = first + 2.0 * (second + third) + slope(inverse + step * third);
    inverse + step * sum / 6.0
}

/// β₀ and β₁ for a = αs/2π.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beta(pub [f64; 2]);

impl Beta {
    /// Those for `nc` colours and `nf` flavours.
    pub const fn new(nc: f64, nf: f64) -> Self {
        Self([
            11.0 * nc / 6.0 - nf / 3.0,
            (17.0 * nc * nc - 5.0 * nc * nf - 1.5 * (nc - 1.0 / nc) * nf) / 6.0,
        ])
    }

    /// Solves da/d ln μ² = −β₀ a² − β₁ a³ from `start` over this `logarithm`, unless αs passes 1.
    pub fn run(self, start: f64, logarithm: f64) -> Option<f64> {
        const STEPS: u32 = 200;
        let step = logarithm / f64::from(STEPS);
        (0..STEPS).try_fold(1.0 / start, |inverse, _| self.next(inverse, step)).map(f64::recip)
    }

    fn slope(self, inverse: f64) -> f64 {
        self.0[0] + self.0[1] / inverse
    }

    fn next(self, inverse: f64, step: f64) -> Option<f64> {
        let next = advance(inverse, step, |inverse| self.slope(inverse));
        (next.is_finite() && next > 0.999 * TAU).then_some(next)
    }
}

/// αs at two loops with five flavours, from a table that has eight digits wherever it is below 0.4.
#[derive(Clone, Debug, PartialEq)]
pub struct Running {
    /// a = αs/2π at the given scale, and the logarithm of that scale.
    start: f64,
    log: f64,
    /// How many of the knots are below that scale.
    below: usize,
    /// 1/a, and its rise in one step at its slope there.
    knots: Vec<[f64; 2]>,
}

impl Running {
    /// The mass of the Z boson in GeV at which αs is usually given.
    pub const MZ: f64 = 91.1876;

    const BETA: Beta = Beta::new(3.0, 5.0);
    /// The step of the table in ln μ², and the most steps on each side.
    const STEP: f64 = 1.0 / 16.0;
    const STEPS: usize = 320;

    /// The coupling that is `alpha_s` at this `scale`.
    pub fn new(alpha_s: f64, scale: f64) -> Self {
        let start = alpha_s / TAU;
        let side = |step: f64| {
            std::iter::successors(Some(1.0 / start), move |&last| Self::BETA.next(last, step))
                .take(Self::STEPS)
                .map(|inverse| [inverse, Self::STEP * Self::BETA.slope(inverse)])
        };
        let mut knots: Vec<_> = side(-Self::STEP).skip(1).collect();
        knots.reverse();
        let below = knots.len();
        knots.extend(side(Self::STEP));
        Self { start, log: libm::log(scale), below, knots }
    }

    /// Its value at another `scale`, unless that is above 1.
    #[inline]
    pub fn alpha_s(&self, scale: f64) -> Option<f64> {
        self.at_log(libm::log(scale))
    }

    #[inline]
    pub(super) fn at_log(&self, log: f64) -> Option<f64> {
        let logarithm = 2.0 * (log - self.log);
        let place = logarithm / Self::STEP + self.below as f64;
        if !(place >= 0.0 && place < (self.knots.len() - 1) as f64) {
            return Self::BETA.run(self.start, logarithm).map(|a| TAU * a);
        }
        let cell = place as usize;
        let ([low, first], [high, last]) = (self.knots[cell], self.knots[cell + 1]);
        let (t, rise) = (place - cell as f64, high - low);
        let bend = (1.0 - t) * (first - rise) + t * (rise - last);
        Some(TAU / (low + t * (rise + (1.0 - t) * bend)))
    }

    /// The factor by which an MS-bar mass changes at two loops, between the scales at which αs has
    /// the values `from` and `to`.
    pub fn mass_ratio(from: f64, to: f64) -> f64 {
        // d ln m/d ln μ² = −γ₀ a − γ₁ a².
        let ([beta0, beta1], [gamma0, gamma1]) = (Self::BETA.0, [2.0, 101.0 / 6.0 - 25.0 / 9.0]);
        let second = libm::log((TAU * beta0 + beta1 * to) / (TAU * beta0 + beta1 * from));
        libm::exp(
            gamma0 / beta0 * libm::log(to / from) + (gamma1 / beta1 - gamma0 / beta0) * second,
        )
    }
}
