//! Noticing symbols that their author does not take to commute.

use rustc_hash::FxHashSet;
use triskelia_expression::{Expression, Node, NodeId};

use super::cursor::Fault;

/// A warning if two symbols with indices are multiplied in both orders. A program sorts the
/// factors that commute, so these are likely to be matrices.
pub(super) fn both_orders(expression: &Expression) -> Option<Fault> {
    let has_indices = |name: &&String| name.ends_with(']') && !name.starts_with(['[', '\\']);
    expression.symbols().iter().filter(has_indices).nth(1)?;
    let name = |&id: &NodeId| match expression.node(id) {
        Node::Symbol(symbol) => expression.symbols().get(symbol.index()).filter(has_indices),
        _ => None,
    };
    let mut seen = FxHashSet::default();
    expression.nodes().find_map(|id| {
        let Node::Product(factors) = expression.node(id) else { return None };
        let names = factors.iter().filter_map(name);
        let (left, right) = names.clone().zip(names.skip(1)).find(|&(left, right)| {
            left != right && seen.insert((left, right)) && seen.contains(&(right, left))
        })?;
        let message =
            format!("`{left}` and `{right}` come in both orders, and are taken to commute");
        Some(Fault::at(expression.offset(id), message))
    })
}
