//! Rounding a number that is known only to within an error, where the digits are certain.

use std::sync::LazyLock;

use num_traits::{Signed, Zero};
use triskelia_field::{Rational, Residue, Scalar};
use triskelia_numbers::DoubleDouble;
use triskelia_program::{Estimate, Words};

use crate::Coefficient;

/// Double-doubles round to this many digits, with a power of ten of up to `RANGE` either way.
const QUICK_DIGITS: u16 = 18;
const RANGE: i32 = 240;

/// The error of scaling a double-double, relative to the result.
const SCALING_ERROR: f64 = 1e-29;

/// The powers of ten from −`RANGE` up.
static POWERS: LazyLock<Vec<DoubleDouble>> = LazyLock::new(|| {
    let ten = Words::from(10.0);
    (-RANGE..=RANGE).filter_map(|power| Some(ten.power(power)?.resized())).collect()
});

/// The exact coefficient rounded to `digits`, if the estimate and its `residue` settle that.
pub(super) fn estimate(estimate: &Estimate, residue: Residue, digits: u16) -> Option<Coefficient> {
    quickly(estimate, digits).or_else(|| {
        interval(
            &estimate.value.to_rational()?,
            &Rational::from_float(estimate.error)?,
            residue,
            digits,
        )
    })
}

/// The same for a number within `radius` of `centre`.
///
/// No precision settles a number that lies exactly half-way between two roundings, as 0.25 does
/// for one digit. Its residue shows that it does.
pub(super) fn interval(
    centre: &Rational,
    radius: &Rational,
    residue: Residue,
    digits: u16,
) -> Option<Coefficient> {
    if centre.is_zero() || centre.abs() <= *radius {
        return None;
    }
    let outward = radius * centre.signum();
    let [inner, outer] =
        [centre - &outward, centre + &outward].map(|end| Coefficient::from(end).rounded(digits));
    let middle = || (&*inner.to_rational() + &*outer.to_rational()).half();
    let is_tie = |middle: Rational| {
        residue.rational(&middle) == Some(residue)
            && Coefficient::from(middle).rounded(digits) == outer
    };
    (inner == outer || is_tie(middle())).then_some(outer)
}

fn quickly(estimate: &Estimate, digits: u16) -> Option<Coefficient> {
    let (value, negative) = (estimate.value.resized::<2>(), estimate.value.leading() < 0.0);
    if digits > QUICK_DIGITS || !value.leading().is_normal() {
        return None;
    }
    let exponent = value.leading().abs().log10().floor() as i32 + 1 - i32::from(digits);
    let scale = *POWERS.get(usize::try_from(RANGE - exponent).ok()?)?;
    let scaled = value.negated_if(negative) * scale;
    let error = estimate.error * scale.leading() + SCALING_ERROR * scaled.leading();
    let whole = scaled.leading().round();
    let rest = (scaled - DoubleDouble::from(whole)).leading();
    let (mantissa, rest) = (whole as i64 + rest.round() as i64, rest - rest.round());
    // The logarithm may be a decade off next to a power of ten, and below one the digits are finer.
    let least = 10_i64.pow(u32::from(digits) - 1);
    let is_in_decade = (least + 1..=10 * least).contains(&mantissa)
        || (mantissa == least && rest - error > -0.049);
    (is_in_decade && rest.abs() + error < 0.499_999)
        .then(|| Coefficient::decimal(if negative { -mantissa } else { mantissa }, exponent))
}

#[cfg(test)]
mod tests {
    use triskelia_field::{PrimeField, Random};
    use triskelia_program::Builder;

    use super::*;

    /// What is made of `value` when it is the input of a program of two words.
    fn rounded(value: &Rational, digits: u16) -> Option<Coefficient> {
        let mut builder = Builder::new();
        let input = builder.input();
        let inputs = [Words::from_rational(value)];
        let estimates = builder.finish(vec![input]).executable().estimate(
            2,
            &[[&inputs; 2].map(|it| &it[..])],
            &triskelia_program::watching(&()),
        );
        let zero = PrimeField::new(2_305_843_009_213_693_951).unwrap().residue(0);
        estimate(&estimates.unwrap()[0][0], zero.rational(value).unwrap(), digits)
    }

    #[test]
    fn settled_digits_are_those_of_the_exact_number() {
        let (mut random, ten) = (Random::new(0), Rational::from_integer(10.into()));
        for _ in 0..4000 {
            // A short decimal, which may be a tie or a power of ten, moved a little or not at all.
            let short = [1, 25, -995, 1 + random.below(9999) as i64][random.below(4) as usize];
            let nudge =
                ten.integer(random.below(3) as i64 - 1) * ten.pow(-(random.below(23) as i32) - 1);
            let value = (ten.integer(short) + nudge) * ten.pow(random.below(80) as i32 - 40);
            let digits = 1 + random.below(22) as u16;
            assert_eq!(rounded(&value, digits), Some(Coefficient::from(value).rounded(digits)));
        }
    }

    #[test]
    fn a_number_too_near_a_tie_is_not_settled() {
        let below_tie =
            Rational::new(1.into(), 4.into()) - Rational::new(1.into(), 2.into()).pow(200);
        assert_eq!(rounded(&below_tie, 1), None);
    }
}
