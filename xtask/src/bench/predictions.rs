//! NLO predictions: their values, and the time to reach an error.

use std::time::Instant;

use anyhow::{Result, ensure};
use triskelia::nlo::{self, Histogram, Observable, Run, Settings, Variable};

use super::measure::{fastest, report, triskelia};
use super::peers::{Known, Peers};

const THRUST: &str = "thrust=0.02,0.05,0.1,0.15,0.2,0.25,0.3";
const FOUR_JETS: &str = "thrust=0.3333,0.42";
const SECONDS: f64 = 60.0;

pub(super) fn run() -> Result<()> {
    println!("NLO predictions for a photon to three jets, on one thread");
    let peers = Peers::read()?;
    for peer in &peers.programs {
        println!("  recorded for {} {}: {}", peer.name, peer.version, peer.settings);
    }
    let mut settings = Settings::default();
    settings.seconds = Some(SECONDS);
    let (run, seconds) = timed(&[THRUST.parse()?, FOUR_JETS.parse()?], &settings, 1)?;
    let gains = compare(&run, Some(seconds), &peers.thrust, &peers)?;
    let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
    let what = "error^2 x seconds below the recorded peers', geometric mean over thrust";
    report(what, &format!("{mean:.0} times"), "50 times, and the goal is 300", mean >= 50.0);

    let others = ["durham-3-jets=0.1,0.01".parse()?, Variable::named("thrust")?.mean()?];
    (settings.seconds, settings.events) = (None, Some(50_000_000));
    let (run, seconds) = timed(&others, &settings, 1)?;
    compare(&run, Some(seconds), &peers.others, &peers)?;

    settings.events = Some(30_000_000);
    let thrust = [THRUST.parse()?];
    let on = |threads| fastest(3, || Ok(timed(&thrust, &settings, threads)?.0));
    let ((one, alone), (two, shared)) = (on(1)?, on(2)?);
    ensure!(alone == shared, "the result depends on the threads");
    let gain = one / two;
    report("two threads", &format!("{gain:.2} times one"), "1.8 times", gain >= 1.8);

    let memory = |events| {
        let arguments =
            ["predict", "photon-3", "--observable", THRUST, "--threads", "1", "--events", events];
        triskelia(1, &arguments).map(|run| run.megabytes)
    };
    let (small, large) = (memory("3e5")?, memory("3e7")?);
    let figure = format!("{small:.1} MB for 3e5 events, {large:.1} MB for 3e7");
    report("predict", &figure, "constant memory", large < 1.1 * small + 1.0);
    energy_correlation(&peers)
}

/// This takes about five minutes of one core, shared among all.
fn energy_correlation(peers: &Peers) -> Result<()> {
    println!("The exact energy-energy correlation, on all threads");
    let mut settings = Settings::default();
    (settings.events, settings.sectors) = (Some(1_000_000_000), nlo::Sectors::Smooth(2));
    let (run, _) = timed(&["eec=0.2,0.3".parse()?, "eec=0.6,0.7".parse()?], &settings, 0)?;
    compare(&run, None, &peers.energy_correlation, peers)?;
    let miss = |(found, known): (&Histogram, &Known)| {
        (found.nlo[0] - known.nlo[0]).abs().max(found.nlo_error[0]) / known.nlo[0]
    };
    let worst =
        run.histograms().iter().zip(&peers.energy_correlation).map(miss).fold(0.0, f64::max);
    report("the largest relative miss or error", &format!("{worst:.1e}"), "1e-3", worst < 1e-3);
    Ok(())
}

/// A prediction and its seconds, from the reading of the process on. Where the system says, they
/// are those in which its first thread had a core.
fn timed(observables: &[Observable], settings: &Settings, threads: usize) -> Result<(Run, f64)> {
    let on_a_core = || {
        let text = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        Some(1e-9 * text.split(' ').next()?.parse::<f64>().ok()?).filter(|&seconds| seconds > 0.0)
    };
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        let start = Instant::now();
        let run = nlo::predict(&nlo::open_process("photon-3")?, observables, settings, &())?;
        let passed = start.elapsed().as_secs_f64();
        Ok((run, on_a_core().unwrap_or(passed)))
    })
}

/// Prints each bin beside its known value, which it must match, and gives its gain in speed.
fn compare(run: &Run, seconds: Option<f64>, known: &[Known], peers: &Peers) -> Result<Vec<f64>> {
    let time = seconds.map(|seconds| format!(" in {seconds:.1} s on a core"));
    println!("  {} events{}", run.events(), time.unwrap_or_default());
    let bins = run.histograms().iter().flat_map(|one| (0..one.lo.len()).map(move |bin| (one, bin)));
    let mut gains = Vec::new();
    for ((found, n), known) in bins.zip(known) {
        let pull =
            |value: f64, error: f64, [known, its]: [f64; 2]| (value - known) / error.hypot(its);
        let (value, error) = (found.nlo[n], found.nlo_error[n]);
        let pulls = [pull(found.lo[n], found.lo_error[n], known.lo), pull(value, error, known.nlo)];
        let costs = seconds.map(|seconds| error * error * seconds).zip(peers.best(&known.bin));
        let gain = costs.map(|(ours, (_, theirs))| theirs / ours);
        let speed = costs.map(|(ours, (name, theirs))| {
            format!(", error^2 x seconds {ours:.2e}, {:.0} times less than {name}'s", theirs / ours)
        });
        let ([lo, nlo], speed) = (pulls, speed.unwrap_or_default());
        println!(
            "    {}: A = {:.5} ({lo:+.1} errors off), B = {value:.4} +- {error:.4} ({nlo:+.1} off {}){speed}",
            known.bin, found.lo[n], known.nlo[0],
        );
        ensure!(pulls.iter().all(|pull| pull.abs() < 4.0), "{} is not reproduced", known.bin);
        gains.extend(gain);
    }
    Ok(gains)
}
