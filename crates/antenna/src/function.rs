//! A user's expression, as a function on the Dalitz triangle of one antenna.

use num_traits::{ToPrimitive, Zero};
use triskelia_expression::{Combination, Constant, Expression, Invariant, Label, Node, NodeId};
use triskelia_field::{Rational, Scalar};
use triskelia_numbers::{Ball, Dual, Real};

/// The most nodes in an expression. They are all visited at every point of an integral.
const MAX_NODES: usize = 20_000;
/// The deepest nesting, which keeps the recursion within any thread's stack.
const MAX_DEPTH: usize = 256;

/// Why an expression is not a function on the antenna's phase space.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct FormulaError {
    message: String,
    offset: usize,
}

impl FormulaError {
    pub(crate) fn not_rational() -> Self {
        let message = "the collinear lambda is not a rational function of sar and srb, which \
                       exact algebra needs: use symmetric, or an expression";
        Self { message: message.into(), offset: 0 }
    }

    /// The byte offset of the cause in the source text.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

/// A variable of one emission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// s_ar.
    Sar,
    /// s_rb.
    Srb,
    /// s_ij.
    Sij,
    /// s_jk.
    Sjk,
    /// s_ik.
    Sik,
    /// K².
    AntennaMass,
    /// λ̂.
    Lambda,
    /// τ.
    Tau,
}

/// What an expression is for, which decides what it may depend on.
#[derive(Clone, Copy)]
enum Role<'a> {
    Lambda,
    /// With the values of its other symbols.
    Integrand(&'a [(String, Rational)]),
}

/// An expression in the [`Variable`]s of one emission, ready to be evaluated many times.
#[derive(Clone, Debug)]
pub struct DalitzFunction(Part);

#[derive(Clone, Debug)]
enum Part {
    Constant(Rational, f64),
    /// π or a square root, which only an integrand may have.
    Irrational(Constant),
    Variable(Variable),
    Sum(Vec<DalitzFunction>),
    Product(Vec<DalitzFunction>),
    Power(Box<DalitzFunction>, i32),
}

impl DalitzFunction {
    /// An integrand in the invariants of i, j, k and of a, r, b, in `sar`, `srb`, `lam` and `tau`,
    /// and in the symbols that `values` names.
    pub fn integrand(
        expression: &Expression,
        values: &[(String, Rational)],
    ) -> Result<Self, FormulaError> {
        Self::new(expression, Role::Integrand(values))
    }

    /// A function of s_ar, s_rb and K² alone.
    pub(crate) fn lambda(expression: &Expression) -> Result<Self, FormulaError> {
        Self::new(expression, Role::Lambda)
    }

    fn new(expression: &Expression, role: Role<'_>) -> Result<Self, FormulaError> {
        if expression.nodes().len() > MAX_NODES {
            let message =
                format!("the expression has more than {MAX_NODES} operands and operators");
            return Err(FormulaError { message, offset: 0 });
        }
        Self::compile(expression, expression.root(), role, 0)
    }

    fn compile(
        expression: &Expression,
        id: NodeId,
        role: Role<'_>,
        depth: usize,
    ) -> Result<Self, FormulaError> {
        let refuse = |message: String| FormulaError { message, offset: expression.offset(id) };
        if depth > MAX_DEPTH {
            return Err(refuse(format!("the expression is nested more than {MAX_DEPTH} deep")));
        }
        let child = |&child: &NodeId| Self::compile(expression, child, role, depth + 1);
        let children = |ids: &[NodeId]| ids.iter().map(child).collect::<Result<Vec<_>, _>>();
        let unknown = || {
            let allowed = match role {
                Role::Lambda => "lambda may depend only on sar, srb and s[a,b]",
                Role::Integrand(_) => {
                    "an integrand may depend on the invariants of i, j, k, those of a, r, b, on \
                     sar, srb, lam, tau and eps, and on symbols that are given a value"
                }
            };
            if matches!(expression.node(id), Node::Symbol(it) if expression.symbol(it) == "I") {
                return refuse("`I` is the imaginary unit, and this function must be real".into());
            }
            refuse(format!("`{}` has no value here: {allowed}", expression.display(id)))
        };
        Ok(match expression.node(id) {
            Node::Integer(value) => Self::constant(Rational::from_integer(value.into())),
            Node::Number(value) => Self::constant(value.clone()),
            Node::Symbol(name) => {
                Self::symbol(expression.symbol(name), role).ok_or_else(unknown)?
            }
            Node::Invariant(which) => {
                Self::invariant(expression.invariant(which), role).ok_or_else(unknown)?
            }
            Node::Sum(terms) => Self(Part::Sum(children(terms)?)),
            Node::Product(factors) => Self(Part::Product(children(factors)?)),
            Node::Power(base, exponent) => Self(Part::Power(Box::new(child(&base)?), exponent)),
        })
    }

    fn constant(value: Rational) -> Self {
        let nearest = value.to_f64().unwrap_or(f64::NAN);
        Self(Part::Constant(value, nearest))
    }

    fn variable(variable: Variable) -> Self {
        Self(Part::Variable(variable))
    }

    fn symbol(name: &str, role: Role<'_>) -> Option<Self> {
        match (name, role) {
            ("sar", _) => Some(Self::variable(Variable::Sar)),
            ("srb", _) => Some(Self::variable(Variable::Srb)),
            (_, Role::Lambda) => None,
            ("lam", _) => Some(Self::variable(Variable::Lambda)),
            ("tau", _) => Some(Self::variable(Variable::Tau)),
            (_, Role::Integrand(values)) => {
                let given = values.iter().find(|(known, _)| known == name);
                let known = || Constant::of(name).filter(|constant| constant.to_f64().is_some());
                (given.map(|(_, value)| Self::constant(value.clone())))
                    .or_else(|| Some(Self(Part::Irrational(known()?))))
            }
        }
    }

    fn invariant(invariant: &Invariant, role: Role<'_>) -> Option<Self> {
        let (weights, variables) = linear_form(invariant, role)?;
        let terms = weights.into_iter().zip(variables).filter(|(weight, _)| !weight.is_zero());
        let term = |(weight, variable): (Rational, Variable)| match weight.to_f64() {
            Some(1.0) => Self::variable(variable),
            _ => Self(Part::Product(vec![Self::constant(weight), Self::variable(variable)])),
        };
        let mut terms: Vec<_> = terms.map(term).collect();
        Some(match terms.len() {
            0 => Self::constant(Rational::zero()),
            1 => terms.remove(0),
            _ => Self(Part::Sum(terms)),
        })
    }

    /// The value, or `None` where a denominator vanishes. `unit` sets the precision.
    pub fn evaluate(&self, unit: &Ball, value: &impl Fn(Variable) -> Ball) -> Option<Ball> {
        self.fold(&|exact, _| unit.rational(exact), &|it| real_constant(it, unit), value)
    }

    /// The value of a rational function in any field, such as that of `sample`.
    pub(crate) fn evaluate_in<S: Scalar>(
        &self,
        sample: &S,
        value: &impl Fn(Variable) -> S,
    ) -> Option<S> {
        self.fold(&|exact, _| sample.rational(exact), &|_| None, value)
    }

    /// The value of a function that may be λ̂, at [s_ar, s_rb, s_ik] and K².
    #[inline]
    pub(crate) fn at<R: Real>(&self, invariants: &[R; 3], antenna_mass: &R) -> Option<R> {
        let constant = |exact: &Rational, nearest| Some(antenna_mass.constant(exact, nearest));
        self.fold(&constant, &|_| None, &lambda_variable(invariants, antenna_mass))
    }

    /// Its value and ∂/∂x − ∂/∂y at [x, y, w_0].
    #[inline]
    pub(crate) fn with_slope<R: Real>(&self, fractions: &[R; 3]) -> Option<(R, R)> {
        let ([x, y, zero], one) = (fractions.clone(), fractions[0].integer(1));
        let along = [Dual(x, one.clone()), Dual(y, -one.clone()), Dual::fixed(zero)];
        let Dual(value, slope) = self.at(&along, &Dual::fixed(one))?;
        (value.nearest().is_finite() && slope.nearest().is_finite()).then_some((value, slope))
    }

    fn fold<S: Scalar>(
        &self,
        constant: &impl Fn(&Rational, f64) -> Option<S>,
        irrational: &impl Fn(&Constant) -> Option<S>,
        value: &impl Fn(Variable) -> S,
    ) -> Option<S> {
        let all = |parts: &[Self], combine: fn(S, S) -> S| {
            let first = parts[0].fold(constant, irrational, value)?;
            let mut rest = parts[1..].iter();
            rest.try_fold(first, |total, part| {
                Some(combine(total, part.fold(constant, irrational, value)?))
            })
        };
        match &self.0 {
            Part::Constant(exact, nearest) => constant(exact, *nearest),
            Part::Irrational(constant) => irrational(constant),
            Part::Variable(variable) => Some(value(*variable)),
            Part::Sum(terms) => all(terms, S::add),
            Part::Product(factors) => all(factors, S::mul),
            Part::Power(base, -1) => base.fold(constant, irrational, value)?.inverse(),
            Part::Power(base, exponent) => base.fold(constant, irrational, value)?.power(*exponent),
        }
    }

    /// This function and all its parts.
    fn parts(&self) -> Vec<&Self> {
        let (mut parts, mut visited) = (vec![self], 0);
        while let Some(&part) = parts.get(visited) {
            match &part.0 {
                Part::Sum(children) | Part::Product(children) => parts.extend(children),
                Part::Power(base, _) => parts.push(base),
                Part::Constant(..) | Part::Irrational(_) | Part::Variable(_) => {}
            }
            visited += 1;
        }
        parts
    }

    /// The number of its operands and operators.
    pub fn size(&self) -> usize {
        self.parts().len()
    }

    /// Whether any of `variables` is written in it.
    pub fn depends_on(&self, variables: &[Variable]) -> bool {
        let is_one = |part: &&Self| matches!(&part.0, Part::Variable(it) if variables.contains(it));
        self.parts().iter().any(is_one)
    }

    /// The factors of denominators that can change sign.
    pub fn signed_denominators(&self) -> Vec<&Self> {
        let mut pending = Vec::new();
        for part in self.parts() {
            if let Part::Power(base, ..0) = &part.0 {
                pending.push(&**base);
            }
        }
        let mut factors = Vec::new();
        while let Some(factor) = pending.pop() {
            match &factor.0 {
                Part::Product(children) => pending.extend(children),
                Part::Power(base, 1..) => pending.push(base),
                Part::Sum(_) | Part::Variable(Variable::Lambda) => factors.push(factor),
                _ => {}
            }
        }
        factors
    }
}

/// π or a square root at the precision of `unit`, or `None` for a constant that is not real.
pub fn real_constant(constant: &Constant, unit: &Ball) -> Option<Ball> {
    match constant {
        Constant::Pi => Some(Ball::pi(unit.bits())),
        Constant::SquareRoot(square) => Some(unit.rational(square)?.sqrt()),
        _ => None,
    }
}

/// The values of the variables that λ̂ may have.
#[inline]
pub(crate) fn lambda_variable<'a, S: Clone>(
    [sar, srb, sik]: &'a [S; 3],
    antenna_mass: &'a S,
) -> impl Fn(Variable) -> S + 'a {
    move |variable| match variable {
        Variable::Sar => sar.clone(),
        Variable::Srb => srb.clone(),
        Variable::Sik => sik.clone(),
        _ => antenna_mass.clone(),
    }
}

/// A product of combinations of i, j, k or of a, r, b, as multiples of their three invariants.
fn linear_form(invariant: &Invariant, role: Role<'_>) -> Option<([Rational; 3], [Variable; 3])> {
    use Variable::{AntennaMass, Sar, Sij, Sik, Sjk, Srb};
    let [left, right] = invariant.factors();
    let weights = |labels: [Label; 3]| {
        let has = |side: &Combination| side.iter().all(|(label, _)| labels.contains(&label));
        let of = |side: &Combination, n: usize| {
            Rational::from_integer(side.coefficient(labels[n]).into())
        };
        let weight = |(m, n)| (of(left, m) * of(right, n) + of(left, n) * of(right, m)).half();
        (has(left) && has(right)).then(|| [(0, 1), (1, 2), (0, 2)].map(weight))
    };
    Some(match (weights([Label::I, Label::J, Label::K]), role) {
        (Some(partons), Role::Integrand(_)) => (partons, [Sij, Sjk, Sik]),
        // s_ij + s_jk = sar + srb whatever λ̂ is.
        (Some(partons), Role::Lambda) if partons[0] == partons[1] => (partons, [Sar, Srb, Sik]),
        _ => (weights([Label::A, Label::J, Label::B])?, [Sar, Srb, AntennaMass]),
    })
}

/// An invariant as multiples of s_ar, s_rb and K², if it is one that λ̂ may depend on.
pub fn lambda_weights(invariant: &Invariant) -> Option<[Rational; 3]> {
    Some(match linear_form(invariant, Role::Lambda)? {
        ([sar, srb, sik], [.., Variable::Sik]) => [sar - &sik, srb - &sik, sik],
        (weights, _) => weights,
    })
}
