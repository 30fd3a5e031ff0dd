//! The logarithm, the dilogarithm and Clausen's function, at any precision.

use super::number::Real;

/// The coefficients of their series.
pub(super) struct Constants<R> {
    pub(super) pi: R,
    ln_2: R,
    /// 1/(2k + 1), from k = 0.
    odd: Vec<R>,
    /// |B₂ₖ|/(2k + 1)!, from k = 1.
    bernoulli: Vec<R>,
}

/// How many terms of a geometric series of this `ratio` matter.
fn terms<R: Real>(ratio: f64) -> usize {
    let exponent = |x: f64| (x.to_bits() >> 52) as i64 - 1022;
    ((exponent(R::EPSILON) - 4) / exponent(ratio.abs()).min(-1)) as usize + 1
}

/// Σ `coefficients[k]` x^k, as far as matters if they fall by the factor `fall`.
fn series<R: Real>(coefficients: &[R], fall: f64, x: R) -> R {
    let count = terms::<R>(x.nearest() * fall).min(coefficients.len());
    coefficients[..count].iter().rev().fold(R::constant(0.0), |sum, &term| sum * x + term)
}

/// 1/(2π)², by which the Bernoulli numbers' coefficients fall.
const FALL: f64 = 0.0254;

impl<R: Real> Constants<R> {
    pub(super) fn new() -> Self {
        let (one, count) = (R::constant(1.0), terms::<R>(1.0 / 9.0));
        let odd: Vec<R> = (0..count).map(|k| one / R::constant((2 * k + 1) as f64)).collect();
        // Euler's recurrence for ζ(2k)/(2π)^2k has no cancellation.
        let mut zeta = vec![one / R::constant(24.0)];
        for k in 2..count {
            let sum =
                zeta.iter().zip(zeta.iter().rev()).fold(R::constant(0.0), |s, (&a, &b)| s + a * b);
            zeta.push(sum / R::constant(k as f64 + 0.5));
        }
        let bernoulli = zeta.iter().zip(&odd[1..]).map(|(&z, &odd)| (z + z) * odd).collect();
        let arctangent = |x: R| x * series(&odd, 1.0, -x * x);
        let pi = R::constant(16.0) * arctangent(odd[2])
            - R::constant(4.0) * arctangent(one / R::constant(239.0));
        let ln_2 = R::constant(2.0) * odd[1] * series(&odd, 1.0, odd[4]);
        Self { pi, ln_2, odd, bernoulli }
    }

    pub(super) fn rounded<S: Real>(&self) -> Constants<S> {
        let all = |numbers: &[R]| numbers.iter().map(|number| number.rounded()).collect();
        let (odd, bernoulli) = (all(&self.odd), all(&self.bernoulli));
        Constants { pi: self.pi.rounded(), ln_2: self.ln_2.rounded(), odd, bernoulli }
    }
}

/// ln x, with all its digits even far from x = 1.
pub(super) fn logarithm<R: Real>(x: R) -> R {
    let (constants, one) = (R::constants(), R::constant(1.0));
    let exponent = libm::frexp(x.nearest() * std::f64::consts::FRAC_1_SQRT_2).1;
    let near_one = x * R::constant(libm::ldexp(1.0, -exponent));
    let ratio = (near_one - one) / (near_one + one);
    (ratio + ratio) * series(&constants.odd, 1.0, ratio * ratio)
        + R::constant(f64::from(exponent)) * constants.ln_2
}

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
    use super::super::number::Long;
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
