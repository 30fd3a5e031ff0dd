//! The expressions that define a class, as quotients of polynomials.

use triskelia_expression::{Expression, Invariant, Node};
use triskelia_field::Scalar;

use crate::{Arithmetic, Image, ReductionError};

/// The most terms that a numerator or denominator in a definition may reach.
const MAX_TERMS: usize = 2000;
/// The most terms that may be formed while expanding all the expressions of one definition.
const MAX_WORK: usize = 20_000_000;

/// What is left of [`MAX_WORK`].
pub(crate) struct Allowance(usize);

impl Allowance {
    pub(crate) fn new() -> Self {
        Self(MAX_WORK)
    }

    fn spend(&mut self, terms: usize) -> Result<(), ReductionError> {
        let exhausted =
            || ReductionError::Definition(format!("expanding takes more than {MAX_WORK} terms"));
        self.0 = self.0.checked_sub(terms).ok_or_else(exhausted)?;
        Ok(())
    }
}

/// A quotient of polynomials, not necessarily in lowest terms. The denominator is not zero.
#[derive(Clone, Debug)]
pub(crate) struct Fraction<P> {
    pub(crate) numerator: P,
    pub(crate) denominator: P,
}

impl<P: Image> Fraction<P> {
    pub(crate) fn whole(ring: &impl Arithmetic<Polynomial = P>, numerator: P) -> Self {
        Self { numerator, denominator: ring.one() }
    }

    /// The value of `expression`, given those of its symbols and invariants.
    pub(crate) fn of(
        ring: &impl Arithmetic<Polynomial = P>,
        expression: &Expression,
        allowance: &mut Allowance,
        symbol: impl Fn(&str) -> Result<P, ReductionError>,
        invariant: impl Fn(&Invariant) -> Result<P, ReductionError>,
    ) -> Result<Self, ReductionError> {
        let division_by_zero = || ReductionError::Definition("it divides by zero".to_owned());
        let constant = |value| Self::whole(ring, ring.constant(value));
        let (zero, one) = (ring.integer(0), ring.integer(1));
        let mut values: Vec<Self> = Vec::new();
        for id in expression.nodes() {
            let value = match expression.node(id) {
                Node::Integer(value) => constant(ring.integer(value)),
                Node::Number(value) => constant(one.rational(value).ok_or_else(division_by_zero)?),
                Node::Symbol(id) => Self::whole(ring, symbol(expression.symbol(id))?),
                Node::Invariant(id) => Self::whole(ring, invariant(expression.invariant(id))?),
                Node::Sum(terms) => terms.iter().try_fold(constant(zero), |sum, term| {
                    sum.plus(ring, &values[term.index()], allowance)
                })?,
                Node::Product(factors) => {
                    factors.iter().try_fold(constant(one), |product, factor| {
                        product.times(ring, &values[factor.index()], allowance)
                    })?
                }
                Node::Power(base, exponent) => {
                    let base = &values[base.index()];
                    let power = (0..exponent.unsigned_abs())
                        .try_fold(constant(one), |power, _| power.times(ring, base, allowance))?;
                    if exponent < 0 { power.inverse().ok_or_else(division_by_zero)? } else { power }
                }
            };
            allowance.spend(value.size())?;
            values.push(value.without_constant_denominator(ring));
        }
        Ok(values.swap_remove(expression.root().index()))
    }

    /// The numerator, if the denominator is 1.
    pub(crate) fn into_polynomial(self) -> Option<P> {
        (self.denominator.image().as_constant() == Some(1)).then_some(self.numerator)
    }

    fn without_constant_denominator(self, ring: &impl Arithmetic<Polynomial = P>) -> Self {
        match ring.as_constant(&self.denominator).and_then(|value| value.inverse()) {
            Some(inverse) => Self::whole(ring, ring.scale(&self.numerator, inverse)),
            None => self,
        }
    }

    fn size(&self) -> usize {
        self.numerator.image().terms().len().max(self.denominator.image().terms().len())
    }

    fn inverse(self) -> Option<Self> {
        (!self.numerator.image().is_zero())
            .then_some(Self { numerator: self.denominator, denominator: self.numerator })
    }

    fn plus(
        &self,
        ring: &impl Arithmetic<Polynomial = P>,
        other: &Self,
        allowance: &mut Allowance,
    ) -> Result<Self, ReductionError> {
        if self.denominator == other.denominator {
            allowance.spend(self.size() + other.size())?;
            return Self::bounded(
                ring.add(&self.numerator, &other.numerator),
                self.denominator.clone(),
            );
        }
        allowance.spend(self.size() * other.size())?;
        let crosswise =
            [(&self.numerator, &other.denominator), (&other.numerator, &self.denominator)];
        Self::bounded(
            ring.sum_of_products(&crosswise)?,
            ring.mul(&self.denominator, &other.denominator)?,
        )
    }

    fn times(
        &self,
        ring: &impl Arithmetic<Polynomial = P>,
        other: &Self,
        allowance: &mut Allowance,
    ) -> Result<Self, ReductionError> {
        allowance.spend(self.size() * other.size())?;
        Self::bounded(
            ring.mul(&self.numerator, &other.numerator)?,
            ring.mul(&self.denominator, &other.denominator)?,
        )
    }

    fn bounded(numerator: P, denominator: P) -> Result<Self, ReductionError> {
        if numerator.image().terms().len().max(denominator.image().terms().len()) > MAX_TERMS {
            return Err(ReductionError::Definition(format!(
                "it expands to more than {MAX_TERMS} terms"
            )));
        }
        Ok(Self { numerator, denominator })
    }
}
