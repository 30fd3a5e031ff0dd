//! Numbers, monomials and polynomials in each format.

use std::fmt::{self, Write};
use std::num::NonZeroU16;

use num_traits::Signed;
use triskelia_integrand::{Atom, Coefficient, Formula};

use super::decimal::Decimal;
use super::form::Declarations;
use super::{Format, names};

/// Above this many digits Mathematica must be told a number's precision, or it keeps a double's.
const MACHINE_DIGITS: u16 = 15;

/// The longest numbers in a built-up fraction of LaTeX's: about a line of its small digits.
const FRACTION_BITS: u64 = 190;

/// A spelled polynomial. It displays without blanks, and without a leading `+`.
#[derive(Default)]
pub(super) struct Sum {
    /// The summands, each after its sign.
    text: String,
    ends: Vec<usize>,
}

impl Sum {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// Appends a summand, or a piece of one that starts with a sign.
    pub(super) fn push_piece(&mut self, is_negative: bool, piece: &str) {
        self.text.extend([if is_negative { "-" } else { "+" }, piece]);
        self.ends.push(self.text.len());
    }

    /// Puts the sum, which is not empty, between `open` and `close`.
    pub(super) fn enclose(&mut self, open: &str, close: &str) {
        let length = self.text.len();
        self.text.replace_range(..usize::from(self.text.starts_with('+')), &format!("+{open}"));
        let added = self.text.len() - length;
        self.ends.iter_mut().for_each(|end| *end += added);
        self.text.push_str(close);
        self.ends.last_mut().into_iter().for_each(|end| *end += close.len());
    }

    /// Each summand, as whether it is negative and its magnitude. Zero has none.
    pub(super) fn summands(&self) -> impl Iterator<Item = (bool, &str)> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        let summands = starts.zip(&self.ends).map(|(start, &end)| &self.text[start..end]);
        summands.map(|summand| (summand.starts_with('-'), &summand[1..]))
    }

    pub(super) fn as_str(&self) -> &str {
        if self.text.is_empty() { "0" } else { self.text.trim_start_matches('+') }
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub(super) format: Format,
    pub(super) digits: Option<NonZeroU16>,
    /// Present exactly when the format is FORM's.
    pub(super) form: Option<&'a Declarations>,
}

impl Speller<'_> {
    /// A polynomial whose coefficients are rounded if any are.
    pub(super) fn rounded(&self, formula: &Formula) -> Sum {
        let mut sum = Sum::default();
        for (powers, coefficient) in formula.terms() {
            let factor = |(atom, power): &(Atom, u32)| self.factor(&self.atom(atom), *power);
            let monomial: String = powers.iter().map(factor).collect();
            self.push(&mut sum, &coefficient.clone().into(), &monomial);
        }
        sum
    }

    /// A polynomial that is never rounded, since that would move a pole.
    pub(super) fn exact(&self, formula: &Formula) -> Sum {
        Self { digits: None, ..*self }.rounded(formula)
    }

    /// A formula, in parentheses unless it is a single name.
    pub(super) fn base(&self, formula: &Formula) -> String {
        formula
            .as_atom()
            .map_or_else(|| format!("({})", self.exact(formula)), |atom| self.atom(atom))
    }

    /// A monomial to follow a coefficient, as in `*nc^2/(1-eps)`. That of 1 is empty.
    pub(super) fn monomial(&self, powers: &[(Formula, i32)]) -> String {
        let factors = powers.iter().map(|(formula, power)| {
            let (base, size) = (self.base(formula), power.unsigned_abs());
            // FORM has negative powers of symbols, but not of functions or sums.
            let is_symbol = !base.ends_with(')') && base != "i_";
            match self.format {
                _ if *power > 0 => self.factor(&base, size),
                Format::Latex => format!(r"\,{base}^{{{power}}}"),
                Format::Form if is_symbol => format!("*{base}^{power}"),
                Format::Form => self.factor(&form_inverse(&base), size),
                _ => format!("/{}", self.power(&base, size)),
            }
        });
        factors.collect()
    }

    pub(super) fn power(&self, base: &str, exponent: impl fmt::Display) -> String {
        match (exponent.to_string().as_str(), self.format) {
            ("1", _) => base.to_owned(),
            (exponent, Format::Latex) => format!("{base}^{{{exponent}}}"),
            (exponent, _) => format!("{base}^{exponent}"),
        }
    }

    pub(super) fn times(&self) -> &'static str {
        if self.format == Format::Latex { r"\," } else { "*" }
    }

    fn factor(&self, base: &str, exponent: u32) -> String {
        format!("{}{}", self.times(), self.power(base, exponent))
    }

    fn atom(&self, atom: &Atom) -> String {
        match (self.form, self.format) {
            (Some(declarations), _) => declarations.spell(atom),
            (_, Format::Mathematica) => names::mathematica(atom),
            (_, Format::Latex) => names::latex(atom),
            _ => atom.to_string(),
        }
    }

    /// Appends a coefficient times a spelled monomial.
    pub(super) fn push(&self, sum: &mut Sum, coefficient: &Coefficient, monomial: &str) {
        let start = sum.text.len() + 1;
        // Writing to a `String` cannot fail.
        let _ = self.signed(&mut sum.text, coefficient);
        match monomial.strip_prefix(self.times()) {
            Some(bare) if &sum.text[start..] == "1" => sum.text.replace_range(start.., bare),
            _ => sum.text.push_str(monomial),
        }
        sum.ends.push(sum.text.len());
    }

    fn signed(&self, text: &mut String, coefficient: &Coefficient) -> fmt::Result {
        if let (Some(small), None) = (coefficient.as_i64(), self.digits) {
            return write!(text, "{small:+}");
        }
        if let Some(digits) = self.digits.map(NonZeroU16::get) {
            let (is_negative, decimal) = Decimal::round(coefficient, digits);
            text.push(if is_negative { '-' } else { '+' });
            return self.decimal(text, &decimal, digits);
        }
        let value = coefficient.to_rational();
        text.push(if value.is_negative() { '-' } else { '+' });
        let (numerator, denominator) = (value.numer().magnitude(), value.denom());
        match self.format {
            _ if value.is_integer() => write!(text, "{numerator}"),
            // A fraction that is wider than the page is written so that it can be broken.
            Format::Latex if numerator.bits().max(denominator.bits()) > FRACTION_BITS => {
                write!(text, "({numerator}/{denominator})")
            }
            Format::Latex => {
                write!(text, r"\tfrac{{{numerator}}}{{{denominator}}}")
            }
            _ => write!(text, "{numerator}/{denominator}"),
        }
    }

    fn decimal(&self, text: &mut String, decimal: &Decimal, digits: u16) -> fmt::Result {
        if self.format == Format::Form {
            // FORM 4 has no decimals.
            text.push_str(&decimal.digits);
            return match decimal.exponent + 1 - decimal.digits.len() as i64 {
                0 => Ok(()),
                power @ 1.. => write!(text, "*10^{power}"),
                power => write!(text, "/10^{}", -power),
            };
        }
        let (mantissa, power) = decimal.parts(digits);
        text.push_str(&mantissa);
        if self.format == Format::Mathematica && digits > MACHINE_DIGITS && mantissa.contains('.') {
            write!(text, "`{digits}")?;
        }
        match (power, self.format) {
            (None, _) => Ok(()),
            (Some(power), Format::Mathematica) => write!(text, "*^{power}"),
            (Some(power), Format::Latex) => write!(text, r"\times10^{{{power}}}"),
            (Some(power), _) => write!(text, "e{power}"),
        }
    }
}

/// `den(base)`. FORM cannot match a pattern inside its own denominators, so programs use a function.
pub(super) fn form_inverse(base: &str) -> String {
    if base.starts_with('(') { format!("den{base}") } else { format!("den({base})") }
}
