//! The integral I\[f\] over the phase space of one emission, at K² = 1.
//!
//! A one-to-one λ̂ turns the measure dx dy (x y)^(−ε) τ^(3−2ε) w_0^(1−2ε) B into
//! ds_ij ds_jk (s_ij s_jk s_ik)^(−ε), and the integral is done in those variables, where τ has
//! no peak. Each of the six orderings of the invariants is a sector in which all the soft and
//! collinear limits are edges of a square.

mod asymptotics;
mod cells;
mod nodes;
mod outcome;
mod poles;
mod quadrature;
mod sector;

use itertools::Itertools;
use num_traits::ToPrimitive;
use triskelia_antenna::{DalitzFunction, Lambda};
use triskelia_expression::Expression;
use triskelia_field::{PrimeField, Random, Rational};

pub use outcome::{Integral, IntegralError};
use sector::{Integrand, Sector};

/// I\[f\] for an `integrand` in the antenna's invariants, `sar`, `srb`, `lam`, `tau`, `eps` and
/// the symbols that `values` names. `Pi` and square roots of numbers need no value, and `I` may
/// occur if it cancels, as in the square of an amplitude.
pub fn integrate(
    integrand: &Expression,
    lambda: &Lambda,
    epsilon: &Rational,
    values: &[(String, Rational)],
) -> Result<Integral, IntegralError> {
    integrate_watched(integrand, lambda, epsilon, values, &|_, _| {}, &|| false)
}

/// The same, which tells `report` how many sectors are done and how many there are, and asks
/// `is_cancelled` before each sample.
pub fn integrate_watched(
    integrand: &Expression,
    lambda: &Lambda,
    epsilon: &Rational,
    values: &[(String, Rational)],
    report: &dyn Fn(usize, usize),
    is_cancelled: &dyn Fn() -> bool,
) -> Result<Integral, IntegralError> {
    let values = [&[("eps".to_owned(), epsilon.clone())], values].concat();
    let real = real_part(integrand).filter(|_| values.iter().all(|(name, _)| name != "I"));
    let formula = DalitzFunction::integrand(real.as_ref().unwrap_or(integrand), &values)?;
    let epsilon = epsilon.to_f64().filter(|size| size.abs() <= 1e3);
    let epsilon = epsilon.ok_or(IntegralError::OutOfRange)?;
    let integrand = Integrand::new(&formula, lambda, epsilon, is_cancelled);
    let orders = (0..3).permutations(3).map(|order| [order[0], order[1], order[2]]);
    let sectors: Vec<_> = orders.map(|order| Sector::new(&integrand, order)).try_collect()?;

    // Every sector is examined before any is integrated, so that a divergence is told at once.
    let ranges: Vec<_> = sectors.iter().map(asymptotics::range).try_collect()?;
    sectors.iter().try_for_each(poles::refuse)?;
    let mut total = Integral { value: 0.0, error: 0.0, converged: true };
    report(0, sectors.len());
    for (done, (sector, range)) in (1..).zip(sectors.iter().zip(ranges)) {
        let part = quadrature::integrate(sector, range)?;
        total.value += part.value;
        total.error += part.error;
        total.converged &= part.converged;
        report(done, sectors.len());
    }
    if total.error.is_finite() { Ok(total) } else { Err(IntegralError::OutOfRange) }
}

/// The integrand without `I`, if it has that symbol but its imaginary part is zero. The part is
/// tried at random values of all its symbols and invariants, modulo a 61-bit prime.
fn real_part(integrand: &Expression) -> Option<Expression> {
    let [real, imaginary] = integrand.real_and_imaginary().ok()??;
    let field = PrimeField::new((1 << 61) - 1).expect("this is a Mersenne prime");
    let draw =
        |stream: usize| Some(field.residue(Random::stream(0, stream as u64).below(field.prime())));
    let zero = field.residue(0);
    let value = imaginary.evaluate(&zero, |id| draw(2 * id.index()), |id| draw(2 * id.index() + 1));
    (value == Ok(zero)).then_some(real)
}
