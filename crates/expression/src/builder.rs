//! Building an expression from its leaves up.

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use triskelia_field::Rational;

use crate::arena::Slot;
use crate::{Expression, Invariant, InvariantId, Node, NodeId, SymbolId};

/// Builds an [`Expression`], children first. Each `offset` is a byte offset in the source text, or
/// 0 if there is none.
///
/// # Panics
///
/// At 2³² nodes. Readers refuse their input long before that.
#[derive(Clone, Debug)]
pub struct Builder {
    expression: Expression,
    symbols: FxHashMap<String, SymbolId>,
    invariants: FxHashMap<Invariant, InvariantId>,
}

fn index(position: usize) -> u32 {
    u32::try_from(position).expect("an expression has fewer than 2^32 nodes")
}

fn saturated(offset: usize) -> u32 {
    u32::try_from(offset).unwrap_or(u32::MAX)
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

/// Goes on building: the nodes of the expression keep their identifiers.
impl From<Expression> for Builder {
    fn from(expression: Expression) -> Self {
        let symbols = expression.symbols.iter().cloned().zip((0..).map(SymbolId)).collect();
        let invariants = expression.invariants.iter().cloned().zip((0..).map(InvariantId));
        Self { symbols, invariants: invariants.collect(), expression }
    }
}

impl Builder {
    /// A builder with no nodes.
    pub fn new() -> Self {
        let expression = Expression {
            slots: Vec::new(),
            children: Vec::new(),
            numbers: Vec::new(),
            symbols: Vec::new(),
            symbol_offsets: Vec::new(),
            invariants: Vec::new(),
            invariant_offsets: Vec::new(),
            root: NodeId(0),
        };
        Self { expression, symbols: FxHashMap::default(), invariants: FxHashMap::default() }
    }

    /// What a node that has been added is.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.expression.node(id)
    }

    #[inline]
    fn push(&mut self, slot: Slot, offset: usize) -> NodeId {
        let id = NodeId(index(self.expression.slots.len()));
        self.expression.slots.push((slot, saturated(offset)));
        id
    }

    /// Adds an integer.
    #[inline]
    pub fn integer(&mut self, value: i64, offset: usize) -> NodeId {
        self.push(Slot::Integer(value.to_ne_bytes()), offset)
    }

    /// Adds a rational number.
    pub fn number(&mut self, value: Rational, offset: usize) -> NodeId {
        if let Some(small) = value.numer().to_i64().filter(|_| value.is_integer()) {
            return self.integer(small, offset);
        }
        let position = index(self.expression.numbers.len());
        self.expression.numbers.push(value);
        self.push(Slot::Number(position), offset)
    }

    /// Adds a symbol.
    pub fn symbol(&mut self, name: &str, offset: usize) -> NodeId {
        let id = self.symbols.get(name).copied().unwrap_or_else(|| {
            let id = SymbolId(index(self.expression.symbols.len()));
            self.symbols.insert(name.to_owned(), id);
            self.expression.symbols.push(name.to_owned());
            self.expression.symbol_offsets.push(saturated(offset));
            id
        });
        self.push(Slot::Symbol(id), offset)
    }

    /// Adds an invariant.
    pub fn invariant(&mut self, invariant: &Invariant, offset: usize) -> NodeId {
        let id = self.invariants.get(invariant).copied().unwrap_or_else(|| {
            let id = InvariantId(index(self.expression.invariants.len()));
            self.invariants.insert(invariant.clone(), id);
            self.expression.invariants.push(invariant.clone());
            self.expression.invariant_offsets.push(saturated(offset));
            id
        });
        self.push(Slot::Invariant(id), offset)
    }

    /// Adds a node equal to `original` at another place, without looking anything up.
    #[inline]
    pub fn repeat(&mut self, original: NodeId, offset: usize) -> NodeId {
        self.push(self.expression.slots[original.index()].0, offset)
    }

    /// Adds a sum. That of no terms is 0, and that of one term is the term itself.
    pub fn sum(&mut self, terms: &[NodeId], offset: usize) -> NodeId {
        self.operation(terms, 0, Slot::Sum, offset)
    }

    /// Adds a product. That of no factors is 1, and that of one factor is the factor itself.
    pub fn product(&mut self, factors: &[NodeId], offset: usize) -> NodeId {
        self.operation(factors, 1, Slot::Product, offset)
    }

    #[inline]
    fn operation(
        &mut self,
        operands: &[NodeId],
        neutral: i64,
        slot: fn(u32, u32) -> Slot,
        offset: usize,
    ) -> NodeId {
        match operands {
            [] => self.integer(neutral, offset),
            [only] => *only,
            _ => {
                let start = index(self.expression.children.len());
                self.expression.children.extend_from_slice(operands);
                self.push(slot(start, index(self.expression.children.len())), offset)
            }
        }
    }

    /// Adds a power. The first power is the base itself.
    #[inline]
    pub fn power(&mut self, base: NodeId, exponent: i32, offset: usize) -> NodeId {
        if exponent == 1 { base } else { self.push(Slot::Power(base, exponent), offset) }
    }

    /// A node that has been added, as [`Expression::part`] gives it.
    pub fn part(&self, root: NodeId) -> Expression {
        self.expression.part(root)
    }

    /// The expression whose whole is `root`.
    pub fn finish(self, root: NodeId) -> Expression {
        let mut expression = Expression { root, ..self.expression };
        expression.slots.shrink_to_fit();
        expression.children.shrink_to_fit();
        expression
    }
}
