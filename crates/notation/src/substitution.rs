//! Putting abbreviations into the expressions that use them.
//!
//! An abbreviation is stored once however often it is used. The limits hold for the expression as
//! it would be written out, since that is the work of expanding or evaluating it.

use rustc_hash::FxHashMap;
use triskelia_expression::{Builder, Expression, Node, NodeId};

use super::assignment::is_extra_symbol;
use super::call::{Call, Function};
use super::cursor::{Fault, Parsed};
use super::definitions::{Definitions, head};
use super::file::{Body, Statement};
use super::limits::{MAX_DEPTH, MAX_EXPONENT, MAX_NODES};
use super::number::{cost_of_power, exponent_too_large};

/// Joins statements, each of which has been read and comes after those that it uses.
/// `spent` counts the nodes of all the results of a text.
pub(super) fn substituted(
    statements: &[Statement],
    definitions: &Definitions,
    order: &[usize],
    spent: &mut u64,
) -> Parsed<Body> {
    let (mut builder, mut nodes) = (Builder::new(), FxHashMap::<usize, NodeId>::default());
    let (mut calls, mut whole) = (Vec::new(), None);
    let start = order.last().map_or(0, |&result| statements[result].place.start);
    for &user in order {
        let body = statements[user].body.as_ref().map_err(Fault::clone)?;
        let copy = |builder: &mut Builder, source: &Expression| {
            let names = source.symbols().iter();
            let known: Vec<_> = names.map(|name| definitions.find(name, user)).collect();
            builder.copy(source, source.root(), |id| nodes.get(&known[id.index()]?).copied())
        };
        for call in &body.calls {
            let mut argument = |source: &Expression| {
                let node = copy(&mut builder, source);
                bounded(builder.part(node), spent, start)
            };
            let function = match &call.function {
                Function::Power(exponent) => Function::Power(argument(exponent)?),
                function => function.clone(),
            };
            let (symbol, offset) = (call.symbol.clone(), call.offset);
            calls.push(Call { symbol, function, argument: argument(&call.argument)?, offset });
        }
        let node = copy(&mut builder, &body.expression);
        nodes.insert(user, node);
        whole = Some(node);
    }
    *spent += order.len() as u64;
    let whole = whole.unwrap_or_else(|| builder.integer(0, start));
    Ok(Body { expression: bounded(builder.part(whole), spent, start)?, calls })
}

fn bounded(expression: Expression, spent: &mut u64, start: usize) -> Parsed<Expression> {
    *spent = spent.saturating_add(expression.unfolded_size());
    if *spent > MAX_NODES as u64 {
        let message = format!(
            "with its abbreviations written out the text has more than the limit of {MAX_NODES} nodes"
        );
        return Err(Fault::at(start, message));
    }
    // The depth of each node, and the product of the exponents nested in it.
    let mut sizes: Vec<(usize, u32)> = Vec::with_capacity(expression.nodes().len());
    for id in expression.nodes() {
        let operands = expression.operands(id).iter().map(|operand| sizes[operand.index()]);
        let (depth, degree) = operands.fold((0, 1), |all, (depth, degree)| {
            (usize::max(all.0, depth + 1), u32::max(all.1, degree))
        });
        let degree = match expression.node(id) {
            Node::Number(value) => cost_of_power(value),
            Node::Power(_, exponent) => degree.saturating_mul(exponent.unsigned_abs().max(1)),
            _ => degree,
        };
        if degree > MAX_EXPONENT {
            return Err(exponent_too_large(expression.offset(id)));
        }
        if depth > MAX_DEPTH {
            let message =
                format!("abbreviations nest deeper than the limit of {MAX_DEPTH} operations");
            return Err(Fault::at(expression.offset(id), message));
        }
        sizes.push((depth, degree));
    }
    Ok(expression)
}

/// Looks for symbols of the statement `user` that are carried as constants, though the text shows
/// that they stand for something. It gives warnings for the less certain.
pub(super) fn unsubstituted(
    statements: &[Statement],
    definitions: &Definitions,
    user: usize,
    is_saved: bool,
) -> Parsed<Vec<Fault>> {
    let mut warnings = Vec::new();
    for (name, offset) in statements[user].symbols() {
        if definitions.find(name, user).is_some() {
            continue;
        }
        let (_, indices) = crate::symbol::split_symbol(name);
        let mut indices = indices.into_iter().map(|index| index.trim_start_matches('-'));
        let inner = indices.find_map(|index| Some((index, definitions.find(index, user)?)));
        let family = definitions.family(head(name));
        let (is_certain, message) = if let Some((index, definition)) = inner {
            let is_number = |body: &Body| {
                body.expression.symbols().is_empty() && body.expression.invariants().is_empty()
            };
            let message = format!("`{index}` is defined, but cannot be substituted in `{name}`");
            (!statements[definition].body.as_ref().is_ok_and(is_number), message)
        } else if is_extra_symbol(name) || family == Some(true) {
            let message = format!(
                "`{name}` is an extra symbol of FORM's, and the text does not say what it stands \
                 for: add `#write \"%X\"` to the program, or `FromPolynomial;`"
            );
            (name.starts_with('Z') || family.is_some(), message)
        } else if family.is_some() {
            let head = head(name);
            (
                false,
                format!("`{name}` is carried as a constant: it is not the `{head}` defined here"),
            )
        } else {
            continue;
        };
        if is_certain && !is_saved {
            return Err(Fault::at(offset, message));
        }
        warnings.push(Fault::at(offset, message));
    }
    Ok(warnings)
}
