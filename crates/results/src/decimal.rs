//! Exact rounding of a rational to significant digits.

use num_traits::Signed;
use triskelia_integrand::Coefficient;

/// The positive number `d.ddd × 10^exponent`, whose digits do not end in zero.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Decimal {
    pub(super) digits: String,
    pub(super) exponent: i64,
}

impl Decimal {
    /// Whether `value` is negative, and its rounded magnitude.
    pub(super) fn round(value: &Coefficient, significant: u16) -> (bool, Self) {
        let (mantissa, power) = value.to_decimal(significant);
        let digits = mantissa.magnitude().to_string();
        (mantissa.is_negative(), Self { exponent: power + digits.len() as i64 - 1, digits })
    }

    /// The mantissa, and the power of ten unless the number reads well without one.
    pub(super) fn parts(&self, significant: u16) -> (String, Option<i64>) {
        let Self { digits, exponent } = self;
        let with_point = |whole: usize| match digits.split_at_checked(whole) {
            Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
            _ => format!("{digits:0<whole$}"),
        };
        match *exponent {
            -4..0 => (format!("0.{}{digits}", "0".repeat((-1 - exponent) as usize)), None),
            0.. if *exponent < i64::from(significant) => (with_point(*exponent as usize + 1), None),
            // Without a point, `2e-7` could be a multiple of a symbol `e`.
            _ if digits.len() == 1 => (format!("{digits}.0"), Some(*exponent)),
            _ => (with_point(1), Some(*exponent)),
        }
    }
}

#[cfg(test)]
mod tests {
    use triskelia_field::{Random, Rational};

    use super::*;

    #[test]
    fn rounding_agrees_with_the_standard_librarys() {
        let mut random = Random::new(1);
        for _ in 0..5000 {
            let value = random.unit() * 10_f64.powi(random.below(80) as i32 - 40);
            let significant = 1 + random.below(12) as u16;
            let rounded =
                Decimal::round(&Rational::from_float(value).unwrap().into(), significant).1;
            let (mantissa, power) = rounded.parts(significant);
            let expected = format!("{value:.*e}", usize::from(significant) - 1);
            assert_eq!(
                format!("{mantissa}e{}", power.unwrap_or(0)).parse::<f64>(),
                expected.parse()
            );
        }
    }

    #[test]
    fn carries_reach_the_exponent() {
        let parts =
            |text: &str| Decimal::round(&text.parse::<Rational>().unwrap().into(), 3).1.parts(3);
        assert_eq!(parts("9995/10"), ("1.0".to_owned(), Some(3)));
        assert_eq!(parts("-9994/10"), ("999".to_owned(), None));
        assert_eq!(parts("100"), ("100".to_owned(), None));
        assert_eq!(parts("1/400"), ("0.0025".to_owned(), None));
    }
}
