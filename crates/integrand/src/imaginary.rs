//! Bringing an integrand to the form x + `I`·y, in which `I` is carried like any other symbol.

use std::borrow::Cow;

use num_traits::Zero;
use triskelia_expression::{ComplexError, Dependence, Expression, Invariant};

use crate::reducer::UNIT;
use crate::{Cause, Error, Reducer};

impl From<ComplexError> for Error {
    fn from(error: ComplexError) -> Self {
        let offset = error.offset();
        Self::from(Cause::Complex(error)).at(offset)
    }
}

impl Reducer {
    /// `integrand` with `I`² = −1. A complex denominator must not depend on the emission.
    pub(crate) fn linear<'a>(
        &self,
        integrand: &'a Expression,
    ) -> Result<Cow<'a, Expression>, Error> {
        self.linear_where(integrand, Dependence::Emission)
    }

    /// The same value, for a check. Any complex denominator is multiplied by its conjugate.
    pub(crate) fn linear_value<'a>(
        &self,
        side: &'a Expression,
    ) -> Result<Cow<'a, Expression>, Error> {
        self.linear_where(side, Dependence::Constant)
    }

    /// `varying` is what a symbol or invariant counts as if it depends on the emission.
    fn linear_where<'a>(
        &self,
        expression: &'a Expression,
        varying: Dependence,
    ) -> Result<Cow<'a, Expression>, Error> {
        if self.defines(UNIT) {
            return Ok(Cow::Borrowed(expression));
        }
        let symbol = |name: &str| match self.values.get(name) {
            Some(value) if value.is_zero() => Dependence::Zero,
            _ if self.defines(name) => varying,
            _ => Dependence::Constant,
        };
        let moving = self.class.varying_momenta();
        let invariant = |invariant: &Invariant| {
            let mut labels = invariant.factors().into_iter().flat_map(|factor| factor.iter());
            if labels.any(|(label, _)| moving.contains(&label)) {
                varying
            } else {
                Dependence::Constant
            }
        };
        Ok(expression.linear_in_imaginary_unit(symbol, invariant)?)
    }
}
