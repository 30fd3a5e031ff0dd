//! The sums of a run over one part.

use serde::{Deserialize, Serialize};

use crate::evidence::Moments;
use crate::samples::Sums;
use crate::{Layout, Settings};

/// The independent estimates of each part. An error is itself uncertain by up to 1/√(2·31) = 13 %.
pub(crate) const REPLICAS: usize = 32;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Totals {
    /// The events of each replica.
    pub(crate) lengths: [u64; REPLICAS],
    /// For each bin and both orders, the sum of each replica.
    pub(crate) orders: Vec<[[f64; REPLICAS]; 2]>,
    /// For each bin, over all the replicas.
    pub(crate) moments: Vec<Moments>,
    /// For each bin, the columns after the first two, over all the replicas.
    pub(crate) others: Vec<f64>,
}

impl Totals {
    pub(crate) fn new(&Layout { bins, columns, .. }: &Layout) -> Self {
        Self {
            lengths: [0; REPLICAS],
            orders: vec![[[0.0; REPLICAS]; 2]; bins],
            moments: vec![Moments::default(); bins],
            others: vec![0.0; bins * (columns - 2)],
        }
    }

    /// Whether these could be totals for `layout`.
    pub(crate) fn fit(&self, &Layout { bins, columns, .. }: &Layout) -> bool {
        (self.orders.len(), self.moments.len()) == (bins, bins)
            && self.others.len() == bins * (columns - 2)
            && self.lengths.iter().all(|&length| length <= Settings::MAX_EVENTS / 16)
    }

    /// Adds the `sums` over the next `events` of a `replica`.
    pub(crate) fn add(&mut self, replica: usize, events: u64, sums: &Sums) {
        self.lengths[replica] += events;
        for (bin, moments, others) in sums.rows() {
            let orders = self.orders[bin].iter_mut().zip(moments.sums());
            orders.for_each(|(totals, sum)| totals[replica] += sum);
            self.moments[bin].add(moments, 1.0);
            let totals = &mut self.others[bin * others.len()..];
            totals.iter_mut().zip(others).for_each(|(total, sum)| *total += sum);
        }
    }

    pub(crate) fn events(&self) -> u64 {
        self.lengths.iter().sum()
    }
}

/// The mean over all the events of replicas with these `lengths` and `sums`.
pub(crate) fn mean(lengths: &[u64], sums: &[f64]) -> f64 {
    // Counted from the first replica, equal values have exactly no scatter.
    let origin = sums[0] / lengths[0] as f64;
    let excess = |(&sum, &length): (&f64, &u64)| (sum / length as f64 - origin) * length as f64;
    origin + sums.iter().zip(lengths).map(excess).sum::<f64>() / lengths.iter().sum::<u64>() as f64
}

/// The covariance of two such means, from the scatter of the replicas.
pub(crate) fn covariance(lengths: &[u64], one: &[f64], other: &[f64]) -> f64 {
    let (means, events) =
        ([one, other].map(|sums| mean(lengths, sums)), lengths.iter().sum::<u64>());
    let product = |(replica, &length): (usize, &u64)| {
        let (length, share) = (length as f64, length as f64 / events as f64);
        (one[replica] / length - means[0]) * (other[replica] / length - means[1]) * share * share
    };
    let count = lengths.len() as f64;
    lengths.iter().enumerate().map(product).sum::<f64>() * count / (count - 1.0)
}
