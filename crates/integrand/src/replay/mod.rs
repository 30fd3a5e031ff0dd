//! Reducing once, and repeating the reduction at other points and over other numbers.

mod decimals;
mod digits;
mod family;
mod foreign;
mod learning;
mod prepared;
mod programs;
mod rounding;

use std::borrow::Cow;
use std::sync::OnceLock;

use triskelia_algebra::{Monomial, Polynomial, Ring, Term};
use triskelia_field::{PrimeField, Rational, Residue};
use triskelia_kinematics::Point;
use triskelia_program::{Cost, Executable, Halt, Program};
use triskelia_reduction::{Progress, ReductionError};

pub use prepared::Prepared;

use crate::expansion::Key;
use crate::naming::Names;
use crate::plan::{Outline, Plan};
use crate::primes::Solution;
use crate::{Cause, Error};
use family::{Family, components};
use foreign::ForeignInputs;

/// A run of fewer terms is over too soon to be a stage of the progress.
const QUIET_TERMS: u64 = 1 << 24;

/// A reduction as a program from momenta to coefficients, which [`Reducer::learn`] records.
///
/// The inputs are the four components of k_a, of k_b, of each leg and of each other vector of the
/// point. They must be on shell and conserved, with the same massless legs and the same basis as
/// at the point of the recording. The outputs are the coefficients of the summands of the
/// decomposition there, in their order.
///
/// [`Reducer::learn`]: crate::Reducer::learn
pub struct Replay {
    program: Program,
    /// A recording for one point has no guards.
    guarded: Option<Executable>,
    plain: OnceLock<Executable>,
    /// Whether it is known to hold at almost every point of its family.
    is_generic: bool,
    family: Family,
    /// The inputs that follow the momenta, for a class that is not recorded.
    foreign: Option<ForeignInputs>,
    ring: Ring,
    /// The monomials of each term, one for each output.
    support: Vec<(Key, Vec<Monomial>)>,
    names: Names,
    /// What a plan at another point must agree in, if the names hold numbers of the point.
    outline: Option<Outline>,
    input_terms: usize,
}

impl Replay {
    /// The program, with its guards.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program without its guards, as floating point runs it.
    pub fn executable(&self) -> &Executable {
        self.plain.get_or_init(|| self.program.executable())
    }

    /// The work of one call of [`Self::modulo`].
    pub fn modular_cost(&self) -> Cost {
        self.exact().cost()
    }

    /// The outputs at a point modulo any prime, or `None` if the program does not hold there.
    pub fn modulo(&self, point: &Point<Residue>) -> Option<Vec<u64>> {
        self.residues(point, &()).ok().flatten()
    }

    /// Whether `error` may only show that the program does not hold, which no guard has said.
    fn may_cause(&self, error: &Error) -> bool {
        self.guarded.is_none() && matches!(error.cause(), Cause::Mismatch { .. })
    }

    fn exact(&self) -> &Executable {
        self.guarded.as_ref().unwrap_or_else(|| self.executable())
    }

    fn residues(
        &self,
        point: &Point<Residue>,
        progress: &dyn Progress,
    ) -> Result<Option<Vec<u64>>, Error> {
        if Family::of(point) != self.family {
            return Ok(None);
        }
        let mut inputs: Vec<u64> = components(point).map(|part| part.value()).collect();
        if let Some(foreign) = &self.foreign {
            let Some(coefficients) = foreign.modulo(point)? else { return Ok(None) };
            inputs.extend(coefficients);
        }
        watched(self.exact(), "operations modulo a prime", progress, |watch| {
            self.exact().run_modulo(point.field(), &inputs, watch)
        })
    }

    /// The same, if the momenta are all its inputs.
    fn of_momenta(self) -> Result<Self, Error> {
        if self.foreign.is_none() { Ok(self) } else { Err(Cause::NotRecordable.into()) }
    }

    /// The inputs at a rational point where the program holds.
    fn inputs(&self, point: &Point<Rational>) -> Result<Vec<Rational>, Error> {
        let foreign = self.foreign.as_ref().map(|foreign| foreign.exactly(point)).transpose()?;
        Ok(components(point).cloned().chain(foreign.into_iter().flatten()).collect())
    }

    /// The terms whose coefficients are `residues`, without those that are zero.
    fn solution(&self, field: PrimeField, residues: &[u64]) -> Solution<Key> {
        let mut residues = residues.iter();
        let part = |(key, monomials): &(Key, Vec<Monomial>)| {
            let terms = monomials.iter().zip(&mut residues);
            let terms = terms.map(|(&monomial, &coefficient)| Term { monomial, coefficient });
            let terms: Vec<Term> = terms.filter(|term| term.coefficient != 0).collect();
            (!terms.is_empty()).then(|| (key.clone(), Polynomial::from_descending(terms)))
        };
        Solution {
            ring: self.ring.over(field),
            parts: self.support.iter().filter_map(part).collect(),
        }
    }

    /// The names at another point, unless that one gives the denominators another meaning.
    fn names_at<'a>(
        &self,
        plan: impl FnOnce() -> Result<Plan<'a>, Error>,
    ) -> Result<Option<Cow<'_, Names>>, Error> {
        if self.outline.is_none() {
            return Ok(Some(Cow::Borrowed(&self.names)));
        }
        let plan = plan()?;
        Ok((plan.outline() == self.outline).then(|| Cow::Owned(self.names.with_those_of(&plan))))
    }
}

/// What `run` gives, or `None` if the program does not hold. A long run is a stage of `progress`.
fn watched<T>(
    executable: &Executable,
    unit: &str,
    progress: &dyn Progress,
    run: impl FnOnce(triskelia_program::Watch<'_>) -> Result<T, Halt>,
) -> Result<Option<T>, Error> {
    let is_long = executable.cost().terms() > QUIET_TERMS;
    if is_long {
        progress.stage(unit, executable.cost().terms());
    }
    let silent = crate::primes::Silent(progress);
    let watch = triskelia_program::watching(if is_long { progress } else { &silent });
    match if progress.is_cancelled() { Err(Halt::Cancelled) } else { run(&watch) } {
        Err(Halt::Cancelled) => Err(ReductionError::Cancelled.into()),
        outcome => Ok(outcome.ok()),
    }
}
