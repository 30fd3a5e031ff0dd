//! Separating the carried symbols of a denominator from its kinematics.

use std::collections::BTreeMap;

use num_traits::{One, Signed};
use triskelia_field::Rational;

use super::ExactSum;
use super::exact_sum::AtomPowers;
use super::probe::Prober;
use crate::{Atom, Error};

/// A polynomial as a product.
pub(super) struct Separated {
    pub(super) number: Rational,
    /// The factor in carried symbols alone, unless it is 1.
    pub(super) carried: Option<ExactSum>,
    /// The factor without them, which may still be constant or zero.
    pub(super) kinematic: ExactSum,
}

/// Orders names with their numbers by size: `c[2]` before `c[10]`.
pub(super) fn natural_key(name: &str) -> Vec<(usize, &str)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let mut rest = name;
    let key = |run: &[u8]| {
        let text;
        (text, rest) = rest.split_at(run.len());
        (if run[0].is_ascii_digit() { run.len() } else { 0 }, text)
    };
    runs.map(key).collect()
}

/// Splits `sum`, or gives `None` if symbols and the emission are entangled, as in `s[i,4]-mz^2`.
pub(super) fn separate(
    sum: &ExactSum,
    probes: &mut Prober<'_>,
) -> Result<Option<Separated>, Error> {
    let context = probes.context;
    let is_carried = |atom: &Atom| matches!(atom, Atom::Symbol(name) if context.is_carried(name));
    if !sum.atoms().any(is_carried) {
        return Ok(Some(Separated {
            number: Rational::one(),
            carried: None,
            kinematic: sum.clone(),
        }));
    }
    if sum.atoms().all(is_carried) {
        return Ok(Some(normalised(sum.clone(), ExactSum::constant(Rational::one()))));
    }
    let mut coefficients = BTreeMap::<AtomPowers, Vec<_>>::new();
    for (powers, value) in sum.terms() {
        let (symbols, rest) = powers.iter().cloned().partition(|(atom, _)| is_carried(atom));
        coefficients.entry(symbols).or_default().push((rest, value.clone()));
    }
    let mut present = Vec::new();
    for (symbols, terms) in coefficients {
        let coefficient: ExactSum = terms.into_iter().collect();
        if probes.values(&coefficient)?.iter().any(|&value| value != 0) {
            present.push((symbols, coefficient));
        }
    }
    let kinematic = present.last().map(|(_, last)| last.clone()).unwrap_or_default();
    let mut carried = Vec::new();
    for (symbols, coefficient) in present {
        let Some(ratio) = probes.ratio(&coefficient, &kinematic)? else { return Ok(None) };
        carried.push((symbols, ratio));
    }
    Ok(Some(normalised(carried.into_iter().collect(), kinematic)))
}

/// Makes the first term of the carried factor positive.
fn normalised(carried: ExactSum, kinematic: ExactSum) -> Separated {
    let negative = carried.terms().next().is_some_and(|(_, value)| value.is_negative());
    let number = if negative { -Rational::one() } else { Rational::one() };
    let carried = carried.times(&ExactSum::constant(number.clone()));
    let has_symbols = carried.atoms().next().is_some();
    Separated { number, carried: has_symbols.then_some(carried), kinematic }
}
