//! Floating point of any precision and range, with a running bound on the error.
//!
//! An integrand such as 1/(1 − s_ik) cancels all the digits of an `f64` in the region that
//! decides whether it converges, and s^(−1−ε) needs s far below 1e-308 when ε is small.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{Float, Signed, ToPrimitive, Zero};
use triskelia_field::{Rational, Scalar};

use crate::Real;

const EXACT: f64 = f64::NEG_INFINITY;
/// Binary exponents stay within this, so that they are exact as `f64` and their sums fit.
const MAX_EXPONENT: i64 = 1 << 50;

/// mantissa · 2^exponent ± 2^error. A result has as many bits as its most precise operand.
///
/// ```
/// use triskelia_field::Scalar;
/// use triskelia_numbers::{Ball, Real};
///
/// let root = Ball::zero(200).integer(2).sqrt();
/// assert_eq!(root.nearest(), std::f64::consts::SQRT_2);
/// assert!(root.correct_bits() > 190.0);
/// assert!((root.clone() * root.clone() - root.integer(2)).vanishes());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    mantissa: BigInt,
    exponent: i64,
    error: f64,
    bits: u32,
}

/// An upper bound on log₂(2^one + 2^other). An unknown term makes it unknown.
fn log_sum(one: f64, other: f64) -> f64 {
    if one.is_nan() || other.is_nan() {
        return f64::INFINITY;
    }
    let gap = (one - other).abs();
    one.max(other) + if gap < 30.0 { (1.5 / f64::from(1 << gap as u32)).min(1.0) } else { 0.0 }
}

impl Ball {
    /// Exactly zero. Numbers that are made from it have `bits` of precision.
    pub fn zero(bits: u32) -> Self {
        Self { mantissa: BigInt::zero(), exponent: 0, error: EXACT, bits: bits.max(2) }
    }

    /// `value` with `bits` of precision.
    pub fn from_rational(value: &Rational, bits: u32) -> Self {
        let whole = |value: &BigInt| Self::zero(bits).rounded(value.clone(), 0, EXACT);
        let numerator = whole(value.numer());
        if value.is_integer() { numerator } else { numerator / whole(value.denom()) }
    }

    /// π with `bits` of precision, by Machin's formula 16 arctan(1/5) − 4 arctan(1/239).
    pub fn pi(bits: u32) -> Self {
        // Each of the fewer than 2^32 terms is short by less than two units, which the 40 spare
        // bits absorb.
        let scale = i64::from(bits) + 40;
        let arctangent = |inverse: u32| {
            let (mut sum, mut power) = (BigInt::zero(), (BigInt::from(1) << scale) / inverse);
            for odd in (1_u64..).step_by(2) {
                if power.is_zero() {
                    break;
                }
                sum += &power / odd * if odd % 4 == 1 { 1 } else { -1 };
                power /= inverse * inverse;
            }
            sum
        };
        let mantissa = 16 * arctangent(5) - 4 * arctangent(239);
        Self::zero(bits).rounded(mantissa, -scale, -f64::from(bits) - 2.0)
    }

    /// 2^`power`, to the accuracy of an `f64` but taken as exact, with `bits` of precision.
    pub fn exp2(power: f64, bits: u32) -> Self {
        let fraction = Self::zero(bits).lift((power - power.floor()).exp2());
        Self { exponent: fraction.exponent + power.floor() as i64, ..fraction }
    }

    /// log₂ of the size of the value.
    pub fn log2(&self) -> f64 {
        let (fraction, exponent) = self.split();
        fraction.abs().log2() + exponent as f64
    }

    /// log₂ of the bound on the error.
    pub fn log2_error(&self) -> f64 {
        self.error
    }

    /// How many leading bits are certain: infinity for an exact number, and less than one for a
    /// number that may be zero.
    pub fn correct_bits(&self) -> f64 {
        if self.error == EXACT { f64::INFINITY } else { self.size() - 1.0 - self.error }
    }

    /// The precision.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The same number, uncertain by a further 2^`log2_error`.
    #[must_use]
    pub fn widened(self, log2_error: f64) -> Self {
        Self { error: log_sum(self.error, log2_error), ..self }
    }

    /// The centre, exactly. Its length grows with the size of [`Self::log2`].
    pub fn to_rational(&self) -> Rational {
        let shift = if self.mantissa.is_zero() { 0 } else { self.exponent };
        Rational::new(&self.mantissa << shift.max(0), BigInt::from(1) << (-shift).max(0))
    }

    fn split(&self) -> (f64, i64) {
        let length = self.mantissa.bits() as i64;
        let dropped = (length - 64).max(0);
        let leading = (&self.mantissa >> dropped).to_f64().unwrap_or(f64::NAN);
        (leading / ((length - dropped) as f64).exp2(), self.exponent + length)
    }

    /// log₂ of the size, rounded up.
    fn size(&self) -> f64 {
        match self.mantissa.bits() {
            0 => EXACT,
            length => (length as i64 + self.exponent) as f64,
        }
    }

    fn rounded(&self, mut mantissa: BigInt, mut exponent: i64, mut error: f64) -> Self {
        let excess = mantissa.bits().saturating_sub(self.bits.into());
        if excess > 0 {
            mantissa >>= excess;
            exponent += excess as i64;
            error = log_sum(error, exponent as f64);
        }
        if exponent.abs() > MAX_EXPONENT {
            let size = Self { mantissa, exponent, error, bits: self.bits }.size();
            let error = if size > 0.0 { f64::INFINITY } else { log_sum(error, size) };
            return Self { error, ..Self::zero(self.bits) };
        }
        Self { mantissa, exponent, error, bits: self.bits }
    }

    /// Both numbers at the higher of their precisions.
    fn matched(self, other: Self) -> (Self, Self) {
        let bits = self.bits.max(other.bits);
        (Self { bits, ..self }, Self { bits, ..other })
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let error = log_sum(self.error, other.error);
        let (one, other) = self.matched(other);
        let (large, small) = if one.size() < other.size() { (other, one) } else { (one, other) };
        if small.size() <= large.size() - f64::from(large.bits) {
            return Self { error: log_sum(error, small.size()), ..large };
        }
        let (mut high, low) =
            if large.exponent < small.exponent { (small, large) } else { (large, small) };
        high.mantissa <<= high.exponent - low.exponent;
        low.rounded(high.mantissa + &low.mantissa, low.exponent, error)
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let first_order = log_sum(self.size() + other.error, other.size() + self.error);
        let error = log_sum(first_order, self.error + other.error);
        let (one, other) = self.matched(other);
        one.rounded(&one.mantissa * &other.mantissa, one.exponent + other.exponent, error)
    }
}

impl Div for Ball {
    type Output = Self;

    /// A divisor that may be zero gives an infinite error.
    fn div(self, other: Self) -> Self {
        if other.vanishes() {
            return Self { error: f64::INFINITY, ..self };
        }
        let (one, other) = self.matched(other);
        let shift = u64::from(one.bits) + other.mantissa.bits() + 1 - one.mantissa.bits();
        let inherited = log_sum(one.error, one.size() + other.error - other.size() + 1.0);
        let exponent = one.exponent - other.exponent - shift as i64;
        let quotient = (&one.mantissa << shift) / &other.mantissa;
        let truncation = if quotient.is_zero() { EXACT } else { exponent as f64 };
        one.rounded(quotient, exponent, log_sum(inherited - other.size() + 2.0, truncation))
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Scalar for Ball {
    fn integer(&self, value: i64) -> Self {
        self.rounded(value.into(), 0, EXACT)
    }

    fn rational(&self, value: &Rational) -> Option<Self> {
        Some(Self::from_rational(value, self.bits))
    }

    /// Whether zero is within twice the error.
    fn vanishes(&self) -> bool {
        self.size() <= self.error + 2.0
    }

    fn inverse(&self) -> Option<Self> {
        (!self.vanishes()).then(|| self.integer(1) / self.clone())
    }

    fn half(&self) -> Self {
        Self { exponent: self.exponent - 1, error: self.error - 1.0, ..self.clone() }
    }
}

impl Real for Ball {
    fn lift(&self, value: f64) -> Self {
        if !value.is_finite() {
            return Self { error: f64::INFINITY, ..Self::zero(self.bits) };
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        self.rounded(BigInt::from(mantissa) * sign, exponent.into(), EXACT)
    }

    fn nearest(&self) -> f64 {
        let (fraction, exponent) = self.split();
        // In two steps, as the power alone may overflow where the product does not.
        let exponent = exponent.clamp(-1200, 1200) as i32;
        fraction * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
    }

    fn sqrt(&self) -> Self {
        if self.vanishes() || self.is_negative() {
            return self.rounded(BigInt::zero(), 0, log_sum(self.size(), self.error) / 2.0);
        }
        let shift = 2 * i64::from(self.bits) - self.mantissa.bits() as i64;
        let shift = shift + (self.exponent - shift).rem_euclid(2);
        let exponent = (self.exponent - shift) / 2;
        let error = log_sum(self.error - self.size() / 2.0 + 1.0, exponent as f64);
        self.rounded((&self.mantissa << shift).sqrt(), exponent, error)
    }

    fn is_negative(&self) -> bool {
        self.mantissa.is_negative()
    }

    fn is_negligible(&self) -> bool {
        self.vanishes() || self.size() < -0.75 * f64::from(self.bits)
    }

    fn centre(self) -> Self {
        Self { error: EXACT, ..self }
    }

    fn within(self, residual: &Self) -> Self {
        // The margin allows for an equation whose slope is far below one.
        Self { error: log_sum(residual.size(), residual.error) + 16.0, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cancellation_is_noticed_and_more_bits_resolve_it() {
        let small = |bits: u32| {
            let tiny = Ball::exp2(-300.0, bits);
            let one = tiny.integer(1);
            ((one.clone() + tiny.clone()).sqrt() - one) / tiny
        };
        assert!(small(128).vanishes());
        assert!(small(512).log2_error() < -200.0 && (small(512).nearest() - 0.5).abs() < 1e-15);
    }

    #[test]
    fn pi_has_its_published_digits() {
        let digits = "314159265358979323846264338327950288419716939937510582097494459";
        let known = Rational::new(digits.parse().unwrap(), BigInt::from(10).pow(62));
        let miss = Ball::pi(300) - Ball::from_rational(&known, 300);
        assert!((-215.0..-205.0).contains(&miss.log2()) && miss.log2_error() < -290.0);
        assert!((Ball::pi(64) - Ball::pi(300)).vanishes());
    }

    #[test]
    fn the_bound_holds_the_exact_value() {
        let fraction = |above: i64, below: i64| Rational::new(above.into(), below.into());
        let (mut exact, mut ball) = (fraction(1, 3), Ball::from_rational(&fraction(1, 3), 80));
        for step in 2..12 {
            let (shift, rounded) = (fraction(step, 7), Ball::from_rational(&fraction(step, 7), 60));
            exact = (&exact * &shift - fraction(1, 1)) / (&exact + &shift);
            ball = (ball.clone() * rounded.clone() - rounded.integer(1)) / (ball + rounded);
            let miss = (ball.to_rational() - &exact).to_f64().unwrap().abs();
            assert!(miss.log2() <= ball.log2_error() && ball.correct_bits() > 5.0, "{ball:?}");
        }
    }

    #[test]
    fn a_number_beyond_any_range_is_not_taken_for_a_finite_one() {
        let two = Ball::zero(64).integer(2);
        assert_eq!(two.power(1024).unwrap().nearest(), f64::INFINITY);
        let tower = (0..3).fold(two, |base, _| base.power(i32::MAX).unwrap());
        assert_eq!(tower.log2_error(), f64::INFINITY);
    }
}
