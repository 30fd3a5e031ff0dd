//! The function λ̂ that picks one of the antenna mappings.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use triskelia_expression::{Builder, Expression};
use triskelia_field::{PrimeField, Random, Rational, Scalar};
use triskelia_kinematics::Weights;
use triskelia_numbers::Real;

use crate::forward::{self, Forward};
use crate::function::{DalitzFunction, FormulaError, Variable, lambda_variable};
use crate::inverse::Inverse;
use crate::rules::{self, LambdaError};

/// The function λ̂(s_ar, s_rb) of the inverse antenna mapping.
///
/// A reduction is algebra, and needs only [the right form](Self::check_form). Whatever works with
/// real momenta needs a [checked](Self::checked) one, which lies in [−1, 1] and makes the mapping
/// one-to-one. The constructors that return a `Result` give checked ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Lambda {
    /// The paper's (s_ar − s_rb)/(s_ar + s_rb).
    #[default]
    Symmetric,
    /// A rational function of `sar`, `srb` and `s[a,b]` that is not checked yet. It is compiled
    /// at each use, so check it before a loop.
    Function(Arc<Expression>),
    /// A function that is checked and compiled.
    Checked(CheckedLambda),
    /// λ = (s_jk − s_ij)/(s_ij + s_jk). A collinear pair keeps the direction of its jet, so that
    /// few events change their bin. It is not rational in s_ar and s_rb, so no reduction takes it.
    Collinear,
}

/// A λ̂ that lies in [−1, 1] and makes the mapping one-to-one.
#[derive(Clone, Debug)]
pub struct CheckedLambda(Kind);

#[derive(Clone, Debug)]
enum Kind {
    /// Exactly this number.
    Constant(f64),
    Compiled {
        expression: Arc<Expression>,
        function: Arc<DalitzFunction>,
        varies: bool,
    },
}

/// λ̂ as it is evaluated.
enum Form<'a> {
    Symmetric,
    Collinear,
    Constant(f64),
    Function { function: Cow<'a, DalitzFunction>, varies: bool },
}

impl Lambda {
    /// The paper's λ̂ = (sar − srb)/(sar + srb).
    pub fn symmetric() -> Self {
        Self::Symmetric
    }

    /// A constant. +1 is the Catani–Seymour mapping with spectator k, and −1 its mirror.
    pub fn constant(value: f64) -> Result<Self, LambdaError> {
        let checked = Self::Checked(CheckedLambda(Kind::Constant(value)));
        if value.abs() <= 1.0 { Ok(checked) } else { Err(LambdaError::OutOfRange(value)) }
    }

    /// A dimensionless expression in `sar`, `srb` and `s[a,b]`. Its range and the sign of the
    /// Jacobian are examined on a fine grid, and the sign again wherever it is used.
    pub fn from_expression(expression: &Expression) -> Result<Self, LambdaError> {
        Self::Function(Arc::new(expression.clone())).checked()
    }

    /// The same in units where K² = 1, in which any expression is dimensionless.
    pub fn from_expression_at_unit_mass(expression: &Expression) -> Result<Self, LambdaError> {
        Self::Function(Arc::new(expression.clone())).checked_at_unit_mass()
    }

    /// Refuses all but a rational function of s_ar, s_rb and K².
    pub fn check_form(&self) -> Result<(), FormulaError> {
        match self.form()? {
            Form::Collinear => Err(FormulaError::not_rational()),
            _ => Ok(()),
        }
    }

    /// The same function, if it is dimensionless, lies in [−1, 1] and makes the mapping one-to-one.
    pub fn checked(&self) -> Result<Self, LambdaError> {
        if let Form::Function { function, .. } = self.form()? {
            rules::dimensionless(&function)?;
        }
        self.checked_at_unit_mass()
    }

    /// The same in units where K² = 1, in which any expression is dimensionless.
    pub fn checked_at_unit_mass(&self) -> Result<Self, LambdaError> {
        let (Self::Function(expression), Form::Function { function, varies }) =
            (self, self.form()?)
        else {
            return Ok(self.clone());
        };
        if varies {
            rules::one_to_one(&function)?;
        } else {
            let value = function.at(&[0.25, 0.25, 0.5], &1.0);
            let value = value.ok_or(LambdaError::Undefined(0.25, 0.25))?;
            let constant = Self::constant(value)?;
            if constant.to_string() == self.to_string() {
                return Ok(constant);
            }
        }
        let (expression, function) = (expression.clone(), Arc::new(function.into_owned()));
        Ok(Self::Checked(CheckedLambda(Kind::Compiled { expression, function, varies })))
    }

    /// The expression, or `None` for [`Self::Symmetric`] and [`Self::Collinear`].
    pub fn expression(&self) -> Option<Arc<Expression>> {
        match self {
            Self::Symmetric | Self::Collinear => None,
            Self::Function(expression)
            | Self::Checked(CheckedLambda(Kind::Compiled { expression, .. })) => {
                Some(expression.clone())
            }
            Self::Checked(CheckedLambda(Kind::Constant(value))) => {
                let mut builder = Builder::new();
                let root = builder.number(exactly(*value), 0);
                Some(Arc::new(builder.finish(root)))
            }
        }
    }

    /// Whether the two are one function, however they are spelled. They are compared at random
    /// places modulo a 61-bit prime.
    pub fn is_same_function(&self, other: &Self) -> bool {
        if matches!((self, other), (Self::Collinear, Self::Collinear)) {
            return true;
        }
        let field = PrimeField::new((1 << 61) - 1).expect("this is a Mersenne prime");
        let mut random = Random::new(0);
        (0..3).all(|_| {
            let invariants = [(); 3].map(|()| field.residue(random.below(field.prime())));
            let mass = invariants[0] + invariants[1] + invariants[2];
            let value = self.value(&invariants, &mass);
            value.is_some() && value == other.value(&invariants, &mass)
        })
    }

    /// λ̂ in any field, at `invariants` = [s_ar, s_rb, s_ik], whose sum is `antenna_mass` = K². It
    /// is `None` where a denominator vanishes, and for a function of the wrong form.
    pub fn value<S: Scalar>(&self, invariants: &[S; 3], antenna_mass: &S) -> Option<S> {
        match self.form().ok()? {
            Form::Symmetric => Weights::symmetric_lambda(&invariants[0], &invariants[1]),
            Form::Collinear => None,
            Form::Constant(value) => antenna_mass.rational(&exactly(value)),
            Form::Function { function, .. } => {
                function.evaluate_in(antenna_mass, &lambda_variable(invariants, antenna_mass))
            }
        }
    }

    /// The inverse mapping at `fractions` = [x, y, w_0], inside the Dalitz triangle. It is `None`
    /// if λ̂ has no value in [−1, 1] there, or the Jacobian is negative.
    #[inline]
    pub fn inverse<R: Real>(&self, fractions @ [x, y, _]: &[R; 3]) -> Option<Inverse<R>> {
        let (value, slope) = match self.form().ok()? {
            Form::Constant(value) => (x.lift(value), x.integer(0)),
            Form::Collinear => forward::collinear_inverse(fractions)?,
            Form::Symmetric => match Weights::symmetric_lambda(x, y) {
                Some(value) => (value, x.integer(2) / (x.clone() + y.clone())),
                // In the soft limit the mapping does not depend on λ̂.
                None => (x.integer(0), x.integer(0)),
            },
            Form::Function { function, .. } => function.with_slope(fractions)?,
        };
        Inverse::new(fractions, value, slope)
    }

    /// The forward mapping at `partons` = [s_ij, s_jk, s_ik]/K², inside the Dalitz triangle. Its λ
    /// solves λ = λ̂(x(λ), y(λ)), and it is `None` if that has no root in [−1, 1].
    #[inline]
    pub fn forward<R: Real>(&self, partons: &[R; 3]) -> Option<Forward<R>> {
        Some(Forward::new(partons, &self.forward_value(partons)?))
    }

    /// The λ of [`Self::forward`].
    #[inline]
    pub(crate) fn forward_value<R: Real>(&self, partons: &[R; 3]) -> Option<R> {
        Some(match self.form().ok()? {
            Form::Symmetric => forward::symmetric_lambda(partons),
            Form::Collinear => forward::collinear_lambda(partons),
            Form::Constant(value) => partons[0].lift(value),
            Form::Function { function, varies: false } => {
                function.at(partons, &partons[0].integer(1))?
            }
            Form::Function { function, varies: true } => matching_lambda(&function, partons)?,
        })
    }

    /// A rough count of the operations that [`Self::forward`] spends on finding λ.
    pub fn forward_cost(&self) -> usize {
        match self.form() {
            Ok(Form::Function { function, varies: true }) => 4 * (60 + function.size()),
            _ => 20,
        }
    }

    #[inline]
    fn form(&self) -> Result<Form<'_>, FormulaError> {
        Ok(match self {
            Self::Symmetric => Form::Symmetric,
            Self::Collinear => Form::Collinear,
            Self::Checked(CheckedLambda(Kind::Constant(value))) => Form::Constant(*value),
            Self::Checked(CheckedLambda(Kind::Compiled { function, varies, .. })) => {
                Form::Function { function: Cow::Borrowed(function), varies: *varies }
            }
            Self::Function(expression) => return compiled(expression),
        })
    }
}

/// `symmetric`, `collinear` or the expression: the text that `--lambda` reads.
impl fmt::Display for Lambda {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.expression() {
            Some(expression) => expression.fmt(formatter),
            None if matches!(self, Self::Collinear) => formatter.write_str("collinear"),
            None => formatter.write_str("symmetric"),
        }
    }
}

#[cold]
fn compiled(expression: &Expression) -> Result<Form<'static>, FormulaError> {
    let function = DalitzFunction::lambda(expression)?;
    let varies = function.depends_on(&[Variable::Sar, Variable::Srb, Variable::Sik]);
    Ok(Form::Function { function: Cow::Owned(function), varies })
}

fn exactly(constant: f64) -> Rational {
    Rational::from_float(constant).expect("a checked constant is finite")
}

/// The root of λ = λ̂(x(λ), y(λ)).
fn matching_lambda<R: Real>(function: &DalitzFunction, partons: &[R; 3]) -> Option<R> {
    // A root in `f64` spares most of the steps at a higher precision.
    let rough = root(function, &partons.each_ref().map(|s| s.nearest().max(1e-60)), [-1.0, 1.0]);
    let near = |rough: f64| [rough - 1e-14, rough + 1e-14].map(|end| end.clamp(-1.0, 1.0));
    let refined = rough.and_then(|rough| root(function, partons, near(rough)));
    refined.or_else(|| root(function, partons, [-1.0, 1.0]))
}

fn root<R: Real>(function: &DalitzFunction, partons: &[R; 3], bracket: [f64; 2]) -> Option<R> {
    forward::solve(bracket.map(|end| partons[0].lift(end)), |lambda| {
        let Forward { x, y, .. } = Forward::new(partons, lambda);
        let hat = function.at(&[x, y, partons[2].clone()], &partons[0].integer(1))?;
        // Rounding must not push λ̂ out of its range, or the ends would not bracket a root.
        let beyond = hat.nearest().abs() > 1.0;
        Some(lambda.clone() - if beyond { hat.lift(hat.nearest().signum()) } else { hat })
    })
}
