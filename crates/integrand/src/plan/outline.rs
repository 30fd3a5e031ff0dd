//! A plan without the numbers of its point.

use super::denominators::Mass;
use super::{ExactSum, Plan, PlannedDenominator, Reciprocal};
use crate::{Cause, Error, Formula};

/// Plans with the same outline expand an expression alike, and differ only in their names.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    denominators: Vec<PlannedDenominator>,
    reciprocals: Vec<Reciprocal>,
    /// The carried factors, where the program holds their partial fractions.
    carried: Option<Vec<Formula>>,
}

impl Plan<'_> {
    /// The same with no number of the point in any name. A denominator whose mass comes from the
    /// point is called as the input spells it.
    pub(crate) fn unbound(mut self) -> Result<Self, Error> {
        if let Some(symbol) = &self.symbol_beside_invariants {
            return Err(Cause::NeedsValue(symbol.clone()).into());
        }
        for denominator in &mut self.denominators {
            let Some(Mass { square, spelling }) = denominator.mass.take() else { continue };
            let is_square = |term: &(_, _)| square.terms().any(|(powers, _)| powers == term.0);
            let scale =
                spelling.terms().find(is_square).map(|(_, size)| ExactSum::constant(size.recip()));
            denominator.sum = scale.map_or(spelling.clone(), |scale| spelling.times(&scale));
        }
        Ok(self)
    }

    /// `None` if no name holds a number of the point, so that the names serve at any point.
    pub(crate) fn outline(&self) -> Option<Outline> {
        let denominator = |denominator: &PlannedDenominator| match denominator.mass {
            Some(_) => PlannedDenominator { sum: ExactSum::default(), ..denominator.clone() },
            None => denominator.clone(),
        };
        let reciprocal = |it: &Reciprocal| Reciprocal { number: Default::default(), ..it.clone() };
        let has_masses = self.denominators.iter().any(|denominator| denominator.mass.is_some());
        (has_masses || self.symbol_beside_invariants.is_some()).then(|| Outline {
            denominators: self.denominators.iter().map(denominator).collect(),
            reciprocals: self.reciprocals.iter().map(reciprocal).collect(),
            carried: self.minimal.as_ref().map(|_| self.carried.clone()),
        })
    }
}
