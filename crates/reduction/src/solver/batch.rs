//! Many divisions in one call to the backend.

use triskelia_algebra::{Polynomial, Vector};
use triskelia_backend::{BackendError, Decomposed, Division, Module};

use super::spot_check::MonomialValues;
use super::{Identity, Solver, wrong_cofactors};
use crate::identity::{answers, identity};
use crate::{Linearisation, ReductionError};

/// Numerators to divide by some denominators.
pub(crate) struct Problem<'a> {
    pub(crate) solver: &'a Solver<'a>,
    pub(crate) denominators: Vec<&'a Polynomial>,
    pub(crate) targets: Vec<&'a Polynomial>,
}

impl Problem<'_> {
    /// The problem as one about vectors, if its targets are likely to be in their module.
    fn as_module(&self) -> Option<Division> {
        let (linear, constraint) = self.solver.linear.as_ref()?;
        if self.denominators.len() <= Linearisation::RANK {
            return None;
        }
        let vectors = |polynomials: &[&Polynomial]| {
            polynomials.iter().map(|p| linear.vector(p)).collect::<Option<Vec<_>>>()
        };
        let module = Module::new(Linearisation::RANK, vectors(&self.denominators)?);
        Some(Division::new(module, vectors(&self.targets)?).modulo([constraint.clone()]))
    }

    fn as_ideal(&self) -> Division {
        let ideal = Module::ideal(self.denominators.iter().copied().cloned());
        let targets = self.targets.iter().map(|&target| target.clone().into()).collect();
        Division::new(ideal, targets)
            .modulo(self.solver.constraints.iter().cloned().map(Vector::from))
    }

    fn check(
        &self,
        identities: &[Identity],
        values: &mut MonomialValues,
    ) -> Result<(), BackendError> {
        let mut pairs = self.targets.iter().copied().zip(identities);
        match &self.solver.spot_check {
            Some(spots) if spots.confirm(values, &self.denominators, pairs.clone()) => Ok(()),
            Some(_) => Err(wrong_cofactors()),
            None => pairs.try_for_each(|(target, identity)| {
                self.solver.check_exactly(&self.denominators, target, identity)
            }),
        }
    }
}

/// A checked identity for each target of each problem. The problems share a ring and a backend.
pub(crate) fn solve(problems: &[Problem<'_>]) -> Result<Vec<Vec<Identity>>, ReductionError> {
    let Some(Problem { solver, .. }) = problems.first() else { return Ok(Vec::new()) };
    solve_with(solver, problems).map_err(|cause| solver.failure(cause))
}

fn solve_with(
    solver: &Solver<'_>,
    problems: &[Problem<'_>],
) -> Result<Vec<Vec<Identity>>, BackendError> {
    let mut solved: Vec<Option<Vec<Identity>>> = vec![None; problems.len()];
    let modules = problems
        .iter()
        .enumerate()
        .filter_map(|(index, problem)| Some((index, problem.as_module()?)));
    for (index, answers) in ask(solver, modules)? {
        // A remainder in the module says nothing about the normal form in the ideal.
        if answers.iter().all(|answer| answer.remainder.is_zero()) {
            solved[index] = Some(answers.into_iter().map(identity).collect());
        }
    }
    let open = (0..problems.len()).filter(|&index| solved[index].is_none());
    for (index, answers) in ask(solver, open.map(|index| (index, problems[index].as_ideal())))? {
        solved[index] = Some(answers.into_iter().map(identity).collect());
    }
    let solved: Vec<Vec<Identity>> = solved.into_iter().flatten().collect();
    let mut values = MonomialValues::new(*solver.ring());
    for (problem, identities) in problems.iter().zip(&solved) {
        problem.check(identities, &mut values)?;
    }
    Ok(solved)
}

/// The backend's answers to numbered divisions, once their shape is known to be right.
fn ask(
    solver: &Solver<'_>,
    divisions: impl Iterator<Item = (usize, Division)>,
) -> Result<impl Iterator<Item = (usize, Vec<Decomposed>)> + 'static, BackendError> {
    let (indices, divisions): (Vec<usize>, Vec<Division>) = divisions.unzip();
    Ok(indices.into_iter().zip(answers(solver.backend, solver.ring(), &divisions)?))
}
