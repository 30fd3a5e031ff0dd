//! The ring in which the antenna factors are units.
//!
//! Its blocks are, greatest first: one spare variable, for the inverse of the propagators that
//! meet a cut; the inverses of the antenna factors; and the blocks of the class. A normal form
//! therefore has the lowest power of the antenna factors below the line that it can have.

use std::ops::Range;

use itertools::Itertools;
use triskelia_algebra::{ExponentOverflow, MAX_VARIABLES, Monomial, Ring};
use triskelia_compact::parallel;

use super::Standing;
use crate::terms::{Numerators, Product};
use crate::{Arithmetic, Denominator, Divider, Quotients, ReductionError};

/// The index of the spare variable.
pub(super) const SPARE: usize = 0;

/// The coefficients of the powers of the spare variable, each with its power.
type Powers<P> = Vec<(usize, Numerators<P>)>;

pub(super) struct Localised<A: Arithmetic> {
    pub(super) arithmetic: A,
    /// That of the class's ring.
    base: A,
    /// The antenna factors, by their indices in the table.
    units: Vec<u32>,
    /// The whole table, in this ring.
    pub(super) denominators: Vec<A::Polynomial>,
    /// The class's constraints, and those that define the inverses.
    pub(super) on_shell: Vec<A::Polynomial>,
    /// The number of independent variables of the emission.
    pub(super) dimension: usize,
}

impl<A: Arithmetic> Localised<A> {
    pub(super) fn new(
        divider: &Divider<'_, A>,
        denominators: &[Denominator<A::Polynomial>],
        standings: &[Standing],
    ) -> Result<Self, ReductionError> {
        let base = divider.arithmetic;
        let units = standings.iter().positions(|&standing| standing == Standing::Unit);
        let units = units.map(|index| index as u32).collect_vec();
        let of_class = base.ring().blocks().map(|block| block.len());
        let blocks = [1, units.len()].into_iter().chain(of_class).filter(|&size| size > 0);
        let ring = Ring::new(base.ring().field(), &blocks.collect_vec()).map_err(|cause| {
            ReductionError::Definition(format!("the true basis needs further variables: {cause}"))
        })?;
        let mut localised = Self {
            arithmetic: base.in_ring(ring),
            base,
            units,
            denominators: Vec::new(),
            on_shell: Vec::new(),
            dimension: base.ring().variables().saturating_sub(divider.on_shell.len()),
        };
        localised.denominators = (denominators.iter())
            .map(|denominator| localised.raised(denominator.polynomial(), &[]))
            .try_collect()?;
        let of_class = divider.on_shell.iter().map(|known| localised.raised(known, &[]));
        let inverses = (localised.units.iter().enumerate())
            .map(|(place, &unit)| localised.inverse_relation(1 + place, &[unit]));
        localised.on_shell = of_class.chain(inverses).try_collect()?;
        Ok(localised)
    }

    pub(super) fn ring(&self) -> &Ring {
        self.arithmetic.ring()
    }

    /// The variables of the class, by their indices in this ring.
    pub(super) fn class_variables(&self) -> Range<usize> {
        1 + self.units.len()..self.ring().variables()
    }

    /// What vanishes when `variable` is the inverse of the product of `denominators`.
    pub(super) fn inverse_relation(
        &self,
        variable: usize,
        denominators: &[u32],
    ) -> Result<A::Polynomial, ExponentOverflow> {
        let arithmetic = &self.arithmetic;
        let product =
            denominators.iter().try_fold(arithmetic.generator(variable), |product, &index| {
                arithmetic.mul(&product, &self.denominators[index as usize])
            })?;
        Ok(arithmetic.sub(&product, &arithmetic.one()))
    }

    /// A polynomial of the class in this ring, over the antenna factors among `denominators`.
    fn raised(
        &self,
        polynomial: &A::Polynomial,
        denominators: &[u32],
    ) -> Result<A::Polynomial, ExponentOverflow> {
        let mut exponents = [0; MAX_VARIABLES];
        for (exponent, unit) in exponents[1..].iter_mut().zip(&self.units) {
            *exponent = denominators.iter().filter(|&index| index == unit).count() as u32;
        }
        let raise = |(monomial, coefficient)| {
            let own = self.base.ring().exponents(monomial);
            exponents[self.class_variables()].copy_from_slice(&own);
            Ok((self.ring().monomial(&exponents)?, coefficient))
        };
        self.base.terms(polynomial).map(raise).process_results(|it| self.arithmetic.with_terms(it))
    }

    /// The terms over their propagators alone, with the antenna factors in the numerators.
    pub(super) fn with_inverse_variables(
        &self,
        terms: &Quotients<A::Polynomial>,
    ) -> Result<Quotients<A::Polynomial>, ExponentOverflow> {
        let mut raised = Quotients::default();
        for (denominators, carried, numerator) in terms.iter() {
            let propagators = denominators.iter().filter(|index| !self.units.contains(index));
            let propagators: Product = propagators.copied().collect();
            let numerator = self.raised(numerator, denominators)?;
            raised.add(&self.arithmetic, &propagators, carried, numerator);
        }
        Ok(raised)
    }

    /// The inverse of [`Self::with_inverse_variables`], for terms without the spare variable.
    pub(super) fn with_antenna_factors(
        &self,
        terms: &Quotients<A::Polynomial>,
    ) -> Result<Quotients<A::Polynomial>, ExponentOverflow> {
        let lower = |(propagators, carried, numerator): (&[u32], u32, &A::Polynomial)| {
            let split = |(monomial, coefficient)| {
                let exponents = self.ring().exponents(monomial);
                let own = self.base.ring().monomial(&exponents[self.class_variables()])?;
                Ok((Product::from(&exponents[1..=self.units.len()]), (own, coefficient)))
            };
            let terms: Vec<_> = self.arithmetic.terms(numerator).map(split).try_collect()?;
            let part = |alike: &[(Product, (Monomial, A::Number))]| {
                let units = (self.units.iter().zip(&alike[0].0))
                    .flat_map(|(&unit, &power)| std::iter::repeat_n(unit, power as usize));
                let denominators: Product = propagators.iter().copied().chain(units).collect();
                (denominators, carried, self.base.with_terms(alike.iter().map(|term| term.1)))
            };
            Ok(terms.chunk_by(|a, b| a.0 == b.0).map(part).collect_vec())
        };
        let terms = terms.iter().collect_vec();
        let parts = parallel::try_map(terms.len(), 1, |at| lower(terms[at]))?;
        let mut lowered = Quotients::default();
        for (denominators, carried, part) in parts.into_iter().flatten() {
            lowered.add(&self.base, &denominators, carried, part);
        }
        Ok(lowered)
    }

    /// The spare variable to a power.
    pub(super) fn spare(&self, power: u32) -> Result<Monomial, ExponentOverflow> {
        let mut exponents = [0; MAX_VARIABLES];
        exponents[SPARE] = power;
        self.ring().monomial(&exponents)
    }

    pub(super) fn by_spare_power(
        &self,
        numerators: Numerators<A::Polynomial>,
    ) -> Result<Powers<A::Polynomial>, ExponentOverflow> {
        let (arithmetic, mut parts) = (&self.arithmetic, Vec::new());
        for (carried, numerator) in numerators.0 {
            let power = |term: &(Monomial, _)| self.ring().exponents(term.0)[SPARE];
            for (power, terms) in &arithmetic.terms(&numerator).chunk_by(power) {
                let spare = self.spare(power)?;
                let terms = terms.map(|(monomial, value)| (monomial.exact_quotient(spare), value));
                let mut part = Numerators::default();
                part.add(arithmetic, carried, arithmetic.with_terms(terms));
                parts.push((power as usize, part));
            }
        }
        Ok(parts)
    }
}
