//! One run from several that differ only in their seeds.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Histogram, Run};
use crate::NloError;

impl Run {
    /// The mean of `runs`, each of which comes with a name for messages, such as its file's.
    ///
    /// Each counts by its number of events. Weights from their errors would bias the mean, as a
    /// run that has missed a rare large event is both low and too sure of itself. The result does
    /// not depend on the order of the runs.
    pub fn merge<'a>(
        runs: impl IntoIterator<Item = (&'a str, &'a Self)>,
    ) -> Result<Self, NloError> {
        let mut runs: Vec<_> = runs.into_iter().collect();
        let Some(&(first_name, first)) = runs.first() else {
            return Err(NloError::Run("there are no runs to merge".to_owned()));
        };
        let (mut seeds, mut events) = (BTreeMap::new(), 0_u64);
        for &(name, run) in &runs {
            if let Some(difference) = first.difference(run) {
                let message = format!("{first_name} and {name} cannot be merged: {difference}");
                return Err(NloError::Run(message));
            }
            for &seed in &run.seeds {
                if let Some(earlier) = seeds.insert(seed, name) {
                    return Err(NloError::Run(format!(
                        "{earlier} and {name} both have the seed {seed}, so they are not \
                         independent: give each run its own --seed"
                    )));
                }
            }
            let too_many = || NloError::Run("the runs have 2^64 events or more".to_owned());
            events = events.checked_add(run.events).ok_or_else(too_many)?;
        }
        runs.sort_by_key(|(_, run)| run.seeds[0]);
        let merged = |(index, histogram): (usize, &Histogram)| {
            let sum = |term: &dyn Fn(&Histogram, usize, f64) -> f64| -> Vec<f64> {
                let share = |run: &Self| run.events as f64 / events as f64;
                let of_bin =
                    |bin| runs.iter().map(|(_, r)| term(&r.histograms[index], bin, share(r))).sum();
                (0..histogram.lo.len()).map(of_bin).collect()
            };
            let roots = |squares: Vec<f64>| squares.into_iter().map(f64::sqrt).collect();
            Histogram {
                lo: sum(&|one, bin, share| share * one.lo[bin]),
                lo_error: roots(sum(&|one, bin, share| (share * one.lo_error[bin]).powi(2))),
                nlo: sum(&|one, bin, share| share * one.nlo[bin]),
                nlo_error: roots(sum(&|one, bin, share| (share * one.nlo_error[bin]).powi(2))),
                covariance: sum(&|one, bin, share| share * share * one.covariance[bin]),
                ..histogram.clone()
            }
        };
        let histograms = first.histograms.iter().enumerate().map(merged).collect();
        Ok(Self {
            setup: first.setup.clone(),
            seeds: seeds.into_keys().collect(),
            events,
            histograms,
        })
    }

    /// The first thing that keeps two runs apart.
    fn difference(&self, other: &Self) -> Option<String> {
        let [one, two] =
            [self, other].map(|run| serde_json::to_value(&run.setup).unwrap_or_default());
        let differs = |(key, value): &(&String, &Value)| two[key.as_str()] != **value;
        if let Some((key, value)) = one.as_object().into_iter().flatten().find(differs) {
            return Some(match key.as_str() {
                "fingerprint" => "their processes have one name but different terms".to_owned(),
                _ => format!("one has {key} {value} and the other {}", two[key.as_str()]),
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
            (one.edges != other.edges || one.binning != other.binning)
                .then(|| format!("they have different bins of {name}"))
        })
    }
}
