//! Arithmetic on formulas, in which denominators are analysed.

use itertools::{EitherOrBoth, Itertools};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use triskelia_compact::Ordered;
use triskelia_field::Rational;

use crate::{Atom, Formula};

/// Positive powers of distinct atoms, in ascending order.
pub(crate) type AtomPowers = Vec<(Atom, u32)>;

/// A formula whose terms ascend, so that equal polynomials are equal however they were written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ExactSum(Formula);

impl ExactSum {
    pub(crate) fn constant(value: Rational) -> Self {
        [(Vec::new(), value)].into_iter().collect()
    }

    pub(crate) fn terms(&self) -> impl ExactSizeIterator<Item = (&AtomPowers, &Rational)> + Clone {
        self.0.owned_terms().iter().map(|(powers, coefficient)| (powers, coefficient))
    }

    pub(crate) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.terms().flat_map(|(powers, _)| powers).map(|(atom, _)| atom)
    }

    /// The sum of any number of others.
    pub(crate) fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().flat_map(|part| part.0.owned_terms()).cloned().collect()
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let pairs = self.terms().flat_map(|left| other.terms().map(move |right| (left, right)));
        pairs.map(|((a, x), (b, y))| (product(a, b), x * y)).collect()
    }

    /// The sum with another atom for each.
    pub(crate) fn renamed(&self, rename: impl Fn(&Atom) -> Atom) -> Self {
        let term = |(powers, coefficient): (&AtomPowers, &Rational)| {
            let factors = powers.iter().map(|(atom, power)| vec![(rename(atom), *power)]);
            (factors.fold(Vec::new(), |all, factor| product(&all, &factor)), coefficient.clone())
        };
        self.terms().map(term).collect()
    }

    /// The atoms that divide every term, and what is left.
    pub(crate) fn without_common_atoms(self) -> (AtomPowers, Self) {
        let mut common = self.terms().next().map(|term| term.0.clone()).unwrap_or_default();
        for (atom, power) in &mut common {
            *power = self.terms().map(|(powers, _)| power_of(atom, powers)).min().unwrap_or(0);
        }
        common.retain(|(_, power)| *power != 0);
        let divide = |(mut powers, coefficient): (AtomPowers, Rational)| {
            powers.iter_mut().for_each(|(atom, power)| *power -= power_of(atom, &common));
            powers.retain(|(_, power)| *power != 0);
            (powers, coefficient)
        };
        let rest = self.0.owned_terms().iter().cloned().map(divide).collect();
        (common, rest)
    }

    /// A number and a sum whose product this is. The sum has coprime integer coefficients, and
    /// that of its first term with an atom is positive.
    pub(crate) fn primitive(self) -> (Rational, Self) {
        let numerator = self.terms().fold(BigInt::zero(), |gcd, (_, value)| gcd.gcd(value.numer()));
        let denominator =
            self.terms().fold(BigInt::one(), |lcm, (_, value)| lcm.lcm(value.denom()));
        let negative = self.constant_last().next().is_some_and(|(_, value)| value.is_negative());
        let content = Rational::new(if negative { -numerator } else { numerator }, denominator);
        let rest = self
            .0
            .owned_terms()
            .iter()
            .cloned()
            .map(|(powers, value)| (powers, value / &content))
            .collect();
        (content, rest)
    }

    /// As a denominator is written: `s[i,4]-8315`.
    pub(crate) fn name(&self) -> Formula {
        Formula::from_terms(self.constant_last().map(|(a, b)| (a.clone(), b.clone())))
    }

    /// As a carried factor is written: `1-eps`.
    pub(crate) fn name_ascending(&self) -> Formula {
        self.0.clone()
    }

    fn constant_last(&self) -> impl Iterator<Item = (&AtomPowers, &Rational)> {
        let constant = self.terms().take(1).filter(|(powers, _)| powers.is_empty());
        self.terms().filter(|(powers, _)| !powers.is_empty()).chain(constant)
    }
}

impl Default for ExactSum {
    fn default() -> Self {
        Self(Formula::from_terms([]))
    }
}

impl From<Atom> for ExactSum {
    fn from(atom: Atom) -> Self {
        Self(atom.into())
    }
}

impl FromIterator<(AtomPowers, Rational)> for ExactSum {
    fn from_iter<T: IntoIterator<Item = (AtomPowers, Rational)>>(terms: T) -> Self {
        let mut terms = terms.into_iter().ordered_by(|a, b| a.0.cmp(&b.0)).collect_vec();
        terms.dedup_by(|next, kept| {
            let is_alike = next.0 == kept.0;
            if is_alike {
                kept.1 += &next.1;
            }
            is_alike
        });
        Self(Formula::from_terms(
            terms.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()),
        ))
    }
}

fn power_of(atom: &Atom, powers: &AtomPowers) -> u32 {
    powers.iter().find(|(other, _)| other == atom).map_or(0, |(_, power)| *power)
}

fn product(a: &AtomPowers, b: &AtomPowers) -> AtomPowers {
    let merged = a.iter().merge_join_by(b, |left, right| left.0.cmp(&right.0));
    let combine = |pair: EitherOrBoth<&(Atom, u32)>| match pair {
        EitherOrBoth::Both((atom, left), (_, right)) => (atom.clone(), left + right),
        EitherOrBoth::Left(single) | EitherOrBoth::Right(single) => single.clone(),
    };
    merged.map(combine).collect()
}
