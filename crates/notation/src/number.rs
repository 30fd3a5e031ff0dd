//! Integers, decimals and exponents. A decimal is the exact fraction that its digits spell.

use num_bigint::BigInt;
use triskelia_field::Rational;

use super::cursor::{Cursor, Fault, Parsed};
use super::limits::{MAX_DECIMAL_DIGITS, MAX_EXPONENT, MAX_INTEGER_DIGITS};

pub(super) enum Number {
    Small(i64),
    Large(Rational),
}

impl Cursor<'_> {
    /// Reads an unsigned number.
    #[inline]
    pub(super) fn number(&mut self) -> Parsed<Number> {
        let start = self.at;
        let whole = self.digits();
        let has_point = self.byte(0) == b'.';
        self.at += usize::from(has_point);
        let fraction = if has_point { self.digits() } else { "".into() };
        if has_point && fraction.is_empty() && self.is_at_vector() {
            let message = "this is both a decimal and a scalar product: write `1.0` or `dot[1,e1]`";
            return Err(Fault::at(start, message));
        }
        self.skip_precision();
        let power = self.power_of_ten()?;
        if self.byte(0) == b'_' {
            return Err(Fault::at(self.at, "Fortran's kinds are not read: write the bare number"));
        }
        if !has_point && power.is_none() {
            if let Ok(small) = whole.parse() {
                return Ok(Number::Small(small));
            }
            return Ok(Number::Large(integer(&whole, MAX_INTEGER_DIGITS, start)?.into()));
        }
        let mantissa = integer(&format!("{whole}{fraction}"), MAX_DECIMAL_DIGITS, start)?;
        let power = power.unwrap_or(0) - fraction.len() as i64;
        let scale = BigInt::from(10).pow(power.unsigned_abs() as u32);
        let value =
            if power < 0 { Rational::new(mantissa, scale) } else { (mantissa * scale).into() };
        Ok(Number::Large(value))
    }

    /// The letter, if the number here could also be a multiple of a symbol plus an integer, as
    /// `2d-4` could. Nobody writes a factor 1, or an integer with a leading zero.
    pub(super) fn ambiguous_letter(mut self) -> Option<char> {
        let is_factor = !matches!(&*self.digits(), "" | "1");
        let letter = Some(self.byte(0)).filter(|byte| is_factor && b"dDeE".contains(byte))?;
        self.at += 1;
        let is_signed = ["+", "-", "−"].iter().any(|sign| self.eat_text(sign));
        (is_signed && matches!(self.byte(0), b'1'..=b'9')).then_some(letter.into())
    }

    /// The name after the digits, and its end, if the number here could be a multiple of a symbol
    /// such as `d1`.
    pub(super) fn name_after_digits(mut self) -> Option<(String, usize)> {
        self.take_while(|byte| byte.is_ascii_digit() || byte == b'.');
        let is_exponent = b"dDeE".contains(&self.byte(0)) && self.byte(1).is_ascii_digit();
        let name = is_exponent.then(|| self.word().ok())??;
        Some((name.into_owned(), self.at))
    }

    /// Whether what follows a bare point reads as a vector (`1.e1`) and not as `1.e-3` or `1.d0`.
    fn is_at_vector(&self) -> bool {
        match self.byte(0) {
            b'e' => !matches!(self.byte(1), b'+' | b'-' | b'0'),
            b'E' | b'd' | b'D' => !matches!(self.byte(1), b'+' | b'-' | b'0'..=b'9'),
            byte => byte.is_ascii_alphabetic(),
        }
    }

    /// Skips Mathematica's marks of precision and accuracy.
    fn skip_precision(&mut self) {
        if self.byte(0) == b'`' {
            self.at += 1;
            if self.eat_text("`") {
                self.eat_text("-");
            }
            self.take_while(|byte| byte.is_ascii_digit() || byte == b'.');
        }
    }

    fn power_of_ten(&mut self) -> Parsed<Option<i64>> {
        let mut ahead = *self;
        match self.byte(0) {
            b'*' if self.byte(1) == b'^' => ahead.at += 2,
            b'e' | b'E' | b'd' | b'D' => ahead.at += 1,
            _ => return Ok(None),
        }
        let negative = ahead.eat_text("-") || ahead.eat_text("−");
        if !negative {
            ahead.eat_text("+");
        }
        let digits = ahead.digits();
        if digits.is_empty() {
            return Ok(None);
        }
        let size = digits.parse::<usize>().ok().filter(|&size| size <= MAX_DECIMAL_DIGITS);
        let size = size.ok_or_else(|| {
            Fault::at(self.at, format!("the power of ten is beyond ±{MAX_DECIMAL_DIGITS}"))
        })? as i64;
        *self = ahead;
        Ok(Some(if negative { -size } else { size }))
    }

    /// Reads an integer exponent: `2`, `-1`, `(-2)` or `{-2}`.
    pub(super) fn exponent(&mut self) -> Parsed<i32> {
        let mut negative = self.signs()?;
        let start = self.at;
        let not_integer = || Fault::at(start, "an exponent must be an integer, written out");
        let bracket = self.eat(b'(')? || self.eat(b'{')?;
        negative ^= self.signs()?;
        if !self.byte(0).is_ascii_digit() {
            return Err(not_integer());
        }
        let size = match self.number()? {
            Number::Small(size) => u32::try_from(size).ok(),
            Number::Large(size) if size.is_integer() => u32::try_from(size.numer()).ok(),
            Number::Large(_) => return Err(not_integer()),
        };
        if bracket {
            self.close(start).map_err(|_| not_integer())?;
        }
        let size = size.filter(|&size| size <= MAX_EXPONENT);
        let size = size.ok_or_else(|| exponent_too_large(start))? as i32;
        Ok(if negative { -size } else { size })
    }
}

pub(super) fn exponent_too_large(offset: usize) -> Fault {
    let message = format!("exponents, multiplied where powers nest, may not pass {MAX_EXPONENT}");
    Fault::at(offset, message)
}

/// A power of a long number costs as a higher power of a short one does.
pub(super) fn cost_of_power(base: &Rational) -> u32 {
    1 + (base.numer().bits() + base.denom().bits()) as u32 / 256
}

pub(super) fn ambiguous(symbol: &str) -> String {
    let (power, product) = match symbol.len() {
        1 => (format!("2.0{symbol}-4"), format!("2*{symbol}-4")),
        _ => ("2*10^3".to_owned(), format!("2*{symbol}")),
    };
    format!(
        "this could be a power of ten or a multiple of `{symbol}`: write `{power}` for the one, \
         and `{product}` for the other"
    )
}

fn integer(digits: &str, limit: usize, offset: usize) -> Parsed<BigInt> {
    if digits.len() > limit {
        return Err(Fault::at(offset, format!("this number has more than {limit} digits")));
    }
    digits.parse().map_err(|_| Fault::at(offset, "expected a number, but found `.`"))
}
