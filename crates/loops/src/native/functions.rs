//! The dilogarithm and Clausen's function, at any precision.

use super::number::{FALL, Real, series, terms};

/// π²/6.
pub(super) fn zeta_2<R: Real>() -> R {
    let constants = R::constants();
    constants.pi * constants.pi * constants.odd[1] * R::constant(0.5)
}

/// Li₂(1 − e^(−u)), for |u| ≤ ln 2.
fn dilogarithm_of_log<R: Real>(u: R) -> R {
    let square = u * u;
    u - square * (R::constant(0.25) + u * -series(&R::constants().bernoulli, FALL, -square))
}

/// The real and imaginary part of Li₂(1 − r), on the sheet where ln r = `log` + iπ `turns`.
pub(super) fn continued_dilogarithm<R: Real>(r: R, log: R, turns: f64) -> [R; 2] {
    let (one, phase) = (R::constant(1.0), R::constants().pi * R::constant(turns));
    if r.nearest().abs() > 1.0 {
        let [real, imaginary] = continued_dilogarithm(one / r, -log, -turns);
        return [(phase * phase - log * log) * R::constant(0.5) - real, -log * phase - imaginary];
    }
    if r.nearest() > 0.5 {
        let imaginary = if turns == 0.0 { phase } else { -phase * (one - r).modulus().log() };
        return [dilogarithm_of_log(-log), imaginary];
    }
    let rest = (one - r).log();
    [zeta_2::<R>() - dilogarithm_of_log(-rest) - log * rest, -phase * rest]
}

/// The real Li₂(x), for x < 1.
pub(super) fn dilogarithm<R: Real>(x: R) -> R {
    let r = R::constant(1.0) - x;
    continued_dilogarithm(r, r.log(), 0.0)[0]
}

/// Cl₂(2θ), where cot θ = `x`/`y` and `y` is positive.
pub(super) fn clausen<R: Real>(x: R, y: R) -> R {
    let (constants, one) = (R::constants(), R::constant(1.0));
    // Three halvings bring the angle below π/16.
    let mut tangent = y / (x.modulus() + (x * x + y * y).root());
    for _ in 0..2 {
        tangent = tangent / (one + (one + tangent * tangent).root());
    }
    let angle = R::constant(16.0) * tangent * series(&constants.odd, 1.0, -tangent * tangent);
    let near_zero = |angle: R| {
        if angle.nearest() == 0.0 {
            return angle;
        }
        let count = terms::<R>(angle.nearest() * angle.nearest() * FALL);
        let coefficients = constants.bernoulli.iter().enumerate().take(count).rev();
        let sum = coefficients.fold(R::constant(0.0), |sum, (k, &bernoulli)| {
            (sum + bernoulli / R::constant((2 * k + 2) as f64)) * angle * angle
        });
        angle * (one - angle.modulus().log() + sum)
    };
    let rest = constants.pi - angle;
    let value = if angle.nearest() < 2.1 {
        near_zero(angle)
    } else {
        near_zero(rest) - near_zero(rest + rest) * R::constant(0.5)
    };
    if x.nearest() < 0.0 { -value } else { value }
}

#[cfg(test)]
mod tests {
    use triskelia_amplitudes::Long;

    use super::*;

    fn known_values<R: Real>() {
        let close = |a: R, b: R| {
            let miss = (a - b).nearest().abs();
            assert!(miss < 8.0 * R::EPSILON, "{miss:e} at {}", a.nearest());
        };
        let (one, half, zeta) = (R::constant(1.0), R::constant(0.5), zeta_2::<R>());
        assert_eq!(R::constants().pi.nearest(), std::f64::consts::PI);
        close(R::constant(21.0).log(), R::constant(3.0).log() + R::constant(7.0).log());
        close(dilogarithm(-one), -zeta * half);
        close(dilogarithm(half), (zeta - half.log() * half.log()) * half);
        // Landen's values at the golden ratio.
        let golden = (R::constant(5.0).root() + one) * half;
        let square = golden.log() * golden.log();
        close(dilogarithm(one / golden), zeta * R::constant(3.0) / R::constant(5.0) - square);
        close(dilogarithm(-golden), -zeta * R::constant(3.0) / R::constant(5.0) - square);
        let root = R::constant(3.0).root();
        close(clausen(root, one), clausen(one, root) * R::constant(1.5));
        assert!((clausen(one, one).nearest() - 0.915_965_594_177_219).abs() < 1e-15);
        // The duplication formula, through the branch near π.
        let (x, y) = (R::constant(1.0), R::constant(5.0));
        close(clausen(x * x - y * y, R::constant(10.0)) * half, clausen(x, y) - clausen(y, x));
    }

    #[test]
    fn the_functions_have_their_known_values_at_each_precision() {
        known_values::<f64>();
        known_values::<Long<2>>();
        known_values::<Long<6>>();
    }
}
