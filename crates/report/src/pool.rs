//! The rules by which runs with different seeds become one.

use std::collections::BTreeMap;

/// Runs that can be averaged.
///
/// Each counts by its number of events. Weights from their errors would bias the mean, as a run
/// that has missed a rare large event is both low and too sure of itself.
#[derive(Debug)]
pub struct Pool<'a, R> {
    /// Each run with its share in the mean, in the order of their seeds.
    pub runs: Vec<(f64, &'a R)>,
    /// All the seeds, in ascending order.
    pub seeds: Vec<u64>,
    /// All the events.
    pub events: u64,
}

impl<'a, R> Pool<'a, R> {
    /// Takes `runs` with their names. `size` gives the seeds and the events of one, and `difference`
    /// the first thing that keeps two apart.
    pub fn new(
        runs: impl IntoIterator<Item = (&'a str, &'a R)>,
        size: fn(&R) -> (&[u64], u64),
        difference: fn(&R, &R) -> Option<String>,
    ) -> Result<Self, String> {
        let mut runs: Vec<_> = runs.into_iter().collect();
        let &(first_name, first) = runs.first().ok_or("there are no runs to merge")?;
        let (mut seeds, mut events) = (BTreeMap::new(), 0_u64);
        for &(name, run) in &runs {
            if let Some(difference) = difference(first, run) {
                return Err(format!("{first_name} and {name} cannot be merged: {difference}"));
            }
            for &seed in size(run).0 {
                if let Some(earlier) = seeds.insert(seed, name) {
                    return Err(format!(
                        "{earlier} and {name} both have the seed {seed}, so they are not \
                         independent: give each run its own --seed"
                    ));
                }
            }
            events = events.checked_add(size(run).1).ok_or("the runs have 2^64 events or more")?;
        }
        runs.sort_by_key(|(_, run)| size(run).0.first().copied());
        let runs = runs.iter().map(|&(_, run)| (size(run).1 as f64 / events as f64, run)).collect();
        Ok(Self { runs, seeds: seeds.into_keys().collect(), events })
    }
}
