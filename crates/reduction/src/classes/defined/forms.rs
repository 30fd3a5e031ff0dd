//! The expressions of a definition as polynomials.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use triskelia_expression::{Expression, Invariant};
use triskelia_kinematics::Point;

use super::ClassDefinition;
use super::definition::fault;
use crate::fraction::{Allowance, Fraction};
use crate::sample::fixed_sum;
use crate::{Arithmetic, Forms, ReductionError};

pub(super) struct DefinedForms<A: Arithmetic> {
    definition: Arc<ClassDefinition>,
    pub(super) ring: A,
    pub(super) point: Point<A::Number>,
    pub(super) constraints: Vec<A::Polynomial>,
    denominators: Vec<A::Polynomial>,
}

/// The variables and the definitions, by name.
type Symbols<'a, P> = FxHashMap<&'a str, P>;

impl<A: Arithmetic> DefinedForms<A> {
    pub(super) fn new(
        definition: Arc<ClassDefinition>,
        ring: A,
        point: &Point<A::Number>,
    ) -> Result<Self, ReductionError> {
        let mut forms = Self {
            definition: Arc::clone(&definition),
            ring,
            point: point.clone(),
            constraints: Vec::new(),
            denominators: Vec::new(),
        };
        let names = definition.variable_names().map(String::as_str);
        let mut symbols: Symbols<'_, _> = names.zip((0..).map(|at| ring.generator(at))).collect();
        let allowance = &mut Allowance::new();
        for (name, expression) in &definition.definitions {
            let place = format!("the definition of {name}");
            symbols.insert(name, forms.expand(&place, expression, &symbols, allowance)?);
        }
        for (expression, number) in definition.constraints.iter().zip(1..) {
            let place = format!("constraint {number}");
            forms.constraints.push(forms.expand(&place, expression, &symbols, allowance)?);
        }
        for (name, expression) in &definition.denominators {
            let place = format!("the denominator {name}");
            forms.denominators.push(forms.expand(&place, expression, &symbols, allowance)?);
        }
        Ok(forms)
    }

    fn expand(
        &self,
        place: &str,
        expression: &Expression,
        symbols: &Symbols<'_, A::Polynomial>,
        allowance: &mut Allowance,
    ) -> Result<A::Polynomial, ReductionError> {
        // The definition has been validated, so every symbol is known.
        let symbol = |name: &str| Ok(symbols[name].clone());
        let invariant = |invariant: &Invariant| self.polynomial(invariant);
        match Fraction::of(&self.ring, expression, allowance, symbol, invariant) {
            Ok(fraction) => fraction.into_polynomial().map_or_else(
                || fault(format!("{place} divides by a variable, but must be a polynomial")),
                Ok,
            ),
            Err(cause) => fault(format!("{place} cannot be used: {cause}")),
        }
    }
}

impl<A: Arithmetic> Forms<A> for DefinedForms<A> {
    fn constraints(&self) -> Result<Vec<A::Polynomial>, ReductionError> {
        Ok(self.constraints.clone())
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<A::Polynomial, ReductionError> {
        let [left, right] =
            invariant.factors().map(|momentum| fixed_sum(&self.point, momentum.iter()));
        Ok(self.ring.constant(left?.dot(&right?)))
    }

    fn named(&self, name: &str) -> Option<A::Polynomial> {
        let index = self.definition.denominators.iter().position(|(known, _)| known == name)?;
        Some(self.denominators[index].clone())
    }
}
