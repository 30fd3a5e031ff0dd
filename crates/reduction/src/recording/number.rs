//! Numbers that write their arithmetic to a tape.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use triskelia_field::{Rational, Residue, Scalar};
use triskelia_program::Value;

use super::Tape;

/// A residue, and the value of a [`Tape`] that computes the same number at any point.
///
/// Two are equal if they are computed alike. Finding one to be zero records a guard.
#[derive(Clone, Copy)]
pub struct Recorded<'t> {
    pub(super) residue: Residue,
    pub(super) value: Value,
    pub(super) tape: &'t Tape,
}

impl Recorded<'_> {
    /// What it is in this recording.
    pub fn residue(self) -> Residue {
        self.residue
    }

    /// What computes it.
    pub fn value(self) -> Value {
        self.value
    }
}

impl fmt::Debug for Recorded<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?} from {:?}", self.residue, self.value)
    }
}

impl PartialEq for Recorded<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Add for Recorded<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let value = self.tape.builder().add(self.value, other.value);
        Self { residue: self.residue + other.residue, value, ..self }
    }
}

impl Sub for Recorded<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Recorded<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let value = self.tape.builder().mul(self.value, other.value);
        Self { residue: self.residue * other.residue, value, ..self }
    }
}

impl Neg for Recorded<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { residue: -self.residue, value: -self.value, ..self }
    }
}

impl Scalar for Recorded<'_> {
    fn integer(&self, value: i64) -> Self {
        Self {
            residue: self.residue.integer(value),
            value: self.tape.builder().integer(value),
            ..*self
        }
    }

    fn rational(&self, value: &Rational) -> Option<Self> {
        let residue = self.residue.rational(value)?;
        Some(Self { residue, value: self.tape.builder().constant(value), ..*self })
    }

    fn vanishes(&self) -> bool {
        if self.residue.vanishes() {
            self.tape.builder().require_zero(self.value);
        }
        self.residue.vanishes()
    }

    fn inverse(&self) -> Option<Self> {
        if self.vanishes() {
            return None;
        }
        Some(Self {
            residue: self.residue.inverse()?,
            value: self.tape.builder().inverse(self.value),
            ..*self
        })
    }

    fn half(&self) -> Self {
        let mut builder = self.tape.builder();
        let two = builder.integer(2);
        let half = builder.inverse(two);
        Self { residue: self.residue.half(), value: builder.mul(self.value, half), ..*self }
    }
}
