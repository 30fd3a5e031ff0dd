//! One partial-fraction identity at an exact point.

use std::iter::once;

use itertools::Itertools;
use triskelia_algebra::{Monomial, Polynomial, Ring};
use triskelia_expression::{Expression, Invariant};
use triskelia_field::Residue;
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::{Factor, ReductionError, Solver};

use crate::expansion::Source;
use crate::limits::MAX_DENOMINATORS;
use crate::plan::{Meaning, Plan};
use crate::primes::{Solution, Solved, solve_exactly};
use crate::verify::{self, Checker};
use crate::{Atom, Cause, Coefficient, Error, Formula, Identity, Reducer};

impl Reducer {
    /// One step: `numerator = remainder + Σ cofactor · denominator` on shell, with the minimal
    /// cofactors for the order given. All the arguments are polynomials without carried symbols.
    pub fn identity(
        &self,
        numerator: &Expression,
        denominators: &[Expression],
        point: &ExactPoint,
    ) -> Result<Identity, Error> {
        let identity = solve(self, numerator, denominators, point)?;
        Checker::new(self.context(point), self.seed)?
            .compare([&|at| verify::expression(numerator, at), &|at| {
                verify::identity(&identity, denominators, at)
            }])?;
        if identity.remainder.terms().len() > 0
            && identity.polynomials.iter().unique().count() > self.class.master_denominators()
        {
            self.allow_excess(identity.denominators.iter())?;
        }
        Ok(identity)
    }
}

fn solve(
    reducer: &Reducer,
    numerator: &Expression,
    denominators: &[Expression],
    point: &ExactPoint,
) -> Result<Identity, Error> {
    if denominators.len() > MAX_DENOMINATORS {
        return Err(Error::too_large("denominators in one term", MAX_DENOMINATORS));
    }
    let plan = |(index, argument)| plan(reducer, argument, point).map_err(|e| e.in_argument(index));
    let plans: Vec<_> =
        once(numerator).chain(denominators).enumerate().map(plan).collect::<Result<_, _>>()?;
    let bound = reducer.backend.prime_bound();
    let Solved { ring, parts: solution, .. } = solve_exactly(
        point,
        bound,
        |_| Vec::new(),
        &(),
        |point, _| modular(reducer, &plans, point),
    )?;
    let setting = reducer.setting(point);
    let formula = |((), terms)| formula(&ring, setting.variables(), terms);
    let mut polynomials: Vec<Formula> = solution.into_iter().map(formula).collect();
    let cofactors = polynomials.split_off(plans.len() + 1);
    let (remainder, numerator) = (polynomials.remove(plans.len()), polynomials.remove(0));
    let name = |(plan, form): (&Plan<'_>, &Formula)| plan.formula().unwrap_or_else(|| form.clone());
    let denominators = plans[1..].iter().zip(&polynomials).map(name).collect();
    Ok(Identity { setting, numerator, denominators, polynomials, remainder, cofactors })
}

fn plan<'a>(
    reducer: &'a Reducer,
    argument: &'a Expression,
    point: &'a ExactPoint,
) -> Result<Plan<'a>, Error> {
    let plan = Plan::new(argument, reducer.context(point))?;
    if let Some(at) = plan.symbols.iter().position(|symbol| matches!(symbol, Meaning::Carried(_))) {
        let cause = match argument.symbols()[at].as_str() {
            crate::reducer::UNIT => Cause::ImaginaryUnit,
            name => Cause::NeedsValue(name.to_owned()),
        };
        return Err(Error::from(cause).at(argument.symbol_offset(at)));
    }
    match plan.reciprocals.iter().find(|reciprocal| !reciprocal.denominators.is_empty()) {
        Some(found) => Err(Error::from(Cause::NotPolynomial).at(argument.offset(found.base))),
        None => Ok(plan),
    }
}

/// The numerator, the denominators, the remainder and the cofactors, over one prime.
fn modular(
    reducer: &Reducer,
    plans: &[Plan<'_>],
    point: &Point<Residue>,
) -> Result<Solution<()>, Error> {
    let frame = plans[0].context.frame(point)?;
    let solver = Solver::new(&*frame, &*reducer.backend, reducer.method)?;
    // The forms that are shown are the class's own, whichever the method solves with.
    let mut shown = polynomials(plans, &solver, &|invariant| frame.polynomial(invariant))?;
    let posed = polynomials(plans, &solver, &|invariant| solver.polynomial(invariant))?;
    if let Some(at) = (1..plans.len()).find(|&at| posed[at].is_zero() || shown[at].is_zero()) {
        let expression = plans[at].expression;
        return Err(Error::vanishing(expression, expression.root()).in_argument(at));
    }
    let identity = solver.identity(&posed[0], &posed[1..])?;
    shown.extend(once(identity.remainder).chain(identity.cofactors));
    Ok(Solution { ring: *frame.ring(), parts: shown.into_iter().map(|part| ((), part)).collect() })
}

fn polynomials(
    plans: &[Plan<'_>],
    solver: &Solver<'_>,
    invariant: &(dyn Fn(&Invariant) -> Result<Polynomial, ReductionError> + Sync),
) -> Result<Vec<Polynomial>, Error> {
    let polynomial = |plan: &Plan<'_>| {
        let named = &|name: &str| solver.factor(&Factor::Named(name.to_owned()));
        let source = Source { plan, ring: *solver.ring(), invariant, named, on_shell: None };
        let mut terms = source.leaves()?.collect(plan.expression.terms())?;
        Ok(terms.pop().unwrap_or_default().1)
    };
    let numbered = |(index, plan)| polynomial(plan).map_err(|e: Error| e.in_argument(index));
    plans.iter().enumerate().map(numbered).collect()
}

fn formula(ring: &Ring, variables: &[String], terms: Vec<(Monomial, Coefficient)>) -> Formula {
    Formula::from_terms(terms.into_iter().map(|(monomial, coefficient)| {
        let exponents = ring.exponents(monomial);
        let powers = variables.iter().zip(&*exponents).filter(|(_, power)| **power != 0);
        let powers = powers.map(|(name, &power)| (Atom::Symbol(name.as_str().into()), power));
        (powers.collect(), coefficient.to_rational().into_owned())
    }))
}
