//! Polynomials in one carried symbol, with exact coefficients.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use triskelia_field::Rational;

/// The highest degree that is factorised, or split from another factor.
pub(super) const MAX_DEGREE: usize = 32;
/// Roots are sought only if the first and the last coefficient are at most this large.
const MAX_COEFFICIENT: u64 = 1_000_000;

/// The coefficients by ascending power, of which the last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Univariate(pub(super) Vec<Rational>);

impl Univariate {
    /// Its factors, with repeats and up to a number, each with whether it is surely irreducible.
    /// The coefficients must be integers, and the constant term not zero.
    pub(super) fn factors(mut self) -> Vec<(Self, bool)> {
        let mut factors = Vec::new();
        let candidates = self.possible_roots();
        for root in candidates.iter().flatten() {
            let linear = Self(vec![-root, Rational::one()]);
            while self.0.len() > 2 {
                let (quotient, remainder) = self.divided_by(&linear);
                if !remainder.0.is_empty() {
                    break;
                }
                factors.push((linear.clone(), true));
                self = quotient;
            }
        }
        // Without a linear factor, it takes degree four to have any.
        let is_irreducible = self.0.len() == 2 || candidates.is_some() && self.0.len() <= 4;
        factors.push((self, is_irreducible));
        factors
    }

    fn possible_roots(&self) -> Option<Vec<Rational>> {
        let divisors = |coefficient: &Rational| {
            let size = coefficient.numer().abs().to_u64().filter(|&it| it <= MAX_COEFFICIENT)?;
            let small = (1..=size.isqrt()).filter(|&divisor| size.is_multiple_of(divisor));
            Some(small.flat_map(|divisor| [divisor, size / divisor]).dedup().collect_vec())
        };
        let pairs =
            divisors(self.0.first()?)?.into_iter().cartesian_product(divisors(self.0.last()?)?);
        let coprime = pairs.filter(|(above, below)| above.gcd(below) == 1);
        let roots = coprime.map(|(above, below)| Rational::new(above.into(), BigInt::from(below)));
        Some(roots.flat_map(|root| [-&root, root]).collect())
    }

    /// The `a` and `b` with `a · self + b · other = 1`, unless the two have a common factor.
    pub(super) fn bezout(&self, other: &Self) -> Option<[Self; 2]> {
        let (zero, one) = (Self::default(), Self(vec![Rational::one()]));
        let mut older = [self.clone(), one.clone(), zero.clone()];
        let mut newer = [other.clone(), zero, one];
        while !newer[0].0.is_empty() {
            let quotient = older[0].divided_by(&newer[0]).0;
            let next = [0, 1, 2].map(|n| older[n].minus_product(&quotient, &newer[n]));
            older = std::mem::replace(&mut newer, next);
        }
        let [common, cofactors @ ..] = older;
        let [constant] = common.0.as_slice() else { return None };
        Some(cofactors.map(|it| Self(it.0.into_iter().map(|value| value / constant).collect())))
    }

    /// The quotient and the remainder, for a divisor that is not zero.
    fn divided_by(&self, divisor: &Self) -> (Self, Self) {
        let degree = divisor.0.len() - 1;
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::zero(); rest.len().saturating_sub(degree)];
        for (power, coefficient) in quotient.iter_mut().enumerate().rev() {
            *coefficient = &rest[power + degree] / &divisor.0[degree];
            for (entry, value) in rest[power..].iter_mut().zip(&divisor.0) {
                *entry -= &*coefficient * value;
            }
        }
        (Self(quotient), Self::trimmed(rest))
    }

    /// `self − a · b`.
    fn minus_product(&self, a: &Self, b: &Self) -> Self {
        let mut difference = self.0.clone();
        difference.resize(self.0.len().max(a.0.len() + b.0.len()), Rational::zero());
        for ((m, x), (n, y)) in a.0.iter().enumerate().cartesian_product(b.0.iter().enumerate()) {
            difference[m + n] -= x * y;
        }
        Self::trimmed(difference)
    }

    fn trimmed(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }
}
