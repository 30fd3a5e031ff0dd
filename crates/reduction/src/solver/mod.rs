//! Posing divisions to a backend, and checking its answers.

mod batch;
mod divider;
mod exact_check;
mod spot_check;

use std::sync::OnceLock;

use triskelia_algebra::{Monomial, Polynomial, Ring, Vector};
use triskelia_backend::{BackendError, Module, ReductionBackend};
use triskelia_expression::Invariant;

pub(crate) use batch::{Problem, solve};
pub use divider::Divider;
pub(crate) use divider::Task;
use spot_check::SpotCheck;

use crate::{Factor, Forms, Frame, Identity, Linearisation, Method, ReductionError};

/// Divides polynomials of one frame with one backend.
pub struct Solver<'a> {
    pub(crate) frame: &'a dyn Frame,
    pub(crate) backend: &'a dyn ReductionBackend,
    /// The linear formulation if it is in use, with the vector of R_τ.
    linear: Option<(&'a Linearisation, Vector)>,
    constraints: Vec<Polynomial>,
    spot_check: Option<SpotCheck>,
    /// Members of the constraints' ideal that the backend gave as its Gröbner basis.
    constraint_basis: OnceLock<Result<Vec<Polynomial>, BackendError>>,
}

impl<'a> Solver<'a> {
    /// A solver that uses `method`, or with `None` the linear method wherever it applies.
    pub fn new(
        frame: &'a dyn Frame,
        backend: &'a dyn ReductionBackend,
        method: Option<Method>,
    ) -> Result<Self, ReductionError> {
        let (prime, bound) = (frame.ring().field().prime(), backend.prime_bound());
        if prime >= bound {
            return Err(backend_failure(backend, BackendError::UnsupportedPrime { prime, bound }));
        }
        let (linear, constraints) = match (frame.linearisation(), method) {
            (None, Some(Method::Linear)) => return Err(ReductionError::NotLinear),
            (None, _) | (_, Some(Method::Ideal)) => (None, frame.constraints()?),
            (Some(linear), _) => {
                let constraints = linear.forms.constraints()?;
                (linear.vector(&constraints[0]).map(|r_tau| (linear, r_tau)), constraints)
            }
        };
        let spot_check = SpotCheck::new(frame);
        Ok(Self {
            frame,
            backend,
            linear,
            constraints,
            spot_check,
            constraint_basis: OnceLock::new(),
        })
    }

    /// The frame's ring.
    pub fn ring(&self) -> &'a Ring {
        self.frame.ring()
    }

    /// The polynomials that vanish on shell, in the form that suits the method.
    pub fn constraints(&self) -> &[Polynomial] {
        &self.constraints
    }

    /// The method in use.
    pub fn method(&self) -> Method {
        if self.linear.is_some() { Method::Linear } else { Method::Ideal }
    }

    /// The polynomial of `invariant` in the form that suits the method. On shell it equals
    /// [`Frame::polynomial`], which gives the same results more slowly.
    pub fn polynomial(&self, invariant: &Invariant) -> Result<Polynomial, ReductionError> {
        match self.linear {
            Some((linear, _)) => linear.forms.polynomial(invariant),
            None => self.frame.polynomial(invariant),
        }
    }

    /// The polynomial of a denominator of a configuration.
    pub fn factor(&self, factor: &Factor) -> Result<Polynomial, ReductionError> {
        match factor {
            Factor::Invariant(invariant) => self.polynomial(invariant),
            Factor::Named(name) => (self.frame.named(name)).ok_or_else(|| {
                ReductionError::Definition(format!("the class does not define `{name}`"))
            }),
        }
    }

    /// One step of partial fractions, with the cofactors multiplied back exactly.
    pub fn identity(
        &self,
        numerator: &Polynomial,
        denominators: &[Polynomial],
    ) -> Result<Identity, ReductionError> {
        let problem = Problem {
            solver: self,
            denominators: denominators.iter().collect(),
            targets: vec![numerator],
        };
        let identity = solve(std::slice::from_ref(&problem))?.swap_remove(0).swap_remove(0);
        self.check_exactly(&problem.denominators, numerator, &identity)
            .map_err(|cause| self.failure(cause))?;
        Ok(identity)
    }

    /// The leading monomials of the ideal of a cut, which the numerators on it are free of.
    pub(crate) fn cut_leads(
        &self,
        denominators: &[Polynomial],
    ) -> Result<Vec<Monomial>, ReductionError> {
        let ideal = Module::ideal(denominators.iter().chain(&self.constraints).cloned());
        let bases = self
            .backend
            .groebner_bases(self.ring(), &[ideal])
            .map_err(|cause| self.failure(cause))?;
        Ok(bases.iter().flatten().filter_map(|vector| Some(vector.leading()?.0.monomial)).collect())
    }

    pub(crate) fn wrong_answer(&self, cause: &str) -> ReductionError {
        self.failure(BackendError::WrongAnswer(cause.to_owned()))
    }

    pub(crate) fn failure(&self, cause: BackendError) -> ReductionError {
        backend_failure(self.backend, cause)
    }
}

fn backend_failure(backend: &dyn ReductionBackend, cause: BackendError) -> ReductionError {
    ReductionError::Backend { name: backend.name().to_owned(), cause }
}

fn wrong_cofactors() -> BackendError {
    BackendError::WrongAnswer("the cofactors do not multiply back to the numerator".to_owned())
}
