//! The numbers in a table of momenta.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use triskelia_field::Rational;

/// The most characters in an integer or a fraction.
const MAX_LENGTH: usize = 4000;
/// The most digits in a decimal.
const MAX_DIGITS: usize = 200;
/// The decimal exponents. The least is below that of any double-precision number.
const EXPONENTS: RangeInclusive<i32> = -330..=100;

/// An integer, a fraction or a decimal.
#[derive(Clone, Debug)]
pub struct Number {
    pub value: Rational,
    pub digits: Option<Digits>,
}

/// What a decimal shows of its rounding.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub significant: i32,
    /// The power of ten of the last digit.
    pub last: i32,
}

/// Whether `word` starts as a number does, and so is no name.
pub fn looks_numeric(word: &str) -> bool {
    let rest = without_sign(word).1;
    rest.strip_prefix('.').unwrap_or(rest).starts_with(|first: char| first.is_ascii_digit())
}

fn without_sign(word: &str) -> (bool, &str) {
    match word.strip_prefix(['-', '\u{2212}', '\u{2013}']) {
        Some(rest) => (true, rest),
        None => (false, word.strip_prefix('+').unwrap_or(word)),
    }
}

fn natural(digits: &str) -> Option<BigInt> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

/// Reads `-7`, `-7/3`, `4.5`, `4.5e+02`, Fortran's `4.5D2` and `0.45-101`, or Mathematica's
/// ``4.5`16*^2``.
pub(crate) fn parse(word: &str) -> Result<Number, String> {
    if word.len() > MAX_LENGTH {
        return Err(format!("a number has at most {MAX_LENGTH} characters"));
    }
    let invalid = || {
        let start: String = word.chars().take(40).collect();
        format!(
            "`{start}` is not a number: write an integer, a fraction (-7/3) or a decimal (4.5e2)"
        )
    };
    let (negative, magnitude) = without_sign(word);
    let number = if let Some(number) = short_decimal(magnitude) {
        number
    } else if let Some((top, bottom)) = magnitude.split_once('/') {
        let (top, bottom) = natural(top).zip(natural(bottom)).ok_or_else(invalid)?;
        if bottom.is_zero() {
            return Err("the denominator is zero".to_owned());
        }
        Number { value: Rational::new(top, bottom), digits: None }
    } else if let Some(whole) = natural(magnitude) {
        Number { value: whole.into(), digits: None }
    } else {
        decimal(magnitude).ok_or_else(invalid)??
    };
    Ok(if negative { Number { value: -number.value, ..number } } else { number })
}

/// `None` if it is no decimal, and an error if it is one beyond the limits.
fn decimal(word: &str) -> Option<Result<Number, String>> {
    let split = word.split_once("*^").or_else(|| word.split_once(['e', 'E', 'd', 'D', 'q', 'Q']));
    let (mantissa, exponent) = split.or_else(|| without_letter(word)).unwrap_or((word, "0"));
    let (mantissa, mark) = mantissa.split_once('`').unwrap_or((mantissa, ""));
    mark.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.').then_some(())?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (negative, exponent) = without_sign(exponent);
    let digits = [whole, fraction].concat();
    let (value, exponent) = (natural(&digits)?, natural(exponent)?);
    if digits.len() > MAX_DIGITS {
        return Some(Err(format!("a decimal has at most {MAX_DIGITS} digits")));
    }
    let exponent = i32::try_from(if negative { -exponent } else { exponent });
    let Some(exponent) = exponent.ok().filter(|exponent| EXPONENTS.contains(exponent)) else {
        let (least, most) = EXPONENTS.into_inner();
        return Some(Err(format!("an exponent is at most {most} and at least {least}")));
    };
    let last = exponent - fraction.len() as i32;
    let significant = digits.trim_start_matches('0').len() as i32;
    let value = Rational::from(value) * power_of_ten(last);
    Some(Ok(Number { value, digits: Some(Digits { significant, last }) }))
}

/// What a double-precision program prints, without the cost of a general greatest common
/// divisor. `None` leaves the word to [`decimal`].
fn short_decimal(word: &str) -> Option<Number> {
    let end = word.bytes().position(|byte| !byte.is_ascii_digit() && byte != b'.');
    let (mantissa, rest) = word.split_at(end.unwrap_or(word.len()));
    let point = mantissa.bytes().position(|byte| byte == b'.')?;
    let exponent: i8 = match rest {
        "" => 0,
        _ => rest.strip_prefix(['e', 'E', 'd', 'D'])?.parse().ok()?,
    };
    let (whole, fraction) = (&mantissa.as_bytes()[..point], &mantissa.as_bytes()[point + 1..]);
    let mut value = whole.iter().chain(fraction).try_fold(0_u64, |value, &byte| {
        value.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into())
    })?;
    let last = i32::from(exponent) - fraction.len() as i32;
    ((2..=40).contains(&mantissa.len()) && (-38..=0).contains(&last)).then_some(())?;
    let significant = value.checked_ilog10().map_or(0, |power| power as i32 + 1);

    let (mut twos, mut fives) = (last.unsigned_abs(), last.unsigned_abs());
    while twos > 0 && value % 2 == 0 {
        (value, twos) = (value / 2, twos - 1);
    }
    while fives > 0 && value % 5 == 0 {
        (value, fives) = (value / 5, fives - 1);
    }
    let value = Rational::new_raw(value.into(), (5_u128.pow(fives) << twos).into());
    Some(Number { value, digits: Some(Digits { significant, last }) })
}

/// The mantissa and the exponent of `0.45-101`: Fortran drops the letter to fit three digits.
fn without_letter(word: &str) -> Option<(&str, &str)> {
    let (mantissa, exponent) = word.split_at_checked(word.len().checked_sub(4)?)?;
    let is_bare = mantissa.contains('.') && mantissa.ends_with(|last: char| last.is_ascii_digit());
    (is_bare && exponent.starts_with(['+', '-'])).then_some((mantissa, exponent))
}

/// A finite number in a generator's output, which may be Fortran's.
pub fn float(word: &str) -> Option<f64> {
    let fortran = || {
        let (mantissa, exponent) =
            word.split_once(['d', 'D', 'q', 'Q']).or_else(|| without_letter(word))?;
        format!("{mantissa}e{exponent}").parse().ok()
    };
    word.parse().ok().or_else(fortran).filter(|value: &f64| value.is_finite())
}

/// Any number that [`parse`] reads, or NaN.
pub(super) fn approximately(word: &str) -> f64 {
    float(word).or_else(|| parse(word).ok()?.value.to_f64()).unwrap_or(f64::NAN)
}

fn power_of_ten(exponent: i32) -> Rational {
    let size = exponent.unsigned_abs();
    let power = 10_u128.checked_pow(size).map_or_else(|| BigInt::from(10).pow(size), BigInt::from);
    if exponent < 0 { Rational::new_raw(1.into(), power) } else { power.into() }
}

/// Half of 10^`exponent`.
pub(super) fn half_unit(exponent: i32) -> Rational {
    let (top, bottom) = power_of_ten(exponent).into_raw();
    if exponent > 0 { (top / 2_u32).into() } else { Rational::new_raw(top, bottom * 2_u32) }
}
