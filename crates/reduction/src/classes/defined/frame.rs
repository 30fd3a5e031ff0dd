//! A defined class at one point.

use std::sync::Arc;

use itertools::Itertools;

use triskelia_algebra::{Polynomial, Ring};
use triskelia_expression::Invariant;
use triskelia_field::{Random, Residue, Scalar};
use triskelia_kinematics::Point;

use super::ClassDefinition;
use super::definition::fault;
use super::forms::DefinedForms;
use super::solving::{Step, System};
use super::values::Evaluator;

use crate::{Forms, Frame, ReductionError, Sample};

/// How often a draw is repeated, for constraints that need no square root.
const ATTEMPTS: usize = 32;
/// How many square roots the number of attempts makes up for.
const MAX_QUADRATICS: usize = 8;
/// A constraint that holds at this many draws from the parametrisation holds identically.
const WITNESSES: usize = 12;

pub(super) struct DefinedFrame {
    definition: Arc<ClassDefinition>,
    forms: DefinedForms<Ring>,
    steps: Vec<Step>,
}

impl DefinedFrame {
    pub(super) fn new(
        definition: Arc<ClassDefinition>,
        point: &Point<Residue>,
    ) -> Result<Self, ReductionError> {
        let blocks = definition.variables.iter().map(Vec::len).collect_vec();
        let ring = Ring::new(point.field(), &blocks).or_else(|cause| fault(cause.to_string()))?;
        let forms = DefinedForms::new(Arc::clone(&definition), ring, point)?;
        let mut frame = Self { definition, forms, steps: Vec::new() };
        frame.refuse_separate_roots()?;
        frame.steps = frame.plan()?;
        let evaluator = Evaluator::new(&frame.definition, &frame.forms.point);
        if frame.persistent_solution(&evaluator, &mut Random::new(0)).is_none() {
            return fault(format!(
                "no solution of the constraints was found modulo {}, and checking a result needs \
                 some: give a parametrisation, or use another prime",
                ring.field().prime()
            ));
        }
        Ok(frame)
    }

    /// A constraint in one variable has separate roots, and samples may all fall on one of them.
    fn refuse_separate_roots(&self) -> Result<(), ReductionError> {
        let has_roots = |constraint: &Polynomial| {
            let terms =
                constraint.terms().iter().map(|term| self.forms.ring.exponents(term.monomial));
            let powers = terms.collect_vec();
            let degree = |variable: usize| powers.iter().map(|all| all[variable]).fold(0, u32::max);
            let degrees = (0..self.forms.ring.variables()).map(degree).filter(|&degree| degree > 0);
            degrees.exactly_one().is_ok_and(|degree| degree > 1)
        };
        self.forms.constraints.iter().position(has_roots).map_or(Ok(()), |index| {
            fault(format!(
                "constraint {} has one variable, and so factorises: put one of its roots in",
                index + 1
            ))
        })
    }

    /// How to solve the constraints that the parametrisation leaves.
    fn plan(&self) -> Result<Vec<Step>, ReductionError> {
        let (definition, mut random) = (&*self.definition, Random::new(0));
        let evaluator = Evaluator::new(definition, &self.forms.point);
        let residuals =
            |_| evaluator.values(&definition.constraints, &evaluator.draw(&mut random)?);
        let witnesses = (0..ATTEMPTS).filter_map(residuals).take(WITNESSES).collect_vec();
        if witnesses.is_empty() {
            return fault("the parametrisation has no value at this point".to_owned());
        }
        let is_open = |&index: &usize| witnesses.iter().any(|values| !values[index].vanishes());
        let is_free = |name: &String| definition.parametrisation.iter().all(|set| set.0 != *name);
        let unknowns = definition.variable_names().positions(is_free).collect();
        let system =
            System { ring: &self.forms.ring, constraints: &self.forms.constraints, unknowns };
        let open = (0..self.forms.constraints.len()).filter(is_open).collect_vec();
        // The last constraints may follow from the others. Every sample is tested against all.
        let shorter = || (1..open.len()).rev().find_map(|n| system.plan(open[..n].to_vec()).ok());
        system.plan(open.clone()).or_else(|left| shorter().ok_or(left)).or_else(|left| {
            fault(format!(
                "constraint {} could not be solved for a variable of first or second degree, \
                 which checking a result needs: give a parametrisation",
                left[0] + 1
            ))
        })
    }

    /// Each step may be a quadratic equation, and half of those have no root in the field.
    fn persistent_solution(
        &self,
        evaluator: &Evaluator<'_>,
        random: &mut Random,
    ) -> Option<Vec<Residue>> {
        (0..ATTEMPTS << self.steps.len().min(MAX_QUADRATICS))
            .find_map(|_| self.solution(evaluator, random))
    }

    fn solution(&self, evaluator: &Evaluator<'_>, random: &mut Random) -> Option<Vec<Residue>> {
        let constraints = &self.definition.constraints;
        let mut variables = evaluator.draw(random)?;
        for step in &self.steps {
            let own = || step.constraints.iter().map(|&index| &constraints[index]);
            step.solve(&mut variables, |at| evaluator.values(own(), at), random)?;
        }
        evaluator.values(constraints, &variables)?.iter().all(Scalar::vanishes).then_some(variables)
    }
}

impl Frame for DefinedFrame {
    fn ring(&self) -> &Ring {
        &self.forms.ring
    }

    fn constraints(&self) -> Result<Vec<Polynomial>, ReductionError> {
        Ok(self.forms.constraints.clone())
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<Polynomial, ReductionError> {
        self.forms.polynomial(invariant)
    }

    fn named(&self, name: &str) -> Option<Polynomial> {
        self.forms.named(name)
    }

    fn sample(&self, random: &mut Random) -> Option<Sample> {
        let evaluator = Evaluator::new(&self.definition, &self.forms.point);
        let variables = self.persistent_solution(&evaluator, random)?;
        let named = &self.definition.denominators;
        let values =
            evaluator.values(named.iter().map(|(_, expression)| expression), &variables)?;
        let add =
            |sample: Sample, ((name, _), value): (&(String, _), _)| sample.with_named(name, value);
        Some(named.iter().zip(values).fold(Sample::new(&self.forms.point, &variables), add))
    }
}
