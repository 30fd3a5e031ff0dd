//! Numbers that carry their derivative.

use std::ops::{Add, Div, Mul, Neg, Sub};

use triskelia_field::{Rational, Scalar};

use crate::Real;

/// A value and its derivative along one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dual<S = f64>(pub S, pub S);

impl<S: Scalar> Dual<S> {
    /// A value that does not change.
    #[inline]
    pub fn fixed(value: S) -> Self {
        let zero = value.integer(0);
        Self(value, zero)
    }
}

impl<S: Scalar> Add for Dual<S> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<S: Scalar> Sub for Dual<S> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<S: Scalar> Mul for Dual<S> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(self.0.clone() * other.0.clone(), self.0 * other.1 + self.1 * other.0)
    }
}

impl<R: Real> Div for Dual<R> {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = self.0 / other.0.clone();
        Self(quotient.clone(), (self.1 - quotient * other.1) / other.0)
    }
}

impl<S: Scalar> Neg for Dual<S> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl<S: Scalar> Scalar for Dual<S> {
    #[inline]
    fn integer(&self, value: i64) -> Self {
        Self::fixed(self.0.integer(value))
    }

    fn rational(&self, value: &Rational) -> Option<Self> {
        self.0.rational(value).map(Self::fixed)
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.0.vanishes()
    }

    #[inline]
    fn inverse(&self) -> Option<Self> {
        let inverse = self.0.inverse()?;
        Some(Self(inverse.clone(), -self.1.clone() * inverse.clone() * inverse))
    }

    #[inline]
    fn half(&self) -> Self {
        Self(self.0.half(), self.1.half())
    }
}

impl<R: Real> Real for Dual<R> {
    #[inline]
    fn lift(&self, value: f64) -> Self {
        Self::fixed(self.0.lift(value))
    }

    fn nearest(&self) -> f64 {
        self.0.nearest()
    }

    fn sqrt(&self) -> Self {
        let root = self.0.sqrt();
        Self(root.clone(), self.1.half() / root)
    }

    fn is_negative(&self) -> bool {
        self.0.is_negative()
    }

    fn is_negligible(&self) -> bool {
        self.0.is_negligible()
    }

    #[inline]
    fn constant(&self, exact: &Rational, nearest: f64) -> Self {
        Self::fixed(self.0.constant(exact, nearest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derivatives_follow_the_rules_of_calculus() {
        // The derivative of √x/(1 + x) is (1 − x)/(2 √x (1 + x)²).
        let x = Dual(4.0, 1.0);
        let Dual(value, slope) = x.sqrt() / (x.integer(1) + x);
        assert!((value - 0.4_f64).abs() < 1e-16 && (slope + 0.03_f64).abs() < 1e-16);
        assert_eq!(x.power(-2), Some(Dual(1.0 / 16.0, -2.0 / 64.0)));
    }
}
