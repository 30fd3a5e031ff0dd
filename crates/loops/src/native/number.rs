//! What the engine asks of its numbers, and the constants of each precision.

use triskelia_amplitudes::{Arithmetic, Number};

/// How many numbers a [`Wide`] holds.
pub(super) const LANES: usize = 8;

/// One real number.
pub(super) trait Real: Number + 'static {
    /// The relative error of an operation or a logarithm.
    const EPSILON: f64;

    fn nearest(self) -> f64;

    /// The first two words.
    fn words(self) -> [f64; 2];

    fn from_words(words: [f64; 2]) -> Self;

    fn log(self) -> Self;

    fn constants() -> &'static Constants<Self>;

    /// Does `task` on lanes of this precision.
    fn on_lanes<T: Task<Self>>(task: T) -> T::Output;

    fn modulus(self) -> Self {
        if self.nearest() < 0.0 { -self } else { self }
    }

    /// The same number in at most two words.
    fn rounded<S: Real>(self) -> S {
        S::from_words(self.words())
    }
}

/// Eight real numbers.
pub(super) trait Wide: Arithmetic {
    type Real: Real;

    fn spread(value: Self::Real) -> Self;

    fn gather(values: &[Self::Real; LANES]) -> Self;

    fn scatter(self) -> [Self::Real; LANES];

    /// About the absolute values.
    fn size(self) -> Self;
}

/// Work on lanes. As for a vector kernel, all that touches them must be inlined and free of closures.
pub(super) trait Task<R> {
    type Output;

    fn run<W: Wide<Real = R>>(self) -> Self::Output;
}

/// The coefficients of their series.
pub(super) struct Constants<R> {
    pub(super) pi: R,
    ln_2: R,
    /// 1/(2k + 1), from k = 0.
    pub(super) odd: Vec<R>,
    /// |B₂ₖ|/(2k + 1)!, from k = 1.
    pub(super) bernoulli: Vec<R>,
}

/// How many terms of a geometric series of this `ratio` matter.
pub(super) fn terms<R: Real>(ratio: f64) -> usize {
    let exponent = |x: f64| (x.to_bits() >> 52) as i64 - 1022;
    ((exponent(R::EPSILON) - 4) / exponent(ratio.abs()).min(-1)) as usize + 1
}

/// Σ `coefficients[k]` x^k, as far as matters if they fall by the factor `fall`.
pub(super) fn series<R: Real>(coefficients: &[R], fall: f64, x: R) -> R {
    let count = terms::<R>(x.nearest() * fall).min(coefficients.len());
    coefficients[..count].iter().rev().fold(R::constant(0.0), |sum, &term| sum * x + term)
}

/// 1/(2π)², by which the Bernoulli numbers' coefficients fall.
pub(super) const FALL: f64 = 0.0254;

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
