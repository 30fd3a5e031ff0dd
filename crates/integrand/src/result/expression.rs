//! A decomposition as an expression, which can be evaluated or reduced again.

use triskelia_expression::{Builder, Expression, NodeId};

use crate::{Atom, Decomposition, Formula, Powers};

impl Decomposition {
    /// The sum of the terms. Coefficients modulo a prime become integers.
    pub fn to_expression(&self) -> Expression {
        let builder = &mut Builder::new();
        let mut terms = Vec::new();
        for term in self.terms() {
            let mut summands = Vec::new();
            for summand in term.numerator() {
                let coefficient =
                    builder.number(summand.coefficient().to_rational().into_owned(), 0);
                let monomial = product(builder, &self.monomials()[summand.monomial()]);
                summands.push(builder.product(&[coefficient, monomial], 0));
            }
            let mut factors = vec![builder.sum(&summands, 0)];
            for &index in term.denominators() {
                let denominator = polynomial(builder, &self.denominators()[index]);
                factors.push(builder.power(denominator, -1, 0));
            }
            terms.push(builder.product(&factors, 0));
        }
        let root = builder.sum(&terms, 0);
        std::mem::take(builder).finish(root)
    }
}

impl Formula {
    /// The same polynomial as an expression.
    pub fn to_expression(&self) -> Expression {
        let mut builder = Builder::new();
        let root = polynomial(&mut builder, self);
        builder.finish(root)
    }
}

fn product(builder: &mut Builder, powers: &Powers) -> NodeId {
    let factor = |(base, exponent): &(Formula, i32)| {
        let base = polynomial(builder, base);
        builder.power(base, *exponent, 0)
    };
    let factors: Vec<_> = powers.iter().map(factor).collect();
    builder.product(&factors, 0)
}

fn polynomial(builder: &mut Builder, formula: &Formula) -> NodeId {
    if let Some(only) = formula.as_atom() {
        return atom(builder, only);
    }
    let mut terms = Vec::new();
    for (powers, coefficient) in formula.terms() {
        let mut factors = vec![builder.number(coefficient.clone(), 0)];
        for (base, exponent) in powers {
            let base = atom(builder, base);
            factors.push(builder.power(base, exponent.cast_signed(), 0));
        }
        terms.push(builder.product(&factors, 0));
    }
    builder.sum(&terms, 0)
}

fn atom(builder: &mut Builder, atom: &Atom) -> NodeId {
    match atom {
        Atom::Invariant(invariant) => builder.invariant(invariant, 0),
        Atom::Symbol(name) => builder.symbol(name, 0),
    }
}
