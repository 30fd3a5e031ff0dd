//! A plan without the numbers of its point.

use super::{ExactSum, Plan, PlannedDenominator, Reciprocal};
use crate::Formula;

/// Plans with the same outline expand an expression alike, and differ only in their names.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    denominators: Vec<PlannedDenominator>,
    reciprocals: Vec<Reciprocal>,
    /// The carried factors, where the program holds their partial fractions.
    carried: Option<Vec<Formula>>,
}

impl Plan<'_> {
    /// `None` if no name holds a number of the point, so that the names serve at any point.
    pub(crate) fn outline(&self) -> Option<Outline> {
        let denominator = |denominator: &PlannedDenominator| match denominator.mass {
            Some(_) => PlannedDenominator { sum: ExactSum::default(), ..denominator.clone() },
            None => denominator.clone(),
        };
        let reciprocal = |it: &Reciprocal| Reciprocal { number: Default::default(), ..it.clone() };
        let has_masses = self.denominators.iter().any(|denominator| denominator.mass.is_some());
        (has_masses || self.carried_hold_numbers).then(|| Outline {
            denominators: self.denominators.iter().map(denominator).collect(),
            reciprocals: self.reciprocals.iter().map(reciprocal).collect(),
            carried: self.minimal.as_ref().map(|_| self.carried.clone()),
        })
    }
}
