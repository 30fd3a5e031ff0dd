//! Exact numbers that take two words when they are small.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};
use triskelia_field::{PrimeField, Rational};

/// An exact coefficient. Over Z_p it is the representative between −p/2 and p/2.
#[derive(Clone, Debug)]
pub struct Coefficient(Size);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Size {
    Small(i64),
    /// A mantissa that does not end in zero, and a power of ten.
    Decimal(i64, i32),
    Large(Box<Rational>),
}

fn power_of_ten(exponent: u64) -> BigInt {
    BigInt::from(10).pow(exponent as u32)
}

fn scaled(mantissa: BigInt, exponent: i64) -> Rational {
    let scale = power_of_ten(exponent.unsigned_abs());
    if exponent < 0 {
        Rational::new(mantissa, scale)
    } else {
        Rational::from_integer(mantissa * scale)
    }
}

impl Coefficient {
    /// The value, if it is an integer that fits. Over Z_p it always is.
    pub fn as_i64(&self) -> Option<i64> {
        match self.0 {
            Size::Small(value) => Some(value),
            Size::Decimal(mantissa, exponent) => {
                mantissa.checked_mul(10_i64.checked_pow(exponent.try_into().ok()?)?)
            }
            Size::Large(_) => None,
        }
    }

    /// The value, in lowest terms.
    pub fn to_rational(&self) -> Cow<'_, Rational> {
        match &self.0 {
            Size::Small(value) => Cow::Owned(Rational::from_integer((*value).into())),
            Size::Decimal(mantissa, exponent) => {
                Cow::Owned(scaled((*mantissa).into(), (*exponent).into()))
            }
            Size::Large(value) => Cow::Borrowed(value),
        }
    }

    /// The image in `field`, or `None` if its prime divides the denominator.
    pub fn modulo(&self, field: PrimeField) -> Option<u64> {
        match &self.0 {
            Size::Small(value) => Some(field.integer(*value)),
            _ => field.rational(&self.to_rational()),
        }
    }

    /// The nearest number of so many significant digits, with halves going away from zero.
    #[must_use]
    pub fn rounded(&self, digits: u16) -> Self {
        let (mantissa, exponent) = self.to_decimal(digits);
        match mantissa.to_i64().zip(exponent.to_i32()) {
            Some((mantissa, exponent)) => Self::decimal(mantissa, exponent),
            None => scaled(mantissa, exponent).into(),
        }
    }

    /// [`Self::rounded`] as a whole number that does not end in zero, and a power of ten.
    pub fn to_decimal(&self, digits: u16) -> (BigInt, i64) {
        let digits = digits.max(1);
        match self.0 {
            Size::Decimal(mantissa, exponent)
                if mantissa.unsigned_abs().ilog10() < digits.into() =>
            {
                (mantissa.into(), exponent.into())
            }
            _ => nearest_decimal(&self.to_rational(), digits),
        }
    }

    /// `mantissa` · 10^`exponent`.
    pub(crate) fn decimal(mantissa: i64, exponent: i32) -> Self {
        match mantissa {
            0 => Self(Size::Small(0)),
            _ if mantissa % 10 == 0 => Self::decimal(mantissa / 10, exponent + 1),
            _ => Self(Size::Decimal(mantissa, exponent)),
        }
    }
}

fn nearest_decimal(value: &Rational, digits: u16) -> (BigInt, i64) {
    if value.is_zero() {
        return (BigInt::zero(), 0);
    }
    let (numerator, denominator) = (value.numer().abs(), value.denom());
    let bits = numerator.bits() as f64 - denominator.bits() as f64;
    // The true power of ten is at least this, so the quotient has a digit or more to spare.
    let floor = ((bits - 1.0) * std::f64::consts::LOG10_2).floor() as i64 - 1;
    let mut exponent = floor - i64::from(digits);
    let scale = power_of_ten(exponent.unsigned_abs());
    let mut mantissa = if exponent < 0 {
        numerator * scale / denominator
    } else {
        numerator / (denominator * scale)
    };
    let limit = power_of_ten(u64::from(digits) + 1);
    while mantissa >= limit {
        (mantissa, exponent) = (mantissa / 10, exponent + 1);
    }
    (mantissa, exponent) = ((mantissa + 5) / 10, exponent + 1);
    while (&mantissa % 10_u8).is_zero() {
        (mantissa, exponent) = (mantissa / 10, exponent + 1);
    }
    (mantissa * value.numer().signum(), exponent)
}

impl PartialEq for Coefficient {
    fn eq(&self, other: &Self) -> bool {
        let is_decimal = |it: &Self| matches!(it.0, Size::Decimal(..));
        if is_decimal(self) == is_decimal(other) {
            self.0 == other.0
        } else {
            self.to_rational() == other.to_rational()
        }
    }
}

impl Eq for Coefficient {}

impl Hash for Coefficient {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let value = self.to_rational();
        (value.numer(), value.denom()).hash(state);
    }
}

impl From<i64> for Coefficient {
    fn from(value: i64) -> Self {
        Self(Size::Small(value))
    }
}

impl From<Rational> for Coefficient {
    fn from(value: Rational) -> Self {
        let small = value.is_integer().then(|| value.numer().to_i64()).flatten();
        Self(small.map_or_else(|| Size::Large(Box::new(value)), Size::Small))
    }
}

/// An integer, or `n/d`.
impl fmt::Display for Coefficient {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(value) => value.fmt(formatter),
            _ => self.to_rational().fmt(formatter),
        }
    }
}
