//! The symbols, invariants and denominators of a plan, as polynomials.

use triskelia_compact::parallel;
use triskelia_expression::Invariant;
use triskelia_field::{Rational, Scalar};
use triskelia_reduction::{Arithmetic, Image, ReductionError};

use super::terms::{Key, Term, collect_like_terms, product};
use crate::plan::{ExactSum, Meaning, Multiple, Plan, PlannedDenominator, Reciprocal};
use crate::{Atom, Cause, Error};

/// A number, and sums with their powers.
type Multiplier<A> =
    (<A as Arithmetic>::Number, Vec<(Vec<Term<<A as Arithmetic>::Polynomial>>, u32)>);

/// What the expansion looks up.
pub(crate) struct Leaves<'a, A: Arithmetic> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) ring: A,
    /// The expression's invariants, then its symbols. A carried symbol's entry is not used.
    pub(super) polynomials: Vec<A::Polynomial>,
    /// For each of the plan's reciprocals, its number and the factors of its numerator.
    pub(super) reciprocals: Vec<Multiplier<A>>,
    /// The plan's denominators.
    pub(crate) denominators: Vec<A::Polynomial>,
}

/// A way to make a polynomial from something else.
type Making<'a, T, P> = &'a (dyn Fn(&T) -> Result<P, ReductionError> + Sync);

/// Where the polynomials of a plan come from.
pub(crate) struct Source<'a, A: Arithmetic> {
    pub(crate) plan: &'a Plan<'a>,
    pub(crate) ring: A,
    pub(crate) invariant: Making<'a, Invariant, A::Polynomial>,
    pub(crate) named: Making<'a, str, A::Polynomial>,
    /// The normal form modulo the constraints. With it, the numbers of the plan that may depend on
    /// the point are computed from the polynomials. Without it, they are those of its own point.
    pub(crate) on_shell: Option<Making<'a, A::Polynomial, A::Polynomial>>,
}

impl<'a, P: Image, A: Arithmetic<Polynomial = P>> Source<'a, A> {
    pub(crate) fn leaves(self) -> Result<Leaves<'a, A>, Error> {
        let Self { plan, ring, .. } = self;
        let (invariants, symbols) = (plan.expression.invariants(), plan.expression.symbols());
        let invariant = |at: usize| Ok::<_, Error>((self.invariant)(&invariants[at])?);
        let symbol = |at: usize| match &plan.symbols[at] {
            Meaning::Value(value) => Ok(ring.constant(self.number(value)?)),
            Meaning::OfClass => self.symbol(&symbols[at]),
            Meaning::Carried(_) => Ok(P::default()),
        };
        let mut polynomials = parallel::try_map(invariants.len(), 1, invariant)?;
        polynomials.append(&mut parallel::try_map(symbols.len(), 1, symbol)?);
        let denominator = |at: usize| self.denominator(&plan.denominators[at]);
        let denominators = parallel::try_map(plan.denominators.len(), 1, denominator)?;
        let reciprocals = plan.reciprocals.iter().map(|it| self.reciprocal(it, &denominators));
        let reciprocals = reciprocals.collect::<Result<_, _>>()?;
        Ok(Leaves { plan, ring, polynomials, reciprocals, denominators })
    }

    fn number(&self, value: &Rational) -> Result<A::Number, Error> {
        let number = self.ring.integer(0).rational(value);
        number.ok_or_else(|| Error::no_residue(value, self.ring.ring().field()))
    }

    fn symbol(&self, name: &str) -> Result<P, Error> {
        match self.plan.context.variable(name) {
            Some(index) => Ok(self.ring.generator(index)),
            None => Ok((self.named)(name)?),
        }
    }

    fn atom(&self, atom: &Atom) -> Result<Term<P>, Error> {
        let mut key = Key::default();
        key.carried.extend(self.plan.carried_index(atom).map(|index| (index, 1)));
        let polynomial = match atom {
            _ if !key.carried.is_empty() => self.ring.one(),
            Atom::Invariant(invariant) => (self.invariant)(invariant)?,
            Atom::Symbol(name) => self.symbol(name)?,
        };
        Ok((key, polynomial))
    }

    fn sum(&self, sum: &ExactSum) -> Result<Vec<Term<P>>, Error> {
        let mut terms = Vec::new();
        for (powers, coefficient) in sum.terms() {
            let mut term = vec![(Key::default(), self.ring.constant(self.number(coefficient)?))];
            for (atom, power) in powers {
                let atom = [self.atom(atom)?];
                term = (0..*power).try_fold(term, |term, _| product(&self.ring, &term, &atom))?;
            }
            terms.extend(term);
        }
        collect_like_terms(&self.ring, &mut terms);
        Ok(terms)
    }

    /// A sum without carried symbols.
    fn polynomial(&self, sum: &ExactSum) -> Result<P, Error> {
        Ok(self.sum(sum)?.pop().unwrap_or_default().1)
    }

    fn denominator(&self, denominator: &PlannedDenominator) -> Result<P, Error> {
        let Some((mass, on_shell)) = denominator.mass.as_ref().zip(self.on_shell) else {
            return self.polynomial(&denominator.sum);
        };
        let square = self.polynomial(&mass.square)?;
        let (_, mass) =
            self.compare(&on_shell(&square)?, &on_shell(&self.polynomial(&mass.spelling)?)?)?;
        Ok(self.ring.sub(&square, &mass))
    }

    fn reciprocal(
        &self,
        reciprocal: &Reciprocal,
        denominators: &[P],
    ) -> Result<Multiplier<A>, Error> {
        let vanishing = || Error::vanishing(self.plan.expression, reciprocal.base);
        let exact =
            if self.on_shell.is_some() { &reciprocal.fixed_number } else { &reciprocal.number };
        let mut number = self.ring.integer(0).rational(exact).ok_or_else(vanishing)?;
        for (Multiple { spelling, denominator, power }, on_shell) in
            reciprocal.multiples.iter().zip(self.on_shell.into_iter().cycle())
        {
            let named =
                denominator.map_or_else(|| self.ring.one(), |at| denominators[at as usize].clone());
            let (ratio, rest) =
                self.compare(&on_shell(&named)?, &on_shell(&self.polynomial(spelling)?)?)?;
            if !rest.image().is_zero() {
                return Err(Cause::NotRecordable.into());
            }
            number = number * ratio.power(*power).ok_or_else(vanishing)?;
        }
        let factors = reciprocal.numerator.iter().map(|(sum, power)| Ok((self.sum(sum)?, *power)));
        Ok((number, factors.collect::<Result<_, Error>>()?))
    }

    /// The ratio and the constant in `a = ratio · b + constant`.
    fn compare(&self, a: &P, b: &P) -> Result<(A::Number, P), Error> {
        let leading = |polynomial| Some(self.ring.terms(polynomial).next()?.1);
        let ratio = leading(a).zip(leading(b)).and_then(|(a, b)| Some(a * b.inverse()?));
        let relation = ratio.map(|ratio| (ratio, self.ring.add_scaled(a, -ratio, b)));
        let holds = |(_, rest): &(_, P)| rest.image().as_constant().is_some();
        Ok(relation.filter(holds).ok_or(Cause::NotRecordable)?)
    }
}
