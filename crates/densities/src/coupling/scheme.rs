//! The coupling through the quarks' thresholds, at up to five loops.

use std::f64::consts::{PI, TAU};

use super::Tabulated;
use super::running::advance;

/// The scales in GeV between which the equation is solved, and the step of its table in ln Q.
const RANGE: [f64; 2] = [0.1, 1e7];
const STEP: f64 = 0.02;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scheme {
    /// How many terms the β function has. LHAPDF takes `AlphaS_OrderQCD` for this number.
    pub(crate) loops: usize,
    /// The number of flavours at the lowest scales.
    pub(crate) flavours: usize,
    /// The masses above which there is one more, ascending.
    pub(crate) masses: Vec<f64>,
}

/// The coefficients of dαs/d ln μ² = −b₀ αs² − b₁ αs³ − …, in the MS-bar scheme.
fn beta(flavours: usize) -> [f64; 5] {
    const POLYNOMIALS: [&[f64]; 5] = [
        &[11.0, -2.0 / 3.0],
        &[102.0, -38.0 / 3.0],
        &[2857.0 / 2.0, -5033.0 / 18.0, 325.0 / 54.0],
        &[29_242.964, -6_946.289_6, 405.089_04, 1093.0 / 729.0],
        &[537_147.67, -186_161.95, 17_567.758, -231.277_7, -1.842_474],
    ];
    let mut norm = 1.0;
    POLYNOMIALS.map(|terms| {
        norm /= 4.0 * PI;
        norm * polynomial(terms, flavours as f64)
    })
}

fn polynomial(terms: &[f64], x: f64) -> f64 {
    terms.iter().rfold(0.0, |sum, term| sum * x + term)
}

impl Scheme {
    fn flavours_at(&self, q: f64) -> usize {
        self.flavours + self.masses.partition_point(|&mass| mass < q)
    }

    /// αs with `light` flavours over αs with one more, at the MS-bar mass of that one.
    fn decoupling(&self, alpha_s: f64, light: usize) -> f64 {
        let third = polynomial(&[0.972_057, -0.084_651_5], light as f64);
        let fourth = polynomial(&[5.170_35, -1.009_93, -0.021_978_4], light as f64);
        polynomial(&[1.0, 0.0, 11.0 / 72.0, third, fourth][..=self.loops.min(4)], alpha_s / PI)
    }

    /// The table of the coupling that is `alpha_s` at a `scale`, down to where it passes 2.
    pub(crate) fn solve(&self, alpha_s: f64, scale: f64) -> Result<Tabulated, &'static str> {
        if !(alpha_s > 0.0 && alpha_s < 1.0 && scale > RANGE[0] && scale < RANGE[1]) {
            return Err("alpha_s must be between 0 and 1, at a scale from 0.1 GeV to 1e7 GeV");
        }
        let mut knots = self.side(alpha_s, scale, RANGE[0]);
        knots.reverse();
        knots.extend(&self.side(alpha_s, scale, RANGE[1])[1..]);
        let (scales, values): (Vec<f64>, Vec<f64>) = knots.into_iter().unzip();
        Tabulated::new(scales, &values, false)
    }

    /// The knots from a `scale` to an `end`, with two at each threshold.
    fn side(&self, mut alpha_s: f64, mut scale: f64, end: f64) -> Vec<(f64, f64)> {
        let (is_upwards, mut knots) = (end > scale, vec![(scale, alpha_s)]);
        let (below, above) = self.masses.split_at(self.flavours_at(scale) - self.flavours);
        let mut stops =
            if is_upwards { above.to_vec() } else { below.iter().rev().copied().collect() };
        stops.retain(|mass| (RANGE[0]..RANGE[1]).contains(mass));
        let mut flavours = self.flavours_at(scale);
        for stop in stops.into_iter().chain([end]) {
            let (b, span) = (beta(flavours), libm::log(stop / scale));
            let (slope, steps) =
                (|u: f64| TAU * polynomial(&b[..self.loops], TAU / u), (span.abs() / STEP).ceil());
            for step in 1..=steps as u32 {
                alpha_s = TAU / advance(TAU / alpha_s, 2.0 * span / steps, slope);
                if !(alpha_s > 0.0 && alpha_s < 2.0) {
                    return knots;
                }
                let share = f64::from(step) / steps;
                knots.push((
                    if share < 1.0 { scale * libm::exp(share * span) } else { stop },
                    alpha_s,
                ));
            }
            if stop == end {
                break;
            }
            if is_upwards {
                let lighter = alpha_s;
                (0..8).for_each(|_| alpha_s = lighter / self.decoupling(alpha_s, flavours));
                flavours += 1;
            } else {
                flavours -= 1;
                alpha_s *= self.decoupling(alpha_s, flavours);
            }
            scale = stop;
            knots.push((scale, alpha_s));
        }
        knots
    }
}

/// The expansion of αs in 1/ln(Q²/Λ²), at up to four loops.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Analytic {
    scheme: Scheme,
    /// ln Λ and the β function, for each number of flavours of the scheme.
    ranges: Vec<(f64, [f64; 5])>,
}

impl Analytic {
    /// There is one of the `lambdas` for each number of flavours of the `scheme`.
    pub(crate) fn new(scheme: Scheme, lambdas: &[f64]) -> Self {
        let range = |(more, &lambda)| (libm::log(lambda), beta(scheme.flavours + more));
        Self { ranges: lambdas.iter().enumerate().map(range).collect(), scheme }
    }

    pub(super) fn at(&self, q: f64, log: f64) -> f64 {
        let (log_lambda, [b0, b1, b2, b3, _]) =
            self.ranges[self.scheme.flavours_at(q) - self.scheme.flavours];
        let t = 2.0 * (log - log_lambda);
        if t <= 0.0 {
            return f64::INFINITY;
        }
        let (l, [c1, c2, c3]) = (libm::log(t), [b1 / b0, b2 / b0, b3 / b0]);
        let terms = [
            0.0,
            1.0,
            -c1 * l,
            c1 * c1 * (l * l - l - 1.0) + c2,
            c1 * c1 * c1 * polynomial(&[-0.5, 2.0, 2.5, -1.0], l) - 3.0 * c1 * c2 * l + 0.5 * c3,
        ];
        polynomial(&terms[..=self.scheme.loops.min(4)], (b0 * t).recip())
    }
}
