//! One scrambled sequence of points, and the sums over it.

use triskelia_field::Random;

use super::batch::{BATCH, Batch};
use super::integrand::{Integrand, Part};
use crate::NloError;
use crate::sampling::{Grid, Sobol};

/// An estimate of one part of every bin. Replicas are independent of each other.
pub(super) struct Replica {
    sobol: Sobol,
    pub(super) events: u64,
    /// Those of them that needed a matrix element.
    pub(super) samples: u64,
    /// For each bin, the sums at leading and at next-to-leading order.
    sums: Vec<[f64; 2]>,
}

/// A part with the grid for each of its coordinates.
pub(super) struct Stratum {
    pub(super) part: Part,
    pub(super) grids: Vec<Grid>,
}

impl Replica {
    pub(super) fn new(integrand: &Integrand<'_>, stratum: &Stratum, random: Random) -> Self {
        let sobol = Sobol::new(stratum.grids.len(), random);
        Self { sobol, events: 0, samples: 0, sums: vec![[0.0; 2]; integrand.bins()] }
    }

    /// Adds one batch of at most the events that are missing from `target`, and leaves it in
    /// `batch`. Only the last batch of a replica may end within a pack.
    pub(super) fn advance(
        &mut self,
        integrand: &Integrand<'_>,
        stratum: &Stratum,
        target: u64,
        batch: &mut Batch,
    ) -> Result<(), NloError> {
        let events = (target - self.events).min(BATCH as u64);
        batch.draw(&self.sobol, &stratum.grids, self.events, events as usize);
        integrand.evaluate(stratum.part, batch)?;
        let is_difference = matches!(stratum.part, Part::Difference(_));
        for &(event, value) in &batch.samples {
            batch.each_entry(event, is_difference, |bin, weight| {
                self.sums[bin][1] += value * weight
            });
        }
        for (&(event, _), born) in batch.samples.iter().zip(&batch.born) {
            batch.each_entry(event, false, |bin, weight| self.sums[bin][0] += born * weight);
        }
        self.events += events;
        self.samples += batch.samples.len() as u64;
        Ok(())
    }
}

/// The estimate of one bin at both orders.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Estimate {
    pub(super) values: [f64; 2],
    pub(super) variances: [f64; 2],
    pub(super) covariance: f64,
}

impl Estimate {
    /// Adds the mean of `replicas` of one part. Their scatter gives its variance.
    pub(super) fn add(&mut self, replicas: &[Replica], bin: usize) {
        let count = replicas.len() as f64;
        let values = || replicas.iter().map(|r| r.sums[bin].map(|sum| sum / r.events as f64));
        // Counted from the first replica, equal values have exactly no scatter.
        let origin = values().next().unwrap_or_default();
        let mean = |order: usize| {
            origin[order] + values().map(|value| value[order] - origin[order]).sum::<f64>() / count
        };
        let means = [mean(0), mean(1)];
        let moment = |one: usize, other: usize| {
            let product =
                |value: [f64; 2]| (value[one] - means[one]) * (value[other] - means[other]);
            values().map(product).sum::<f64>() / (count * (count - 1.0))
        };
        for (order, mean) in means.into_iter().enumerate() {
            self.values[order] += mean;
            self.variances[order] += moment(order, order);
        }
        self.covariance += moment(0, 1);
    }
}
