//! λ̂ as a quotient of polynomials.

use itertools::Itertools;
use triskelia_algebra::{ExponentOverflow, Monomial};
use triskelia_antenna::{Lambda, lambda_weights};
use triskelia_expression::Invariant;
use triskelia_field::Scalar;

use crate::classes::elimination::kernel;
use crate::fraction::{Allowance, Fraction};
use crate::{Arithmetic, Image, ReductionError};

/// The highest degree of the numerator and the denominator of λ̂.
const MAX_DEGREE: u32 = 12;

/// λ̂ at a point where K² is `antenna_mass`.
pub(super) fn fraction<A: Arithmetic>(
    lambda: &Lambda,
    ring: &A,
    antenna_mass: A::Number,
) -> Result<Fraction<A::Polynomial>, ReductionError> {
    let [sar, srb] = [0, 1].map(|index| ring.generator(index));
    let Some(expression) = lambda.expression() else {
        return Ok(Fraction { numerator: ring.sub(&sar, &srb), denominator: ring.add(&sar, &srb) });
    };
    let unusable = |cause: &dyn std::fmt::Display| {
        ReductionError::Definition(format!("this lambda cannot be used: {cause}"))
    };
    lambda.check_form().map_err(|cause| unusable(&cause))?;
    let symbol = |name: &str| Ok(if name == "sar" { sar.clone() } else { srb.clone() });
    let invariant = |invariant: &Invariant| {
        let weights = lambda_weights(invariant).expect("the form was checked");
        let [first, second, mass] =
            weights.map(|weight| antenna_mass.rational(&weight).expect("the prime is odd"));
        let monomials = [ring.ring().variable(0), ring.ring().variable(1), Monomial::ONE];
        Ok(ring.with_terms(monomials.into_iter().zip([first, second, mass * antenna_mass])))
    };
    Fraction::of(ring, &expression, &mut Allowance::new(), symbol, invariant)
        .and_then(|fraction| lowest_terms(ring, fraction))
        .map_err(|cause| unusable(&cause))
}

/// The same function of s_ar and s_rb with no common factor. One would add a component to
/// R_λ = 0 on which λ̂ is free, and so make the result depend on how λ̂ is spelled.
fn lowest_terms<A: Arithmetic>(
    ring: &A,
    fraction: Fraction<A::Polynomial>,
) -> Result<Fraction<A::Polynomial>, ReductionError> {
    let degree = |part: &A::Polynomial| {
        part.image().leading().map_or(0, |term| ring.ring().degree(term.monomial))
    };
    let (above, below) = (degree(&fraction.numerator), degree(&fraction.denominator));
    if above.max(below) > MAX_DEGREE {
        return Err(ReductionError::Definition(format!(
            "over a common denominator its degree is {}, and the limit is {MAX_DEGREE}",
            above.max(below)
        )));
    }
    if fraction.numerator.image().is_zero() {
        return Ok(Fraction::whole(ring, fraction.numerator));
    }
    for common in (1..=above.min(below)).rev() {
        if let Some(lower) = with_degrees(ring, &fraction, [above - common, below - common])? {
            return Ok(lower);
        }
    }
    Ok(fraction)
}

/// A quotient p/q of at most these degrees that equals N/D, from the linear system pD − qN = 0.
fn with_degrees<A: Arithmetic>(
    ring: &A,
    fraction: &Fraction<A::Polynomial>,
    degrees: [u32; 2],
) -> Result<Option<Fraction<A::Polynomial>>, ExponentOverflow> {
    let monomials = |degree: u32| {
        let pairs = (0..=degree).flat_map(|m| (0..=degree - m).map(move |n| [m, n, 0, 0, 0, 0]));
        pairs.map(|exponents| ring.ring().monomial(&exponents)).collect::<Result<Vec<_>, _>>()
    };
    let (above, below, one) = (monomials(degrees[0])?, monomials(degrees[1])?, ring.integer(1));
    let columns: Vec<A::Polynomial> =
        (above.iter().map(|&monomial| (one, monomial, &fraction.denominator)))
            .chain(below.iter().map(|&monomial| (-one, monomial, &fraction.numerator)))
            .map(|(sign, monomial, part)| ring.mul(&ring.with_terms([(monomial, sign)]), part))
            .collect::<Result<_, _>>()?;
    let coefficient = |column: &A::Polynomial, row: Monomial| {
        ring.terms(column).find(|term| term.0 == row).map_or(ring.integer(0), |term| term.1)
    };
    let rows =
        columns.iter().flat_map(|column| column.image().terms()).map(|term| term.monomial).unique();
    let rows = rows.map(|row| columns.iter().map(|column| coefficient(column, row)).collect());
    let polynomial = |monomials: &[Monomial], coefficients: &[A::Number]| {
        ring.with_terms(monomials.iter().copied().zip(coefficients.iter().copied()))
    };
    Ok(kernel(one, rows.collect(), columns.len()).first().map(|solution| Fraction {
        numerator: polynomial(&above, solution),
        denominator: polynomial(&below, &solution[above.len()..]),
    }))
}
