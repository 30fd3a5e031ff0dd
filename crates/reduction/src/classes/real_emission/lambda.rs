//! λ̂ as a quotient of polynomials.

use itertools::Itertools;
use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Term};
use triskelia_antenna::{Lambda, lambda_weights};
use triskelia_expression::Invariant;
use triskelia_field::{Residue, Scalar};

use crate::ReductionError;
use crate::classes::elimination::kernel;
use crate::fraction::{Allowance, Fraction};

/// The highest degree of the numerator and the denominator of λ̂.
const MAX_DEGREE: u32 = 12;

/// λ̂ at a point where K² is `antenna_mass`.
pub(super) fn fraction(
    lambda: &Lambda,
    ring: &Ring,
    antenna_mass: Residue,
) -> Result<Fraction, ReductionError> {
    let [sar, srb] = [0, 1].map(|index| Polynomial::term(1, ring.variable(index)));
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
        let terms = [
            Term { monomial: ring.variable(0), coefficient: first.value() },
            Term { monomial: ring.variable(1), coefficient: second.value() },
            Term { monomial: Monomial::ONE, coefficient: (mass * antenna_mass).value() },
        ];
        Ok(ring.polynomial(terms))
    };
    Fraction::of(ring, &expression, &mut Allowance::new(), symbol, invariant)
        .and_then(|fraction| lowest_terms(ring, fraction))
        .map_err(|cause| unusable(&cause))
}

/// The same function of s_ar and s_rb with no common factor. One would add a component to
/// R_λ = 0 on which λ̂ is free, and so make the result depend on how λ̂ is spelled.
fn lowest_terms(ring: &Ring, fraction: Fraction) -> Result<Fraction, ReductionError> {
    let degree = |part: &Polynomial| part.leading().map_or(0, |term| ring.degree(term.monomial));
    let (above, below) = (degree(&fraction.numerator), degree(&fraction.denominator));
    if above.max(below) > MAX_DEGREE {
        return Err(ReductionError::Definition(format!(
            "over a common denominator its degree is {}, and the limit is {MAX_DEGREE}",
            above.max(below)
        )));
    }
    if fraction.numerator.is_zero() {
        return Ok(Polynomial::ZERO.into());
    }
    for common in (1..=above.min(below)).rev() {
        if let Some(lower) = with_degrees(ring, &fraction, [above - common, below - common])? {
            return Ok(lower);
        }
    }
    Ok(fraction)
}

/// A quotient p/q of at most these degrees that equals N/D, from the linear system pD − qN = 0.
fn with_degrees(
    ring: &Ring,
    fraction: &Fraction,
    degrees: [u32; 2],
) -> Result<Option<Fraction>, ExponentOverflow> {
    let monomials = |degree: u32| {
        let pairs = (0..=degree).flat_map(|m| (0..=degree - m).map(move |n| [m, n, 0, 0, 0, 0]));
        pairs.map(|exponents| ring.monomial(&exponents)).collect::<Result<Vec<_>, _>>()
    };
    let (above, below, field) = (monomials(degrees[0])?, monomials(degrees[1])?, ring.field());
    let columns: Vec<Polynomial> =
        (above.iter().map(|&monomial| (1, monomial, &fraction.denominator)))
            .chain(below.iter().map(|&monomial| (field.neg(1), monomial, &fraction.numerator)))
            .map(|(sign, monomial, part)| ring.mul(&Polynomial::term(sign, monomial), part))
            .collect::<Result<_, _>>()?;
    let rows = columns.iter().flat_map(Polynomial::terms).map(|term| term.monomial).unique();
    let rows = rows.map(|row| columns.iter().map(|column| column.coefficient(row)).collect());
    let polynomial = |monomials: &[Monomial], coefficients: &[u64]| {
        let pairs = monomials.iter().zip(coefficients);
        ring.polynomial(pairs.map(|(&monomial, &coefficient)| Term { monomial, coefficient }))
    };
    Ok(kernel(field, rows.collect(), columns.len()).first().map(|solution| Fraction {
        numerator: polynomial(&above, solution),
        denominator: polynomial(&below, &solution[above.len()..]),
    }))
}
