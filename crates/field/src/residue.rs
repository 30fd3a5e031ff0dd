//! Elements of Z_p that know their field, so that they can have operators.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::{PrimeField, Rational, Scalar};

/// An element of a [`PrimeField`]. Both operands of an operator must belong to the same field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Residue {
    value: u64,
    field: PrimeField,
}

impl PrimeField {
    /// Any `u64` modulo p, as an element with operators.
    #[inline]
    pub fn residue(self, value: u64) -> Residue {
        Residue::from_reduced(self.reduce(value), self)
    }
}

impl Residue {
    #[inline]
    pub(crate) fn from_reduced(value: u64, field: PrimeField) -> Self {
        Self { value, field }
    }

    /// The representative in `0..p`.
    #[inline]
    pub fn value(self) -> u64 {
        self.value
    }

    /// The field that it belongs to.
    #[inline]
    pub fn field(self) -> PrimeField {
        self.field
    }

    /// One of the square roots, if there is any.
    pub fn sqrt(self) -> Option<Self> {
        self.field.sqrt(self.value).map(|value| Self { value, ..self })
    }
}

macro_rules! binary_operator {
    ($operator:ident, $method:ident) => {
        impl $operator for Residue {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                debug_assert_eq!(self.field, other.field);
                Self { value: self.field.$method(self.value, other.value), ..self }
            }
        }
    };
}

binary_operator!(Add, add);
binary_operator!(Sub, sub);
binary_operator!(Mul, mul);

impl Neg for Residue {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { value: self.field.neg(self.value), ..self }
    }
}

impl Scalar for Residue {
    #[inline]
    fn integer(&self, value: i64) -> Self {
        Self { value: self.field.integer(value), ..*self }
    }

    fn rational(&self, value: &Rational) -> Option<Self> {
        self.field.rational(value).map(|value| Self { value, ..*self })
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.value == 0
    }

    fn inverse(&self) -> Option<Self> {
        self.field.inverse(self.value).map(|value| Self { value, ..*self })
    }

    #[inline]
    fn half(&self) -> Self {
        let even = self.value + (self.value & 1) * self.field.prime();
        Self { value: even / 2, ..*self }
    }
}

impl fmt::Display for Residue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value, formatter)
    }
}

impl fmt::Debug for Residue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} mod {}", self.value, self.field.prime())
    }
}
