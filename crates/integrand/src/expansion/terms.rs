//! Sums of terms, and their products.

use itertools::{EitherOrBoth, Itertools};
use rayon::prelude::*;
use smallvec::SmallVec;
use triskelia_compact::{Orderable, parallel};
use triskelia_reduction::{Arithmetic, Image};

use crate::Error;
use crate::limits::{
    MAX_CARRIED_POWER, MAX_DEGREE, MAX_DENOMINATORS, MAX_HELD_TERMS, MAX_MONOMIAL_PAIRS,
    MAX_MONOMIALS,
};
pub(crate) use crate::plan::CarriedPowers;

/// Lists shorter than this are not worth sharing between threads.
pub(super) const GRAIN: usize = 64;

/// All of a term but its numerator.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    /// Ascending indices of the plan's denominators, with repeats.
    pub(crate) denominators: SmallVec<[u32; 12]>,
    pub(crate) carried: CarriedPowers,
}

/// A key and its numerator.
pub(crate) type Term<P> = (Key, P);

impl Key {
    pub(super) fn times(&self, other: &Self) -> Result<Self, Error> {
        if self.denominators.len() + other.denominators.len() > MAX_DENOMINATORS {
            return Err(too_many_denominators());
        }
        let denominators = self.denominators.iter().merge(&other.denominators).copied().collect();
        let pairs = self.carried.iter().merge_join_by(&other.carried, |a, b| a.0.cmp(&b.0));
        let carried = pairs.map(|pair| match pair {
            EitherOrBoth::Both(&(factor, left), &(_, right)) => (factor, left + right),
            EitherOrBoth::Left(&single) | EitherOrBoth::Right(&single) => single,
        });
        Self { denominators, carried: carried.collect() }.checked()
    }

    /// Sorts a key whose factors were pushed in any order.
    pub(super) fn sorted(mut self) -> Result<Self, Error> {
        self.denominators.sort_unstable();
        self.carried.order_by(Ord::cmp);
        self.carried.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = kept.1.saturating_add(next.1);
            }
            same
        });
        self.checked()
    }

    fn checked(mut self) -> Result<Self, Error> {
        self.carried.retain(|(_, power)| *power != 0);
        if self.carried.iter().any(|(_, power)| power.unsigned_abs() as usize > MAX_CARRIED_POWER) {
            return Err(Error::too_large("for the power of a factor", MAX_CARRIED_POWER));
        }
        Ok(self)
    }
}

pub(super) fn too_many_denominators() -> Error {
    Error::too_large("denominators in one term", MAX_DENOMINATORS)
}

pub(super) fn degree_too_high() -> Error {
    Error::too_large("for the degree of a numerator in the ring variables", MAX_DEGREE)
}

/// Sorts the terms by key, adds those with equal keys, and drops zeros.
pub(crate) fn collect_like_terms<P: Image>(
    ring: &impl Arithmetic<Polynomial = P>,
    terms: &mut Vec<Term<P>>,
) {
    if terms.is_sorted_by(|a, b| a.0 < b.0) {
        return terms.retain(|(_, numerator)| !numerator.image().is_zero());
    }
    terms.par_order_by(|a, b| a.0.cmp(&b.0));
    let alike = terms.par_chunk_by_mut(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1);
    alike.for_each(|alike| add_into_first(ring, alike));
    terms.retain(|(_, numerator)| !numerator.image().is_zero());
}

/// Adds by halves, so that no long sum is copied once for each term.
fn add_into_first<P: Image>(ring: &impl Arithmetic<Polynomial = P>, alike: &mut [Term<P>]) {
    if alike.len() > 1 {
        let (left, right) = alike.split_at_mut(alike.len() / 2);
        add_into_first(ring, left);
        add_into_first(ring, right);
        left[0].1 = ring.add(&left[0].1, &std::mem::take(&mut right[0].1));
    }
}

/// `Σ a·b` over the pairs, within the limits on numerators.
pub(super) fn sum_of_products<P: Image>(
    ring: &impl Arithmetic<Polynomial = P>,
    pairs: &[(&P, &P)],
) -> Result<P, Error> {
    let degree = |polynomial: &P| {
        polynomial
            .image()
            .terms()
            .iter()
            .map(|term| ring.ring().degree(term.monomial) as usize)
            .max()
            .unwrap_or(0)
    };
    for (a, b) in pairs {
        if a.image().terms().len().saturating_mul(b.image().terms().len()) > MAX_MONOMIAL_PAIRS {
            return Err(too_many_monomials());
        }
        if degree(a) + degree(b) > MAX_DEGREE {
            return Err(degree_too_high());
        }
    }
    let sum = ring.sum_of_products(pairs).map_err(|overflow| {
        Error::too_large("for the degree in a block of variables", overflow.limit as usize)
    })?;
    if sum.image().terms().len() > MAX_MONOMIALS {
        return Err(Error::too_large("monomials in one numerator", MAX_MONOMIALS));
    }
    Ok(sum)
}

fn too_many_monomials() -> Error {
    Error::too_large("pairs of monomials in one product", MAX_MONOMIAL_PAIRS)
}

pub(super) fn term_product<P: Image>(
    ring: &impl Arithmetic<Polynomial = P>,
    a: &Term<P>,
    b: &Term<P>,
) -> Result<Term<P>, Error> {
    let numerator = match (ring.as_constant(&a.1), ring.as_constant(&b.1)) {
        (Some(factor), _) => ring.scale(&b.1, factor),
        (_, Some(factor)) => ring.scale(&a.1, factor),
        _ => sum_of_products(ring, &[(&a.1, &b.1)])?,
    };
    Ok((a.0.times(&b.0)?, numerator))
}

/// The whole product of two sums, collected.
pub(super) fn product<P: Image>(
    ring: &impl Arithmetic<Polynomial = P>,
    left: &[Term<P>],
    right: &[Term<P>],
) -> Result<Vec<Term<P>>, Error> {
    let pairs = left.len().saturating_mul(right.len());
    if pairs > MAX_HELD_TERMS {
        return Err(Error::too_large(
            "terms in an inner product of sums, before like ones are collected",
            MAX_HELD_TERMS,
        ));
    }
    if monomials(left).saturating_mul(monomials(right)) > MAX_MONOMIAL_PAIRS {
        return Err(too_many_monomials());
    }
    let pair = |at: usize| term_product(ring, &left[at / right.len()], &right[at % right.len()]);
    let mut terms = parallel::try_map(pairs, GRAIN, pair)?;
    collect_like_terms(ring, &mut terms);
    Ok(terms)
}

/// The number of monomials in all the numerators.
pub(super) fn monomials<P: Image>(terms: &[Term<P>]) -> usize {
    terms.iter().map(|(_, numerator)| numerator.image().terms().len()).sum()
}
