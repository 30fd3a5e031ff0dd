//! Recording a reduction as a program, while it is done modulo a prime.
//!
//! Each coefficient is a residue together with the value of the program that computes it. A
//! coefficient whose residue is zero is dropped, and a guard in the program says that it must be
//! zero. So wherever the guards hold, the program does exactly what the reduction did here.

mod division;
mod elimination;
mod number;
mod polynomial;
mod shape;

use std::sync::{Mutex, MutexGuard, PoisonError};

use triskelia_algebra::{ExponentOverflow, Monomial, Ring};
use triskelia_backend::{BackendError, ReductionBackend};
use triskelia_field::{Residue, Scalar};
use triskelia_program::{Builder, Program, Value};

pub use division::RecordedConstraints;
pub use number::Recorded;
pub use polynomial::RecordedPolynomial;

use crate::{Arithmetic, Identity};

/// The most words of four bytes in a program.
const MAX_WORDS: usize = 1 << 28;

/// Where a recording is to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// At the same rational point, over other numbers. The divisions have no guards, so a result
    /// must be checked in another way: the prime may have been unlucky.
    SamePoint,
    /// At other points too. A decomposition may be correct at a special point without being the
    /// canonical one there, so further guards show that each cut keeps its Gröbner basis.
    OtherPoints,
}

/// The program so far. Several threads may add to it.
#[derive(Debug)]
pub struct Tape {
    builder: Mutex<Builder>,
    reach: Reach,
}

impl Tape {
    /// An empty program.
    pub fn new(reach: Reach) -> Self {
        Self { builder: Mutex::new(Builder::new()), reach }
    }

    /// The arithmetic of `ring` that writes to this tape.
    pub fn recorder(&self, ring: Ring) -> Recorder<'_> {
        Recorder { ring, tape: self }
    }

    /// One more input of the program, which is `residue` in this recording.
    pub fn input(&self, residue: Residue) -> Recorded<'_> {
        Recorded { residue, value: self.builder().input(), tape: self }
    }

    /// Whether the program has outgrown its limit of a gigabyte. It is then of no use.
    pub fn is_full(&self) -> bool {
        self.builder().words() > MAX_WORDS
    }

    /// The program that gives `outputs`.
    pub fn finish(self, outputs: Vec<Value>) -> Program {
        self.builder.into_inner().unwrap_or_else(PoisonError::into_inner).finish(outputs)
    }

    fn builder(&self) -> MutexGuard<'_, Builder> {
        self.builder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The [`Arithmetic`] that writes what it does to a [`Tape`].
#[derive(Clone, Copy, Debug)]
pub struct Recorder<'t> {
    ring: Ring,
    tape: &'t Tape,
}

impl crate::arithmetic::sealed::Sealed for Recorder<'_> {}

impl<'t> Arithmetic for Recorder<'t> {
    type Number = Recorded<'t>;
    type Polynomial = RecordedPolynomial;
    type Constraints = RecordedConstraints;

    fn ring(&self) -> &Ring {
        &self.ring
    }

    fn in_ring(&self, ring: Ring) -> Self {
        Self { ring, ..*self }
    }

    fn integer(&self, value: i64) -> Recorded<'t> {
        self.number(0, Value::ZERO).integer(value)
    }

    fn with_terms(
        &self,
        terms: impl IntoIterator<Item = (Monomial, Recorded<'t>)>,
    ) -> RecordedPolynomial {
        let term = |(monomial, number): (_, Recorded<'t>)| {
            (monomial, number.residue.value(), [number.value, Value::ONE])
        };
        self.collect(terms.into_iter().map(term).collect())
    }

    fn terms(
        &self,
        polynomial: &RecordedPolynomial,
    ) -> impl Iterator<Item = (Monomial, Recorded<'t>)> {
        let terms = self.valued_terms(polynomial);
        terms.map(|(term, value)| (term.monomial, self.number(term.coefficient, value)))
    }

    fn add(&self, a: &RecordedPolynomial, b: &RecordedPolynomial) -> RecordedPolynomial {
        self.lazy_sum(a, b)
    }

    fn add_scaled(
        &self,
        a: &RecordedPolynomial,
        factor: Recorded<'t>,
        b: &RecordedPolynomial,
    ) -> RecordedPolynomial {
        let scaled = self.valued_terms(b).map(|(term, value)| {
            let residue = self.ring.field().mul(term.coefficient, factor.residue.value());
            (term.monomial, residue, [value, factor.value])
        });
        self.lazy_sum(a, &self.collect(scaled.collect()))
    }

    fn sum_of_products(
        &self,
        pairs: &[(&RecordedPolynomial, &RecordedPolynomial)],
    ) -> Result<RecordedPolynomial, ExponentOverflow> {
        let mut products = Vec::new();
        for (a, b) in pairs {
            let right: Vec<_> = self.valued_terms(b).collect();
            for (left, x) in self.valued_terms(a) {
                for &(right, y) in &right {
                    let residue = self.ring.field().mul(left.coefficient, right.coefficient);
                    products.push((
                        self.ring.product(left.monomial, right.monomial)?,
                        residue,
                        [x, y],
                    ));
                }
            }
        }
        Ok(self.collect(products))
    }

    fn constraints(
        &self,
        backend: &dyn ReductionBackend,
        polynomials: Vec<RecordedPolynomial>,
    ) -> Result<RecordedConstraints, BackendError> {
        RecordedConstraints::new(self, backend, polynomials)
    }

    fn follow(
        &self,
        backend: &dyn ReductionBackend,
        constraints: &RecordedConstraints,
        generators: &[&RecordedPolynomial],
        targets: &[&RecordedPolynomial],
        found: Vec<Identity>,
    ) -> Result<Vec<Identity<RecordedPolynomial>>, BackendError> {
        let leaves_remainder = found.iter().any(|identity| !identity.remainder.is_zero());
        if leaves_remainder && self.tape.reach == Reach::OtherPoints {
            constraints.guard_basis(self, backend, generators)?;
        }
        constraints.divide(self, generators, targets, found)
    }

    fn serves_other_points(&self) -> bool {
        self.tape.reach == Reach::OtherPoints
    }

    fn rely_on_not_zero(&self, polynomial: &RecordedPolynomial) {
        if let Some((_, leading)) = self.terms(polynomial).next() {
            leading.inverse();
        }
    }
}

impl<'t> Recorder<'t> {
    fn number(&self, residue: u64, value: Value) -> Recorded<'t> {
        Recorded { residue: self.ring.field().residue(residue), value, tape: self.tape }
    }
}
