//! One real emission, and the value of an expression there.

use std::collections::BTreeMap;

use triskelia_antenna::{Lambda, LambdaError, Partons, Weights};
use triskelia_expression::{EvaluationError, Expression};
use triskelia_field::{Rational, Scalar};
use triskelia_kinematics::{Momentum, Point};
use triskelia_numbers::{Ball, Real};

/// The precision that is tried first, and the highest. It doubles in between.
const PRECISIONS: [u32; 2] = [128, 1 << 16];
/// A value is done once this many of its bits are certain.
const GOOD_BITS: f64 = 70.0;
/// log₂ of a size below which every number rounds to the `f64` zero.
const VANISHING: f64 = -1080.0;

/// Why an expression has no value at an emission.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EmissionError {
    /// The point has legs alone.
    #[error("the point has no protojets a and b to emit from")]
    NoProtojets,
    /// λ̂ has no value at the emission.
    #[error("lambda has no value at this emission: {0}")]
    Lambda(EvaluationError),
    /// The mapping has no real partons there.
    #[error("the emission is outside phase space: it gives no real tau")]
    Unphysical,
    /// The expression has an unknown name, or divides by zero.
    #[error(transparent)]
    Expression(EvaluationError),
    /// The value grows without bound as the precision does, or overflows.
    #[error("the expression has no finite value at this emission")]
    Singular,
    /// λ̂ does not give a mapping of real momenta.
    #[error(transparent)]
    Mapping(LambdaError),
    /// The value is not zero, but smaller than any `f64` with all its digits.
    #[error("the value, about 1e{0:.0}, is below the range of floating point")]
    Underflow(f64),
}

/// A real emission k_r from the protojets of a rational point, which fixes the partons i, j, k
/// and the six ring variables of the real-emission class.
///
/// Any k_r² that is left is taken as an ε-dimensional component, so the partons are exactly
/// massless. Master integrands cancel strongly against each other, so sums are formed with as
/// many bits as it takes for the `f64` to be right.
#[derive(Clone, Debug)]
pub struct Emission<'a> {
    point: &'a Point<Rational>,
    momentum: &'a Momentum<Rational>,
    lambda: Lambda,
    values: BTreeMap<String, Rational>,
}

impl<'a> Emission<'a> {
    /// The emission of `momentum`, under the inverse mapping with the paper's λ̂.
    pub fn new(point: &'a Point<Rational>, momentum: &'a Momentum<Rational>) -> Self {
        Self { point, momentum, lambda: Lambda::Symmetric, values: BTreeMap::new() }
    }

    /// The same under the mapping with another λ̂.
    #[must_use]
    pub fn with_lambda(self, lambda: Lambda) -> Self {
        Self { lambda, ..self }
    }

    /// Gives a carried symbol its value.
    #[must_use]
    pub fn with_value(mut self, name: &str, value: Rational) -> Self {
        self.values.insert(name.to_owned(), value);
        self
    }

    /// The value of `expression`, with every digit of the `f64` right.
    pub fn evaluate(&self, expression: &Expression) -> Result<f64, EmissionError> {
        let lambda = self.lambda_value()?;
        let mut bits = PRECISIONS[0];
        loop {
            let is_last = bits >= PRECISIONS[1];
            match self.ball(expression, &lambda, bits) {
                Ok(value)
                    if value.log2_error().max(value.log2()) < VANISHING && value.vanishes() =>
                {
                    return Ok(0.0);
                }
                Ok(value) if value.correct_bits() >= GOOD_BITS => return rounded(&value),
                Ok(_) if is_last => return Err(EmissionError::Singular),
                Ok(_) => {}
                // A denominator that is lost in rounding may be there with more bits.
                Err(
                    EmissionError::Expression(EvaluationError::DivisionByZero { .. })
                    | EmissionError::Singular,
                ) if !is_last => {}
                Err(error) => return Err(error),
            }
            bits *= 2;
        }
    }

    /// λ̂ and 1/τ², which are rational.
    fn lambda_value(&self) -> Result<[Rational; 2], EmissionError> {
        let [a, b] = self.point.protojets().ok_or(EmissionError::NoProtojets)?;
        let twice = |p: &Momentum<Rational>, q| p.dot(q) * Rational::from_integer(2.into());
        let (sar, srb, mass) = (twice(a, self.momentum), twice(b, self.momentum), twice(a, b));
        let invariants = [sar.clone(), srb.clone(), &mass - sar - srb];
        let lambda = self.lambda.checked().map_err(EmissionError::Mapping)?;
        let value = lambda.value(&invariants, &mass).ok_or(match lambda {
            Lambda::Symmetric => EmissionError::Unphysical,
            _ => EmissionError::Lambda(EvaluationError::DivisionByZero { offset: 0 }),
        })?;
        let weights = Weights::from_fractions(invariants.map(|s| s / &mass), value.clone());
        if weights.inverse_tau_squared <= Rational::default() {
            return Err(EmissionError::Unphysical);
        }
        Ok([value, weights.inverse_tau_squared])
    }

    /// The value with `bits` of precision, and a bound on its error.
    fn ball(
        &self,
        expression: &Expression,
        [lambda, inverse_tau_squared]: &[Rational; 2],
        bits: u32,
    ) -> Result<Ball, EmissionError> {
        let number = |value: &Rational| Ball::from_rational(value, bits);
        let point = self.point.try_map(|value| Some(number(value)));
        let point = point.ok_or(EmissionError::Singular)?;
        let r = Momentum(self.momentum.0.each_ref().map(number));
        let tau = number(&inverse_tau_squared.recip()).sqrt();
        let partons = Partons::new(&point, &r, number(lambda), tau);
        let partons = partons.ok_or(EmissionError::Singular)?;
        let symbol = |name: &String| {
            partons.variable(name).cloned().or_else(|| self.values.get(name).map(number))
        };
        let symbols: Vec<_> = expression.symbols().iter().map(symbol).collect();
        let invariants: Vec<_> =
            expression.invariants().iter().map(|s| partons.invariant(s)).collect();
        let value = expression.evaluate(
            &Ball::zero(bits),
            |id| symbols[id.index()].clone(),
            |id| invariants[id.index()].clone(),
        );
        value.map_err(EmissionError::Expression)
    }
}

fn rounded(value: &Ball) -> Result<f64, EmissionError> {
    match value.nearest() {
        nearest if nearest.is_normal() => Ok(nearest),
        nearest if nearest.is_finite() => {
            Err(EmissionError::Underflow(value.log2() * std::f64::consts::LOG10_2))
        }
        _ => Err(EmissionError::Singular),
    }
}
