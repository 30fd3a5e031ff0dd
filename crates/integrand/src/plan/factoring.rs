//! A denominator of the input as a product of powers of polynomials.
//!
//! Factors are those that the input shows, and those that all terms of a sum share. Quotients
//! inside a sum are brought over their common denominator.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::{One, Zero};
use triskelia_compact::Ordered;
use triskelia_expression::{Expression, Node, NodeId};
use triskelia_field::Rational;

use super::ExactSum;
use crate::emission::Values;
use crate::limits::{MAX_CARRIED_POWER, MAX_DENOMINATOR_PAIRS, MAX_NUMBER_BITS};
use crate::{Atom, Error};

/// A number times non-zero powers of single atoms and of primitive sums.
#[derive(Clone, Debug)]
pub(super) struct Factored {
    pub(super) number: Rational,
    pub(super) factors: BTreeMap<ExactSum, i32>,
}

impl Factored {
    /// The node `id`, with `values` put in.
    pub(super) fn new(expression: &Expression, id: NodeId, values: &Values) -> Result<Self, Error> {
        let child = |&id: &NodeId| Self::new(expression, id, values);
        match expression.node(id) {
            Node::Integer(value) => Ok(Self::number(Rational::from_integer(value.into()))),
            Node::Number(value) => Ok(Self::number(value.clone())),
            Node::Symbol(symbol) => {
                let name = expression.symbol(symbol);
                let value = values.get(name).cloned().map(Self::number);
                Ok(value.unwrap_or_else(|| Self::atom(Atom::Symbol(name.into()))))
            }
            Node::Invariant(invariant) => {
                Ok(Self::atom(Atom::Invariant(expression.invariant(invariant).clone())))
            }
            Node::Sum(terms) => Self::sum(terms.iter().map(child).collect::<Result<_, _>>()?),
            Node::Product(factors) => (factors.iter())
                .try_fold(Self::number(Rational::one()), |all, id| all.times(child(id)?, 1)),
            Node::Power(base, exponent) => match child(&base)? {
                zero if exponent < 0 && zero.number.is_zero() => {
                    Err(Error::vanishing(expression, base))
                }
                base => Self::number(Rational::one()).times(base, exponent),
            },
        }
    }

    fn number(number: Rational) -> Self {
        Self { number, factors: BTreeMap::new() }
    }

    fn atom(atom: Atom) -> Self {
        Self { number: Rational::one(), factors: std::iter::once((atom.into(), 1)).inserted() }
    }

    fn times(mut self, other: Self, exponent: i32) -> Result<Self, Error> {
        self.number *= bounded_power(&other.number, exponent)?;
        for (factor, power) in other.factors {
            self.raise(factor, power.saturating_mul(exponent))?;
        }
        Ok(self)
    }

    fn raise(&mut self, factor: ExactSum, by: i32) -> Result<(), Error> {
        let power = self.factors.remove(&factor).unwrap_or(0).saturating_add(by);
        if power.unsigned_abs() as usize > MAX_CARRIED_POWER {
            return Err(Error::too_large("for the power of a factor", MAX_CARRIED_POWER));
        }
        self.factors.extend((power != 0).then_some((factor, power)));
        Ok(())
    }

    fn power_of(&self, factor: &ExactSum) -> i32 {
        self.factors.get(factor).copied().unwrap_or(0)
    }

    fn sum(mut terms: Vec<Self>) -> Result<Self, Error> {
        terms.retain(|term| !term.number.is_zero());
        let mut common = Self::number(Rational::one());
        let factors: BTreeSet<_> = terms.iter().flat_map(|term| term.factors.keys()).inserted();
        for factor in factors {
            let least = terms.iter().map(|term| term.power_of(factor)).min();
            common.raise(factor.clone(), least.unwrap_or(0))?;
        }
        let (mut parts, mut length) = (Vec::new(), 0);
        for term in terms {
            parts.push(term.times(common.clone(), -1)?.expanded()?);
            length += parts[parts.len() - 1].terms().len();
            if length > 2 * MAX_DENOMINATOR_PAIRS {
                parts = vec![bounded_sum(&parts)?];
                length = parts[0].terms().len();
            }
        }
        let sum = bounded_sum(&parts)?;
        if sum.terms().len() == 0 {
            return Ok(Self::number(Rational::zero()));
        }
        let (atoms, rest) = sum.without_common_atoms();
        for (atom, power) in atoms {
            common.raise(atom.into(), i32::try_from(power).unwrap_or(i32::MAX))?;
        }
        let (number, rest) = rest.primitive();
        if rest.terms().len() > 1 {
            common.raise(rest, 1)?;
        }
        Ok(Self { number, ..common })
    }

    /// The product multiplied out, when no power is negative.
    pub(super) fn expanded(self) -> Result<ExactSum, Error> {
        let (mut product, mut pairs) = (ExactSum::constant(self.number), 0);
        for (factor, power) in &self.factors {
            for _ in 0..*power {
                pairs += product.terms().len() * factor.terms().len();
                if pairs > MAX_DENOMINATOR_PAIRS {
                    return Err(too_many_terms());
                }
                product = product.times(factor);
            }
        }
        Ok(product)
    }
}

fn bounded_sum(parts: &[ExactSum]) -> Result<ExactSum, Error> {
    Some(ExactSum::sum(parts))
        .filter(|sum| sum.terms().len() <= MAX_DENOMINATOR_PAIRS)
        .ok_or_else(too_many_terms)
}

fn too_many_terms() -> Error {
    Error::too_large("terms in one expanded denominator", MAX_DENOMINATOR_PAIRS)
}

/// `base^exponent`, for a `base` that is not zero if `exponent` is negative.
pub(super) fn bounded_power(base: &Rational, exponent: i32) -> Result<Rational, Error> {
    let bits = base.numer().bits().max(base.denom().bits()) - 1;
    let size = u64::from(exponent.unsigned_abs());
    if size > 1 && bits.saturating_mul(size) > MAX_NUMBER_BITS as u64 {
        return Err(Error::too_large("bits in a number inside a denominator", MAX_NUMBER_BITS));
    }
    Ok(base.pow(exponent))
}
