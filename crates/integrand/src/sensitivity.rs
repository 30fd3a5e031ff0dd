//! How far the digits of a decimal point fix the coefficients of a result.

use rustc_hash::FxHashMap;
use triskelia_expression::Expression;
use triskelia_kinematics::{ExactPoint, Rounding};
use triskelia_reduction::Progress;

use crate::{Atom, Coefficient, Decomposition, Error, Formula, Reducer};

impl Reducer {
    /// About how many leading digits of every coefficient of `result` are fixed by the decimal
    /// input that `point` was made from. `result` must be the decomposition of `integrand` there.
    ///
    /// The integrand is reduced again at another exact point that fits the same digits.
    /// [`Prepared::reduce`](crate::Prepared::reduce) finds the same number far sooner.
    pub fn fixed_digits(
        &self,
        integrand: &Expression,
        point: &ExactPoint,
        rounding: &Rounding,
        result: &Decomposition,
        progress: &dyn Progress,
    ) -> Result<u32, Error> {
        let ExactPoint::Rational(point) = point else { return Ok(u32::MAX) };
        let Ok(nearby) = rounding.perturbed(point, self.seed) else { return Ok(0) };
        let other =
            match self.reduce_with_progress(integrand, &ExactPoint::Rational(nearby), progress) {
                Ok(other) => other.decomposition,
                Err(error) if error.may_be_bad_luck() => return Ok(0),
                Err(error) => return Err(error),
            };
        Ok(shared_digits(result, &other))
    }
}

/// How many leading digits each coefficient of `result` shares with that of `other`.
pub(crate) fn shared_digits(result: &Decomposition, other: &Decomposition) -> u32 {
    let (own, other) = (coefficients(result), coefficients(other));
    let agreement = |(place, own): (&Place<'_>, &Vec<&Coefficient>)| {
        let other = other.get(place).filter(|other| other.len() == own.len());
        other.and_then(|other| own.iter().zip(other).map(|(a, b)| common_digits(a, b)).min())
    };
    own.iter().map(|entry| agreement(entry).unwrap_or(0)).min().unwrap_or(u32::MAX)
}

/// A name without its numbers, which may hold invariants of the point and so move with it.
type Outline<'a> = Vec<&'a [(Atom, u32)]>;

/// The denominators of a term, and the factors of a monomial.
type Place<'a> = (Vec<Outline<'a>>, Vec<(Outline<'a>, i32)>);

fn coefficients(result: &Decomposition) -> FxHashMap<Place<'_>, Vec<&Coefficient>> {
    fn outline(name: &Formula) -> Outline<'_> {
        name.terms().map(|(powers, _)| powers).collect()
    }
    let mut places = FxHashMap::<_, Vec<_>>::default();
    for term in &result.terms {
        let below: Vec<_> =
            term.denominators.iter().map(|&at| outline(&result.denominators[at])).collect();
        for summand in &term.numerator {
            let factors = result.monomials[summand.monomial].iter();
            let monomial = factors.map(|(base, power)| (outline(base), *power)).collect();
            places.entry((below.clone(), monomial)).or_default().push(&summand.coefficient);
        }
    }
    places
}

/// ⌊log₁₀ |a/(a − b)|⌋, to within a factor of two in the ratio.
fn common_digits(a: &Coefficient, b: &Coefficient) -> u32 {
    let (a, b) = (a.to_rational(), b.to_rational());
    let whole = a.numer() * b.denom();
    match (&whole - b.numer() * a.denom()).bits() {
        0 => u32::MAX,
        bits => (whole.bits().saturating_sub(bits) as f64 * std::f64::consts::LOG10_2) as u32,
    }
}
