//! Polynomials in a few variables: with integer coefficients, and modulo a prime.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use triskelia_field::{PrimeField, Rational};

/// The most variables.
pub const MAX_VARIABLES: usize = 16;

/// The highest total degree of a numerator or a denominator.
pub const MAX_DEGREE: usize = 200;

/// A product of powers of variables, a byte for each. The order is lexicographic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(u128);

impl Monomial {
    pub(crate) const ONE: Self = Self(0);

    /// The variables that occur, in ascending order, each with its exponent.
    pub fn powers(self) -> impl Iterator<Item = (usize, usize)> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let variable = (rest != 0).then(|| rest.leading_zeros() as usize / 8)?;
            let exponent = Self(rest).exponent(variable);
            rest = Self(rest).with(variable, 0).0;
            Some((variable, exponent))
        })
    }

    pub(crate) fn exponent(self, variable: usize) -> usize {
        self.0.to_be_bytes()[variable].into()
    }

    /// The same with another exponent, which is below 256, for one variable.
    pub(crate) fn with(self, variable: usize, exponent: usize) -> Self {
        debug_assert!(exponent < 256);
        let shift = 8 * (MAX_VARIABLES - 1 - variable);
        Self(self.0 & !(0xff << shift) | (exponent as u128) << shift)
    }

    pub(crate) fn degree(self) -> usize {
        self.powers().map(|(_, exponent)| exponent).sum()
    }

    /// The product, whose exponents are below 256.
    pub(crate) fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    fn weight(self, weights: &[u32]) -> i64 {
        self.powers().map(|(variable, power)| i64::from(weights[variable]) * power as i64).sum()
    }
}

/// A polynomial with coprime integer coefficients, of which the first is positive. Over Z_p the
/// first is 1, and the others lie between −p/2 and p/2.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Monomial, BigInt)>);

impl Polynomial {
    /// The terms, in descending order. There is at least one.
    pub fn terms(&self) -> &[(Monomial, BigInt)] {
        &self.0
    }

    /// Whether it is the number 1.
    pub fn is_one(&self) -> bool {
        matches!(self.0[..], [(Monomial::ONE, _)])
    }

    pub(crate) fn monomial(monomial: Monomial) -> Self {
        Self(vec![(monomial, BigInt::one())])
    }

    /// A number and a polynomial whose product has these terms, which are in descending order.
    pub(crate) fn primitive(mut terms: Vec<(Monomial, BigInt)>) -> (BigInt, Self) {
        terms.retain(|(_, value)| !value.is_zero());
        let Some((_, first)) = terms.first() else {
            return (BigInt::zero(), Self::monomial(Monomial::ONE));
        };
        let mut content = first.abs();
        for (_, value) in &terms {
            if !content.is_one() && !(value % &content).is_zero() {
                content = content.gcd(value);
            }
        }
        let content = if first.is_negative() { -content } else { content };
        if !content.is_one() {
            terms.iter_mut().for_each(|(_, value)| *value /= &content);
        }
        (content, Self(terms))
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.iter().map(|(monomial, _)| monomial.degree()).max().unwrap_or(0)
    }

    /// Simple polynomials come first, and among like ones those of the first variables.
    pub(crate) fn rank(&self) -> impl Ord + use<> {
        let terms = self.0.iter().map(|(monomial, value)| (Reverse(*monomial), value.clone()));
        (self.degree(), self.0.len(), terms.collect::<Vec<_>>())
    }

    pub(crate) fn modulo(&self, field: PrimeField) -> Image {
        let residue = |value: &BigInt| match value.to_i64() {
            Some(small) => field.integer(small),
            None => field.rational(&Rational::from_integer(value.clone())).unwrap_or(0),
        };
        Image(self.0.iter().map(|(monomial, value)| (*monomial, residue(value))).collect())
    }

    /// The highest weight of a term.
    pub(crate) fn weight(&self, weights: &[u32]) -> i64 {
        self.0.iter().map(|(monomial, _)| monomial.weight(weights)).max().unwrap_or(0)
    }

    /// The polynomial made homogeneous by powers of the first variable, which it does not have,
    /// and the number, ±1 over Q, that is taken out of it. It is `None` if no powers do that.
    pub(crate) fn homogenised(
        mut self,
        weights: &[u32],
        modulus: Option<PrimeField>,
    ) -> Option<(BigInt, Self)> {
        let top = self.weight(weights);
        for (monomial, _) in &mut self.0 {
            let (power, rest) = (top - monomial.weight(weights)).div_rem(&weights[0].into());
            *monomial = (rest == 0 && power < 256).then(|| monomial.with(0, power as usize))?;
        }
        self.0.sort_unstable_by_key(|(monomial, _)| Reverse(*monomial));
        Some(match modulus {
            Some(field) => self.modulo(field).signed(field),
            None => Self::primitive(self.0),
        })
    }
}

/// A polynomial modulo a prime, with its terms in descending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Image(pub(crate) Vec<(Monomial, u64)>);

impl Image {
    /// The polynomial with these terms, of distinct monomials.
    pub(crate) fn new(terms: impl IntoIterator<Item = (Monomial, u64)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|&(_, value)| value != 0).collect();
        terms.sort_unstable_by_key(|&(monomial, _)| Reverse(monomial));
        Self(terms)
    }

    pub(crate) fn monic(mut self, field: PrimeField) -> Self {
        let scale = self.0.first().and_then(|&(_, first)| field.inverse(first)).unwrap_or(1);
        self.0.iter_mut().for_each(|(_, value)| *value = field.mul(*value, scale));
        self
    }

    /// The first coefficient and the monic polynomial, as integers between −p/2 and p/2.
    pub(crate) fn signed(self, field: PrimeField) -> (BigInt, Polynomial) {
        let first = self.0.first().map_or(0, |&(_, first)| field.signed(first));
        let terms = self.monic(field).0.into_iter();
        let terms = terms.map(|(monomial, value)| (monomial, field.signed(value).into()));
        (first.into(), Polynomial::primitive(terms.collect()).1)
    }

    pub(crate) fn evaluate(&self, at: &Powers) -> u64 {
        let field = at.field;
        self.0.iter().fold(0, |sum, &(monomial, value)| {
            let times = |all, (variable, power): (usize, usize)| {
                field.mul(all, at.table[variable * at.stride + power])
            };
            field.add(sum, monomial.powers().fold(value, times))
        })
    }

    /// The polynomial with `x + scale · by` put in for the variable x. `by` has degree 0 or 1.
    pub(crate) fn shifted(&self, field: PrimeField, x: usize, scale: u64, by: Monomial) -> Self {
        let top = self.0.iter().map(|(monomial, _)| monomial.exponent(x)).max().unwrap_or(0);
        // Row n holds the coefficients of (1 + scale·u)ⁿ.
        let mut rows = vec![vec![1]];
        for n in 0..top {
            let mut row = [&rows[n][..], &[0]].concat();
            for (entry, &lower) in row[1..].iter_mut().zip(&rows[n]) {
                *entry = field.add(*entry, field.mul(scale, lower));
            }
            rows.push(row);
        }
        let mut terms = FxHashMap::<Monomial, u64>::default();
        for &(mut monomial, value) in &self.0 {
            let power = monomial.exponent(x);
            for (moved, &weight) in rows[power].iter().enumerate() {
                let entry = terms.entry(monomial.with(x, power - moved)).or_default();
                *entry = field.add(*entry, field.mul(value, weight));
                monomial = monomial.times(by);
            }
        }
        Self::new(terms)
    }
}

/// The powers of each coordinate of a point.
pub(crate) struct Powers {
    field: PrimeField,
    stride: usize,
    table: Vec<u64>,
}

impl Powers {
    pub(crate) fn new(field: PrimeField, point: &[u64], degree: usize) -> Self {
        let powers = |&x: &u64| {
            std::iter::successors(Some(1), move |&power| Some(field.mul(power, x))).take(degree + 1)
        };
        Self { field, stride: degree + 1, table: point.iter().flat_map(powers).collect() }
    }
}
