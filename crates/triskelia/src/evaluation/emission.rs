//! One real emission, and the value of an expression there.

use std::collections::BTreeMap;

use num_traits::{Signed, ToPrimitive};
use triskelia_antenna::{Lambda, LambdaError, Partons, Weights, real_constant};
use triskelia_expression::{Constant, EvaluationError, Expression};
use triskelia_field::{Rational, Scalar};
use triskelia_kinematics::{Momentum, Point};
use triskelia_numbers::{Ball, Real};
use triskelia_syntax::point::DEFAULT_TOLERANCE;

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
    /// The emission's momentum exceeds its energy, by this part of it.
    #[error(
        "the emission r is off shell by {0:.1e} (relative), with less energy than momentum: its \
         row is E px py pz, and it must be massless"
    )]
    Spacelike(f64),
    /// The emission is not outgoing as the protojets are.
    #[error("the energy of the emission r must be positive, as it is an outgoing parton")]
    Incoming,
    /// The emission is too hard for the protojets: sar + srb is this many times K².
    #[error(
        "the emission is outside the Dalitz triangle: sar + srb must not exceed K^2, but their \
         ratio is {0}"
    )]
    OutsideTriangle(f64),
    /// The expression has `I` in it.
    #[error("the expression is complex: evaluate its real and imaginary parts one at a time")]
    Complex,
}

/// A real emission k_r from the protojets of a rational point, which fixes the partons i, j, k
/// and the six ring variables of the real-emission class.
///
/// A positive k_r² is taken as an ε-dimensional component, so the partons are exactly
/// massless. An emission outside phase space is refused. Master integrands cancel strongly against each other, so sums are formed with as
/// many bits as it takes for the `f64` to be right.
#[derive(Clone, Debug)]
pub struct EmissionPoint<'a> {
    point: &'a Point<Rational>,
    momentum: &'a Momentum<Rational>,
    lambda: Lambda,
    values: BTreeMap<String, Rational>,
    tolerance: f64,
}

impl<'a> EmissionPoint<'a> {
    /// The emission of `momentum`, under the inverse mapping with the paper's λ̂.
    pub fn new(point: &'a Point<Rational>, momentum: &'a Momentum<Rational>) -> Self {
        Self {
            point,
            momentum,
            lambda: Lambda::Symmetric,
            values: BTreeMap::new(),
            tolerance: DEFAULT_TOLERANCE,
        }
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

    /// Lets the emission miss phase space by this part of its size, in place of 1e-5.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// By how much the size of the emission's energy exceeds its momentum, relative to the larger.
    pub fn off_shell(&self) -> f64 {
        let (square, energy) = (self.momentum.square(), self.momentum.0[0].pow(2));
        let larger = energy.clone().max(energy - &square);
        let deficit = larger.inverse().and_then(|unit| (square * unit).to_f64()).unwrap_or(0.0);
        deficit / (1.0 + (1.0 - deficit.abs()).sqrt())
    }

    fn require_physical(&self) -> Result<(), EmissionError> {
        let [a, b] = self.point.protojets().ok_or(EmissionError::NoProtojets)?;
        if self.off_shell() < -self.tolerance {
            return Err(EmissionError::Spacelike(-self.off_shell()));
        }
        // With every energy negative, the momenta are only written as incoming.
        let is_reversed = a.0[0].is_negative() && b.0[0].is_negative();
        if self.momentum.0[0].is_negative() != is_reversed {
            return Err(EmissionError::Incoming);
        }
        // With one protojet incoming there is no triangle.
        let hardness = ((a + b).dot(self.momentum) / a.dot(b)).to_f64().unwrap_or(f64::INFINITY);
        if a.dot(b).is_positive() && hardness > 1.0 + self.tolerance {
            return Err(EmissionError::OutsideTriangle(hardness));
        }
        Ok(())
    }

    /// The value of a real `expression`, with every digit of the `f64` right. `Pi` and square roots
    /// of numbers need no value.
    pub fn evaluate(&self, expression: &Expression) -> Result<f64, EmissionError> {
        let is_unit = |name: &String| {
            Constant::of(name) == Some(Constant::ImaginaryUnit) && !self.values.contains_key(name)
        };
        if expression.symbols().iter().any(is_unit) {
            return Err(EmissionError::Complex);
        }
        self.require_physical()?;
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
        self.lambda.check_form().map_err(|why| EmissionError::Mapping(why.into()))?;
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
            let given = || self.values.get(name).map(number);
            let known = || real_constant(&Constant::of(name)?, &Ball::zero(bits));
            partons.variable(name).cloned().or_else(given).or_else(known)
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
