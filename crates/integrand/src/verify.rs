//! Checking a result against the expression that the user wrote, at random on-shell emissions.
//!
//! Nothing here uses the plan, the polynomials or the backend. Invariants come from momenta, and
//! a result is read through the names that it prints.

use triskelia_compact::parallel;
use triskelia_expression::{Expression, Node, NodeId};
use triskelia_field::{PrimeField, Random, Residue};
use triskelia_kinematics::Point;
use triskelia_reduction::Frame;

use crate::emission::{Context, SampledEmission, samples_needed};
use crate::plan::{Kind, shapes};
use crate::primes::ModularImages;
use crate::{Cause, Decomposition, Error, Formula, Identity, MasterTerm, Powers};

/// How many emissions may fall on a pole, for each one that is needed.
const ATTEMPTS: usize = 200;

/// Sums shorter than this are not worth sharing between threads.
const GRAIN: usize = 256;

/// The value of one side at an emission.
pub(crate) type Side<'a> = &'a (dyn Fn(&SampledEmission<'_>) -> Result<u64, Error> + Sync);

/// Compares at random emissions. A rational point is taken modulo a prime that solving does not
/// use, as that takes them from the top of the range.
pub(crate) struct Checker<'a> {
    context: Context<'a>,
    point: Point<Residue>,
    frame: Box<dyn Frame>,
    random: Random,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(context: Context<'a>, seed: u64) -> Result<Self, Error> {
        let mut random = Random::stream(seed, 1);
        let mut images = ModularImages::new(context.point, (1 << 60) + random.below(1 << 60));
        let (frame, point) =
            images.first_lucky(|point| Ok((context.frame(point)?, point.clone())))?;
        Ok(Self { context, point, frame, random })
    }

    /// The point modulo the prime of the check.
    pub(crate) fn point(&self) -> &Point<Residue> {
        &self.point
    }

    /// Fails unless `result` equals `input`.
    pub(crate) fn decomposition(
        &mut self,
        input: &Expression,
        result: &Decomposition,
    ) -> Result<(), Error> {
        self.compare([&|at| expression(input, at), &|at| decomposition(result, at)])
    }

    /// Fails unless the two sides agree.
    pub(crate) fn compare(&mut self, sides: [Side<'_>; 2]) -> Result<(), Error> {
        let Self { context, frame, random, .. } = self;
        let field = frame.ring().field();
        let (needed, mut agreed, mut pole) = (samples_needed(field), 0, None);
        for _ in 0..ATTEMPTS * needed {
            let emission = SampledEmission::draw(*context, &**frame, random)?;
            match sides[0](&emission).and_then(|left| Ok((left, sides[1](&emission)?))) {
                Ok((left, right)) if left == right => agreed += 1,
                Ok((input, result)) => {
                    return Err(Cause::Mismatch { input, result, prime: field.prime() }.into());
                }
                Err(error) if error.is_pole() => pole = Some(error),
                Err(error) => return Err(error),
            }
            if agreed == needed {
                return Ok(());
            }
        }
        // Over a large field, a denominator that is zero at every emission is zero.
        Err(pole
            .filter(|_| agreed == 0 && needed <= 4)
            .unwrap_or_else(|| Cause::SmallPrime(field.prime()).into()))
    }
}

/// A quotient that is kept undivided, as an inverse costs as much as fifty products.
#[derive(Clone, Copy)]
struct Fraction {
    above: u64,
    below: u64,
}

impl Fraction {
    fn whole(above: u64) -> Self {
        Self { above, below: 1 }
    }

    #[inline]
    fn add(self, other: Self, field: PrimeField) -> Self {
        let above =
            field.add(field.mul(self.above, other.below), field.mul(other.above, self.below));
        Self { above, below: field.mul(self.below, other.below) }
    }

    #[inline]
    fn mul(self, other: Self, field: PrimeField) -> Self {
        Self {
            above: field.mul(self.above, other.above),
            below: field.mul(self.below, other.below),
        }
    }

    fn pow(self, exponent: i32, field: PrimeField) -> Self {
        let raise = |base| match exponent.unsigned_abs() {
            1 => base,
            size => field.pow(base, size.into()),
        };
        let (above, below) = (raise(self.above), raise(self.below));
        if exponent < 0 { Self { above: below, below: above } } else { Self { above, below } }
    }

    fn value(self, field: PrimeField) -> Result<u64, Error> {
        Ok(field.mul(self.above, field.inverse(self.below).ok_or(Cause::Pole)?))
    }
}

/// The value of an expression.
pub(crate) fn expression(
    expression: &Expression,
    emission: &SampledEmission<'_>,
) -> Result<u64, Error> {
    let symbols = expression.symbols().iter().map(|name| emission.symbol(name));
    let evaluation = Evaluation {
        expression,
        field: emission.field(),
        invariants: emission.invariants(expression)?,
        symbols: symbols.collect::<Result<_, _>>()?,
    };
    let failure = |node| match expression.node(node) {
        Node::Number(value) => {
            Error::no_residue(value, emission.field()).at(expression.offset(node))
        }
        _ => Error::vanishing(expression, node),
    };
    evaluation.node(expression.root()).map_err(failure)?.value(emission.field())
}

struct Evaluation<'a> {
    expression: &'a Expression,
    field: PrimeField,
    invariants: Vec<u64>,
    symbols: Vec<u64>,
}

impl Evaluation<'_> {
    /// The value of a node, or the number or denominator that has none.
    fn node(&self, id: NodeId) -> Result<Fraction, NodeId> {
        let field = self.field;
        Ok(match self.expression.node(id) {
            Node::Integer(value) => Fraction::whole(field.integer(value)),
            Node::Number(value) => Fraction::whole(field.rational(value).ok_or(id)?),
            Node::Symbol(symbol) => Fraction::whole(self.symbols[symbol.index()]),
            Node::Invariant(invariant) => Fraction::whole(self.invariants[invariant.index()]),
            Node::Sum(terms) => self.sum(terms)?,
            Node::Product(factors) => (factors.iter())
                .try_fold(Fraction::whole(1), |all, &id| Ok(all.mul(self.node(id)?, field)))?,
            Node::Power(base, exponent) => match self.node(base)? {
                Fraction { above: 0, .. } if exponent < 0 => return Err(base),
                value => value.pow(exponent, field),
            },
        })
    }

    fn sum(&self, terms: &[NodeId]) -> Result<Fraction, NodeId> {
        if terms.len() > GRAIN {
            let (left, right) = terms.split_at(terms.len() / 2);
            let (left, right) = rayon::join(|| self.sum(left), || self.sum(right));
            return Ok(left?.add(right?, self.field));
        }
        terms
            .iter()
            .try_fold(Fraction::whole(0), |sum, &id| Ok(sum.add(self.node(id)?, self.field)))
    }
}

fn formula(formula: &Formula, emission: &SampledEmission<'_>) -> Result<u64, Error> {
    let field = emission.field();
    formula.terms().try_fold(0, |sum, (powers, coefficient)| {
        let mut term = field.rational(coefficient).ok_or(Cause::Pole)?;
        for (atom, power) in powers {
            term = field.mul(term, field.pow(emission.atom(atom)?, u64::from(*power)));
        }
        Ok(field.add(sum, term))
    })
}

/// The value of a decomposition.
fn decomposition(result: &Decomposition, emission: &SampledEmission<'_>) -> Result<u64, Error> {
    let field = emission.field();
    let monomial = |powers: &Powers| {
        let factor = |all: Fraction, (base, power): &(Formula, i32)| -> Result<_, Error> {
            Ok(all.mul(Fraction::whole(formula(base, emission)?).pow(*power, field), field))
        };
        powers.iter().try_fold(Fraction::whole(1), factor)?.value(field)
    };
    let monomials =
        parallel::try_map(result.monomials.len(), GRAIN, |at| monomial(&result.monomials[at]))?;
    let denominators = result.denominators.iter().map(|name| formula(name, emission));
    let denominators: Vec<u64> = denominators.collect::<Result<_, _>>()?;
    let term = |term: &MasterTerm| {
        let above = term.numerator.iter().try_fold(0, |sum, summand| {
            let coefficient = summand.coefficient.modulo(field)?;
            Some(field.add(sum, field.mul(coefficient, monomials[summand.monomial])))
        })?;
        let below = term.denominators.iter().fold(1, |all, &at| field.mul(all, denominators[at]));
        Some(Fraction { above, below })
    };
    let terms =
        parallel::try_map(result.terms.len(), GRAIN, |at| term(&result.terms[at]).ok_or(()));
    let terms = terms.map_err(|()| Cause::Pole)?.into_iter();
    terms.fold(Fraction::whole(0), |sum, term| sum.add(term, field)).value(field)
}

/// remainder + Σ cofactor · denominator, for the values of the denominators as the user wrote them.
pub(crate) fn identity(
    identity: &Identity,
    denominators: &[Expression],
    emission: &SampledEmission<'_>,
) -> Result<u64, Error> {
    let field = emission.field();
    let mut sum = formula(&identity.remainder, emission)?;
    for (cofactor, denominator) in identity.cofactors.iter().zip(denominators) {
        let product = field.mul(formula(cofactor, emission)?, expression(denominator, emission)?);
        sum = field.add(sum, product);
    }
    Ok(sum)
}

/// Refuses an expression that is nested too deeply to evaluate. A plan does so by itself.
pub(crate) fn require_depth(expression: &Expression) -> Result<(), Error> {
    let numbers = |count| vec![Kind::Number; count];
    shapes(
        expression,
        &numbers(expression.symbols().len()),
        &numbers(expression.invariants().len()),
    )
    .map(drop)
}
