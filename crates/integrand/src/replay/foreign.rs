//! Replay for a class that gives its polynomials only modulo a prime.
//!
//! Their coefficients are then the inputs of the program. At a rational point they are
//! reconstructed from a few primes, which costs little beside a reduction.

use std::sync::{Arc, Mutex, PoisonError};

use triskelia_algebra::{Monomial, Polynomial};
use triskelia_expression::Invariant;
use triskelia_field::{Rational, Residue};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::{
    Arithmetic, DiagramClass, Forms, Frame, RecordedPolynomial, Recorder, ReductionError, Tape,
};

use crate::Error;
use crate::primes::{Solution, solve_exactly};

/// A polynomial of the class.
#[derive(Clone, Debug)]
enum Leaf {
    Constraint(usize),
    Invariant(Invariant),
    Named(String),
}

/// The polynomials whose coefficients are inputs, in order, each with its monomials.
type Leaves = Vec<(Leaf, Vec<Monomial>)>;

/// Makes an input of each coefficient of each polynomial that is asked for.
pub(super) struct InputForms<'a> {
    frame: &'a dyn Frame,
    tape: &'a Tape,
    leaves: Mutex<Leaves>,
}

/// How to find the inputs at any point.
pub(super) struct ForeignInputs {
    class: Arc<dyn DiagramClass>,
    leaves: Leaves,
}

impl Leaf {
    fn polynomial(&self, frame: &dyn Frame) -> Result<Polynomial, ReductionError> {
        match self {
            Self::Constraint(index) => {
                Ok(frame.constraints()?.into_iter().nth(*index).unwrap_or_default())
            }
            Self::Invariant(invariant) => frame.polynomial(invariant),
            Self::Named(name) => frame.named(name).ok_or_else(|| undefined(name)),
        }
    }
}

pub(super) fn undefined(name: &str) -> ReductionError {
    ReductionError::Definition(format!("the class does not define `{name}`"))
}

impl<'a> InputForms<'a> {
    pub(super) fn new(frame: &'a dyn Frame, tape: &'a Tape) -> Self {
        Self { frame, tape, leaves: Mutex::default() }
    }

    pub(super) fn into_inputs(self, class: &Arc<dyn DiagramClass>) -> ForeignInputs {
        let leaves = self.leaves.into_inner().unwrap_or_else(PoisonError::into_inner);
        ForeignInputs { class: Arc::clone(class), leaves }
    }

    fn input(&self, leaf: Leaf) -> Result<RecordedPolynomial, ReductionError> {
        let (ring, image) = (*self.frame.ring(), leaf.polynomial(self.frame)?);
        // The lock keeps the list in the order of the inputs.
        let mut leaves = self.leaves.lock().unwrap_or_else(PoisonError::into_inner);
        leaves.push((leaf, image.terms().iter().map(|term| term.monomial).collect()));
        let terms =
            ring.terms(&image).map(|(monomial, residue)| (monomial, self.tape.input(residue)));
        Ok(self.tape.recorder(ring).with_terms(terms))
    }
}

impl<'a> Forms<Recorder<'a>> for InputForms<'a> {
    fn constraints(&self) -> Result<Vec<RecordedPolynomial>, ReductionError> {
        (0..self.frame.constraints()?.len())
            .map(|index| self.input(Leaf::Constraint(index)))
            .collect()
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<RecordedPolynomial, ReductionError> {
        self.input(Leaf::Invariant(invariant.clone()))
    }

    fn named(&self, name: &str) -> Option<RecordedPolynomial> {
        self.input(Leaf::Named(name.to_owned())).ok()
    }
}

impl ForeignInputs {
    /// The inputs modulo a prime, unless a polynomial has a monomial more there.
    pub(super) fn modulo(&self, point: &Point<Residue>) -> Result<Option<Vec<u64>>, Error> {
        let Solution { parts, .. } = self.polynomials(point)?;
        let mut inputs = Vec::new();
        for ((_, monomials), ((), polynomial)) in self.leaves.iter().zip(&parts) {
            if polynomial.terms().iter().any(|term| !monomials.contains(&term.monomial)) {
                return Ok(None);
            }
            inputs.extend(monomials.iter().map(|&monomial| polynomial.coefficient(monomial)));
        }
        Ok(Some(inputs))
    }

    /// The inputs at a point where [`Self::modulo`] has some.
    pub(super) fn exactly(&self, point: &Point<Rational>) -> Result<Vec<Rational>, Error> {
        let point = ExactPoint::Rational(point.clone());
        let exact =
            solve_exactly(&point, 1 << 63, |_| Vec::new(), &(), |at, _| self.polynomials(at))?;
        let inputs =
            self.leaves.iter().zip(&exact.parts).flat_map(|((_, monomials), ((), terms))| {
                monomials.iter().map(|monomial| {
                    let term = terms.iter().find(|term| term.0 == *monomial);
                    term.map(|term| term.1.to_rational().into_owned()).unwrap_or_default()
                })
            });
        Ok(inputs.collect())
    }

    fn polynomials(&self, point: &Point<Residue>) -> Result<Solution<()>, Error> {
        let frame = self.class.at(point)?;

        let parts = self.leaves.iter().map(|(leaf, _)| Ok(((), leaf.polynomial(&*frame)?)));
        Ok(Solution { ring: *frame.ring(), parts: parts.collect::<Result<_, Error>>()? })
    }
}
