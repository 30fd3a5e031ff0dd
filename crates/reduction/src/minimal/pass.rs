//! What the divisions of one rewriting share.

use super::MinimalBasis;
use super::localised::Localised;
use crate::{Arithmetic, ReductionError, Solver};

/// Constraints, and what the arithmetic has prepared for them.
pub(super) struct Modulus<A: Arithmetic> {
    pub(super) polynomials: Vec<A::Polynomial>,
    pub(super) prepared: A::Constraints,
}

/// One rewriting, over one prime.
pub(super) struct Pass<'a, A: Arithmetic> {
    pub(super) basis: &'a MinimalBasis,
    pub(super) solver: &'a Solver<'a>,
    pub(super) localised: &'a Localised<A>,
    pub(super) on_shell: Modulus<A>,
}

impl<A: Arithmetic> Modulus<A> {
    pub(super) fn new(
        solver: &Solver<'_>,
        arithmetic: &A,
        polynomials: Vec<A::Polynomial>,
    ) -> Result<Self, ReductionError> {
        let prepared = arithmetic.constraints(solver.backend, polynomials.clone());
        Ok(Self { polynomials, prepared: prepared.map_err(|cause| solver.failure(cause))? })
    }
}

impl<'a, A: Arithmetic> Pass<'a, A> {
    pub(super) fn new(
        basis: &'a MinimalBasis,
        solver: &'a Solver<'a>,
        localised: &'a Localised<A>,
    ) -> Result<Self, ReductionError> {
        let on_shell = Modulus::new(solver, &localised.arithmetic, localised.on_shell.clone())?;
        Ok(Self { basis, solver, localised, on_shell })
    }
}
