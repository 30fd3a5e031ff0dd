//! Multiplying cofactors back as polynomials.

use std::collections::BTreeMap;

use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Vector};
use triskelia_backend::{BackendError, Division, Module};
use triskelia_compact::Ordered;

use super::{Identity, Solver, wrong_cofactors};

impl Solver<'_> {
    /// Proves that the identity gives `target` modulo the constraints.
    pub(super) fn check_exactly(
        &self,
        denominators: &[&Polynomial],
        target: &Polynomial,
        identity: &Identity,
    ) -> Result<(), BackendError> {
        let ring = self.ring();
        let products =
            ring.sum_of_products(identity.cofactors.iter().zip(denominators.iter().copied()))?;
        let excess = ring.sub(&ring.add(&products, &identity.remainder), target);
        let basis = self.constraint_basis.get_or_init(|| self.certified_constraint_basis());
        if reduces_to_zero(ring, &excess, basis.as_ref().map_err(Clone::clone)?)? {
            Ok(())
        } else {
            Err(wrong_cofactors())
        }
    }

    /// The backend's Gröbner basis of the constraints, each member shown to follow from them.
    /// If it is no Gröbner basis, a right identity may be refused but no wrong one accepted.
    fn certified_constraint_basis(&self) -> Result<Vec<Polynomial>, BackendError> {
        if self.constraints.len() < 2 {
            return Ok(self.constraints.clone());
        }
        let wrong = || {
            BackendError::WrongAnswer(
                "its basis of the constraints does not follow from them".to_owned(),
            )
        };
        let (ring, ideal) = (self.ring(), Module::ideal(self.constraints.iter().cloned()));
        let mut basis = self
            .backend
            .groebner_bases(ring, std::slice::from_ref(&ideal))?
            .pop()
            .ok_or_else(wrong)?;
        basis.retain(|member| member.rank() == 1);
        let division = [Division::new(ideal, basis)];
        let lifts = self.backend.lifts(ring, &division)?.pop().ok_or_else(wrong)?;
        let [Division { module, targets, .. }] = division;
        let certify = |(mut member, lift): (Vector, Option<Vector>)| {
            let product = ring.combination(1, &lift.ok_or_else(wrong)?.0, &module.generators)?;
            if product == member { Ok(member.0.swap_remove(0)) } else { Err(wrong()) }
        };
        targets.into_iter().zip(lifts).map(certify).collect()
    }
}

/// Textbook division, which shares nothing with the engines that it checks.
fn reduces_to_zero(
    ring: &Ring,
    polynomial: &Polynomial,
    divisors: &[Polynomial],
) -> Result<bool, ExponentOverflow> {
    let field = ring.field();
    let leads: Vec<(Monomial, u64, &Polynomial)> = divisors
        .iter()
        .filter_map(|divisor| {
            let lead = divisor.leading()?;
            Some((lead.monomial, field.inverse(lead.coefficient)?, divisor))
        })
        .collect();
    let mut rest: BTreeMap<Monomial, u64> =
        polynomial.terms().iter().map(|term| (term.monomial, term.coefficient)).inserted();
    while let Some((monomial, coefficient)) = rest.pop_last() {
        if coefficient == 0 {
            continue;
        }
        let Some(&(lead, inverse, divisor)) =
            leads.iter().find(|lead| ring.divides(lead.0, monomial))
        else {
            return Ok(false);
        };
        let (factor, multiplier) = (field.mul(coefficient, inverse), monomial.exact_quotient(lead));
        for term in &divisor.terms()[1..] {
            let entry = rest.entry(ring.product(multiplier, term.monomial)?).or_default();
            *entry = field.sub(*entry, field.mul(factor, term.coefficient));
        }
    }
    Ok(true)
}
