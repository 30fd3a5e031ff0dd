//! Polynomials over Q from their images modulo primes.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use triskelia_field::reconstruction::Reconstruction;
use triskelia_field::{PrimeField, Rational};

use crate::polynomial::Image;
use crate::{Error, Monomial, Polynomial};

/// The most primes for one list of polynomials.
const MAX_PRIMES: usize = 10_000;

/// A number times a polynomial.
pub(crate) type Scaled = (Rational, Polynomial);

/// The polynomial of small numbers that has this image. Each coefficient, times the denominators
/// before it, must be a fraction n/d with |n|·d about `margin` times below the prime.
pub(crate) fn guess(image: &Image, field: PrimeField, margin: u64) -> Option<Scaled> {
    let (mut common, mut fractions) = (1_u64, Vec::with_capacity(image.0.len()));
    for &(monomial, value) in &image.0 {
        let (above, below) = smallest_fraction(field.mul(value, common), field, margin)?;
        common = common.checked_mul(below).filter(|&common| common < field.prime())?;
        fractions.push((monomial, above, common));
    }
    let whole = |(monomial, above, below): (_, i64, u64)| {
        (monomial, BigInt::from(i128::from(above) * i128::from(common / below)))
    };
    let (content, polynomial) = Polynomial::primitive(fractions.into_iter().map(whole).collect());
    Some((Rational::new(content, common.into()), polynomial))
}

/// The fraction before the largest quotient of Euclid's algorithm, which is about p/(|n|·d).
fn smallest_fraction(value: u64, field: PrimeField, margin: u64) -> Option<(i64, u64)> {
    let (mut previous, mut current) = ((field.prime(), 0_i64), (value, 1_i64));
    let (mut best, mut largest) = (None, margin);
    while current.0 != 0 && previous.0 >= largest {
        let quotient = previous.0 / current.0;
        if quotient >= largest {
            best = Some((current.0 as i64 * current.1.signum(), current.1.unsigned_abs()));
            largest = quotient;
        }
        let next = (previous.0 % current.0, previous.1 - quotient as i64 * current.1);
        previous = std::mem::replace(&mut current, next);
    }
    best
}

/// The polynomials that have the images `first`, and those that `next` gives at further primes.
pub(crate) fn from_many_primes(
    field: PrimeField,
    first: Vec<Image>,
    mut next: impl FnMut() -> Result<(PrimeField, Vec<Image>), Error>,
) -> Result<Vec<Scaled>, Error> {
    let supports: Vec<Vec<Monomial>> =
        first.iter().map(|image| image.0.iter().map(|term| term.0).collect()).collect();
    let mut numbers = Reconstruction::new(supports.iter().map(Vec::len));
    numbers.add(field, residues(&supports, first)?);
    // An attempt costs more than linearly in the primes, so attempts thin out.
    while !(numbers.primes().is_multiple_of(1 + numbers.primes() / 32) && numbers.advance()) {
        if numbers.primes() == MAX_PRIMES {
            return Err(Error::TooManyPrimes(MAX_PRIMES));
        }
        let (field, images) = next()?;
        numbers.add(field, residues(&supports, images)?);
    }
    let mut values = numbers.into_values().ok_or(Error::Inconsistent)?.into_iter();
    let polynomial = |support: Vec<Monomial>| {
        let values = values.by_ref().take(support.len()).collect_vec();
        let common = values.iter().fold(BigInt::one(), |all, value| all.lcm(value.denom()));
        let whole = values.iter().map(|value| value.numer() * (&common / value.denom()));
        let (content, polynomial) = Polynomial::primitive(support.into_iter().zip(whole).collect());
        (Rational::new(content, common), polynomial)
    };
    Ok(supports.into_iter().map(polynomial).collect())
}

/// The coefficients of the monomials of `supports`, which must be all that the images have.
fn residues(supports: &[Vec<Monomial>], images: Vec<Image>) -> Result<Vec<u64>, Error> {
    let mut residues = Vec::new();
    for (support, image) in supports.iter().zip(images) {
        let mut terms = image.0.into_iter().peekable();
        let value = |monomial| terms.next_if(|term| term.0 == monomial).map_or(0, |term| term.1);
        residues.extend(support.iter().copied().map(value));
        if terms.peek().is_some() {
            return Err(Error::Inconsistent);
        }
    }
    Ok(residues)
}
