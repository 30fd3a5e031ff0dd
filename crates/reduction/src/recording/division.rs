//! Recording a division as a call of the routine for its shape.

use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Term, Vector};
use triskelia_backend::{BackendError, Division, Module, ReductionBackend};
use triskelia_program::{Executable, Routine, Value};

use super::shape::{Constraint, Shape};
use super::{RecordedPolynomial, Recorder};
use crate::identity::identities;
use crate::{Arithmetic, Identity, Image};

/// The polynomials that vanish on shell, and the routines that divide modulo them.
#[derive(Debug, Default)]
pub struct RecordedConstraints {
    given: Vec<Polynomial>,
    /// Their Gröbner basis.
    basis: Vec<RecordedPolynomial>,
    /// The same as the routines see it, and its coefficients that are not constants.
    for_routines: Vec<Constraint>,
    inputs: Vec<(Value, u64)>,
    /// A shape may need several, where some cuts have coefficients that others lack.
    routines: Mutex<FxHashMap<Shape, Vec<Arc<Kernel>>>>,
    /// The cuts whose basis is guarded.
    guarded: Mutex<FxHashSet<Cut>>,
}

/// The terms of each generator of a cut.
type Cut = Vec<Vec<(Monomial, Value)>>;

/// A routine that divides.
#[derive(Debug)]
struct Kernel {
    routine: Routine,
    executable: Executable,
    /// The monomials of the remainder and of each cofactor, for one target after another.
    monomials: Vec<Arc<[Monomial]>>,
}

fn parts(identity: &Identity) -> impl Iterator<Item = &Polynomial> {
    std::iter::once(&identity.remainder).chain(&identity.cofactors)
}

fn residues<'a>(polynomials: impl Iterator<Item = &'a Polynomial>) -> impl Iterator<Item = u64> {
    polynomials.flat_map(Polynomial::terms).map(|term| term.coefficient)
}

fn unconfirmed() -> BackendError {
    BackendError::WrongAnswer("a linear system with its monomials has another solution".to_owned())
}

impl RecordedConstraints {
    pub(super) fn new(
        recorder: &Recorder<'_>,
        backend: &dyn ReductionBackend,
        polynomials: Vec<RecordedPolynomial>,
    ) -> Result<Self, BackendError> {
        let given = polynomials.iter().map(|polynomial| polynomial.image().clone()).collect();
        let basis =
            Self::default().basis_of(recorder, backend, &polynomials.iter().collect_vec())?;
        let mut constraints = Self { given, ..Self::default() };
        for element in &basis {
            let term = |(term, value): (Term, Value)| {
                let constant = recorder.tape.builder().as_constant(value);
                constraints.inputs.extend(constant.is_none().then_some((value, term.coefficient)));
                (term, constant)
            };
            constraints.for_routines.push(recorder.valued_terms(element).map(term).collect());
        }
        Ok(Self { basis, ..constraints })
    }

    /// The normal form of `polynomial` modulo the constraints alone.
    pub fn normal_form(
        &self,
        recorder: &Recorder<'_>,
        polynomial: &RecordedPolynomial,
    ) -> Result<RecordedPolynomial, ExponentOverflow> {
        let (ring, mut rest) = (recorder.ring, polynomial.clone());
        let reducer = |(monomial, coefficient)| {
            self.basis.iter().find_map(|element| {
                let quotient = ring.quotient(monomial, element.image().leading()?.monomial)?;
                Some((quotient, coefficient, element))
            })
        };
        while let Some((quotient, coefficient, element)) =
            { recorder.terms(&rest).find_map(reducer) }
        {
            let multiple =
                recorder.mul(&recorder.with_terms([(quotient, coefficient)]), element)?;
            rest = recorder.sub(&rest, &multiple);
        }
        Ok(rest)
    }

    /// Records guards that hold only where the ideal of a cut has the same leading monomials.
    ///
    /// They hold where the monic elements of its Gröbner basis can be computed. Dividing by those
    /// needs no inverse, so their S-polynomials still reduce to zero there.
    pub(super) fn guard_basis(
        &self,
        recorder: &Recorder<'_>,
        backend: &dyn ReductionBackend,
        generators: &[&RecordedPolynomial],
    ) -> Result<(), BackendError> {
        let terms = |generator: &&RecordedPolynomial| {
            recorder.valued_terms(generator).map(|(term, value)| (term.monomial, value)).collect()
        };
        let cut = generators.iter().map(terms).collect();
        if self.guarded.lock().unwrap_or_else(PoisonError::into_inner).insert(cut) {
            self.basis_of(recorder, backend, generators)?;
        }
        Ok(())
    }

    /// The Gröbner basis of the generators and the constraints: each leading monomial less its
    /// normal form.
    fn basis_of(
        &self,
        recorder: &Recorder<'_>,
        backend: &dyn ReductionBackend,
        generators: &[&RecordedPolynomial],
    ) -> Result<Vec<RecordedPolynomial>, BackendError> {
        if generators.is_empty() {
            return Ok(Vec::new());
        }
        let ideal = Module::ideal(generators.iter().map(|generator| generator.image().clone()));
        let constraints = self.given.iter().cloned().map(Vector::from);
        let mut division = Division::new(ideal, Vec::new()).modulo(constraints);
        let bases =
            backend.groebner_bases(&recorder.ring, std::slice::from_ref(&division.module))?;
        let leads = bases.iter().flatten().filter_map(Vector::leading);
        let leads =
            leads.map(|(lead, _)| recorder.with_terms([(lead.monomial, recorder.integer(1))]));
        let leads = leads.collect_vec();
        division.targets = leads.iter().map(|lead| lead.image().clone().into()).collect();
        let found = identities(backend, &recorder.ring, &[division])?.swap_remove(0);
        let divided = self.divide(recorder, generators, &leads.iter().collect_vec(), found)?;
        Ok(leads.iter().zip(divided).map(|(lead, it)| recorder.sub(lead, &it.remainder)).collect())
    }

    pub(super) fn divide(
        &self,
        recorder: &Recorder<'_>,
        generators: &[&RecordedPolynomial],
        targets: &[&RecordedPolynomial],
        found: Vec<Identity>,
    ) -> Result<Vec<Identity<RecordedPolynomial>>, BackendError> {
        let given = || generators.iter().chain(targets).map(|polynomial| polynomial.image());
        let shape = Shape::new(generators.len(), given().chain(found.iter().flat_map(parts)));
        let inputs = self.inputs.iter().map(|input| input.1).chain(residues(given())).collect_vec();
        let outputs = residues(found.iter().flat_map(parts)).collect_vec();
        let kernel = self.kernel(recorder, shape, &inputs, &outputs)?;

        let mut builder = recorder.tape.builder();
        let mut arguments = self.inputs.iter().map(|input| input.0).collect_vec();
        for (at, polynomial) in generators.iter().chain(targets).enumerate() {
            arguments.extend(&*polynomial.values(&mut builder, at < generators.len()));
        }
        let mut values = builder.call(kernel.routine, &arguments);
        drop(builder);

        let mut monomials = kernel.monomials.iter().cloned();
        let mut recorded = |image: Polynomial| {
            let values = values.by_ref().take(image.terms().len()).collect();
            RecordedPolynomial::new(image, monomials.next().unwrap_or_default(), values)
        };
        let identity = |Identity { remainder, cofactors }| Identity {
            remainder: recorded(remainder),
            cofactors: cofactors.into_iter().map(&mut recorded).collect(),
        };
        Ok(found.into_iter().map(identity).collect())
    }

    /// A routine of this shape that gives the backend's `outputs` for these `inputs`.
    fn kernel(
        &self,
        recorder: &Recorder<'_>,
        shape: Shape,
        inputs: &[u64],
        outputs: &[u64],
    ) -> Result<Arc<Kernel>, BackendError> {
        let routines = || self.routines.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |executable: &Executable| {
            executable
                .run_modulo(recorder.ring.field(), inputs, &triskelia_program::watching(&()))
                .is_ok_and(|it| it == outputs)
        };
        let known = routines().get(&shape).cloned().unwrap_or_default();
        if let Some(kernel) = known.into_iter().find(|kernel| fits(&kernel.executable)) {
            return Ok(kernel);
        }
        let program =
            shape.routine(&recorder.ring, &self.for_routines, inputs, recorder.tape.reach)?;
        let executable = Some(program.guarded_executable()).filter(fits).ok_or_else(unconfirmed)?;
        let routine = recorder.tape.builder().routine(Arc::new(program));
        let monomials = shape.answers().map(Arc::from).collect();
        let kernel = Arc::new(Kernel { routine, executable, monomials });
        routines().entry(shape).or_default().push(Arc::clone(&kernel));
        Ok(kernel)
    }
}
