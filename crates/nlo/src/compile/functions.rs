//! The functions that a Born or one-loop term may use.

use std::f64::consts::PI;

/// A real function, which is NaN where it would be complex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Transcendental {
    Logarithm,
    Dilogarithm,
    Power(f64),
}

impl Transcendental {
    pub(super) fn at(self, x: f64) -> f64 {
        match self {
            Self::Logarithm => libm::log(x),
            Self::Dilogarithm => dilogarithm(x),
            Self::Power(exponent) => libm::pow(x, exponent),
        }
    }
}

/// B₂ₙ/(2n + 1)! for n = 1, 2, …, with B the Bernoulli numbers.
const BERNOULLI: [f64; 8] = [
    1.0 / 36.0,
    -1.0 / 3600.0,
    1.0 / 211_680.0,
    -1.0 / 10_886_400.0,
    1.0 / 526_901_760.0,
    -691.0 / 16_999_766_784_000.0,
    1.0 / 1_120_863_744_000.0,
    -3617.0 / 181_400_588_328_960_000.0,
];

fn dilogarithm(x: f64) -> f64 {
    let zeta = PI * PI / 6.0;
    if x >= 1.0 {
        // A sum of invariants may round to a little more than one.
        if x < 1.0 + 8.0 * f64::EPSILON { zeta } else { f64::NAN }
    } else if x > 0.5 {
        zeta - libm::log(x) * libm::log(1.0 - x) - dilogarithm(1.0 - x)
    } else if x < -1.0 {
        let logarithm = libm::log(-x);
        -zeta - 0.5 * logarithm * logarithm - dilogarithm(1.0 / x)
    } else {
        let u = -libm::log1p(-x);
        let rest = BERNOULLI.iter().rev().fold(0.0, |sum, term| (sum + term) * u * u);
        u * (1.0 - 0.25 * u + rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dilogarithm_has_its_closed_forms() {
        let golden = (1.0 + 5.0_f64.sqrt()) / 2.0;
        let (square, logarithm) = (PI * PI, golden.ln().powi(2));
        for (x, value) in [
            (0.5, square / 12.0 - 0.5 * 2.0_f64.ln().powi(2)),
            (-1.0, -square / 12.0),
            (1.0 / golden, square / 10.0 - logarithm),
            (-golden, -square / 10.0 - logarithm),
            (1.0, square / 6.0),
        ] {
            assert!((dilogarithm(x) - value).abs() < 1e-15, "at {x}");
        }
        assert!(dilogarithm(1.1).is_nan());
    }
}
