//! The flat storage of an expression.

use triskelia_field::Rational;

use crate::Invariant;

macro_rules! identifier {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The position in its table, counted from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

identifier! {
    /// A node of an [`Expression`]. A child's identifier is less than its parent's.
    NodeId
}
identifier! {
    /// An entry of [`Expression::symbols`].
    SymbolId
}
identifier! {
    /// An entry of [`Expression::invariants`].
    InvariantId
}

/// One node of an [`Expression`]. A quotient is a power −1, and a minus sign is a factor −1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node<'a> {
    /// An integer that fits a word.
    Integer(i64),
    /// Any other rational number.
    Number(&'a Rational),
    /// A carried constant or a ring variable.
    Symbol(SymbolId),
    /// A Lorentz invariant.
    Invariant(InvariantId),
    /// A sum of two or more terms.
    Sum(&'a [NodeId]),
    /// A product of two or more factors.
    Product(&'a [NodeId]),
    /// A base and its exponent.
    Power(NodeId, i32),
}

/// A stored node. An integer is kept as bytes, whose alignment keeps an entry at 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Integer([u8; 8]),
    Number(u32),
    Symbol(SymbolId),
    Invariant(InvariantId),
    Sum(u32, u32),
    Product(u32, u32),
    Power(NodeId, i32),
}

/// A rational function of invariants and symbols, as a tree in flat storage. A node may be the
/// operand of several others.
///
/// Nothing here recurses, so any depth is safe. A node takes 20 bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    /// Each node with its offset in the source.
    pub(crate) slots: Vec<(Slot, u32)>,
    pub(crate) children: Vec<NodeId>,
    pub(crate) numbers: Vec<Rational>,
    pub(crate) symbols: Vec<String>,
    pub(crate) symbol_offsets: Vec<u32>,
    pub(crate) invariants: Vec<Invariant>,
    pub(crate) invariant_offsets: Vec<u32>,
    pub(crate) root: NodeId,
}

impl Expression {
    /// The node that is the whole expression.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// What a node is.
    #[inline(always)]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        let children = |start: u32, end: u32| &self.children[start as usize..end as usize];
        match self.slots[id.index()].0 {
            Slot::Integer(bytes) => Node::Integer(i64::from_ne_bytes(bytes)),
            Slot::Number(index) => Node::Number(&self.numbers[index as usize]),
            Slot::Symbol(symbol) => Node::Symbol(symbol),
            Slot::Invariant(invariant) => Node::Invariant(invariant),
            Slot::Sum(start, end) => Node::Sum(children(start, end)),
            Slot::Product(start, end) => Node::Product(children(start, end)),
            Slot::Power(base, exponent) => Node::Power(base, exponent),
        }
    }

    /// The terms of a sum, the factors of a product, or the base of a power. A leaf has none.
    #[inline]
    pub fn operands(&self, id: NodeId) -> &[NodeId] {
        match &self.slots[id.index()].0 {
            Slot::Sum(start, end) | Slot::Product(start, end) => {
                &self.children[*start as usize..*end as usize]
            }
            Slot::Power(base, _) => std::slice::from_ref(base),
            _ => &[],
        }
    }

    /// Every node, children before parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + use<> {
        (0..self.slots.len() as u32).map(NodeId)
    }

    /// The terms of the outermost sum, or the root alone if that is not a sum.
    pub fn terms(&self) -> &[NodeId] {
        match self.node(self.root) {
            Node::Sum(terms) => terms,
            _ => std::slice::from_ref(&self.root),
        }
    }

    /// The byte offset in the source text at which a node starts.
    #[inline]
    pub fn offset(&self, id: NodeId) -> usize {
        self.slots[id.index()].1 as usize
    }

    /// The distinct symbols, such as `nc` and `c[3]`, in order of first use.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The name of a symbol.
    pub fn symbol(&self, id: SymbolId) -> &str {
        &self.symbols[id.index()]
    }

    /// The byte offset of the first use of `symbols()[index]`.
    pub fn symbol_offset(&self, index: usize) -> usize {
        self.symbol_offsets[index] as usize
    }

    /// The distinct invariants, in order of first use.
    pub fn invariants(&self) -> &[Invariant] {
        &self.invariants
    }

    /// The invariant that an identifier stands for.
    pub fn invariant(&self, id: InvariantId) -> &Invariant {
        &self.invariants[id.index()]
    }

    /// The byte offset of the first use of `invariants()[index]`.
    pub fn invariant_offset(&self, index: usize) -> usize {
        self.invariant_offsets[index] as usize
    }
}
