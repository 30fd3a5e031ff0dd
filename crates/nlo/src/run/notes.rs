//! What the user of a run must be told.

use itertools::Itertools;
use triskelia_sampling::Doubt;

use super::{FIRST_VERSION, Histogram, Run};
use crate::{Binning, Settings};

/// The fingerprint of the first `higgs-3`.
const FAULTY_HIGGS: &str = "1796f7a251ae51e2";
/// The most stretches of bins that one note names.
const NAMED: usize = 8;

impl Run {
    /// Warnings for standard error: the bins that cannot be trusted, each with the remedy, runs of
    /// several versions, a precision that was missed, and a checkpoint that could not be written.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.remarks.clone();
        notes.extend(self.known_fault());
        if let Some(versions) = self.version().filter(|versions| versions.contains(',')) {
            notes
                .push(format!("this merges runs of different versions of the program: {versions}"));
        }
        if self.evidence.is_empty() && self.setup.cut > Settings::CUT {
            notes.push(format!("a raised cut biased the runs of {FIRST_VERSION}: run them again"));
        }
        notes.extend(self.histograms.iter().flat_map(Histogram::notes));
        notes
    }

    /// What is wrong with the terms that it was computed from.
    pub(super) fn known_fault(&self) -> Option<String> {
        (self.setup.fingerprint == FAULTY_HIGGS).then(|| {
            format!(
                "higgs-3 of version {FIRST_VERSION} had twice the interference of identical \
                 quarks: run it again"
            )
        })
    }
}

impl Histogram {
    /// One for each kind of doubt.
    fn notes(&self) -> impl Iterator<Item = String> {
        self.doubts.iter().unique().map(|&doubt| {
            let bins =
                (0..self.lo.len()).filter(|&bin| self.doubt(bin) == Some(doubt)).collect_vec();
            let is_inverted = self.observable == "thrust"
                && doubt == Doubt::Unreached
                && bins.iter().any(|&bin| self.edges.get(bin + 1).is_some_and(|&edge| edge > 0.5));
            let hint = if is_inverted { " (thrust is 1 - T, which is below 0.5)" } else { "" };
            format!("{} is doubtful: {doubt}{hint}", self.name_of(&bins))
        })
    }

    fn name_of(&self, bins: &[usize]) -> String {
        let (name, edges) = (&self.observable, &self.edges);
        let edge = |index: usize| format!("{:?}", edges[index]);
        let stretch = |bins: &[usize]| match (self.binning, bins[0], bins[bins.len() - 1]) {
            (Binning::Cuts, first, last) if first == last => format!("at {}", edge(first)),
            (Binning::Cuts, first, last) => format!("at {} to {}", edge(first), edge(last)),
            (_, first, last) if first == last => {
                format!("from {} to {}", edge(first), edge(last + 1))
            }
            (_, first, last) => format!("in each bin from {} to {}", edge(first), edge(last + 1)),
        };
        if self.binning == Binning::Mean {
            return format!("the mean of {name}");
        }
        let mut stretches = bins.chunk_by(|one, next| one + 1 == *next);
        let named = stretches.by_ref().take(NAMED).map(stretch).join(", ");
        match stretches.flatten().count() {
            0 => format!("{name} {named}"),
            more => format!("{name} {named} and in {more} more bins"),
        }
    }
}
