//! What a survey records of an identity.

use std::collections::BTreeSet;

use triskelia_algebra::{Monomial, Polynomial, Ring};

use crate::Identity;

/// The properties of the identities of one configuration.
///
/// The *coefficients* are the cofactors when the numerator is 1, and the remainders when it is a
/// variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Finding {
    /// For the numerator 1, whether no remainder is left. Otherwise, whether the cut is finite.
    pub reduces: bool,
    /// Whether it reduces with coefficients that are free of the first block of variables.
    pub r_independent: bool,
    /// The highest power in the coefficients of each variable outside the first block.
    pub powers: Vec<u32>,
    /// The highest total degree of the coefficients.
    pub degree: u32,
    /// For variables as numerators, whether the cofactors are free of the first block too.
    pub cofactors_r_independent: Option<bool>,
    /// For variables as numerators, the dimension of the cut's quotient ring, if that is finite.
    pub points: Option<usize>,
}

impl Finding {
    pub(super) fn of_unit(ring: &Ring, identity: &Identity) -> Self {
        Self::of_coefficients(ring, identity.remainder.is_zero(), identity.cofactors.iter())
    }

    pub(super) fn of_numerators(
        ring: &Ring,
        identities: &[Identity],
        cut_leads: &[Monomial],
    ) -> Self {
        let points = standard_monomials(ring, cut_leads).map(|monomials| monomials.len());
        let cofactors = identities.iter().flat_map(|identity| &identity.cofactors);
        Self {
            cofactors_r_independent: Some(
                Self::of_coefficients(ring, true, cofactors).r_independent,
            ),
            points,
            ..Self::of_coefficients(
                ring,
                points.is_some(),
                identities.iter().map(|identity| &identity.remainder),
            )
        }
    }

    fn of_coefficients<'a>(
        ring: &Ring,
        reduces: bool,
        coefficients: impl Iterator<Item = &'a Polynomial>,
    ) -> Self {
        let (mut multiple, mut degree) = (Monomial::ONE, 0);
        let mut highest = vec![0; ring.variables()];
        for term in coefficients.flat_map(Polynomial::terms) {
            degree = degree.max(ring.degree(term.monomial));
            // Most terms divide one seen before, and need not be unpacked.
            if !ring.divides(term.monomial, multiple) {
                let exponents = ring.exponents(term.monomial);
                highest
                    .iter_mut()
                    .zip(&*exponents)
                    .for_each(|(most, &exponent)| *most = exponent.max(*most));
                multiple = ring.monomial(&highest).unwrap_or(multiple);
            }
        }
        let powers = highest.split_off(ring.blocks().next().map_or(0, |block| block.len()));
        let r_independent = reduces && highest.iter().all(|&power| power == 0);
        Self { reduces, r_independent, powers, degree, cofactors_r_independent: None, points: None }
    }
}

/// The monomials that none of `leads` divides, ascending, if they are finitely many.
pub(super) fn standard_monomials(ring: &Ring, leads: &[Monomial]) -> Option<Vec<Monomial>> {
    let is_bounded = |variable: usize| {
        leads.iter().any(|&lead| ring.exponents(lead)[variable] == ring.degree(lead))
    };
    if !(0..ring.variables()).all(is_bounded) {
        return None;
    }
    let variables: Vec<Monomial> =
        (0..ring.variables()).map(|index| ring.variable(index)).collect();
    let (mut standard, mut pending) = (Vec::new(), BTreeSet::new());
    pending.insert(Monomial::ONE);
    while let Some(monomial) = pending.pop_first() {
        if !leads.iter().any(|&lead| ring.divides(lead, monomial)) {
            standard.push(monomial);
            pending.extend(
                variables.iter().filter_map(|&variable| ring.product(monomial, variable).ok()),
            );
        }
    }
    Some(standard)
}
