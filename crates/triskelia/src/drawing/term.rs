//! The propagators of a term, as the lines of a triskelion.

use triskelia_diagrams::{Line, LineDenominator, Particle};
use triskelia_expression::{Expression, Invariant, Label, Node, NodeId};
use triskelia_syntax::SyntaxError;

use super::trees::particle_of;

/// The propagators of a term that depend on the emission.
pub(super) fn denominators(
    text: &str,
    legs: Option<u32>,
) -> Result<Vec<LineDenominator>, SyntaxError> {
    let term = triskelia_syntax::expression::parse(text)?;
    let mut denominators = Vec::new();
    // Each node comes with whether it divides the term, and the sum that it is in, if any.
    let mut pending: Vec<(NodeId, bool, Option<NodeId>)> = vec![(term.root(), false, None)];
    let mut last_sum = None;
    while let Some((id, divides, sum)) = pending.pop() {
        let error = |message: &str| SyntaxError::at(text, term.offset(id), message);
        match term.node(id) {
            Node::Power(base, power) => pending.push((base, divides != (power < 0), sum)),
            Node::Product(factors) => pending.extend(factors.iter().map(|&it| (it, divides, sum))),
            Node::Sum(terms) => {
                pending.extend(terms.iter().map(|&it| (it, divides, sum.or(Some(id)))))
            }
            Node::Invariant(which) if divides && moves(term.invariant(which)) => {
                if sum.is_some_and(|sum| {
                    !is_shifted(&term, sum, id) || last_sum.replace(sum) == Some(sum)
                }) {
                    return Err(error("a picture is of one term, over a product of propagators"));
                }
                denominators.push(denominator(term.invariant(which), legs).map_err(error)?);
            }
            _ => {}
        }
    }
    if denominators.is_empty() {
        return Err(SyntaxError::at(text, 0, "no denominator of this term holds i, j or k"));
    }
    Ok(denominators)
}

/// Whether `invariant` is a term of `sum`, up to a factor, as it is in `s[i,4] - mz^2`.
fn is_shifted(term: &Expression, sum: NodeId, invariant: NodeId) -> bool {
    let has =
        |node| matches!(term.node(node), Node::Product(factors) if factors.contains(&invariant));
    matches!(term.node(sum), Node::Sum(terms) if terms.iter().any(|&it| it == invariant || has(it)))
}

/// Whether an invariant depends on the emission or the loop momentum. k_i + k_j + k_k does not.
fn moves(invariant: &Invariant) -> bool {
    invariant.factors().iter().any(|sum| {
        let [i, j, k, l] = [Label::I, Label::J, Label::K, Label::L].map(|it| sum.coefficient(it));
        i != j || j != k || l != 0
    })
}

fn denominator(invariant: &Invariant, legs: Option<u32>) -> Result<LineDenominator, &'static str> {
    const NOT_A_PROPAGATOR: &str = "a triskelion's denominators are s[…] of i, j, k and legs";
    let Invariant::Square(sum) = invariant else { return Err(NOT_A_PROPAGATOR) };
    let (mut lines, mut numbers) = (Vec::new(), Vec::new());
    for (label, coefficient) in sum.iter() {
        match particle_of(label).filter(|_| coefficient == 1).ok_or(NOT_A_PROPAGATOR)? {
            Particle::Parton(line) => lines.push(line),
            Particle::Leg(number) => numbers.push(number),
        }
    }
    if let [line] = lines[..] {
        return Ok(LineDenominator { line, legs: numbers });
    }
    // By momentum conservation it is the third parton with the other legs.
    let legs =
        legs.ok_or("this propagator lies on the third line, with the other legs: give --legs")?;
    if numbers.iter().any(|&number| number > legs) {
        return Err("this propagator has a leg beyond --legs");
    }
    let line = Line::ALL.into_iter().find(|line| !lines.contains(line)).ok_or(NOT_A_PROPAGATOR)?;
    Ok(LineDenominator { line, legs: (1..=legs).filter(|leg| !numbers.contains(leg)).collect() })
}
