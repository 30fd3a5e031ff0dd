//! The coefficients of a reduction as a black box.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_analytic::{BlackBox, BoxError};
use triskelia_compact::Ordered;
use triskelia_field::{PrimeField, Residue};
use triskelia_integrand::{Cause, Decomposition, Formula, Powers, Reducer, Replay};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::{Progress, ReductionError};

use super::Error;
use super::names::Massive;
use super::space::Space;

/// What gives the coefficients at a point.
pub(super) enum Solver<'a> {
    /// The recorded reduction.
    Replay(&'a Replay),
    /// The backend, whose terms are then matched with those of the pattern.
    Backend(Places<'a>),
}

/// Where each summand of a decomposition is in the list of them all.
pub(super) struct Places<'a> {
    monomials: FxHashMap<&'a Powers, usize>,
    summands: FxHashMap<(&'a [usize], usize), usize>,
}

pub(super) struct Samples<'a> {
    pub(super) reducer: &'a Reducer,
    pub(super) space: &'a Space<'a>,
    /// The decomposition at a generic point.
    pub(super) pattern: &'a Decomposition,
    pub(super) massive: &'a [Massive],
    pub(super) solver: Solver<'a>,
    pub(super) progress: &'a dyn Progress,
}

impl<'a> Places<'a> {
    pub(super) fn new(pattern: &'a Decomposition) -> Self {
        let summands = pattern.terms().iter().flat_map(|term| {
            term.numerator().iter().map(|summand| (term.denominators(), summand.monomial()))
        });
        let monomials = pattern.monomials().iter().zip(0..).collect();
        Self { monomials, summands: summands.zip(0..).collect() }
    }
}

impl Samples<'_> {
    /// The coefficients at `point`, which has these `values` of the variables, or `None` if the
    /// reduction there is not the generic one.
    pub(super) fn at(
        &self,
        point: Point<Residue>,
        values: &[u64],
    ) -> Result<Option<Vec<u64>>, Error> {
        let field = point.field();
        let coefficients = match &self.solver {
            Solver::Replay(replay) => replay.modulo(&point),
            Solver::Backend(places) => {
                match self
                    .reducer
                    .reduce(&self.space.symbols.integrand, &ExactPoint::Modular(point))
                {
                    Ok(reduction) => self.matched(places, &reduction.decomposition, field, values),
                    Err(error) if is_special(error.cause()) => None,
                    Err(error) => return Err(error.into()),
                }
            }
        };
        Ok(coefficients.map(|coefficients| self.scaled(coefficients, field, values)))
    }

    /// The coefficients of `result` in the order of the pattern, if that has all of its summands.
    fn matched(
        &self,
        places: &Places<'_>,
        result: &Decomposition,
        field: PrimeField,
        values: &[u64],
    ) -> Option<Vec<u64>> {
        let index = |name: &Formula| {
            let massive = self.massive.iter().find(|massive| massive.is(name, field, values));
            let same = || self.pattern.denominators().iter().position(|known| known == name);
            massive.map(|massive| massive.index).or_else(same)
        };
        let denominators: Vec<usize> =
            result.denominators().iter().map(index).collect::<Option<_>>()?;
        let monomials = result.monomials().iter().map(|powers| places.monomials.get(powers));
        let monomials: Vec<&usize> = monomials.collect::<Option<_>>()?;
        let mut coefficients = vec![0; places.summands.len()];
        for term in result.terms() {
            let below =
                term.denominators().iter().map(|&at| denominators[at]).ordered().collect_vec();
            for summand in term.numerator() {
                let place = places.summands.get(&(&below[..], *monomials[summand.monomial()]))?;
                coefficients[*place] = summand.coefficient().modulo(field)?;
            }
        }
        Some(coefficients)
    }

    /// The coefficients over denominators whose names have been cleared of fractions.
    fn scaled(&self, mut coefficients: Vec<u64>, field: PrimeField, values: &[u64]) -> Vec<u64> {
        for massive in self.massive {
            let Some(scale) = massive.scale(field, values) else { continue };
            let mut rest = coefficients.iter_mut();
            for term in self.pattern.terms() {
                let power = term.denominators().iter().filter(|&&at| at == massive.index).count();
                let factor = field.pow(scale, power as u64);
                let own = rest.by_ref().take(term.numerator().len());
                own.for_each(|value| *value = field.mul(*value, factor));
            }
        }
        coefficients
    }
}

/// Whether a reduction that works at a generic point can fail so at a special one.
fn is_special(cause: &Cause) -> bool {
    matches!(
        cause,
        Cause::VanishingDenominator(_)
            | Cause::CommonZero { .. }
            | Cause::NoResidue { .. }
            | Cause::Pole
            | Cause::Reduction(ReductionError::UnsuitablePoint(_) | ReductionError::Definition(_))
    )
}

impl BlackBox for Samples<'_> {
    fn weights(&self) -> Vec<u32> {
        self.space.weights()
    }

    fn evaluate(&self, field: PrimeField, values: &[u64]) -> Result<Option<Vec<u64>>, BoxError> {
        let Some(point) = self.space.at(field, values, 0) else { return Ok(None) };
        Ok(self.at(point, values)?)
    }

    fn stage(&self, unit: &str, tasks: u64) {
        self.progress.stage(unit, tasks);
    }

    fn finished(&self, tasks: u64) -> Result<(), BoxError> {
        self.progress.finished(tasks);
        if self.progress.is_cancelled() {
            return Err(Error::Reduction(ReductionError::Cancelled.into()).into());
        }
        Ok(())
    }
}
