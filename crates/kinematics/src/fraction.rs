//! Exact fractions that are not kept in lowest terms.
//!
//! A [`Rational`] pays a greatest common divisor for each operation, and an allocation for each
//! integer. Here common factors are removed once, at the end, and 128 bits need no allocation.

use std::cmp::Ordering;
use std::ops::{Div, Mul};

use dashu_int::ops::{Abs, BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use num_bigint::BigInt;
use num_traits::float::FloatCore;
use triskelia_field::Rational;

/// `top/bottom`, with a positive `bottom`.
#[derive(Clone, Debug)]
pub(crate) struct Fraction {
    pub(crate) top: IBig,
    pub(crate) bottom: IBig,
}

impl Fraction {
    pub(crate) const ZERO: Self = Self::new(0, 1);

    pub(crate) const fn new(top: i64, bottom: i64) -> Self {
        Self { top: IBig::from_i64(top), bottom: IBig::from_i64(bottom) }
    }

    pub(crate) fn of(value: &Rational) -> Self {
        Self { top: integer(value.numer()), bottom: integer(value.denom()) }
    }

    /// The exact value of a finite `value`, and otherwise zero.
    pub(crate) fn exact(value: f64) -> Self {
        if !value.is_finite() || value == 0.0 {
            return Self::ZERO;
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        let (top, size) = (IBig::from(mantissa) * sign, usize::from(exponent.unsigned_abs()));
        match exponent < 0 {
            true => Self { top, bottom: IBig::ONE << size },
            false => Self { top: top << size, bottom: IBig::ONE },
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    pub(crate) fn half(&self) -> Self {
        Self { top: self.top.clone(), bottom: &self.bottom << 1 }
    }

    pub(crate) fn abs(self) -> Self {
        Self { top: self.top.abs(), ..self }
    }

    /// The nearest `f64`.
    pub(crate) fn float(&self) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        // The quotient has 62 or 63 bits, and its last stands for any remainder.
        let top = (&self.top).unsigned_abs();
        let bottom = self.bottom.as_ubig().expect("the bottom is positive");
        let shift = 62 + bottom.bit_len() as isize - top.bit_len() as isize;
        let (quotient, rest) = match usize::try_from(shift) {
            Ok(shift) => (top << shift).div_rem(bottom),
            Err(_) => top.div_rem(bottom << shift.unsigned_abs()),
        };
        let bits = u64::try_from(quotient).expect("it has 63 bits") | u64::from(!rest.is_zero());
        let size = libm::scalbn(bits as f64, -shift.clamp(-9999, 9999) as i32);
        if self.top.sign() == Sign::Negative { -size } else { size }
    }

    /// The greatest power of ten that is not above a positive value, and otherwise 1.
    pub(crate) fn decade(&self) -> Self {
        if self.top <= IBig::ZERO {
            return Self::new(1, 1);
        }
        // The value is below 2^bits, so the search starts at or above its decade.
        let bits = 1.0 + self.top.bit_len() as f64 - self.bottom.bit_len() as f64;
        let above = (bits * std::f64::consts::LOG10_2 + 1e-6).floor() as i64;
        let mut powers = (0..).map(|lower| Self::power_of_ten(above - lower));
        powers.find(|power| power <= self).expect("the powers fall below any positive value")
    }

    /// The nearest multiple of `step`. A tie goes away from zero.
    pub(crate) fn rounded_to(&self, step: &Self) -> Self {
        let Self { top, bottom } = self / step;
        let (sign, size) = top.into_parts();
        let count = ((IBig::from(size) << 1) + &bottom) / (bottom << 1);
        Self { top: count * sign * &step.top, bottom: step.bottom.clone() }
    }

    fn power_of_ten(exponent: i64) -> Self {
        let size = exponent.unsigned_abs() as u32;
        let large = || IBig::from(10).pow(size as usize);
        let power = 10_u128.checked_pow(size).map_or_else(large, IBig::from);
        match exponent < 0 {
            true => Self { top: IBig::ONE, bottom: power },
            false => Self { top: power, bottom: IBig::ONE },
        }
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        Fraction { top: &self.top * &other.top, bottom: &self.bottom * &other.bottom }
    }
}

/// The divisor must not be zero.
impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: Self) -> Fraction {
        let (top, bottom) = match self.bottom == other.bottom {
            true => (self.top.clone(), other.top.clone()),
            false => (&self.top * &other.bottom, &self.bottom * &other.top),
        };
        Fraction { top: top * bottom.sign(), bottom: bottom.abs() }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.bottom == other.bottom || self.top <= IBig::ZERO && other.top >= IBig::ZERO {
            return self.top.cmp(&other.top);
        }
        // The lengths give each size within a factor of two, which settles most comparisons.
        let bits = |it: &Self| it.top.bit_len() as isize - it.bottom.bit_len() as isize;
        let gap = bits(self) - bits(other);
        if gap.abs() >= 2 && self.top > IBig::ZERO && other.top > IBig::ZERO {
            return gap.cmp(&0);
        }
        (&self.top * &other.bottom).cmp(&(&other.top * &self.bottom))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}

/// What multiplies `one` and `other`, both positive, to their least common multiple.
pub(crate) fn cofactors(one: &IBig, other: &IBig) -> [IBig; 2] {
    if one < other {
        let [second, first] = cofactors(other, one);
        return [first, second];
    }
    let (quotient, rest) = one.div_rem(other);
    if rest.is_zero() {
        return [IBig::ONE, quotient];
    }
    let common = IBig::from(other.gcd(rest));
    [other / &common, one / common]
}

pub(crate) fn integer(value: &BigInt) -> IBig {
    if let Ok(small) = i128::try_from(value) {
        return small.into();
    }
    let size = IBig::from(UBig::from_le_bytes(&value.magnitude().to_bytes_le()));
    if value.sign() == num_bigint::Sign::Minus { -size } else { size }
}

pub(crate) fn big_integer(value: &IBig) -> BigInt {
    if let Ok(small) = i128::try_from(value) {
        return small.into();
    }
    let (sign, words) = value.as_sign_words();
    let halves = |word: &dashu_int::Word| {
        let word = *word;
        (0..size_of_val(&word) / 4).map(move |half| (word >> (32 * half)) as u32)
    };
    let size = BigInt::new(num_bigint::Sign::Plus, words.iter().flat_map(halves).collect());
    if sign == Sign::Negative { -size } else { size }
}
