//! A decomposition whose coefficients are rational functions.

use itertools::Itertools;
use triskelia_analytic::{Functions, Polynomial};
use triskelia_compact::Ordered;
use triskelia_field::PrimeField;

use crate::{Atom, Decomposition, Formula, Reduction, Setting};

/// A variable of the coefficients: an invariant or a symbol, to the power 1 or 2. A mass that
/// occurs only squared has its square as the variable.
pub type Variable = (Atom, u32);

/// A decomposition whose coefficients are rational functions of invariants and symbols.
#[derive(Clone, Debug)]
pub struct Formulas {
    masters: Reduction,
    variables: Vec<Variable>,
    coefficients: Functions,
    holds_at_any_point: bool,
}

impl Formulas {
    /// The terms of `pattern` in `setting`, with one of `coefficients` for each summand. They are
    /// for the point of `setting` alone, unless `holds_at_any_point`. Each denominator and each
    /// base of a monomial is `renamed`.
    ///
    /// # Panics
    /// If there is not one coefficient for each summand.
    pub fn new(
        mut pattern: Reduction,
        setting: Setting,
        renamed: impl Fn(&Formula) -> Formula,
        (variables, coefficients): (Vec<Variable>, Functions),
        holds_at_any_point: bool,
    ) -> Self {
        let masters = &mut pattern.decomposition;
        masters.setting = setting;
        let bases = masters.monomials.iter_mut().flatten().map(|(base, _)| base);
        bases.chain(&mut masters.denominators).for_each(|name| *name = renamed(name));
        let summands = masters.terms.iter_mut().flat_map(|term| &mut term.numerator);
        let count = summands.map(|summand| summand.coefficient = 1.into()).count();
        assert_eq!(count, coefficients.functions().len(), "each summand has one coefficient");
        Self { masters: pattern, variables, coefficients, holds_at_any_point }
    }

    /// The terms, with 1 for every coefficient.
    pub fn masters(&self) -> &Decomposition {
        &self.masters.decomposition
    }

    /// The same, with what the reduction found of those terms.
    pub fn reduction(&self) -> &Reduction {
        &self.masters
    }

    /// The variables of the coefficients.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The coefficient of each summand of each term, in order.
    pub fn coefficients(&self) -> &Functions {
        &self.coefficients
    }

    /// Whether they hold at any point with the [legs](Setting::legs) of their setting, and not
    /// just at its own.
    pub fn holds_at_any_point(&self) -> bool {
        self.holds_at_any_point
    }

    /// The factors that some coefficient is divided by, besides the variables themselves. They
    /// cancel in the sum of the terms, unless the integrand has them.
    pub fn poles(&self) -> Vec<Formula> {
        self.divisors().map(|factor| self.formula(factor)).collect()
    }

    /// Those of the [poles](Self::poles) that have terms of both signs. No other can vanish where
    /// all the variables are positive, as the invariants of a decay are.
    pub fn interior_poles(&self) -> Vec<Formula> {
        let has_both = |it: &&Polynomial| !it.terms().iter().map(|term| term.1.sign()).all_equal();
        self.divisors().filter(has_both).map(|factor| self.formula(factor)).collect()
    }

    fn divisors(&self) -> impl Iterator<Item = &Polynomial> {
        let powers = self.coefficients.functions().iter().flat_map(|function| function.powers());
        let below = powers.filter(|&&(index, power)| power < 0 && index >= self.variables.len());
        below.map(|it| it.0).unique().ordered().map(|index| &self.coefficients.factors()[index])
    }

    fn formula(&self, polynomial: &Polynomial) -> Formula {
        let power = |(variable, power): (usize, usize)| {
            let (atom, step) = &self.variables[variable];
            (atom.clone(), step * power as u32)
        };
        Formula::from_terms(polynomial.terms().iter().map(|(monomial, coefficient)| {
            (monomial.powers().map(power).collect(), coefficient.clone().into())
        }))
    }

    /// The terms with the coefficients' values at these `values` of the variables, or `None` on a
    /// pole. The denominators keep their symbols.
    pub fn at(&self, field: PrimeField, values: &[u64]) -> Option<Decomposition> {
        let mut result = self.masters().clone();
        let summands = result.terms.iter_mut().flat_map(|term| &mut term.numerator);
        for (summand, value) in summands.zip(self.coefficients.evaluate(field, values)?) {
            summand.coefficient = field.signed(value).into();
        }
        Some(result)
    }
}
