//! The operations that a reduction is made of, which are either just done or also recorded.

use std::fmt::Debug;

use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Term};
use triskelia_backend::{BackendError, ReductionBackend};
use triskelia_field::{Residue, Scalar};

use crate::Identity;

/// A polynomial that has an image modulo the prime. Every decision is taken on that image.
pub trait Image: Clone + Debug + Default + PartialEq + Send + Sync {
    /// The polynomial modulo the prime.
    fn image(&self) -> &Polynomial;
}

impl Image for Polynomial {
    #[inline]
    fn image(&self) -> &Polynomial {
        self
    }
}

/// Polynomials of one ring. A [`Ring`] computes modulo its prime. A [`Recorder`](crate::Recorder)
/// does the same, and writes a program that repeats the work at other points.
///
/// Those two are the only implementations, and the trait may gain methods.
pub trait Arithmetic: sealed::Sealed + Copy + Send + Sync {
    /// A coefficient.
    type Number: Scalar + Copy + Send + Sync;
    /// A polynomial, whose default is zero.
    type Polynomial: Image;
    /// What [`Self::follow`] needs to know of the polynomials that vanish on shell.
    type Constraints: Send + Sync;

    /// The ring of the images.
    fn ring(&self) -> &Ring;

    /// The same arithmetic in other variables, over the same prime.
    #[must_use]
    fn in_ring(&self, ring: Ring) -> Self;

    /// A whole number.
    fn integer(&self, value: i64) -> Self::Number;

    /// The sum of any terms, in any order.
    fn with_terms(
        &self,
        terms: impl IntoIterator<Item = (Monomial, Self::Number)>,
    ) -> Self::Polynomial;

    /// The terms, greatest first.
    fn terms(
        &self,
        polynomial: &Self::Polynomial,
    ) -> impl Iterator<Item = (Monomial, Self::Number)>;

    /// `a + b`.
    fn add(&self, a: &Self::Polynomial, b: &Self::Polynomial) -> Self::Polynomial;

    /// `a + factor · b`.
    fn add_scaled(
        &self,
        a: &Self::Polynomial,
        factor: Self::Number,
        b: &Self::Polynomial,
    ) -> Self::Polynomial;

    /// `Σ a · b` over the pairs.
    fn sum_of_products(
        &self,
        pairs: &[(&Self::Polynomial, &Self::Polynomial)],
    ) -> Result<Self::Polynomial, ExponentOverflow>;

    /// Prepares to work modulo `polynomials`.
    fn constraints(
        &self,
        backend: &dyn ReductionBackend,
        polynomials: Vec<Self::Polynomial>,
    ) -> Result<Self::Constraints, BackendError>;

    /// The division of each target by `generators`, modulo the constraints. `found` holds the
    /// normal forms and minimal cofactors that a backend has found for their images.
    fn follow(
        &self,
        backend: &dyn ReductionBackend,
        constraints: &Self::Constraints,
        generators: &[&Self::Polynomial],
        targets: &[&Self::Polynomial],
        found: Vec<Identity>,
    ) -> Result<Vec<Identity<Self::Polynomial>>, BackendError>;

    /// Notes that the work goes on as it does because `polynomial` is not zero.
    fn rely_on_not_zero(&self, polynomial: &Self::Polynomial);

    /// Whether the work is to be repeated at other points, so that its decisions need guards.
    fn serves_other_points(&self) -> bool {
        false
    }

    /// A number as a polynomial.
    fn constant(&self, value: Self::Number) -> Self::Polynomial {
        self.with_terms([(Monomial::ONE, value)])
    }

    /// The polynomial 1.
    fn one(&self) -> Self::Polynomial {
        self.constant(self.integer(1))
    }

    /// A variable of the ring, counted from 0.
    fn generator(&self, index: usize) -> Self::Polynomial {
        self.with_terms([(self.ring().variable(index), self.integer(1))])
    }

    /// The value, if no variable occurs.
    fn as_constant(&self, polynomial: &Self::Polynomial) -> Option<Self::Number> {
        polynomial.image().as_constant()?;
        Some(self.terms(polynomial).next().map_or_else(|| self.integer(0), |term| term.1))
    }

    /// `factor · a`.
    fn scale(&self, a: &Self::Polynomial, factor: Self::Number) -> Self::Polynomial {
        self.add_scaled(&Self::Polynomial::default(), factor, a)
    }

    /// `a − b`.
    fn sub(&self, a: &Self::Polynomial, b: &Self::Polynomial) -> Self::Polynomial {
        self.add_scaled(a, self.integer(-1), b)
    }

    /// `a · b`.
    fn mul(
        &self,
        a: &Self::Polynomial,
        b: &Self::Polynomial,
    ) -> Result<Self::Polynomial, ExponentOverflow> {
        self.sum_of_products(&[(a, b)])
    }

    /// `base` to the power `exponent`.
    fn pow(
        &self,
        base: &Self::Polynomial,
        exponent: u32,
    ) -> Result<Self::Polynomial, ExponentOverflow> {
        (0..exponent).try_fold(self.one(), |power, _| self.mul(&power, base))
    }
}

pub(crate) mod sealed {
    #[allow(unreachable_pub, reason = "it is a bound of a public trait")]
    pub trait Sealed {}

    impl Sealed for triskelia_algebra::Ring {}
}

impl Arithmetic for Ring {
    type Number = Residue;
    type Polynomial = Polynomial;
    type Constraints = ();

    #[inline]
    fn ring(&self) -> &Ring {
        self
    }

    fn in_ring(&self, ring: Ring) -> Self {
        ring
    }

    #[inline]
    fn integer(&self, value: i64) -> Residue {
        self.field().residue(0).integer(value)
    }

    fn with_terms(&self, terms: impl IntoIterator<Item = (Monomial, Residue)>) -> Polynomial {
        let term = |(monomial, value): (_, Residue)| Term { monomial, coefficient: value.value() };
        self.polynomial(terms.into_iter().map(term))
    }

    fn terms(&self, polynomial: &Polynomial) -> impl Iterator<Item = (Monomial, Residue)> {
        polynomial
            .terms()
            .iter()
            .map(|term| (term.monomial, self.field().residue(term.coefficient)))
    }

    #[inline]
    fn add(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        Ring::add(self, a, b)
    }

    fn add_scaled(&self, a: &Polynomial, factor: Residue, b: &Polynomial) -> Polynomial {
        Ring::add_scaled(self, a, factor.value(), b)
    }

    fn sum_of_products(
        &self,
        pairs: &[(&Polynomial, &Polynomial)],
    ) -> Result<Polynomial, ExponentOverflow> {
        Ring::sum_of_products(self, pairs.iter().copied())
    }

    fn constraints(
        &self,
        _: &dyn ReductionBackend,
        _: Vec<Polynomial>,
    ) -> Result<(), BackendError> {
        Ok(())
    }

    fn follow(
        &self,
        _: &dyn ReductionBackend,
        (): &(),
        _: &[&Polynomial],
        _: &[&Polynomial],
        found: Vec<Identity>,
    ) -> Result<Vec<Identity>, BackendError> {
        Ok(found)
    }

    fn rely_on_not_zero(&self, _: &Polynomial) {}

    #[inline]
    fn constant(&self, value: Residue) -> Polynomial {
        Polynomial::constant(value.value())
    }
}
