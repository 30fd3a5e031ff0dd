//! Dividing the polynomials of any arithmetic.

use triskelia_algebra::Ring;

use super::{Identity, Problem, Solver, solve};
use crate::{Arithmetic, Image, ReductionError};

/// A [`Solver`], and an arithmetic that follows what it does.
pub struct Divider<'a, A: Arithmetic> {
    pub(crate) solver: &'a Solver<'a>,
    pub(crate) arithmetic: A,
    /// The polynomials that vanish on shell.
    pub(crate) on_shell: Vec<A::Polynomial>,
    constraints: A::Constraints,
}

/// Some generators, and the targets to divide by them.
pub(crate) type Task<'a, P> = (Vec<&'a P>, Vec<&'a P>);

impl<'a> Solver<'a> {
    /// The divider that works modulo the prime, and records nothing.
    pub fn divider(&'a self) -> Divider<'a, Ring> {
        Divider {
            solver: self,
            arithmetic: *self.ring(),
            on_shell: self.constraints.clone(),
            constraints: (),
        }
    }
}

impl<'a, A: Arithmetic> Divider<'a, A> {
    /// The images of `on_shell` must generate the same ideal as the solver's constraints.
    pub fn new(
        solver: &'a Solver<'a>,
        arithmetic: A,
        on_shell: Vec<A::Polynomial>,
    ) -> Result<Self, ReductionError> {
        let constraints = arithmetic.constraints(solver.backend, on_shell.clone());
        Ok(Self {
            solver,
            arithmetic,
            on_shell,
            constraints: constraints.map_err(|cause| solver.failure(cause))?,
        })
    }

    /// The arithmetic.
    pub fn arithmetic(&self) -> &A {
        &self.arithmetic
    }

    /// The constraints, as the arithmetic has prepared them.
    pub fn constraints(&self) -> &A::Constraints {
        &self.constraints
    }

    /// A checked identity for each target of each task.
    pub(crate) fn divide(
        &self,
        tasks: &[Task<'_, A::Polynomial>],
    ) -> Result<Vec<Vec<Identity<A::Polynomial>>>, ReductionError> {
        let Self { solver, arithmetic, constraints, .. } = self;
        let problems = tasks.iter().map(|(generators, targets)| Problem {
            solver,
            denominators: generators.iter().map(|generator| generator.image()).collect(),
            targets: targets.iter().map(|target| target.image()).collect(),
        });
        let found = solve(&problems.collect::<Vec<_>>())?;
        let follow = |((generators, targets), found): (&Task<'_, _>, _)| {
            (arithmetic.follow(solver.backend, constraints, generators, targets, found))
                .map_err(|cause| solver.failure(cause))
        };
        tasks.iter().zip(found).map(follow).collect()
    }
}
