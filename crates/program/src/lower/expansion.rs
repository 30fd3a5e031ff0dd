//! Laurent series in ε, with a polynomial at each order.

use num_traits::Pow;
use smallvec::{SmallVec, smallvec};

use super::polynomial::{Algebra, Origin, Polynomial, Term};
use super::tables::{Monomial, Number, Powers};

/// Stands for infinity among orders, with room to add two of them.
const EXACT: i32 = 1 << 29;
/// The largest power of an atom or of ε, and the most bits in a power of a number.
const MAX_POWER: i64 = 1 << 22;

/// A Laurent series in ε.
#[derive(Clone, Debug)]
pub(super) struct Expansion {
    /// In ascending order. Once it is merged, none of the polynomials is zero.
    orders: SmallVec<[(i32, Polynomial); 1]>,
    /// The first order that is not known.
    pub(super) known: i32,
}

impl Expansion {
    pub(super) fn zero() -> Self {
        Self { orders: SmallVec::new(), known: EXACT }
    }

    pub(super) fn term(order: i32, term: Term) -> Self {
        if term.1 == Number::ZERO {
            return Self::zero();
        }
        Self { orders: smallvec![(order, smallvec![term])], known: EXACT }
    }

    /// An order below which it is zero.
    pub(super) fn lowest(&self) -> i32 {
        self.orders.first().map_or(self.known, |&(order, _)| order)
    }

    fn at(&mut self, order: i32) -> &mut Polynomial {
        let place = self.orders.binary_search_by_key(&order, |&(order, _)| order);
        let place = place.unwrap_or_else(|place| {
            self.orders.insert(place, (order, Polynomial::new()));
            place
        });
        &mut self.orders[place].1
    }

    pub(super) fn take(&mut self, order: i32) -> Polynomial {
        std::mem::take(self.at(order))
    }

    /// Adds the terms of `other`, and leaves them to be merged.
    pub(super) fn add(&mut self, other: Self) {
        self.known = self.known.min(other.known);
        for (order, polynomial) in other.orders {
            self.at(order).extend(polynomial);
        }
    }

    pub(super) fn merge(&mut self, algebra: &mut Algebra) {
        self.orders.iter_mut().for_each(|(_, polynomial)| algebra.merge(polynomial));
        self.orders.retain(|(order, polynomial)| *order < self.known && !polynomial.is_empty());
    }

    /// Forgets the orders from `end` on.
    pub(super) fn truncate(&mut self, end: i32) {
        if self.orders.last().is_some_and(|&(order, _)| order >= end) {
            self.known = self.known.min(end);
            self.orders.retain(|&mut (order, _)| order < end);
        }
    }

    fn as_term(&self) -> Option<(i32, Term)> {
        match &self.orders[..] {
            [(order, terms)] if terms.len() == 1 && self.known == EXACT => Some((*order, terms[0])),
            _ => None,
        }
    }

    /// Whether all the orders that are known are zero.
    pub(super) fn is_empty(&self) -> bool {
        self.orders.is_empty()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.lowest() == EXACT
    }

    fn is_constant(&self) -> bool {
        self.orders.iter().flat_map(|(_, terms)| terms).all(|term| term.0 == Monomial::ONE)
    }
}

/// Arithmetic that keeps `length` orders of each result. It gives `None` for too large a power.
pub(super) struct Truncated<'a> {
    pub(super) algebra: &'a mut Algebra,
    pub(super) length: i32,
}

impl Truncated<'_> {
    /// The same with one term at each order.
    pub(super) fn sealed(&mut self, mut value: Expansion, origin: Origin) -> Expansion {
        for (_, polynomial) in &mut value.orders {
            *polynomial = smallvec![self.algebra.seal(polynomial, origin)];
        }
        value
    }

    pub(super) fn product(&mut self, factors: Vec<(Expansion, Origin)>) -> Option<Expansion> {
        let (mut order, mut powers, mut number) = (0_i64, Powers::new(), Number::ONE);
        let mut others = Vec::new();
        for (factor, origin) in factors {
            if let Some((power, (monomial, coefficient))) = factor.as_term() {
                order += i64::from(power);
                powers.extend_from_slice(self.algebra.monomials.powers(monomial));
                number = self.algebra.numbers.mul(number, coefficient);
            } else {
                others.push((factor, origin));
            }
        }
        let monomial = self.algebra.monomials.of(powers);
        let mut product = Expansion::term(bounded(order)?, (monomial, number));
        // A single sum is multiplied out, so that its terms can merge with others.
        let is_single = others.iter().filter(|(factor, _)| !factor.is_constant()).count() == 1;
        for (mut factor, origin) in others {
            if !is_single && !factor.is_constant() {
                factor = self.sealed(factor, origin);
                product = self.sealed(product, origin);
            }
            product = self.mul(&product, &factor)?;
        }
        Some(product)
    }

    fn mul(&mut self, a: &Expansion, b: &Expansion) -> Option<Expansion> {
        if a.is_zero() || b.is_zero() {
            return Some(Expansion::zero());
        }
        let end = bounded(i64::from(a.lowest() + b.lowest()))? + self.length;
        let shifted = |known, by| if known == EXACT { EXACT } else { known + by };
        let known = shifted(a.known, b.lowest()).min(shifted(b.known, a.lowest()));
        let mut product = Expansion { orders: SmallVec::new(), known };
        for (first, left) in &a.orders {
            for (second, right) in &b.orders {
                if first + second >= end {
                    product.known = product.known.min(end);
                    break;
                }
                let terms = product.at(first + second);
                for &term in left {
                    terms.extend(right.iter().map(|&other| self.algebra.mul(term, other)));
                }
            }
        }
        product.merge(self.algebra);
        let terms = product.orders.iter().flat_map(|(_, terms)| terms);
        let mut powers = terms.flat_map(|term| self.algebra.monomials.powers(term.0));
        powers.all(|&(_, power)| bounded(power.into()).is_some()).then_some(product)
    }

    fn term_power(&mut self, (monomial, number): Term, exponent: i32) -> Option<Term> {
        let Algebra { numbers, monomials, .. } = self.algebra;
        let raised = |&(atom, power): &(u32, i32)| {
            Some((atom, bounded(i64::from(power) * i64::from(exponent))?))
        };
        let powers = monomials.powers(monomial).iter().map(raised).collect::<Option<_>>()?;
        if number == Number::ONE {
            return Some((monomials.of(powers), number));
        }
        let value = numbers.value(number);
        let bits = value.numer().bits().max(value.denom().bits()) - 1;
        bounded(i64::try_from(bits).ok()?.checked_mul(exponent.into())?)?;
        let number = numbers.rational(Pow::pow(value, exponent));
        Some((monomials.of(powers), number))
    }

    pub(super) fn power(
        &mut self,
        base: Expansion,
        exponent: i32,
        origin: Origin,
    ) -> Option<Expansion> {
        let mut base = self.sealed(base, origin);
        if let Some((order, term)) = base.as_term() {
            let order = bounded(i64::from(order) * i64::from(exponent))?;
            return Some(Expansion::term(order, self.term_power(term, exponent)?));
        }
        if exponent < 0 {
            base = self.inverse(&base, origin)?;
        }
        let mut power = Expansion::term(0, (Monomial::ONE, Number::ONE));
        for bit in (0..u32::BITS - exponent.unsigned_abs().leading_zeros()).rev() {
            power = self.mul(&power, &power)?;
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = self.sealed(power, origin);
                power = self.mul(&power, &base)?;
            }
            power = self.sealed(power, origin);
        }
        Some(power)
    }

    /// One over a sealed series that is not zero: 1/(a − h) = (1 + h/a + (h/a)² + …)/a.
    fn inverse(&mut self, base: &Expansion, origin: Origin) -> Option<Expansion> {
        let (lowest, first) = (base.lowest(), base.orders[0].1[0]);
        if base.orders.iter().any(|(_, terms)| terms[0].0 != first.0) {
            for &(atom, _) in self.algebra.monomials.powers(first.0) {
                let atom = &mut self.algebra.atoms[atom as usize];
                (atom.is_expanded, atom.origin) = (true, origin);
            }
        }
        let reciprocal = self.term_power(first, -1)?;
        let negative = self.algebra.mul(reciprocal, (Monomial::ONE, Number::MINUS_ONE));
        let rest = Expansion { orders: base.orders[1..].into(), known: base.known };
        let ratio = self.mul(&rest, &Expansion::term(-lowest, negative))?;
        let one = Expansion::term(0, (Monomial::ONE, Number::ONE));
        let mut series = Expansion { known: 1, ..one.clone() };
        for _ in 1..self.length {
            series = self.mul(&series, &ratio)?;
            series.add(one.clone());
            series.merge(self.algebra);
            series.truncate(self.length);
            series = self.sealed(series, origin);
        }
        self.mul(&series, &Expansion::term(-lowest, reciprocal))
    }
}

fn bounded(power: i64) -> Option<i32> {
    (power.abs() <= MAX_POWER).then_some(power as i32)
}
