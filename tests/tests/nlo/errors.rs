//! The quoted errors against the scatter between seeds.

use triskelia::nlo::Process;

use crate::{bins, built_in, four_jets, predict, settings};

/// For each bin and order, the scatter over `seeds` over the quoted error.
fn ratios(process: &Process, wanted: &[&str], seeds: u64, events: u64) -> Vec<f64> {
    let run = |seed| bins(&predict(process, wanted, &settings(events, seed))).concat();
    let runs: Vec<_> = (0..seeds).map(run).collect();
    let ratio = |index: usize| {
        let mean = |of: &dyn Fn((f64, f64)) -> f64| {
            runs.iter().map(|run| of(run[index])).sum::<f64>() / seeds as f64
        };
        let (centre, quoted) = (mean(&|(value, _)| value), mean(&|(_, error)| error * error));
        let scatter =
            mean(&|(value, _)| (value - centre).powi(2)) * seeds as f64 / (seeds - 1) as f64;
        (quoted > 0.0).then(|| (scatter / quoted).sqrt())
    };
    let ratios: Vec<_> = (0..runs[0].len()).filter_map(ratio).collect();
    println!("{ratios:.2?}");
    ratios
}

#[test]
fn the_scatter_of_two_jets_is_their_error() {
    let ratios = ratios(&built_in("photon-2"), &["thrust=0,0.05,0.1,0.4", "thrust"], 40, 4000);
    assert!(
        ratios.len() == 4 && ratios.iter().all(|ratio| (0.65..1.4).contains(ratio)),
        "{ratios:?}"
    );
}

#[test]
#[ignore = "slow"]
fn the_scatter_of_three_jets_is_their_error() {
    let thrust = "thrust=0.02,0.05,0.1,0.15,0.2,0.25,0.3,0.3334,0.42";
    let wanted = [thrust, "durham-3-jets=0.01,0.1", "eec=0.2,0.3", "thrust", "total-broadening"];
    let ratios = ratios(&built_in("photon-3"), &wanted, 100, 200_000);
    // The scatter of 100 values is itself uncertain by 7 %.
    assert!(
        ratios.len() == 25 && ratios.iter().all(|ratio| (0.75..1.25).contains(ratio)),
        "{ratios:?}"
    );
}

/// A short warm-up in ten dimensions sees few events. Its grids must not hide any from the run.
#[test]
#[ignore = "slow"]
fn each_run_of_four_jets_is_near_their_mean() {
    let process = four_jets();
    let run = |seed| bins(&predict(&process, &["c-parameter=0.76,1"], &settings(1_000_000, seed)));
    let runs: Vec<_> = (0..20).map(|seed| run(seed)[0][1]).collect();
    let mean = runs.iter().map(|(value, _)| value).sum::<f64>() / runs.len() as f64;
    let pulls: Vec<_> = runs.iter().map(|(value, error)| (value - mean) / error).collect();
    let typical = (pulls.iter().map(|pull| pull * pull).sum::<f64>() / runs.len() as f64).sqrt();
    assert!((0.6..1.6).contains(&typical) && pulls.iter().all(|it| it.abs() < 4.0), "{pulls:.1?}");
}
