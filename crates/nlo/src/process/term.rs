//! One of the three functions of a process, as it was written.

use num_traits::ToPrimitive;
use triskelia_expression::{Builder, Constant, Expression, Label, Node, NodeId};
use triskelia_notation::{Call, Function, WithFunctions, parse_with_functions};
use triskelia_text::SyntaxError;

use super::{Parameters, Process};

/// The symbol for ε, in D = 4 − 2ε.
pub(crate) const REGULATOR: &str = "eps";

/// An expression in the invariants of some partons.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// Its key in the process, and its file if it has one.
    place: String,
    text: String,
    pub(crate) partons: usize,
    pub(crate) parsed: WithFunctions,
}

impl Term {
    pub(super) fn read(place: String, text: String, partons: usize) -> Result<Self, String> {
        let parsed = parse_with_functions(&text).map_err(|error| format!("{place}: {error}"))?;
        let term = Self { place, text, partons, parsed };
        if let Some(call) = term.parsed.calls.get(Process::MAX_FUNCTIONS) {
            return Err(term.too_many_functions(call));
        }
        for expression in term.expressions() {
            if let Some(offset) = excessive_degree(expression) {
                let message = format!("a term has a degree of at most {}", Process::MAX_DEGREE);
                return Err(term.fault(offset, message));
            }
            for (index, invariant) in expression.invariants().iter().enumerate() {
                let mut labels = invariant.factors().into_iter().flat_map(|sum| sum.iter());
                if !labels.all(|(label, _)| matches!(label, Label::Leg(n) if n as usize <= partons))
                {
                    let message = format!("this term has only the partons 1 to {partons}");
                    return Err(term.fault(expression.invariant_offset(index), message));
                }
            }
            let imaginary =
                |name: &String| Constant::of(name).is_some_and(|c| c.to_f64().is_none());
            if let Some(index) = expression.symbols().iter().position(imaginary) {
                let message = "a squared matrix element is real: take its real part first";
                return Err(term.fault(expression.symbol_offset(index), message));
            }
        }
        Ok(term)
    }

    /// Refuses functions, which a real term cannot have.
    pub(super) fn require_rational(&self) -> Result<(), String> {
        match self.parsed.calls.first() {
            Some(call) => Err(self.fault(call.offset, "the real term must be a rational function")),
            None => Ok(()),
        }
    }

    /// The value of a term that is made of numbers and `parameters`.
    pub(super) fn number(&self, parameters: &Parameters) -> Result<f64, String> {
        let expression = &self.parsed.expression;
        let symbol = |symbol| {
            let name = expression.symbol(symbol);
            parameters.get(name).map_or_else(|| Constant::of(name)?.to_f64(), ToPrimitive::to_f64)
        };
        let value = expression.evaluate(&0.0, symbol, |_| None).ok();
        let cause = "it must be a number below 1e6, in terms of the parameters alone";
        value.filter(|value: &f64| value.abs() < 1e6).ok_or_else(|| self.about(cause))
    }

    /// Whether it can have no narrow peak inside phase space: its degree is moderate, and each of
    /// its denominators is linear in the invariants.
    pub(crate) fn is_smooth(&self) -> bool {
        const MODERATE: u64 = 64;
        // For each node: its degree, whether it has a denominator, and whether its factors are linear.
        let (expression, mut known) = (&self.parsed.expression, Vec::<(u64, bool, bool)>::new());
        for id in expression.nodes() {
            let of = |id: &NodeId| known[id.index()];
            let own = match expression.node(id) {
                Node::Integer(_) | Node::Number(_) | Node::Symbol(_) => (0, false, true),
                Node::Invariant(_) => (1, false, true),
                Node::Sum(terms) => {
                    let degree = terms.iter().map(|term| of(term).0).max().unwrap_or(0);
                    let divides = terms.iter().any(|term| of(term).1);
                    (degree, divides, degree <= 1 && !divides)
                }
                Node::Product(factors) => {
                    factors.iter().map(of).fold((0, false, true), |all, one| {
                        (all.0 + one.0, all.1 || one.1, all.2 && one.2)
                    })
                }
                Node::Power(base, exponent) => match of(&base) {
                    (.., false) if exponent < 0 => return false,
                    (degree, divides, is_linear) => {
                        let divides = divides || (exponent < 0 && degree > 0);
                        (degree * u64::from(exponent.unsigned_abs()), divides, is_linear)
                    }
                },
            };
            known.push(own);
        }
        known.iter().all(|node| node.0 <= MODERATE)
    }

    /// Whether a symbol has a meaning of its own.
    pub(super) fn is_reserved(symbol: &str) -> bool {
        symbol == REGULATOR || Constant::of(symbol).is_some()
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// A message about the place at a byte offset of the text.
    pub(crate) fn fault(&self, offset: usize, message: impl Into<String>) -> String {
        format!("{}: {}", self.place, SyntaxError::at(&self.text, offset, message))
    }

    /// The message for a `call` that is one too many.
    pub(crate) fn too_many_functions(&self, call: &Call) -> String {
        let most = Process::MAX_FUNCTIONS;
        self.fault(call.offset, format!("a term has at most {most} functions, over its labellings"))
    }

    /// A message about the whole term.
    pub(crate) fn about(&self, message: impl std::fmt::Display) -> String {
        format!("{}: {message}", self.place)
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        self.parsed.warnings.iter().map(|warning| self.about(warning))
    }

    /// The symbols that need a value, each with the offset of a use.
    pub(super) fn parameters(&self) -> impl Iterator<Item = (&str, usize)> {
        let symbols = self.expressions().flat_map(|expression| {
            let names = expression.symbols().iter().enumerate();
            names.map(|(index, name)| (name.as_str(), expression.symbol_offset(index)))
        });
        let is_call = |name: &str| self.parsed.calls.iter().any(|call| call.symbol == name);
        symbols.filter(move |(name, _)| !Self::is_reserved(name) && !is_call(name))
    }

    /// The whole, and the arguments and exponents of its functions.
    fn expressions(&self) -> impl Iterator<Item = &Expression> {
        fn exponent(call: &Call) -> Option<&Expression> {
            if let Function::Power(exponent) = &call.function { Some(exponent) } else { None }
        }
        let inner =
            self.parsed.calls.iter().flat_map(|call| [Some(&call.argument), exponent(call)]);
        std::iter::once(&self.parsed.expression).chain(inner.flatten())
    }
}

/// The offset of the first part whose degree is beyond the limit. Denominators count like factors.
fn excessive_degree(expression: &Expression) -> Option<usize> {
    let mut degrees: Vec<u64> = Vec::with_capacity(expression.nodes().len());
    for id in expression.nodes() {
        let of = |id: &NodeId| degrees[id.index()];
        let degree = match expression.node(id) {
            Node::Integer(_) | Node::Number(_) => 0,
            Node::Symbol(_) | Node::Invariant(_) => 1,
            Node::Sum(terms) => terms.iter().map(of).max().unwrap_or(0),
            Node::Product(factors) => factors.iter().map(of).sum(),
            Node::Power(base, exponent) => of(&base) * u64::from(exponent.unsigned_abs()),
        };
        if degree > Process::MAX_DEGREE {
            return Some(expression.offset(id));
        }
        degrees.push(degree);
    }
    None
}

/// Copies `expression` into `builder`, with what `replace` gives in the place of a node at an
/// offset.
pub(crate) fn rewritten(
    builder: &mut Builder,
    expression: &Expression,
    mut replace: impl FnMut(&mut Builder, Node<'_>, usize) -> Option<NodeId>,
) -> NodeId {
    let mut copies: Vec<NodeId> = Vec::with_capacity(expression.nodes().len());
    for id in expression.nodes() {
        let (node, offset) = (expression.node(id), expression.offset(id));
        let all = |ids: &[NodeId]| ids.iter().map(|id| copies[id.index()]).collect::<Vec<_>>();
        let copy = replace(builder, node, offset).unwrap_or_else(|| match node {
            Node::Integer(value) => builder.integer(value, offset),
            Node::Number(value) => builder.number(value.clone(), offset),
            Node::Symbol(which) => builder.symbol(expression.symbol(which), offset),
            Node::Invariant(which) => builder.invariant(expression.invariant(which), offset),
            Node::Sum(terms) => builder.sum(&all(terms), offset),
            Node::Product(factors) => builder.product(&all(factors), offset),
            Node::Power(base, exponent) => builder.power(copies[base.index()], exponent, offset),
        });
        copies.push(copy);
    }
    copies[expression.root().index()]
}
