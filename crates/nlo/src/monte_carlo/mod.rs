//! The prediction of observables: the weight of the jets, integrated, plus the finite difference.

mod integrand;
mod limits;
mod terms;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod verdicts;

use triskelia_field::Progress;

use crate::observable::require_safe;
use crate::{NloError, Observable, Origin, Process, Run, Settings, differential};
use integrand::Integrand;

/// The leading-order and next-to-leading-order coefficients of `observables`.
///
/// It first checks that the poles of `process` cancel and that the observables are finite for it.
/// It runs on the current rayon pool, and unless the clock ends it the result does not depend on the
/// pool. If `progress` cancels it once the events have begun, it gives the estimate so far.
///
/// Show the run's [notes](Run::notes): they name the bins that cannot be trusted.
pub fn predict(
    process: &Process,
    observables: &[Observable],
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Run, NloError> {
    let origin = Origin::of(process, &settings.values)?;
    let finite = observables.iter().map(|observable| observable.finite_part(process.jets()));
    let observables = &finite.collect::<Result<Vec<_>, _>>()?;
    let axes: Vec<_> =
        observables.iter().map(|one| (one.name(), one.binning, &*one.edges)).collect();
    let mut limits = settings.sampling(&origin, &axes)?;
    if !settings.is_leading_order {
        process.require_next_order()?;
    }
    for observable in observables {
        let mark = require_safe(observable, process.jets())?;
        // A closure may have been changed under its name.
        if let Some(checkpoint) = &mut limits.checkpoint {
            checkpoint.fingerprint += &format!("{} adds up to {mark:.6e}\n", observable.name());
        }
    }
    let parameters = &origin.parameters;
    let compile = || {
        let mut integrand = Integrand::new(process, parameters, observables, settings, progress)?;
        let examined = if settings.is_leading_order { Ok(()) } else { integrand.examine_limits() };
        Ok::<_, NloError>((integrand, examined))
    };
    let check_poles = || match settings.is_leading_order {
        true => Ok(()),
        false => differential::check_poles(process, parameters, progress),
    };
    let (compiled, poles) = rayon::join(compile, check_poles);
    let (integrand, examined) = compiled?;
    poles.and(examined)?;
    let estimates = triskelia_sampling::sample(&integrand, &limits, progress)?;
    let references = observables.iter().map(|observable| observable.reference.clone());
    Run::from_estimates(&estimates, &origin, &axes, settings)?.with_references(references)
}
