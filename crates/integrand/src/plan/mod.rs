//! What an expression means, settled once and exactly, before any prime is chosen.
//!
//! Some numbers of a plan depend on the point: the mass in the name of `dot[j,3]`, or the value of
//! `s[i,j,k]`. Each comes with the polynomials that define it, so that a recording can compute it
//! at any point.

mod carried;
mod denominators;
mod exact_sum;
mod factoring;
mod minimal;
mod outline;
mod probe;
mod reciprocals;
mod shape;

use std::sync::Arc;

use triskelia_compact::Orderable;
use triskelia_expression::{Expression, Invariant, NodeId};
use triskelia_field::Rational;

pub(crate) use self::denominators::PlannedDenominator;
pub(crate) use self::denominators::{Origin, Role};
pub(crate) use self::exact_sum::ExactSum;
use self::factoring::Factored;
pub(crate) use self::minimal::Minimal;
pub(crate) use self::outline::Outline;
use self::probe::Prober;
pub(crate) use self::reciprocals::{Multiple, Reciprocal};
use self::shape::Shape;
pub(crate) use self::shape::{Kind, shapes};
use crate::emission::Context;
use crate::{Atom, Error, Formula};

/// Non-zero powers of the plan's carried factors, by ascending index.
pub(crate) type CarriedPowers = smallvec::SmallVec<[(u32, i32); 2]>;

/// What a symbol of the expression stands for.
#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// A number that the user gave it.
    Value(Rational),
    /// A ring variable, or something else that the class names.
    OfClass,
    /// The carried factor with this index.
    Carried(u32),
}

/// An expression with its symbols resolved and its denominators identified.
pub(crate) struct Plan<'a> {
    pub(crate) expression: &'a Expression,
    pub(crate) context: Context<'a>,
    pub(crate) symbols: Vec<Meaning>,
    /// The carried symbols, in order.
    pub(crate) carried_symbols: Vec<&'a str>,
    /// The carried symbols, then the sums of them that occur as denominators.
    pub(crate) carried: Vec<Formula>,
    /// The denominators that depend on the emission, in the canonical order.
    pub(crate) denominators: Vec<PlannedDenominator>,
    pub(crate) reciprocals: Vec<Reciprocal>,
    /// For each node that is divided by, its place in `reciprocals`.
    reciprocal_indices: Vec<u32>,
    shapes: Vec<Shape>,
    /// A carried symbol in a sum with invariants, whose values the name of that sum then holds.
    symbol_beside_invariants: Option<String>,
    /// The true basis, if results are to be in it.
    pub(crate) minimal: Option<Arc<Minimal>>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(expression: &'a Expression, context: Context<'a>) -> Result<Self, Error> {
        let mut probes = Prober::new(context)?;
        probes.require_invariants(expression)?;
        let names = expression.symbols().iter().map(String::as_str);
        let mut carried_symbols: Vec<_> = names.filter(|name| context.is_carried(name)).collect();
        carried_symbols.order_by_key(|name| carried::natural_key(name));
        let meaning = |name: &String| match context.values.get(name) {
            Some(value) => Meaning::Value(value.clone()),
            None => position(&carried_symbols, name).map_or(Meaning::OfClass, Meaning::Carried),
        };
        let symbols: Vec<_> = expression.symbols().iter().map(meaning).collect();
        let shapes = shapes_in_context(expression, &symbols, context)?;
        let (reciprocal_indices, bases) = reciprocals::bases(expression, &shapes);
        let mut plan = Self {
            expression,
            context,
            symbols,
            carried: carried_symbols.iter().map(|&name| Atom::Symbol(name.into()).into()).collect(),
            carried_symbols,
            denominators: Vec::new(),
            reciprocals: Vec::new(),
            reciprocal_indices,
            shapes,
            symbol_beside_invariants: None,
            minimal: None,
        };
        plan.resolve(&bases, &mut probes)?;
        if context.minimal {
            let carried = plan.carried.split_at(plan.carried_symbols.len());
            plan.minimal = Some(Arc::new(Minimal::new(context, &plan.denominators, carried)?));
        }
        Ok(plan)
    }

    /// The expression multiplied out, with its propagators under their canonical names, if it is
    /// a polynomial in its symbols and invariants.
    pub(crate) fn formula(&self) -> Option<Formula> {
        let product = Factored::new(self.expression, self.expression.root(), self.context.values);
        let product = product.ok().filter(|product| product.factors.values().all(|&n| n > 0))?;
        let renamed = |atom: &Atom| match atom {
            Atom::Invariant(Invariant::Square(momentum)) => {
                Atom::Invariant(Invariant::Square(self.context.propagator(momentum)))
            }
            _ => atom.clone(),
        };
        Some(product.expanded().ok()?.renamed(renamed).name())
    }

    pub(crate) fn shape(&self, node: NodeId) -> Shape {
        self.shapes[node.index()]
    }

    /// The place in `reciprocals` of a sum or leaf that the expression divides by.
    pub(crate) fn reciprocal_index(&self, node: NodeId) -> usize {
        self.reciprocal_indices[node.index()] as usize
    }

    /// The index of `atom` among the carried factors, if it is one.
    pub(crate) fn carried_index(&self, atom: &Atom) -> Option<u32> {
        match atom {
            Atom::Symbol(name) => position(&self.carried_symbols, name),
            Atom::Invariant(_) => None,
        }
    }
}

fn position(sorted: &[&str], name: &str) -> Option<u32> {
    let key = carried::natural_key(name);
    let found = sorted.binary_search_by(|other| carried::natural_key(other).cmp(&key));
    found.ok().map(|index| index as u32)
}

fn shapes_in_context(
    expression: &Expression,
    symbols: &[Meaning],
    context: Context<'_>,
) -> Result<Vec<Shape>, Error> {
    let symbol = |meaning: &Meaning| match meaning {
        Meaning::Value(_) => Kind::Number,
        Meaning::OfClass => Kind::Polynomial,
        Meaning::Carried(_) => Kind::General,
    };
    let invariant = |invariant: &Invariant| {
        let mut labels = invariant.factors().into_iter().flat_map(|factor| factor.iter());
        let varies = labels.any(|(label, _)| context.varies(label));
        if varies { Kind::Polynomial } else { Kind::Number }
    };
    let symbols: Vec<_> = symbols.iter().map(symbol).collect();
    let invariants: Vec<_> = expression.invariants().iter().map(invariant).collect();
    shapes(expression, &symbols, &invariants)
}
