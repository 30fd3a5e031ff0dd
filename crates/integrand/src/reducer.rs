//! The choices that hold for a whole calculation, and what can be done with them.

use std::sync::Arc;

use itertools::Itertools;
use triskelia_backend::ReductionBackend;
use triskelia_expression::Expression;
use triskelia_field::{Rational, Residue};
use triskelia_kinematics::{ExactPoint, Momentum};
use triskelia_reduction::{DiagramClass, Method, Progress};

use crate::emission::{Context, Values};
use crate::expansion::ChunkSize;
use crate::result::fingerprint;
use crate::verify::Checker;
use crate::{Cause, Error, Field, Formula, PropagatorNames, Reduction, Setting, verify};

/// The name of the imaginary unit.
pub(crate) const UNIT: &str = "I";

/// Reduces integrands of one diagram class with one backend.
///
/// Every result is checked against its input at random on-shell emissions before it is returned.
/// The work runs on the current `rayon` pool, and results do not depend on its size.
#[derive(Clone)]
pub struct Reducer {
    pub(crate) class: Arc<dyn DiagramClass>,
    pub(crate) backend: Arc<dyn ReductionBackend>,
    pub(crate) method: Option<Method>,
    pub(crate) seed: u64,
    pub(crate) chunk: ChunkSize,
    pub(crate) replays: bool,
    minimal: bool,
    names: Option<PropagatorNames>,
    variables: Vec<String>,
    named: Vec<String>,
    pub(crate) values: Values,
}

impl Reducer {
    /// A reducer that uses the linear method wherever it applies, and carries every symbol.
    pub fn new(class: Arc<dyn DiagramClass>, backend: Arc<dyn ReductionBackend>) -> Self {
        Self {
            variables: class.variables(),
            named: class.named_denominators(),
            class,
            backend,
            method: None,
            seed: 0,
            chunk: ChunkSize::DEFAULT,
            replays: true,
            minimal: false,
            names: None,
            values: Values::new(),
        }
    }

    /// Poses every division by `method`. Results are the same.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Draws the emissions of the checks from `seed`. Results are the same.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Holds about `terms` terms of an expansion at a time, in place of 262,144. Fewer take less
    /// memory, and more time, because chunks share no work. Results are the same.
    #[must_use]
    pub fn with_chunk_size(self, terms: usize) -> Self {
        Self { chunk: ChunkSize { terms, ..self.chunk }, ..self }
    }

    /// Has the backend solve every point at every prime, and rounds only exact coefficients.
    /// Results are the same, and far slower to come: this is a check on the replay.
    #[must_use]
    pub fn without_replay(self) -> Self {
        Self { replays: false, ..self }
    }

    /// Writes results in the true basis, whose masters are linearly independent on shell. A result
    /// then depends on the integrand's value alone, unless [`Reduction::caveats`] says otherwise.
    #[must_use]
    pub fn with_minimal_basis(self) -> Self {
        Self { minimal: true, ..self }
    }

    /// Names the propagators of results so. Otherwise the true basis has the physical names, and
    /// the default form the paper's. The masters and their order are the same.
    #[must_use]
    pub fn with_names(self, names: PropagatorNames) -> Self {
        Self { names: Some(names), ..self }
    }

    /// Puts `value` in for the symbol `name`, which must not be one that the class defines.
    pub fn with_value(mut self, name: &str, value: Rational) -> Result<Self, Error> {
        if self.defines(name) {
            return Err(Cause::NotAConstant(name.to_owned()).into());
        }
        if name == UNIT {
            return Err(Cause::ImaginaryUnit.into());
        }
        self.values.insert(name.to_owned(), value);
        Ok(self)
    }

    /// Whether `name` is a ring variable, or a denominator that the class names.
    pub(crate) fn defines(&self, name: &str) -> bool {
        self.variables.iter().chain(&self.named).any(|defined| defined == name)
    }

    /// The diagram class.
    pub fn class(&self) -> &Arc<dyn DiagramClass> {
        &self.class
    }

    /// The backend accepts the odd primes below this.
    pub fn prime_bound(&self) -> u64 {
        self.backend.prime_bound()
    }

    /// The canonical decomposition of `integrand` at `point`.
    pub fn reduce(&self, integrand: &Expression, point: &ExactPoint) -> Result<Reduction, Error> {
        self.reduce_with_progress(integrand, point, &())
    }

    /// The same, telling `progress` of each cut that is found and solved.
    pub fn reduce_with_progress(
        &self,
        integrand: &Expression,
        point: &ExactPoint,
        progress: &dyn Progress,
    ) -> Result<Reduction, Error> {
        self.prepare(integrand).reduce(point, None, None, progress)
    }

    /// Fails with [`Cause::Mismatch`] unless `result` equals `input` on shell at `point`, for any
    /// values of the symbols that have none. The backend takes no part.
    pub fn check(
        &self,
        input: &Expression,
        result: &Expression,
        point: &ExactPoint,
    ) -> Result<(), Error> {
        let input = &*self.linear_value(input)?;
        let result = &*self.linear_value(result).map_err(|error| error.in_argument(1))?;
        verify::require_depth(input)?;
        verify::require_depth(result).map_err(|error| error.in_argument(1))?;
        Checker::new(self.context(point), self.seed)?
            .compare([&|at| verify::expression(input, at), &|at| {
                verify::expression(result, at).map_err(|error| error.in_argument(1))
            }])
    }

    /// What a result at `point` records of these choices.
    pub fn setting(&self, point: &ExactPoint) -> Setting {
        let (field, basis) = match point {
            ExactPoint::Modular(point) => {
                let whole = |q: &Momentum<_>| {
                    q.0.map(|part: Residue| Rational::from_integer(part.value().into()))
                };
                (Field::Prime(point.field()), point.basis().map(|basis| basis.map(whole)))
            }
            ExactPoint::Rational(point) => {
                (Field::Rationals, point.basis().map(|basis| basis.map(|q| q.0.clone())))
            }
        };
        Setting {
            field,
            class: self.class.name().to_owned(),
            lambda: self.class.lambda(),
            variables: self.variables.clone(),
            basis,
            antenna_mass_squared: match point {
                ExactPoint::Modular(_) => None,
                ExactPoint::Rational(point) => point.protojets().map(|[a, b]| (a + b).square()),
            },
            fingerprint: match point {
                ExactPoint::Modular(point) => fingerprint(point),
                ExactPoint::Rational(point) => fingerprint(point),
            },
            legs: crate::Legs::of(point),
            values: self.values.clone().into_iter().collect(),
        }
    }

    /// Fails if the class takes it as an error that all these denominators stay in one term.
    pub(crate) fn allow_excess<'a>(
        &self,
        names: impl Iterator<Item = &'a Formula>,
    ) -> Result<(), Error> {
        self.class.refusal_of_excess().map_or(Ok(()), |reason| {
            let denominators = names.unique().map(Formula::to_string).collect();
            Err(Cause::CommonZero { denominators, reason: reason.to_owned() }.into())
        })
    }

    pub(crate) fn context<'a>(&'a self, point: &'a ExactPoint) -> Context<'a> {
        let Self { class, variables, named, values, .. } = self;
        let minimal = self.minimal;
        let usual = if minimal { PropagatorNames::Physical } else { PropagatorNames::Paper };
        let names = self.names.unwrap_or(usual);
        Context { class: &**class, variables, named, values, point, minimal, names }
    }
}
