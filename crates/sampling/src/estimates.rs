//! The result of a run.

use crate::totals::{Totals, covariance, mean};
use crate::{Doubt, Evidence, Precision, SamplingError};

/// The integral in each column of each bin.
///
/// Its methods panic for a bin or a column that is not there. Only columns 0 and 1 have errors.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimates {
    /// For each part.
    pub(crate) totals: Vec<Totals>,
    pub(crate) unsaved: Option<SamplingError>,
}

impl Estimates {
    /// The events that it is made of, without those of the warm-up.
    pub fn events(&self) -> u64 {
        self.totals.iter().map(Totals::events).sum()
    }

    /// The estimate of an integral.
    pub fn mean(&self, bin: usize, column: usize) -> f64 {
        let of_part = |part: &Totals| match column.checked_sub(2) {
            None => mean(&part.lengths, &part.orders[bin][column]),
            Some(other) => {
                let width = part.others.len() / part.orders.len();
                part.others[bin * width..][..width][other] / part.events() as f64
            }
        };
        self.totals.iter().map(of_part).sum()
    }

    /// The plain sum over all the events of a `column` after the first two, which may be a count.
    pub fn sum(&self, bin: usize, column: usize) -> f64 {
        let of_part =
            |part: &Totals| part.others[bin * (part.others.len() / part.orders.len()) + column - 2];
        self.totals.iter().map(of_part).sum()
    }

    /// The standard error of a [mean](Self::mean).
    pub fn error(&self, bin: usize, column: usize) -> f64 {
        self.covariance([bin, column], [bin, column]).sqrt()
    }

    /// The covariance of two estimates, each given by its bin and its column.
    pub fn covariance(&self, one: [usize; 2], other: [usize; 2]) -> f64 {
        let of_part = |part: &Totals| {
            let sums = [one, other].map(|[bin, column]| &part.orders[bin][column]);
            let scatter = covariance(&part.lengths, sums[0], sums[1]);
            // If a bin's edge lies along an axis, all the replicas may round to the same number of
            // samples in it. So the error is at least that of one more in one of them.
            let grain = part.moments[one[0]].grain(one[1], part.events());
            if one == other { scatter.max(grain * grain) } else { scatter }
        };
        self.totals.iter().map(of_part).sum()
    }

    /// Why a bin cannot be trusted, if it cannot.
    pub fn doubt(&self, bin: usize) -> Option<Doubt> {
        self.evidence(bin).doubt([0, 1].map(|column| self.error(bin, column)))
    }

    /// What that verdict rests on.
    pub fn evidence(&self, bin: usize) -> Evidence {
        let mut evidence = Evidence::default();
        for part in &self.totals {
            evidence.0.add(&part.moments[bin], 1.0 / part.events() as f64);
        }
        evidence
    }

    /// Why the last checkpoint could not be written. Once there are events, that ends no run.
    pub fn unsaved(&self) -> Option<&SamplingError> {
        self.unsaved.as_ref()
    }

    /// Whether their errors meet a `goal`.
    pub fn reach(&self, goal: &Precision) -> bool {
        goal.bins.iter().all(|&bin| {
            let is_precise =
                |column| self.error(bin, column) <= goal.relative * self.mean(bin, column).abs();
            (0..2).all(is_precise) || self.doubt(bin) == Some(Doubt::NearCut)
        })
    }
}
