//! The integral over the whole Dalitz triangle, at one value of ε.

use num_traits::One;
use triskelia_field::Rational;
use triskelia_integrand::Field;
use triskelia_phase_space::{Integral, IntegralError, integrate_watched};
use triskelia_syntax::result::{Header, Saved};

use crate::{Failure, Progress, Source, Values, Warning, lambda};

/// I\[f\] at K² = 1 for the expression or saved result in `source`, which may hold no leg.
///
/// A saved result must be for K² = 1, and has its own λ̂. If the result is not
/// [`converged`](Integral::converged), its error is only a guess.
pub fn at_fixed_eps(
    source: &Source,
    eps: &Rational,
    lambda: Option<&str>,
    values: &Values,
    progress: &dyn Progress,
    warnings: &mut Vec<Warning>,
) -> Result<Integral, Failure> {
    let Saved { header, expression, .. } = source.read_one_with(&values.declared(), warnings)?;
    require_integrable(&header, eps)
        .map_err(|reason| Failure::input(reason).within(&source.name))?;
    let stated = [("the command line", lambda), ("the file", header.lambda.as_deref())];
    let lambda = lambda::for_mapping_at_unit_mass(&lambda::on_one_line(lambda::agreed(&stated)?))?;
    super::require_constants(values, "takes its value from --eps")?;
    warnings.extend(values.unused([&expression]));
    let report = |done, all| match done {
        0 => progress.stage("sectors", all as u64),
        _ => progress.finished(1),
    };
    let (values, is_cancelled) = (values.to_vec(), || progress.is_cancelled());
    let integral = integrate_watched(&expression, &lambda, eps, &values, &report, &is_cancelled);
    integral.map_err(|error| match error {
        IntegralError::Cancelled => Failure::cancelled(),
        IntegralError::Formula(error) => source.fault(error.offset(), &error),
        IntegralError::Divergent(_) => Failure::input(format!("at eps = {eps}, {error}")),
        other => Failure::input(other),
    })
}

/// A saved result has the numbers of its point in it, and any value that `eps` was given.
fn require_integrable(header: &Header, eps: &Rational) -> Result<(), String> {
    let advice = "reduce at a rational point with s[a,b] = 1";
    if let Some(field @ Field::Prime(_)) = header.field {
        return Err(format!("the result is modulo {field}, where nothing has a size: {advice}"));
    }
    if let Some(mass) = header.antenna_mass_squared.as_ref().filter(|mass| !mass.is_one()) {
        return Err(format!("the result is for K^2 = {mass}, and the integral for 1: {advice}"));
    }
    match header.values.iter().find(|(name, value)| name == "eps" && value != eps) {
        Some((_, value)) => Err(format!("the result is for eps = {value}: give --eps {value}")),
        None => Ok(()),
    }
}
