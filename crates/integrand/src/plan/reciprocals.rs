//! Everything that an expression divides by, in terms of the plan's tables.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use triskelia_compact::Ordered;
use triskelia_expression::{Expression, InvariantId, Node, NodeId, SymbolId};
use triskelia_field::Rational;

use super::carried::{Separated, separate};
use super::denominators::{self, Identified};
use super::factoring::{Factored, bounded_power};
use super::probe::Prober;
use super::shape::{Kind, Shape};
use super::{ExactSum, Plan};
use crate::{Atom, Error};

/// 1/base = number · Π numerator · Π carried / Π denominators.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reciprocal {
    pub(crate) base: NodeId,
    /// At the point of the plan. At any point it is `fixed_number` over the `multiples`.
    pub(crate) number: Rational,
    pub(crate) fixed_number: Rational,
    pub(crate) multiples: Vec<Multiple>,
    /// What quotients inside the base leave above the line, with powers.
    pub(crate) numerator: Vec<(ExactSum, u32)>,
    /// Negative powers of carried factors.
    pub(crate) carried: Vec<(u32, i32)>,
    pub(crate) denominators: Vec<(u32, u32)>,
}

/// A power of the number that `spelling` is, or that it is times a denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Multiple {
    pub(crate) spelling: ExactSum,
    pub(crate) denominator: Option<u32>,
    pub(crate) power: i32,
}

impl Reciprocal {
    /// Whether its number is 1 at every point.
    pub(crate) fn is_plain(&self) -> bool {
        self.multiples.is_empty() && self.fixed_number.is_one()
    }
}

/// A node in prefix notation, so that sums written alike are analysed once.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Token<'a> {
    Integer(i64),
    Number(&'a Rational),
    Symbol(SymbolId),
    Invariant(InvariantId),
    Sum(usize),
    Product(usize),
    Power(i32),
}

fn spell<'a>(expression: &'a Expression, id: NodeId, tokens: &mut Vec<Token<'a>>) {
    let node = expression.node(id);
    let (token, children) = match &node {
        Node::Integer(value) => (Token::Integer(*value), [].as_slice()),
        Node::Number(value) => (Token::Number(value), [].as_slice()),
        Node::Symbol(symbol) => (Token::Symbol(*symbol), [].as_slice()),
        Node::Invariant(invariant) => (Token::Invariant(*invariant), [].as_slice()),
        Node::Sum(terms) => (Token::Sum(terms.len()), *terms),
        Node::Product(factors) => (Token::Product(factors.len()), *factors),
        Node::Power(base, exponent) => (Token::Power(*exponent), std::slice::from_ref(base)),
    };
    tokens.push(token);
    children.iter().for_each(|&child| spell(expression, child, tokens));
}

/// The distinct sums and leaves that are divided by and are not numbers, and for each node that
/// is one of them its place in that list.
pub(super) fn bases(expression: &Expression, shapes: &[Shape]) -> (Vec<u32>, Vec<NodeId>) {
    let (mut indices, mut bases) = (vec![0; shapes.len()], Vec::new());
    let (mut known, mut tokens) = (FxHashMap::<Vec<Token<'_>>, u32>::default(), Vec::new());
    let mut stack = vec![(expression.root(), false)];
    while let Some((id, inverted)) = stack.pop() {
        match expression.node(id) {
            _ if shapes[id.index()].kind == Kind::Number => {}
            Node::Power(_, 0) => {}
            Node::Power(base, exponent) => stack.push((base, inverted != (exponent < 0))),
            Node::Product(factors) => stack.extend(factors.iter().rev().map(|&id| (id, inverted))),
            _ if inverted => {
                tokens.clear();
                spell(expression, id, &mut tokens);
                indices[id.index()] = known.get(&tokens).copied().unwrap_or_else(|| {
                    let index = bases.len() as u32;
                    known.insert(tokens.clone(), index);
                    bases.push(id);
                    index
                });
            }
            Node::Sum(terms) => stack.extend(terms.iter().rev().map(|&id| (id, false))),
            _ => {}
        }
    }
    (indices, bases)
}

impl Plan<'_> {
    /// Fills in the reciprocal of each base, and the tables that they refer to.
    pub(super) fn resolve(&mut self, bases: &[NodeId], probes: &mut Prober) -> Result<(), Error> {
        let expression = self.expression;
        let mut separated = BTreeMap::new();
        let mut factored = Vec::new();
        for &base in bases {
            let placed = |error: Error| error.at(expression.offset(base));
            let product = Factored::new(expression, base, probes.context.values).map_err(placed)?;
            for (factor, _) in product.factors.iter().filter(|(_, power)| **power > 0) {
                if !separated.contains_key(factor) {
                    let parts = self.separate(factor, base, probes).map_err(placed)?;
                    let is_carried = |atom: &&Atom| self.carried_index(atom).is_some();
                    if !factor.atoms().all(|atom| is_carried(&atom))
                        && let Some(symbol) = factor.atoms().find(is_carried)
                    {
                        self.symbol_beside_invariants = Some(symbol.to_string());
                    }
                    separated.insert(factor.clone(), parts);
                }
            }
            factored.push(product);
        }
        let kinematic = separated.values().map(|parts| &parts.kinematic).inserted();
        let identified;
        (self.denominators, identified) = denominators::identify(&kinematic, probes)?;
        let sums: BTreeSet<_> = separated.values().filter_map(|p| p.carried.as_ref()).inserted();
        let carried = sums.into_iter().map(|sum| (sum, self.add_carried(sum))).inserted();
        let tables = Tables { separated: &separated, identified: &identified, carried };
        for (&base, product) in bases.iter().zip(factored) {
            let reciprocal = (tables.invert(base, product))
                .map_err(|error| error.at(expression.offset(base)))?;
            self.reciprocals.push(reciprocal.ok_or_else(|| Error::vanishing(expression, base))?);
        }
        Ok(())
    }

    fn separate(
        &self,
        factor: &ExactSum,
        base: NodeId,
        probes: &mut Prober<'_>,
    ) -> Result<Separated, Error> {
        separate(factor, probes)?.ok_or_else(|| {
            let carried = factor.atoms().filter(|atom| self.carried_index(atom).is_some());
            Error::needs_values(
                carried.unique().map(Atom::to_string).collect(),
                self.expression,
                base,
            )
        })
    }

    fn add_carried(&mut self, sum: &ExactSum) -> u32 {
        let name = sum.name_ascending();
        name.as_atom().and_then(|atom| self.carried_index(atom)).unwrap_or_else(|| {
            self.carried.push(name);
            self.carried.len() as u32 - 1
        })
    }
}

struct Tables<'a> {
    separated: &'a BTreeMap<ExactSum, Separated>,
    identified: &'a BTreeMap<&'a ExactSum, Identified>,
    carried: BTreeMap<&'a ExactSum, u32>,
}

impl Tables<'_> {
    /// The reciprocal of a product, unless that is zero.
    fn invert(&self, base: NodeId, product: Factored) -> Result<Option<Reciprocal>, Error> {
        let (mut divisor, mut scales, mut multiples) =
            (product.number, Rational::one(), Vec::new());
        let (mut numerator, mut carried, mut denominators) = (Vec::new(), Vec::new(), Vec::new());
        for (factor, power) in product.factors {
            if power < 0 {
                numerator.push((factor, power.unsigned_abs()));
                continue;
            }
            let parts = &self.separated[&factor];
            let Identified { scale, denominator, is_literal } = &self.identified[&parts.kinematic];
            divisor *= bounded_power(&parts.number, power)?;
            *(if *is_literal { &mut divisor } else { &mut scales }) *= bounded_power(scale, power)?;
            if !is_literal {
                multiples.push(Multiple {
                    spelling: parts.kinematic.clone(),
                    denominator: *denominator,
                    power,
                });
            }
            carried.extend(parts.carried.as_ref().map(|sum| (self.carried[sum], -power)));
            denominators.extend(denominator.map(|index| (index, power.unsigned_abs())));
        }
        let fixed_number = (!divisor.is_zero() && !scales.is_zero()).then(|| divisor.recip());
        Ok(fixed_number.map(|fixed_number| Reciprocal {
            base,
            number: &fixed_number / scales,
            fixed_number,
            multiples,
            numerator,
            carried,
            denominators,
        }))
    }
}
