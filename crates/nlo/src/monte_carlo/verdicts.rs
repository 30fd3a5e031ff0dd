//! How often a sound bin is marked, and how often an unsound one is not.

use triskelia_sampling::{Estimates, Settings as Limits, sample};

use super::integrand::Integrand;
use crate::{Observable, Process, Settings};

/// Runs of `photon-3` with 20,000 events, and their number of bins.
fn runs(wanted: &[&str], seeds: u64) -> (Vec<Estimates>, usize) {
    let (process, settings) = (Process::built_in("photon-3").unwrap(), Settings::default());
    let observables: Vec<Observable> = wanted.iter().map(|text| text.parse().unwrap()).collect();
    let parameters = process.parameters(&[]).unwrap();
    let integrand = Integrand::new(&process, &parameters, &observables, &settings, &()).unwrap();
    let run = |seed| {
        let mut limits = Limits::default();
        (limits.events, limits.seed) = (Some(20_000), seed);
        sample(&integrand, &limits, &()).unwrap()
    };
    ((0..seeds).map(run).collect(), observables.iter().map(|one| one.bins).sum())
}

#[test]
#[ignore = "slow"]
fn ordinary_bins_are_not_marked() {
    let thrust = "thrust=0.02,0.05,0.1,0.15,0.2,0.25,0.3,0.3333,0.42";
    let (runs, bins) = runs(&[thrust, "durham-3-jets=0.01,0.1", "eec=0.2,0.3"], 100);
    let marked = |run: &Estimates| (0..bins).filter_map(|bin| run.doubt(bin)).count();
    let (marked, all) = (runs.iter().map(marked).sum::<usize>(), runs.len() * bins);
    println!("{marked} of {all} ordinary bins are marked");
    assert!(100 * marked < all);
}

/// The mean of all the runs has no bias, and a fourteenth of their error.
#[test]
#[ignore = "slow"]
fn sparse_bins_that_are_far_off_are_marked() {
    let edges =
        "0.05,0.1,0.1001,0.101,0.104,0.11,0.2,0.2003,0.203,0.21,0.3,0.34,0.36,0.38,0.4,0.42";
    let (runs, bins) = runs(&[&format!("thrust={edges}")], 200);
    // By whether a bin is marked, and whether it is more than four errors off.
    let mut counts = [[0; 2]; 2];
    for bin in 0..bins {
        let mean = |order| runs.iter().map(|run| run.mean(bin, order)).sum::<f64>();
        let means = [0, 1].map(|order| mean(order) / runs.len() as f64);
        for run in &runs {
            let is_off = |n: usize| (run.mean(bin, n) - means[n]).abs() > 4.0 * run.error(bin, n);
            counts[usize::from(run.doubt(bin).is_some())][usize::from((0..2).any(is_off))] += 1;
        }
    }
    let [[trusted, missed], [spared, caught]] = counts;
    println!("off: {caught} marked and {missed} not; right: {spared} marked and {trusted} not");
    assert!(caught > 100 && 20 * missed < caught && 200 * missed < trusted);
}
