//! The symbols whose values are known to everyone.

use num_traits::ToPrimitive;
use triskelia_field::Rational;

/// A symbol that names a number outside the rationals. Exact results carry it as a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constant {
    /// `I`, whose square is −1.
    ImaginaryUnit,
    /// `Pi`.
    Pi,
    /// `Sqrt[n]` or `sqrt[n]`, the positive root of a number that is not negative.
    SquareRoot(Rational),
}

impl Constant {
    /// The constant that a symbol of an expression names, if it names one.
    pub fn of(name: &str) -> Option<Self> {
        match name {
            "I" => Some(Self::ImaginaryUnit),
            "Pi" => Some(Self::Pi),
            _ => {
                let digits = name.strip_prefix(['S', 's'])?.strip_prefix("qrt[")?;
                let is_integer = |digits: &&str| digits.bytes().all(|byte| byte.is_ascii_digit());
                digits.strip_suffix(']').filter(is_integer)?.parse().ok().map(Self::SquareRoot)
            }
        }
    }

    /// The value to a double's precision, if it is real.
    pub fn to_f64(&self) -> Option<f64> {
        match self {
            Self::ImaginaryUnit => None,
            Self::Pi => Some(std::f64::consts::PI),
            Self::SquareRoot(square) => square.to_f64().map(f64::sqrt),
        }
    }
}
