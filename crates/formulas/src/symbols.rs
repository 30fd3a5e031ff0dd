//! The symbols that become variables of the coefficients.
//!
//! A reduction takes numbers only from its point. So each such symbol is rewritten as the scalar
//! product of two more vectors of the point: a unit vector, and that vector times the value.

use std::collections::BTreeSet;

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_expression::{Builder, Expression, Invariant, Label, Node, NodeId};
use triskelia_field::{Residue, Scalar};
use triskelia_integrand::{Atom, Formula, Variable};
use triskelia_kinematics::{Momentum, Point};

/// An integrand in which some symbols are invariants.
pub(super) struct Symbols {
    pub(super) integrand: Expression,
    /// Each symbol, or its square if it has only even powers.
    pub(super) variables: Vec<Variable>,
    /// The unit vector, and then the vector of each symbol.
    vectors: Vec<Label>,
}

/// What a symbol of the integrand is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A number.
    Fixed,
    /// A variable or a denominator of the class.
    OfClass,
    /// A constant without a value.
    Free,
    /// One that is to be a variable of the coefficients.
    Kept,
}

impl Symbols {
    /// Keeps the symbols that have that role, and the free ones that could not be carried along:
    /// those in a sum, in a denominator, that also has an invariant or a symbol that varies.
    pub(super) fn new(
        integrand: &Expression,
        mut roles: Vec<Role>,
        is_taken: impl Fn(&str) -> bool,
    ) -> Self {
        while keep_entangled(integrand, &mut roles) {}
        let kept = roles.iter().positions(|&role| role == Role::Kept);
        let kept = kept.ordered_by_key(|&index| &integrand.symbols()[index]).collect_vec();
        let names = (0..).map(|number| format!("symbol_{number}")).filter(|name| !is_taken(name));
        let vectors: Vec<Label> =
            names.flat_map(|name| name.parse()).take(kept.len() + 1).collect();
        let odd = with_odd_powers(integrand);
        let variable = |index: &usize| {
            let name = integrand.symbols()[*index].as_str();
            (Atom::Symbol(name.into()), if odd.contains(index) { 1 } else { 2 })
        };
        let variables = kept.iter().map(variable).collect_vec();
        let mut stand_ins = vec![None; roles.len()];
        for ((&index, &vector), (_, step)) in kept.iter().zip(&vectors[1..]).zip(&variables) {
            stand_ins[index] = Some((Invariant::dot(vectors[0], vector), *step as i32));
        }
        Self { integrand: rewritten(integrand, &stand_ins), variables, vectors }
    }

    /// `point` with the vectors that give the variables these values.
    pub(super) fn put_in(&self, point: Point<Residue>, values: &[u64]) -> Option<Point<Residue>> {
        let field = point.field();
        let sizes = [1].iter().chain(values).map(|&value| field.residue(value));
        let mut vectors = self.vectors.iter().zip(sizes).filter(|_| !values.is_empty());
        vectors.try_fold(point, |point, (label, size)| {
            let zero = size.integer(0);
            point.with_vector(&label.to_string(), Momentum([size, zero, zero, zero])).ok()
        })
    }

    /// A formula with the symbols in place of the invariants that stand for them.
    pub(super) fn restored(&self, formula: &Formula) -> Formula {
        let power = |(atom, power): &(Atom, u32)| {
            let is_it = |&vector| *atom == Atom::Invariant(Invariant::dot(self.vectors[0], vector));
            match self.vectors[1..].iter().position(is_it).map(|index| &self.variables[index]) {
                Some((symbol, step)) => (symbol.clone(), step * power),
                None => (atom.clone(), *power),
            }
        };
        let term = |(powers, value): (&[(Atom, u32)], &_)| {
            (powers.iter().map(power).ordered().collect(), Clone::clone(value))
        };
        Formula::from_terms(formula.terms().map(term))
    }
}

/// One pass of the rule of [`Symbols::new`]. It tells whether any symbol was added.
fn keep_entangled(integrand: &Expression, roles: &mut [Role]) -> bool {
    let mut varies: Vec<bool> = Vec::with_capacity(integrand.nodes().len());
    for id in integrand.nodes() {
        varies.push(match integrand.node(id) {
            Node::Invariant(_) => true,
            Node::Symbol(symbol) => matches!(roles[symbol.index()], Role::OfClass | Role::Kept),
            _ => integrand.operands(id).iter().any(|operand| varies[operand.index()]),
        });
    }
    let (mut is_below, mut is_entangled) = (vec![false; varies.len()], vec![false; varies.len()]);
    let mut has_grown = false;
    for id in integrand.nodes().rev() {
        let (mut below, mut entangled) = (is_below[id.index()], is_entangled[id.index()]);
        match integrand.node(id) {
            Node::Power(_, ..0) => below = true,
            Node::Sum(_) => entangled |= below && varies[id.index()],
            Node::Symbol(symbol) if entangled && roles[symbol.index()] == Role::Free => {
                (roles[symbol.index()], has_grown) = (Role::Kept, true);
            }
            _ => {}
        }
        for operand in integrand.operands(id) {
            is_below[operand.index()] |= below;
            is_entangled[operand.index()] |= entangled;
        }
    }
    has_grown
}

/// The indices of the symbols that occur other than as the base of an even power.
fn with_odd_powers(integrand: &Expression) -> BTreeSet<usize> {
    let is_even = |id: &NodeId| matches!(integrand.node(*id), Node::Power(_, n) if n % 2 == 0);
    let parents = integrand.nodes().filter(|id| !is_even(id));
    let uses = parents.flat_map(|id| integrand.operands(id).to_vec()).chain([integrand.root()]);
    let symbol = |id| match integrand.node(id) {
        Node::Symbol(symbol) => Some(symbol.index()),
        _ => None,
    };
    uses.filter_map(symbol).collect()
}

/// The integrand with an invariant for the first or second power of some symbols.
fn rewritten(integrand: &Expression, stand_ins: &[Option<(Invariant, i32)>]) -> Expression {
    let stand_in = |id| match integrand.node(id) {
        Node::Symbol(symbol) => stand_ins[symbol.index()].as_ref(),
        _ => None,
    };
    let (mut builder, mut copies) = (Builder::new(), Vec::<NodeId>::new());
    for id in integrand.nodes() {
        let operands = integrand.operands(id).iter().map(|operand| copies[operand.index()]);
        let (operands, offset) = (operands.collect_vec(), integrand.offset(id));
        copies.push(match (integrand.node(id), stand_in(id)) {
            (_, Some((invariant, _))) => builder.invariant(invariant, offset),
            (Node::Integer(value), _) => builder.integer(value, offset),
            (Node::Number(value), _) => builder.number(value.clone(), offset),
            (Node::Symbol(symbol), _) => builder.symbol(integrand.symbol(symbol), offset),
            (Node::Invariant(index), _) => builder.invariant(integrand.invariant(index), offset),
            (Node::Sum(_), _) => builder.sum(&operands, offset),
            (Node::Product(_), _) => builder.product(&operands, offset),
            (Node::Power(base, exponent), _) => {
                builder.power(operands[0], exponent / stand_in(base).map_or(1, |it| it.1), offset)
            }
        });
    }
    builder.finish(copies[integrand.root().index()])
}
