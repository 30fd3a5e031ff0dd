//! One run from several that differ only in their seeds.

use itertools::Itertools;
use triskelia_report::{Covariance, Pool};
use triskelia_sampling::{Doubt, Evidence};

use super::{FIRST_VERSION, Histogram, Run};
use crate::NloError;

impl Run {
    /// The mean of `runs`, each of which comes with a name for messages, such as its file's.
    ///
    /// Each counts by its number of events. Weights from their errors would bias the mean, as a
    /// run that has missed a rare large event is both low and too sure of itself. The result does
    /// not depend on the order of the runs. Its bins are judged anew, and its [notes](Self::notes)
    /// say if the runs are of several versions.
    pub fn merge<'a>(
        runs: impl IntoIterator<Item = (&'a str, &'a Self)>,
    ) -> Result<Self, NloError> {
        let Pool { runs, seeds, events } =
            Pool::new(runs, |run| (&run.seeds, run.events), Self::difference)
                .map_err(NloError::Run)?;
        let first = runs[0].1;
        let merged = |(index, histogram): (usize, &Histogram)| {
            let own = || runs.iter().map(|&(share, run)| (share, &run.histograms[index]));
            let sum = |list: fn(&Histogram) -> &[f64], term: fn(f64, f64) -> f64| -> Vec<f64> {
                let of_bin =
                    |bin: usize| own().map(|(share, one)| term(share, list(one)[bin])).sum();
                (0..list(histogram).len()).map(of_bin).collect()
            };
            let roots = |squares: Vec<f64>| squares.into_iter().map(f64::sqrt).collect();
            Histogram {
                lo: sum(|one| &one.lo, |share, x| share * x),
                lo_error: roots(sum(|one| &one.lo_error, |share, x| (share * x).powi(2))),
                nlo: sum(|one| &one.nlo, |share, x| share * x),
                nlo_error: roots(sum(|one| &one.nlo_error, |share, x| (share * x).powi(2))),
                covariance: sum(|one| &one.covariance, |share, x| share * share * x),
                bin_covariance: Covariance::of_sum(
                    own().map(|(share, one)| (share, one.bin_covariance.as_ref())),
                ),
                ..histogram.clone()
            }
        };
        let histograms = first.histograms.iter().enumerate().map(merged).collect();
        let known = runs.iter().map(|(_, run)| run.evidence.len()).min().unwrap_or(0);
        let mut evidence = vec![Evidence::default(); known];
        for &(share, run) in &runs {
            evidence.iter_mut().zip(&run.evidence).for_each(|(sum, own)| sum.add(own, share));
        }
        let versions =
            runs.iter().flat_map(|(_, r)| r.version().unwrap_or(FIRST_VERSION).split(", "));
        let has_version = runs.iter().any(|(_, run)| run.version.is_some());
        let mut whole = Self {
            setup: first.setup.clone(),
            seeds,
            events,
            histograms,
            version: has_version.then(|| versions.sorted().dedup().join(", ")),
            evidence,
            remarks: Vec::new(),
        };
        whole.judge(&runs.iter().map(|(_, run)| *run).collect_vec());
        whole.validate().map(|()| whole)
    }

    /// Gives each bin its verdict. Where there is no evidence, the doubts of the `parts` stay.
    pub(super) fn judge(&mut self, parts: &[&Self]) {
        let mut evidence = self.evidence.iter();
        for (index, histogram) in self.histograms.iter_mut().enumerate() {
            let verdict = |bin: usize| {
                let at = |list: &[f64]| list.get(bin).copied().unwrap_or(0.0);
                let errors = [at(&histogram.lo_error), at(&histogram.nlo_error)];
                let mut doubts = parts.iter().filter_map(|run| run.histograms[index].doubt(bin));
                match evidence.next() {
                    Some(evidence) => evidence.doubt(errors),
                    None if [at(&histogram.lo), at(&histogram.nlo)] == [0.0; 2] => {
                        Some(Doubt::Unreached)
                    }
                    None => doubts.next().map(|doubt| match doubt {
                        Doubt::Unreached => Doubt::FewSamples,
                        other => other,
                    }),
                }
            };
            let verdicts = (0..histogram.lo.len()).map(verdict).collect_vec();
            histogram.judge(verdicts);
        }
    }

    /// The first thing that keeps two runs apart.
    fn difference(&self, other: &Self) -> Option<String> {
        let (one, two) = (self.setup.entries(), other.setup.entries());
        if let Some((key, value)) = one.iter().find(|(key, value)| two[*key] != **value) {
            return Some(match (key.as_str(), self.known_fault().or(other.known_fault())) {
                ("fingerprint", Some(fault)) => fault,
                ("fingerprint", _) => {
                    "their processes have one name but different terms".to_owned()
                }
                _ => format!("one has {key} {value} and the other {}", two[key]),
            });
        }
        let (count, other_count) = (self.histograms.len(), other.histograms.len());
        if count != other_count {
            return Some(format!("one has {count} observables and the other {other_count}"));
        }
        self.histograms.iter().zip(&other.histograms).find_map(|(one, other)| {
            let (name, other_name) = (&one.observable, &other.observable);
            if name != other_name {
                return Some(format!("one has {name} where the other has {other_name}"));
            }
            if one.edges != other.edges || one.binning != other.binning {
                return Some(format!("they have different bins of {name}"));
            }
            (one.reference != other.reference)
                .then(|| format!("they have different data for {name}"))
        })
    }
}
