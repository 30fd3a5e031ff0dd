//! Approximate real numbers, which have an order and square roots.

use std::ops::Div;

use triskelia_field::{Rational, Scalar};

/// An approximate real number. Constants take their precision from an existing number.
pub trait Real: Scalar + Div<Output = Self> {
    /// `value` at the precision of `self`.
    fn lift(&self, value: f64) -> Self;

    /// The closest `f64`, which is infinite if the number is beyond its range.
    fn nearest(&self) -> f64;

    /// The square root of a number that is not negative.
    fn sqrt(&self) -> Self;

    /// Whether this is below zero.
    fn is_negative(&self) -> bool;

    /// Whether this is lost in the rounding of numbers of order one.
    fn is_negligible(&self) -> bool;

    /// The constant `exact` at the precision of `self`. It comes with the `f64` that is `nearest`
    /// to it, which spares that type a division of long integers.
    fn constant(&self, exact: &Rational, nearest: f64) -> Self {
        self.rational(exact).unwrap_or_else(|| self.lift(nearest))
    }

    /// The same value with no error, in a type that tracks errors.
    fn centre(self) -> Self {
        self
    }

    /// The same value as the root of an equation that it misses by `residual`, in a type that
    /// tracks errors.
    fn within(self, residual: &Self) -> Self {
        let _ = residual;
        self
    }
}

impl Real for f64 {
    #[inline]
    fn lift(&self, value: f64) -> Self {
        value
    }

    #[inline]
    fn nearest(&self) -> f64 {
        *self
    }

    #[inline]
    fn sqrt(&self) -> Self {
        f64::sqrt(*self)
    }

    #[inline]
    fn is_negative(&self) -> bool {
        *self < 0.0
    }

    #[inline]
    fn is_negligible(&self) -> bool {
        self.abs() <= 0.5 * f64::EPSILON
    }

    #[inline]
    fn constant(&self, _: &Rational, nearest: f64) -> Self {
        nearest
    }
}
