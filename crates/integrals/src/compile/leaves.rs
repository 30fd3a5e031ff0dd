//! What the invariants and symbols of an integrand stand for.

use rustc_hash::FxHashMap;
use triskelia_expression::{Combination, Constant, Expression, Invariant, Label};
use triskelia_field::{Rational, Scalar};
use triskelia_numbers::{Ball, Real};
use triskelia_program::lower::{Leaf, Orders, Sum};
use triskelia_program::{Builder, Value};

use crate::SeriesError;
use crate::jets::{Layout, Vector};

/// The bits of π and of square roots, which exceed those of any cell.
const CONSTANT_BITS: u32 = 256;

/// An input of the programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantity {
    /// 2 p·q, with p ≤ q.
    Product(Vector, Vector),
    Lambda,
    Tau,
}

/// A program that is being built, whose inputs are made as they are needed.
pub(crate) struct Leaves<'a> {
    pub(super) builder: Builder,
    pub(super) quantities: Vec<Quantity>,
    inputs: FxHashMap<Quantity, Value>,
    layout: &'a Layout,
    values: &'a [(String, Rational)],
}

impl<'a> Leaves<'a> {
    pub(super) fn new(layout: &'a Layout, values: &'a [(String, Rational)]) -> Self {
        let (builder, inputs) = (Builder::new(), FxHashMap::default());
        Self { builder, quantities: Vec::new(), inputs, layout, values }
    }

    /// The orders of `expression` through ε^`highest`.
    pub(super) fn lower(
        &mut self,
        expression: &Expression,
        highest: i32,
    ) -> Result<Orders, SeriesError> {
        let invariants = expression.invariants().iter().enumerate().map(|(index, invariant)| {
            self.invariant(invariant).map(Leaf::Value).map_err(|label| {
                let reason = format!("the point has no momentum `{label}`");
                SeriesError::at(expression.invariant_offset(index), reason)
            })
        });
        let invariants = invariants.collect::<Result<Vec<_>, _>>()?;
        let symbols = expression.symbols().iter().enumerate().map(|(index, name)| {
            let variable = self.variable(name).map(Leaf::Value);
            variable.map_or_else(|| constant(expression, index, self.values), Ok)
        });
        let symbols = symbols.collect::<Result<Vec<_>, _>>()?;
        let mut sum = Sum::new(highest);
        sum.add(expression, &invariants, &symbols)?;
        let orders = sum.finish(&mut self.builder);
        match orders.divisors.iter().find(|divisor| divisor.is_expanded) {
            None => Ok(orders),
            Some(divisor) => Err(SeriesError::at(
                expression.offset(divisor.node),
                "eps must factor out of a denominator, or the expansion would not be that of \
                 the integral",
            )),
        }
    }

    fn input(&mut self, quantity: Quantity) -> Value {
        *self.inputs.entry(quantity).or_insert_with(|| {
            self.quantities.push(quantity);
            self.builder.input()
        })
    }

    /// 2 p·q.
    pub(super) fn product(&mut self, p: Vector, q: Vector) -> Value {
        if p == q && self.layout.is_massless(p) {
            return Value::ZERO;
        }
        self.input(Quantity::Product(p.min(q), p.max(q)))
    }

    fn variable(&mut self, name: &str) -> Option<Value> {
        let other = match name {
            "lam" => return Some(self.input(Quantity::Lambda)),
            "tau" => return Some(self.input(Quantity::Tau)),
            "sar" => Vector::A,
            "srb" => Vector::B,
            "sr1" => self.layout.basis(0)?,
            "sr2" => self.layout.basis(1)?,
            _ => return None,
        };
        Some(self.product(Vector::Parton(1), other))
    }

    /// The value, or the label that the point lacks.
    fn invariant(&mut self, invariant: &Invariant) -> Result<Value, Label> {
        let factors = match invariant {
            Invariant::Square(momentum) => [(); 2].map(|()| self.simplest(momentum)),
            Invariant::Dot(left, right) => [left.clone(), right.clone()],
        };
        let mut terms = Vec::<(Value, i64)>::new();
        for (p, one) in factors[0].iter() {
            for (q, other) in factors[1].iter() {
                let [p, q] = [p, q].map(|label| self.layout.vector(label).ok_or(label));
                let product = self.product(p?, q?);
                match terms.iter_mut().find(|(known, _)| *known == product) {
                    Some((_, count)) => *count += one * other,
                    None => terms.push((product, one * other)),
                }
            }
        }
        let half = |count: i64| Rational::from_integer(count.into()).half();
        let products: Vec<_> =
            terms.iter().map(|&(it, count)| [self.builder.constant(&half(count)), it]).collect();
        Ok(self.builder.sum([], products))
    }

    /// The form of a momentum whose square cancels least, by momentum conservation.
    fn simplest(&self, momentum: &Combination) -> Combination {
        let legs: Combination = (1..=self.layout.legs.len() as u32).map(Label::Leg).collect();
        let partons = Combination::from_iter([Label::I, Label::J, Label::K]);
        let protojets = Combination::from_iter([Label::A, Label::B]);
        let zeros = [partons.clone() + legs.clone(), protojets.clone() + legs, partons - protojets];
        let shifted = zeros.into_iter().flat_map(|zero| [zero.clone(), -zero]);
        let forms = [momentum.clone()].into_iter().chain(shifted.map(|it| momentum.clone() + it));
        let is_massive =
            |label| self.layout.vector(label).is_some_and(|p| !self.layout.is_massless(p));
        let cost = |form: &Combination| {
            (form.iter().filter(|&(label, _)| is_massive(label)).count(), form.len())
        };
        forms.min_by_key(cost).expect("there is the momentum itself")
    }
}

/// What a symbol that is no variable stands for.
fn constant(
    expression: &Expression,
    index: usize,
    values: &[(String, Rational)],
) -> Result<Leaf, SeriesError> {
    let name = &expression.symbols()[index];
    let refuse = |reason: String| Err(SeriesError::at(expression.symbol_offset(index), reason));
    let value = values.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone());
    Ok(Leaf::Number(match (value, Constant::of(name)) {
        (None, _) if name == "eps" => return Ok(Leaf::Regulator),
        (Some(_), _) if name == "eps" => {
            return refuse("the series is in eps, which takes no value".into());
        }
        (Some(value), _) => value,
        (_, Some(Constant::Pi)) => Ball::pi(CONSTANT_BITS).to_rational(),
        (_, Some(Constant::SquareRoot(square))) => {
            Ball::from_rational(&square, CONSTANT_BITS).sqrt().to_rational()
        }
        (_, Some(_)) => return refuse(format!("`{name}` is not a real number")),
        (_, None) => return refuse(format!("`{name}` has no value: give --set {name}=VALUE")),
    }))
}

/// The first order and the coefficients through ε^`highest` of an expression in `eps` and in
/// symbols that have `values`. The first order is 0 unless there is a pole.
pub fn constant_orders(
    expression: &Expression,
    values: &[(String, Rational)],
    highest: i32,
) -> Result<(i32, Vec<Rational>), SeriesError> {
    if let Some(invariant) = expression.invariants().first() {
        let reason = format!("a coefficient cannot depend on `{invariant}`");
        return Err(SeriesError::at(expression.invariant_offset(0), reason));
    }
    let symbols = (0..expression.symbols().len()).map(|index| constant(expression, index, values));
    let (mut sum, mut builder) = (Sum::new(highest), Builder::new());
    sum.add(expression, &[], &symbols.collect::<Result<Vec<_>, _>>()?)?;
    let orders = sum.finish(&mut builder);
    let number = |&value| builder.as_constant(value).expect("there are no inputs");
    Ok((orders.lowest, orders.values.iter().map(number).collect()))
}
