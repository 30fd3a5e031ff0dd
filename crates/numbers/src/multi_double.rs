//! Numbers that are sums of a few `f64`, each holding the bits that the one before lacks.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};
use triskelia_field::{Rational, Scalar};

use crate::Float;

/// The sum of `K` words of falling size: about 16·`K` digits, in the range of `f64`.
///
/// A sum or product is within 2^(2 − 50·`K`) of the size of its terms, unless a word underflows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MultiDouble<const K: usize, T = f64>(pub [T; K]);

/// About 32 digits.
pub type DoubleDouble<T = f64> = MultiDouble<2, T>;

/// A sum of numbers and products that is put in order only at its end.
///
/// Each level keeps the rounding errors of the level above exactly. Only the last one rounds.
#[derive(Clone, Copy, Debug)]
pub struct Accumulator<const K: usize, T = f64>([T; K]);

/// The rounded sum and its error, which add up to `a + b` exactly (Knuth).
#[inline(always)]
fn two_sum<T: Float>(a: T, b: T) -> (T, T) {
    let sum = a + b;
    let of_b = sum - a;
    (sum, (a - (sum - of_b)) + (b - of_b))
}

impl<const K: usize, T: Float> Accumulator<K, T> {
    /// The sum that is `first` so far.
    #[inline(always)]
    pub fn new(first: MultiDouble<K, T>) -> Self {
        Self(first.0)
    }

    /// The sum that is `a · b` so far.
    #[inline(always)]
    pub fn of_product(a: MultiDouble<K, T>, b: MultiDouble<K, T>) -> Self {
        let mut sum = Self([T::splat(0.0); K]);
        sum.0[0] = a.0[0] * b.0[0];
        if K > 1 {
            sum.0[1] = a.0[0].mul_add(b.0[0], -sum.0[0]);
        }
        sum.add_product_from(1, a, b);
        sum
    }

    /// Adds a word that is about as large as those of `level`.
    #[inline(always)]
    pub fn add_word(&mut self, level: usize, mut word: T) {
        for at in 0..K - 1 {
            if at >= level {
                (self.0[at], word) = two_sum(self.0[at], word);
            }
        }
        self.0[K - 1] = self.0[K - 1] + word;
    }

    /// Adds `term`.
    #[inline(always)]
    pub fn add(&mut self, term: MultiDouble<K, T>) {
        for level in 0..K {
            self.add_word(level, term.0[level]);
        }
    }

    /// Adds `a · b`.
    #[inline(always)]
    pub fn add_product(&mut self, a: MultiDouble<K, T>, b: MultiDouble<K, T>) {
        self.add_product_from(0, a, b);
    }

    #[inline(always)]
    fn add_product_from(&mut self, first: usize, a: MultiDouble<K, T>, b: MultiDouble<K, T>) {
        // The last level is summed apart, so that one term need not wait for the one before.
        let mut last = if K == 1 { self.0[0] } else { a.0[0] * b.0[K - 1] };
        for at in 0..K {
            if (K == 1 && first == 0) || at > 0 {
                last = a.0[at].mul_add(b.0[K - 1 - at], last);
            }
        }
        self.0[K - 1] = if K == 1 { last } else { self.0[K - 1] + last };
        // The bounds are constants, so that the loops unroll.
        for left in 0..K - 1 {
            for right in 0..K - 1 {
                let level = left + right;
                if level >= first && level < K - 1 {
                    let product = a.0[left] * b.0[right];
                    self.add_word(level, product);
                    self.add_word(level + 1, a.0[left].mul_add(b.0[right], -product));
                }
            }
        }
    }

    /// The sum. After a cancellation any level may be the largest, and each pass brings more of
    /// the total to the front without changing it.
    #[inline(always)]
    pub fn total(mut self) -> MultiDouble<K, T> {
        for _ in 1..K {
            for step in 1..K {
                let at = K - step;
                (self.0[at - 1], self.0[at]) = two_sum(self.0[at - 1], self.0[at]);
            }
        }
        MultiDouble(self.0)
    }
}

impl<const K: usize, T: Float> MultiDouble<K, T> {
    /// The first word, which is the value to the accuracy of an `f64`.
    #[inline(always)]
    pub fn leading(self) -> T {
        self.0[0]
    }

    /// `−self` if `negate` holds, without a branch.
    #[inline(always)]
    pub fn negated_if(mut self, negate: bool) -> Self {
        for word in &mut self.0 {
            *word = word.negated_if(negate);
        }
        self
    }

    /// The same number in fewer words, or in more.
    #[inline(always)]
    pub fn resized<const L: usize>(self) -> MultiDouble<L, T> {
        let mut words = [T::splat(0.0); L];
        words[..K.min(L)].copy_from_slice(&self.0[..K.min(L)]);
        MultiDouble(words)
    }

    /// Does one operation. That of a single number of many words is hundreds of instructions and
    /// gains nothing from vectors, so it is compiled once and not at each use.
    #[inline(always)]
    fn compiled(operation: impl FnOnce() -> Self) -> Self {
        #[inline(never)]
        fn apart<R>(operation: impl FnOnce() -> R) -> R {
            operation()
        }
        if const { K > 2 && T::LANES == 1 } { apart(operation) } else { operation() }
    }

    /// `1/self`, which is not finite for zero.
    #[inline(always)]
    pub fn recip(self) -> Self {
        Self::compiled(
            #[inline(always)]
            || self.inverse_by_newton(),
        )
    }

    #[inline(always)]
    fn inverse_by_newton(self) -> Self {
        let one = T::splat(1.0);
        let mut inverse = Self::from(one / self.0[0]);
        // Each of Newton's steps doubles the words that are right.
        for _ in 0..K.next_power_of_two().ilog2() {
            let mut miss = Accumulator::new(Self::from(one));
            miss.add_product(-self, inverse);
            let mut better = Accumulator::new(inverse);
            better.add_product(inverse, miss.total());
            inverse = better.total();
        }
        inverse
    }

    /// The square root of a number that is not negative.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let rough = self.0[0].sqrt();
        // The least normal number keeps the slope finite at zero.
        let slope = Self::from(T::splat(0.5) / (rough + T::splat(f64::MIN_POSITIVE)));
        let mut root = Self::from(rough);
        for _ in 1..K {
            root = root + (self - root * root) * slope;
        }
        root
    }
}

impl<const K: usize> MultiDouble<K> {
    /// The number nearest to `value`. Beyond the range of `f64` it is zero or not finite.
    pub fn from_rational(value: &Rational) -> Self {
        let (numerator, denominator) = (value.numer().magnitude(), value.denom().magnitude());
        let bits = 53 * (K as i64 + 1);
        let shift = bits - 1 + denominator.bits() as i64 - numerator.bits() as i64;
        let quotient = match shift {
            0.. => (numerator << shift) / denominator,
            _ => numerator / (denominator << -shift),
        };
        let mut sum = Accumulator([0.0; K]);
        for level in 0..=K {
            let below = bits - 53 * (level as i64 + 1);
            let word = (&quotient >> below).iter_u64_digits().next().unwrap_or(0) % (1 << 53);
            let exponent = (below - shift).clamp(-2000, 2000) as i32;
            sum.add_word(
                0,
                word as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2),
            );
        }
        sum.total().negated_if(value.is_negative())
    }

    /// The exact value, if it is finite.
    pub fn to_rational(self) -> Option<Rational> {
        self.0
            .iter()
            .try_fold(Rational::zero(), |sum, &word| Some(sum + Rational::from_float(word)?))
    }
}

impl<const K: usize, T: Float> From<T> for MultiDouble<K, T> {
    #[inline(always)]
    fn from(word: T) -> Self {
        MultiDouble([word]).resized()
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident($a:ident, $b:ident) $body:block)*) => {$(
        impl<const K: usize, T: Float> $operator for MultiDouble<K, T> {
            type Output = Self;

            #[inline(always)]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "one operation defines another")]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self, other);
                Self::compiled(#[inline(always)] || $body)
            }
        }
    )*};
}

operators! {
    Add add(a, b) {
        let mut sum = Accumulator::new(a);
        sum.add(b);
        sum.total()
    }
    Sub sub(a, b) { a + -b }
    Mul mul(a, b) { Accumulator::of_product(a, b).total() }
    Div div(a, b) { a * b.recip() }
}

impl<const K: usize, T: Float> Neg for MultiDouble<K, T> {
    type Output = Self;

    #[inline(always)]
    fn neg(mut self) -> Self {
        for word in &mut self.0 {
            *word = -*word;
        }
        self
    }
}

impl<const K: usize, T: Float> Scalar for MultiDouble<K, T> {
    #[inline(always)]
    fn integer(&self, value: i64) -> Self {
        let high = value as f64;
        MultiDouble([T::splat(high), T::splat((i128::from(value) - high as i128) as f64)]).resized()
    }

    fn rational(&self, value: &Rational) -> Option<Self> {
        if let Some(small) =
            Some(value.numer()).filter(|_| value.is_integer()).and_then(BigInt::to_i64)
        {
            return Some(self.integer(small));
        }
        let words = MultiDouble::<K>::from_rational(value).0;
        words[0].is_finite().then(|| Self(words.map(T::splat)))
    }

    #[inline(always)]
    fn vanishes(&self) -> bool {
        self.0[0].vanishes()
    }

    #[inline(always)]
    fn inverse(&self) -> Option<Self> {
        if self.vanishes() { None } else { Some(self.recip()) }
    }

    #[inline(always)]
    fn half(&self) -> Self {
        let mut half = *self;
        for word in &mut half.0 {
            *word = word.half();
        }
        half
    }
}
