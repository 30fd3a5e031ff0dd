//! One pass over the nodes of an expression, from its leaves to its root.

use rustc_hash::FxHashMap;
use triskelia_expression::{Expression, Node, NodeId};

use super::expansion::{Expansion, Truncated};
use super::tables::{Monomial, Number};
use super::{Leaf, LowerError};
use crate::Value;

pub(super) struct Walk<'a> {
    arithmetic: Truncated<'a>,
    expression: &'a Expression,
    /// How many expressions came before this one.
    index: usize,
    invariants: &'a [Leaf],
    symbols: &'a [Leaf],
    /// For each node, the parents that are still to come.
    uses: Vec<u32>,
    waiting: FxHashMap<NodeId, Expansion>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        arithmetic: Truncated<'a>,
        (index, expression): (usize, &'a Expression),
        [invariants, symbols]: [&'a [Leaf]; 2],
    ) -> Self {
        let (uses, waiting) = (uses(expression), FxHashMap::default());
        Self { arithmetic, expression, index, invariants, symbols, uses, waiting }
    }

    /// The expansion, or `None` if all the orders that were kept of a denominator cancel.
    pub(super) fn expand(mut self) -> Result<Option<Expansion>, LowerError> {
        let expression = self.expression;
        for id in expression.nodes() {
            let too_large = || LowerError::LargePower { offset: expression.offset(id) };
            let mut made = match expression.node(id) {
                _ if self.uses[id.index()] == 0 => continue,
                Node::Sum(terms) => {
                    let mut sum = Expansion::zero();
                    terms.iter().for_each(|&term| sum.add(self.operand(term)));
                    sum.merge(self.arithmetic.algebra);
                    sum
                }
                Node::Product(factors) => {
                    let factors = factors.iter().map(|&at| (self.operand(at), (self.index, at)));
                    let factors = factors.collect();
                    self.arithmetic.product(factors).ok_or_else(too_large)?
                }
                Node::Power(base, exponent) => {
                    let value = self.operand(base);
                    if exponent < 0 && value.is_zero() {
                        return Err(LowerError::DivisionByZero { offset: expression.offset(base) });
                    } else if exponent < 0 && value.is_empty() {
                        return Ok(None);
                    }
                    let origin = (self.index, base);
                    self.arithmetic.power(value, exponent, origin).ok_or_else(too_large)?
                }
                _ => continue,
            };
            made.truncate(made.lowest() + self.arithmetic.length);
            // A part that several parents share is computed once.
            if self.uses[id.index()] > 1 {
                made = self.arithmetic.sealed(made, (self.index, id));
            }
            self.waiting.insert(id, made);
        }
        Ok(Some(self.operand(expression.root())))
    }

    fn operand(&mut self, id: NodeId) -> Expansion {
        let algebra = &mut *self.arithmetic.algebra;
        let constant = |number| Expansion::term(0, (Monomial::ONE, number));
        let leaf = match self.expression.node(id) {
            Node::Integer(value) => return constant(algebra.numbers.integer(value)),
            Node::Number(value) => return constant(algebra.numbers.rational(value.clone())),
            Node::Invariant(which) => &self.invariants[which.index()],
            Node::Symbol(which) => &self.symbols[which.index()],
            _ => {
                self.uses[id.index()] -= 1;
                let part = match self.uses[id.index()] {
                    0 => self.waiting.remove(&id),
                    _ => self.waiting.get(&id).cloned(),
                };
                return part.expect("children come before parents");
            }
        };
        match leaf {
            Leaf::Value(Value::ZERO) => Expansion::zero(),
            Leaf::Value(value) => {
                let sign = if value.is_negated() { Number::MINUS_ONE } else { Number::ONE };
                Expansion::term(0, (algebra.value(value.unsigned(), (self.index, id)), sign))
            }
            Leaf::Number(value) => constant(algebra.numbers.rational(value.clone())),
            Leaf::Regulator => Expansion::term(1, (Monomial::ONE, Number::ONE)),
        }
    }
}

/// For each node, how many parents it has on the way to the root, which counts as used once.
fn uses(expression: &Expression) -> Vec<u32> {
    let mut uses = vec![0_u32; expression.nodes().len()];
    uses[expression.root().index()] = 1;
    for id in expression.nodes().rev() {
        match expression.node(id) {
            _ if uses[id.index()] == 0 => {}
            Node::Sum(parts) | Node::Product(parts) => {
                parts.iter().for_each(|part| uses[part.index()] += 1);
            }
            Node::Power(base, _) => uses[base.index()] += 1,
            _ => {}
        }
    }
    uses
}
