//! The real numbers in which amplitudes are computed.

use std::ops::{Add, Div, Mul, Neg, Sub};

use triskelia_numbers::{Float, MultiDouble};

use crate::{Arithmetic, Complex};

/// An `f64`, a register of at most eight, or a [`Long`] number.
pub trait Number: Arithmetic {
    /// The number whose lanes or words start `cell`.
    fn read(cell: &[f64; 8]) -> Self;

    /// Writes its lanes or words to the start of `cell`.
    fn write(self, cell: &mut [f64; 8]);

    /// The square root.
    fn root(self) -> Self;

    /// `then` where `self` is negative, and `otherwise` elsewhere.
    fn if_negative(self, then: Self, otherwise: Self) -> Self;

    /// The same choice between complex numbers.
    #[inline(always)]
    fn choose(self, then: Complex<Self>, otherwise: Complex<Self>) -> Complex<Self> {
        Complex::new(
            self.if_negative(then.re, otherwise.re),
            self.if_negative(then.im, otherwise.im),
        )
    }
}

impl<T: Float> Arithmetic for T {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self::splat(value)
    }

    #[inline(always)]
    fn plus(self, a: Self, b: Self) -> Self {
        a.mul_add(b, self)
    }
}

impl<T: Float> Number for T {
    #[inline(always)]
    fn read(cell: &[f64; 8]) -> Self {
        Self::load(cell)
    }

    #[inline(always)]
    fn write(self, cell: &mut [f64; 8]) {
        self.store(cell);
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn if_negative(self, then: Self, otherwise: Self) -> Self {
        self.if_below(Self::splat(0.0), then, otherwise)
    }
}

/// A [`MultiDouble`] whose operations are calls, so that long formulas stay small.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Long<const K: usize>(pub MultiDouble<K>);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<const K: usize> $operator for Long<K> {
            type Output = Self;

            #[inline(never)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<const K: usize> Neg for Long<K> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<const K: usize> Arithmetic for Long<K> {
    #[inline]
    fn constant(value: f64) -> Self {
        Self(value.into())
    }

    #[inline(never)]
    fn plus(self, a: Self, b: Self) -> Self {
        Self(self.0 + a.0 * b.0)
    }
}

impl<const K: usize> Number for Long<K> {
    #[inline]
    fn read(cell: &[f64; 8]) -> Self {
        Self(MultiDouble(std::array::from_fn(|word| cell[word])))
    }

    #[inline]
    fn write(self, cell: &mut [f64; 8]) {
        cell[..K].copy_from_slice(&self.0.0);
    }

    #[inline(never)]
    fn root(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline]
    fn if_negative(self, then: Self, otherwise: Self) -> Self {
        if self.0.leading() < 0.0 { then } else { otherwise }
    }
}
