//! Observables that take their bins from data.

use triskelia_report::Reference;

use super::fewer::bin_with_fewer_jets;
use super::safety::infinite_bins;
use super::{Binning, Observable, Variable, fault};
use crate::NloError;

impl Variable {
    /// Its histogram with the bins of `reference`, which the run keeps. A prediction leaves out
    /// the bins in which a fixed order is infinite.
    pub fn compared_with(self, reference: Reference) -> Result<Observable, NloError> {
        let observable = self.histogram(reference.edges())?;
        if observable.binning != Binning::Bins {
            return Err(fault(observable.name(), "it takes values of y_cut, and data have bins"));
        }
        Ok(Observable { reference: Some(reference), ..observable })
    }
}

impl Observable {
    /// What a process of this many `jets` can predict of it: with data, the longest stretch of
    /// finite bins.
    pub(crate) fn finite_part(&self, jets: usize) -> Result<Self, NloError> {
        if self.reference.is_none() {
            return Ok(self.clone());
        }
        let (mut infinite, bins) = (infinite_bins(self, jets)?, Vec::from_iter(0..self.bins));
        loop {
            let stretches = bins.split(|bin| infinite.contains(bin));
            let Some(finite @ &[first, ..]) = stretches.max_by_key(|stretch| stretch.len()) else {
                return Ok(self.clone());
            };
            let part = self.with_edges(self.edges[first..][..=finite.len()].to_vec());
            match bin_with_fewer_jets(&part, jets)? {
                Some(bin) => infinite.push(first + bin),
                None => return Ok(Self { reference: self.reference.clone(), ..part }),
            }
        }
    }
}
