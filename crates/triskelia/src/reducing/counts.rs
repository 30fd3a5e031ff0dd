//! The size of an integrand and of its decomposition, as a user would count them.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_expression::{Expression, Node, NodeId};
use triskelia_integrand::{Atom, Decomposition, Formula};

/// What went into a reduction, and what came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The terms of the input, with the brackets of its numerators multiplied out and nothing
    /// collected or cancelled.
    pub input_terms: u64,
    /// The master integrands: distinct monomials in the ring's variables over distinct products of
    /// denominators. Carried symbols belong to their coefficients.
    pub masters: usize,
    /// The distinct products of denominators.
    pub denominator_sets: usize,
}

impl Counts {
    pub(super) fn new(input_terms: u64, result: &Decomposition) -> Self {
        let variables = result.setting().variables();
        let variable = |base: &Formula| match base.as_atom()? {
            Atom::Symbol(name) => variables.iter().position(|known| **known == **name),
            Atom::Invariant(_) => None,
        };
        let mut numbers = FxHashMap::default();
        let mut number = |powers: &Vec<(Formula, i32)>| {
            let varying = powers.iter().filter_map(|(base, power)| Some((variable(base)?, *power)));
            let next = numbers.len();
            *numbers.entry(varying.collect_vec()).or_insert(next)
        };
        let ring_parts = result.monomials().iter().map(&mut number).collect_vec();
        // For each monomial of the ring, the last term that it was seen in.
        let (mut seen, mut masters) = (vec![usize::MAX; numbers.len()], 0);
        for (index, term) in result.terms().iter().enumerate() {
            for summand in term.numerator() {
                let last = std::mem::replace(&mut seen[ring_parts[summand.monomial()]], index);
                masters += usize::from(last != index);
            }
        }
        Self { input_terms, masters, denominator_sets: result.terms().len() }
    }
}

/// The terms of an expression as it is written.
pub(super) fn written_terms(expression: &Expression) -> u64 {
    let mut counts: Vec<u64> = Vec::with_capacity(expression.nodes().len());
    for id in expression.nodes() {
        let of = |child: &NodeId| counts[child.index()];
        counts.push(match expression.node(id) {
            Node::Sum(terms) => terms.iter().map(of).fold(0, u64::saturating_add),
            Node::Product(factors) => factors.iter().map(of).fold(1, u64::saturating_mul),
            Node::Power(base, power @ 1..) => terms_of_power(of(&base), power.unsigned_abs()),
            _ => 1,
        });
    }
    counts[expression.root().index()]
}

/// The ways to choose `power` of `terms` terms, with repeats and in no order.
fn terms_of_power(terms: u64, power: u32) -> u64 {
    let mut steps = 1..=u128::from(power).min(u128::from(terms) - 1);
    let larger = u128::from(power).max(u128::from(terms) - 1);
    let count = steps.try_fold(1_u64, |count, step| {
        u64::try_from(u128::from(count).checked_mul(larger + step)? / step).ok()
    });
    count.unwrap_or(u64::MAX)
}

#[cfg(test)]
mod tests {
    use triskelia_syntax::expression::parse;

    use super::written_terms;

    #[test]
    fn brackets_are_multiplied_out_in_numerators_alone() {
        let cases = [
            ("x/(s[i,1]+s[j,2]) - y", 2),
            ("(x+y+z)/s[i,1] + (x-y) (1+z)/s[j,2]^2", 7),
            ("(x+y+z)^2", 6),
            ("(x+y)^5 x^9", 6),
            ("((x+y+z)^90 + 1)^90", u64::MAX),
        ];
        for (text, terms) in cases {
            assert_eq!(written_terms(&parse(text).unwrap()), terms, "{text}");
        }
    }
}
