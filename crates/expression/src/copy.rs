//! Making expressions from parts of others.

use crate::{Builder, Expression, Node, NodeId, SymbolId};

/// How a part of an expression uses a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Never,
    /// Only once, as a sum in a sum or a product in a product.
    Merged,
    Kept,
}

impl Expression {
    /// The node `root` as an expression of its own, with only the symbols and invariants that it
    /// uses. A sum in a sum is merged into it, as is a product in a product, unless it is shared.
    pub fn part(&self, root: NodeId) -> Self {
        let mut builder = Builder::new();
        let root = builder.copy(self, root, |_| None);
        builder.finish(root)
    }

    /// How many nodes the expression has as a tree, in which a shared node counts at each use.
    /// That is the work of printing, evaluating or expanding it.
    pub fn unfolded_size(&self) -> u64 {
        let mut sizes: Vec<u64> = Vec::with_capacity(self.nodes().len());
        for id in self.nodes() {
            let operands = self.operands(id).iter().map(|operand| sizes[operand.index()]);
            sizes.push(operands.fold(1, u64::saturating_add));
        }
        sizes[self.root().index()]
    }

    /// The use of each node by `root`, from `root` downwards and as far as any is used.
    fn uses(&self, root: NodeId) -> Vec<Use> {
        let (mut uses, mut distance) = (vec![Use::Kept], 0);
        while let Some(&own) = uses.get(distance) {
            let id = NodeId(root.0 - distance as u32);
            distance += 1;
            for &operand in self.operands(id).iter().filter(|_| own != Use::Never) {
                let at = root.index() - operand.index();
                uses.resize(uses.len().max(at + 1), Use::Never);
                uses[at] = match (uses[at], self.node(id), self.node(operand)) {
                    (Use::Never, Node::Sum(_), Node::Sum(_))
                    | (Use::Never, Node::Product(_), Node::Product(_)) => Use::Merged,
                    _ => Use::Kept,
                };
            }
        }
        uses
    }
}

impl Builder {
    /// Adds the node `root` of `source`. Where `substitute` gives a node of this builder for a
    /// symbol of `source`, that node takes the symbol's place.
    pub fn copy(
        &mut self,
        source: &Expression,
        root: NodeId,
        mut substitute: impl FnMut(SymbolId) -> Option<NodeId>,
    ) -> NodeId {
        let uses = source.uses(root);
        let distance = |id: NodeId| root.index() - id.index();
        let mut copies = vec![root; uses.len()];
        let (mut pending, mut operands) = (Vec::new(), Vec::new());
        for at in (0..uses.len()).rev().filter(|&at| uses[at] == Use::Kept) {
            let id = NodeId(root.0 - at as u32);
            operands.clear();
            pending.extend(source.operands(id).iter().rev());
            while let Some(operand) = pending.pop() {
                match uses[distance(operand)] {
                    Use::Merged => pending.extend(source.operands(operand).iter().rev()),
                    _ => operands.push(copies[distance(operand)]),
                }
            }
            let offset = source.offset(id);
            copies[at] = match source.node(id) {
                Node::Integer(value) => self.integer(value, offset),
                Node::Number(value) => self.number(value.clone(), offset),
                Node::Symbol(symbol) => {
                    substitute(symbol).unwrap_or_else(|| self.symbol(source.symbol(symbol), offset))
                }
                Node::Invariant(invariant) => self.invariant(source.invariant(invariant), offset),
                Node::Sum(_) => self.sum(&operands, offset),
                Node::Product(_) => self.product(&operands, offset),
                Node::Power(_, exponent) => self.power(operands[0], exponent, offset),
            };
        }
        copies[0]
    }
}
