//! A result as a table, to compare and to add.

use std::collections::BTreeMap;

use itertools::Itertools;
use triskelia::{Decomposition, Rational};

/// Coefficients by their denominators and their monomial.
pub(crate) type Coefficients = BTreeMap<(Vec<String>, String), Rational>;

pub(crate) fn coefficients(result: &Decomposition) -> Coefficients {
    let mut all = Coefficients::new();
    for term in result.terms() {
        let names = term.denominators().iter().map(|&at| result.denominators()[at].to_string());
        for summand in term.numerator() {
            let powers = result.monomials()[summand.monomial()].iter();
            let monomial = powers.map(|(base, power)| format!("({base})^{power}")).join("*");
            let value = summand.coefficient().to_rational().into_owned();
            assert!(all.insert((names.clone().collect(), monomial), value).is_none());
        }
    }
    all
}
