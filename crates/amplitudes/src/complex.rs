//! Complex numbers whose every operation is inlined into a vector kernel.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// What the parts of a [`Complex`] number can do.
pub trait Arithmetic:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// `value`, in every lane.
    fn constant(value: f64) -> Self;

    /// `self + a · b`.
    fn plus(self, a: Self, b: Self) -> Self;
}

/// `re + i im`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Complex<T = f64> {
    /// The real part.
    pub re: T,
    /// The imaginary part.
    pub im: T,
}

impl<T: Arithmetic> Complex<T> {
    /// `re + i im`.
    #[inline(always)]
    pub fn new(re: T, im: T) -> Self {
        Self { re, im }
    }

    /// A real number.
    #[inline(always)]
    pub fn real(re: T) -> Self {
        Self::new(re, T::constant(0.0))
    }

    /// Zero.
    #[inline(always)]
    pub fn zero() -> Self {
        Self::real(T::constant(0.0))
    }

    /// The complex conjugate.
    #[inline(always)]
    pub fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }

    /// The square of the modulus.
    #[inline(always)]
    pub fn norm_sqr(self) -> T {
        (self.re * self.re).plus(self.im, self.im)
    }

    /// `self + a · b`.
    #[inline(always)]
    pub fn plus(self, a: Self, b: Self) -> Self {
        Self::new(
            self.re.plus(a.re, b.re).plus(-a.im, b.im),
            self.im.plus(a.re, b.im).plus(a.im, b.re),
        )
    }

    /// `self + a · factor`.
    #[inline(always)]
    pub fn plus_scaled(self, a: Self, factor: T) -> Self {
        Self::new(self.re.plus(a.re, factor), self.im.plus(a.im, factor))
    }

    /// i · `self`.
    #[inline(always)]
    pub fn times_i(self) -> Self {
        Self::new(-self.im, self.re)
    }
}

macro_rules! operators {
    ($($operator:ident<$other:ty> $method:ident($a:ident, $b:ident) $body:block)*) => {$(
        impl<T: Arithmetic> $operator<$other> for Complex<T> {
            type Output = Self;

            #[inline(always)]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "complex arithmetic mixes them")]
            fn $method(self, $b: $other) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Add<Self> add(a, b) { Self::new(a.re + b.re, a.im + b.im) }
    Sub<Self> sub(a, b) { Self::new(a.re - b.re, a.im - b.im) }
    Mul<Self> mul(a, b) { Self::new((a.re * b.re).plus(-a.im, b.im), (a.re * b.im).plus(a.im, b.re)) }
    Mul<T> mul(a, b) { Self::new(a.re * b, a.im * b) }
    Div<Self> div(a, b) { a * b.conj() * (T::constant(1.0) / b.norm_sqr()) }
}

impl<T: Arithmetic> Neg for Complex<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}
