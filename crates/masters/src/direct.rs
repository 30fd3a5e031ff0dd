//! The series of an expression as it stands.

use triskelia_expression::{Builder, Expression, Node, NodeId};
use triskelia_field::{Random, Rational, Scalar};
use triskelia_integrals::{Integrand, Series};
use triskelia_text::Failure;

use crate::{SeriesResult, Task};

/// The digits that the terms of a rounded result are taken to lose at most, when they are summed.
const CANCELLATION: f64 = 12.0;
/// How many times its numbers are shaken.
const SHAKES: u64 = 2;

impl Task<'_> {
    /// The series of `expression` as it stands. `digits` are those that its numbers were rounded to.
    pub fn directly(
        &self,
        expression: &Expression,
        digits: Option<u16>,
    ) -> Result<SeriesResult, Failure> {
        let integrate = |part: &Expression| {
            let integrand = Integrand::new(part, &self.values, self.weight, &self.jets);
            let integrand = integrand.map(|it| digits.into_iter().fold(it, Integrand::rounded_to));
            integrand.and_then(|it| self.run(&it)).map_err(|error| self.explain(error))
        };
        let parts =
            expression.real_and_imaginary().map_err(|it| self.origin.at(it.offset(), &it))?;
        let (real, imaginary) = match &parts {
            Some([real, imaginary]) => (integrate(real)?, Some(integrate(imaginary)?)),
            None => (integrate(expression)?, None),
        };
        Ok(SeriesResult::new(self.setting.clone(), real, imaginary))
    }

    /// Adds to the errors what the last of a saved result's `digits` can do to its integral.
    pub fn allow_for_rounding(
        &self,
        expression: &Expression,
        digits: u16,
        result: &mut SeriesResult,
    ) -> Result<(), Failure> {
        let reached = result.series.precision().max(f64::EPSILON);
        if f64::from(digits) > CANCELLATION - reached.log10() {
            return Ok(());
        }
        let widen = |series: &mut Series, other: &Series| {
            for term in &mut series.0 {
                term.error +=
                    other.order(term.order).map_or(0.0, |it| (it.value - term.value).abs());
            }
        };
        for seed in 0..SHAKES {
            let other = self.directly(&shaken(expression, digits, seed), Some(digits))?;
            widen(&mut result.series, &other.series);
            result.imaginary.iter_mut().zip(&other.imaginary).for_each(|(a, b)| widen(a, b));
        }
        if result.series.precision() > self.goal.precision.max(2.0 * reached) {
            result.cautions.push(format!(
                "the coefficients have {digits} digits, which give the integral to {:.0e} only: \
                 reduce with more --digits",
                result.series.precision()
            ));
        }
        Ok(())
    }
}

/// The expression with each number outside a denominator moved by up to 10^(1 − `digits`) of
/// itself, which is at least twice its rounding.
fn shaken(expression: &Expression, digits: u16, seed: u64) -> Expression {
    let mut is_exact = vec![false; expression.nodes().len()];
    for id in expression.nodes().rev() {
        match expression.node(id) {
            Node::Power(base, exponent) => {
                is_exact[base.index()] |= is_exact[id.index()] || exponent < 0
            }
            Node::Sum(parts) | Node::Product(parts) if is_exact[id.index()] => {
                parts.iter().for_each(|part| is_exact[part.index()] = true);
            }
            _ => {}
        }
    }
    let unit =
        Rational::from_integer(10.into()).power(-2 - i32::from(digits)).expect("10 is not 0");
    let (mut builder, mut random) = (Builder::new(), Random::new(seed));
    let mut copies = Vec::<NodeId>::new();
    for id in expression.nodes() {
        let copied =
            |parts: &[NodeId]| parts.iter().map(|it| copies[it.index()]).collect::<Vec<_>>();
        let mut shake = |value: Rational| match is_exact[id.index()] {
            true => value,
            false => &value + &value * &unit * unit.integer(random.below(2001) as i64 - 1000),
        };
        let offset = expression.offset(id);
        copies.push(match expression.node(id) {
            Node::Integer(value) => builder.number(shake(unit.integer(value)), offset),
            Node::Number(value) => builder.number(shake(value.clone()), offset),
            Node::Symbol(symbol) => builder.symbol(expression.symbol(symbol), offset),
            Node::Invariant(which) => builder.invariant(expression.invariant(which), offset),
            Node::Sum(terms) => builder.sum(&copied(terms), offset),
            Node::Product(factors) => builder.product(&copied(factors), offset),
            Node::Power(base, exponent) => builder.power(copies[base.index()], exponent, offset),
        });
    }
    builder.finish(copies[expression.root().index()])
}
