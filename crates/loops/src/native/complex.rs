//! Complex numbers over the engine's real ones.

use std::ops::{Add, Mul, Neg, Sub};

use super::number::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Complex<T> {
    pub(super) re: T,
    pub(super) im: T,
}

impl<T: Number> Complex<T> {
    #[inline(always)]
    pub(super) fn zero() -> Self {
        Self::real(T::of(0.0))
    }

    #[inline(always)]
    pub(super) fn real(re: T) -> Self {
        Self { re, im: T::of(0.0) }
    }

    #[inline(always)]
    pub(super) fn conj(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    #[inline(always)]
    pub(super) fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    #[inline(always)]
    pub(super) fn scaled(self, factor: T) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self + a · b`.
    #[inline(always)]
    pub(super) fn plus(self, a: Self, b: Self) -> Self {
        Self {
            re: self.re.plus(a.re, b.re).plus(-a.im, b.im),
            im: self.im.plus(a.re, b.im).plus(a.im, b.re),
        }
    }

    /// `self + factor · other`.
    #[inline(always)]
    pub(super) fn plus_scaled(self, factor: T, other: Self) -> Self {
        Self { re: self.re.plus(factor, other.re), im: self.im.plus(factor, other.im) }
    }
}

impl<T: Number> Add for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<T: Number> Sub for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<T: Number> Mul for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        Self { re: (self.re * b.re).plus(-self.im, b.im), im: (self.re * b.im).plus(self.im, b.re) }
    }
}

impl<T: Number> Neg for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}
