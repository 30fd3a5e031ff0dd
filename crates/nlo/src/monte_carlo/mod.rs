//! The prediction of observables: the weight of the jets, integrated, plus the finite difference.
//!
//! Each part of the integral is estimated by [`REPLICAS`] independent quasi-random sequences, which
//! all grow until the run ends. The errors come from their scatter alone.

mod batch;
mod difference;
mod integrand;
mod limits;
mod replica;
#[cfg(test)]
mod tests;
mod warm_up;
mod weight;

use std::time::Instant;

use rayon::prelude::*;
use triskelia_field::Progress;
use triskelia_field::Random;

use crate::observable::require_safe;
use crate::{Histogram, NloError, Observable, Process, Run, Settings, differential};
use batch::{BATCH, Batch};
use integrand::Integrand;
use replica::{Estimate, Replica};
use warm_up::Plan;

/// The independent estimates of each part. An error is itself uncertain by up to 1/√(2·31) = 13 %.
const REPLICAS: usize = 32;
/// The fewest events of a replica.
const LEAST: u64 = 8;
/// About how many events are done in a second, which sizes the warm-up of a timed run.
const RATE: f64 = 4e6;

/// The leading-order and next-to-leading-order coefficients of `observables`.
///
/// It first checks that the poles of `process` cancel and that the observables are finite for it.
/// It runs on the current rayon pool, and with a number of events the result does not depend on the
/// pool. If `progress` cancels it once the events have begun, it gives the estimate so far.
pub fn predict(
    process: &Process,
    observables: &[Observable],
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Run, NloError> {
    let start = Instant::now();
    settings.validate()?;
    let bins: usize = observables.iter().map(|observable| observable.bins).sum();
    if !(1..=Observable::MAX_BINS).contains(&bins) {
        let limit = Observable::MAX_BINS;
        let message = format!("a prediction needs observables with 1 to {limit} bins in all");
        return Err(NloError::Settings(message));
    }
    observables.iter().try_for_each(|observable| require_safe(observable, process.jets()))?;
    let parameters = process.parameters(&settings.values)?;
    let mut integrand = Integrand::new(process, &parameters, observables, settings)?;
    differential::check_poles(process, &parameters, progress)?;
    integrand.examine_limits()?;

    let (events, seconds) = (settings.events(), settings.seconds.unwrap_or(f64::INFINITY));
    let is_after =
        |seconds: f64| start.elapsed().as_secs_f64() > seconds || progress.is_cancelled();
    progress.stage("events", events.unwrap_or(0));
    let expected = events.unwrap_or(u64::MAX).min((RATE * seconds) as u64);
    let plan = Plan::learn(&integrand, expected, settings.seed, &|| is_after(0.3 * seconds))?;
    let replicas = sample(&integrand, &plan, settings, &|| is_after(seconds), progress)?;

    let mut estimates = (0..bins).map(|bin| {
        let mut estimate = Estimate::default();
        replicas.iter().for_each(|replicas| estimate.add(replicas, bin));
        estimate
    });
    let histogram = |observable: &Observable| {
        let own: Vec<_> = estimates.by_ref().take(observable.bins).collect();
        let column = |value: fn(&Estimate) -> f64| own.iter().map(value).collect();
        Histogram {
            observable: observable.name().to_owned(),
            binning: observable.binning,
            edges: observable.edges.clone(),
            lo: column(|bin| bin.values[0]),
            lo_error: column(|bin| bin.variances[0].sqrt()),
            nlo: column(|bin| bin.values[1]),
            nlo_error: column(|bin| bin.variances[1].sqrt()),
            covariance: column(|bin| bin.covariance),
        }
    };
    let histograms = observables.iter().map(histogram).collect();
    let events = replicas.iter().flatten().map(|replica| replica.events).sum();
    Run::new(process, &parameters, settings, events, histograms)
}

/// The replicas of each part. They grow in rounds, so that all are about as long whenever the run
/// stops. A replica's sums depend only on its length.
fn sample(
    integrand: &Integrand<'_>,
    plan: &Plan,
    settings: &Settings,
    is_over: &(dyn Fn() -> bool + Sync),
    progress: &dyn Progress,
) -> Result<Vec<Vec<Replica>>, NloError> {
    let of_stratum = |(index, stratum)| {
        let random = |replica| Random::stream(settings.seed, (index * REPLICAS + replica) as u64);
        (0..REPLICAS).map(|replica| Replica::new(integrand, stratum, random(replica))).collect()
    };
    let mut replicas: Vec<Vec<_>> = plan.strata.iter().enumerate().map(of_stratum).collect();
    let finals = settings.events().map(|events| final_lengths(&plan.shares, events));
    let mut total = (BATCH * plan.strata.len()) as f64;
    loop {
        let target = |part: usize, replica: usize| {
            let length = rounded(total * plan.shares[part]).next_multiple_of(BATCH as u64);
            finals.as_ref().map_or(length, |finals| length.min(finals[part][replica]))
        };
        let mut tasks: Vec<_> = (replicas.iter_mut().enumerate())
            .flat_map(|(part, all)| all.iter_mut().enumerate().map(move |(n, one)| (n, part, one)))
            .collect();
        tasks.sort_by_key(|&(replica, ..)| replica);
        let advance = |batch: &mut Batch, (index, part, replica): (usize, usize, &mut Replica)| {
            let (target, mut reported) = (target(part, index), replica.events);
            // Even a run that is over gives every replica some events.
            while replica.events < target && (replica.events == 0 || !is_over()) {
                replica.advance(integrand, &plan.strata[part], target, batch)?;
                if replica.events >= target.min(reported + (1 << 16)) {
                    progress.finished(replica.events - reported);
                    reported = replica.events;
                }
            }
            Ok(())
        };
        let done: Vec<Result<(), NloError>> =
            tasks.into_par_iter().with_min_len(2).map_init(Batch::new, advance).collect();
        done.into_iter().collect::<Result<(), _>>()?;
        let lengths = replicas.iter().flatten().map(|replica| replica.events);
        if is_over() || finals.as_ref().is_some_and(|all| lengths.eq(all.iter().flatten().copied()))
        {
            return Ok(replicas);
        }
        total *= if total < 1e5 { 2.0 } else { 1.125 };
    }
}

/// `length` rounded down to three binary digits: a sequence is most even at powers of two.
fn rounded(length: f64) -> u64 {
    let length = (length as u64).max(LEAST);
    let spare = length.ilog2() - 2;
    length >> spare << spare
}

/// The length of each replica of each part, so that they add up to `events` if that is enough.
fn final_lengths(shares: &[f64], events: u64) -> Vec<[u64; REPLICAS]> {
    let mut order: Vec<_> = (0..shares.len()).collect();
    order.sort_by(|&one, &other| shares[one].total_cmp(&shares[other]));
    let (mut lengths, mut left, mut share_left) = (vec![[0; REPLICAS]; shares.len()], events, 1.0);
    // What rounding takes from a part goes to the larger ones, and the largest takes the rest.
    for (rank, &part) in order.iter().enumerate() {
        let (each, extra) = match rank + 1 == shares.len() {
            true => ((left / REPLICAS as u64).max(LEAST), left % REPLICAS as u64),
            false => (rounded(left as f64 * shares[part] / share_left / REPLICAS as f64), 0),
        };
        lengths[part] = std::array::from_fn(|replica| each + u64::from((replica as u64) < extra));
        left = left.saturating_sub(each * REPLICAS as u64);
        share_left -= shares[part];
    }
    lengths
}
