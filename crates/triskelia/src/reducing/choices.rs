//! What a user chooses for a reduction.

use std::num::NonZeroU16;
use std::sync::Arc;

use triskelia_backend::ReductionBackend;
use triskelia_groebner::Native;
use triskelia_integrand::{Field, PropagatorNames, Reducer};
use triskelia_reduction::{DiagramClass, Method};
use triskelia_syntax::expression::Reading;
use triskelia_syntax::result::Header;

use crate::classes::{self, DEFAULT_CLASS, DEFAULT_LAMBDA};
use crate::{Failure, Values, Warning};

/// The choices that the flags of `reduce`, `identity` and `check` make. The default is the paper's
/// problem, exact, on the native backend.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Choices {
    /// The diagram class: a built-in name, or the path of a file.
    pub class: Option<String>,
    /// λ̂: `symmetric`, or an expression.
    pub lambda: Option<String>,
    /// The Gröbner backend.
    pub backend: Option<Arc<dyn ReductionBackend>>,
    /// How divisions are posed.
    pub method: Option<Method>,
    /// The seed of the emissions that results are checked at.
    pub seed: u64,
    /// The values of symbols.
    pub values: Values,
    /// The name of the one expression to take from a file of several.
    pub only: Option<String>,
    /// The significant digits that coefficients at a rational or decimal point are wanted to.
    pub digits: Option<NonZeroU16>,
    /// Whether results are written in the true basis.
    pub minimal: bool,
    /// Which side of a propagator names it, if not the usual one for the basis.
    pub names: Option<PropagatorNames>,
}

impl Choices {
    /// The chosen class.
    pub fn class(&self) -> Result<Arc<dyn DiagramClass>, Failure> {
        self.class_or(&Header::default())
    }

    /// A reducer with these choices.
    pub fn reducer(&self) -> Result<Reducer, Failure> {
        self.reducer_or(self.class()?, &Header::default())
    }

    /// The chosen class, with what a result records standing in for what is not chosen.
    pub(super) fn class_or(&self, header: &Header) -> Result<Arc<dyn DiagramClass>, Failure> {
        let class = self.class.as_deref().or(header.class.as_deref()).unwrap_or(DEFAULT_CLASS);
        let lambda = self.lambda.as_deref().or(header.lambda.as_deref()).unwrap_or(DEFAULT_LAMBDA);
        classes::open(class, lambda).map_err(Failure::input)
    }

    /// A reducer for `class`, with the values that a result records standing in likewise.
    pub(super) fn reducer_or(
        &self,
        class: Arc<dyn DiagramClass>,
        header: &Header,
    ) -> Result<Reducer, Failure> {
        let backend = self.backend.clone().unwrap_or_else(|| Arc::new(Native::new()));
        let reducer = Reducer::new(class, backend).with_seed(self.seed);
        let reducer = self.method.into_iter().fold(reducer, Reducer::with_method);
        let reducer = self.names.into_iter().fold(reducer, Reducer::with_names);
        let reducer = if self.minimal { reducer.with_minimal_basis() } else { reducer };
        let values = self.values.clone().or(header.values.iter().cloned());
        (values.to_vec().into_iter())
            .try_fold(reducer, |reducer, (name, value)| reducer.with_value(&name, value))
            .map_err(|error| Failure::input(error).within("--set"))
    }

    /// How to read an expression of `class`. Names that the class or the user define are not
    /// taken for another program's kinematics.
    pub(crate) fn reading(&self, class: &dyn DiagramClass) -> Reading {
        self.values.declared().declaring(class.variables()).declaring(class.named_denominators())
    }

    /// A warning if digits were asked for where numbers have no size.
    pub(super) fn ignored_digits(&self, field: Field) -> Option<Warning> {
        match (self.digits, field) {
            (Some(_), Field::Prime(field)) => Some(Warning::DigitsIgnored(field.prime())),
            _ => None,
        }
    }
}
