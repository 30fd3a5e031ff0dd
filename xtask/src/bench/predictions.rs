//! NLO predictions: their values, and the time to reach an error.

use std::time::Instant;

use anyhow::{Result, ensure};
use triskelia::nlo::{self, Histogram, Observable, Run, Settings, Variable};

use super::measure::{fastest, report, triskelia};

const THRUST: &str = "thrust=0.02,0.05,0.1,0.15,0.2,0.25,0.3";
const FOUR_JETS: &str = "thrust=0.3333,0.42";
const SECONDS: f64 = 60.0;

/// One bin of γ* → jets, for five flavours, as others have computed it.
struct Known {
    bin: &'static str,
    /// A and B, each with its error.
    lo: [f64; 2],
    nlo: [f64; 2],
    /// The error² × seconds of B in the better of EERAD3 v1 and NLOJet++ 4.0.1, as recorded on the
    /// machine of `docs/validation.md`. On another machine a gain is only a guide.
    cost: Option<f64>,
}

/// A bin from the high-statistics tables of EERAD3, where B is good to 3e-4.
const fn tabulated(bin: &'static str, lo: f64, nlo: f64, cost: Option<f64>) -> Known {
    Known { bin, lo: [lo, 1e-4 * lo], nlo: [nlo, 3e-4 * nlo], cost }
}

/// A bin from the formula of Dixon, Luo, Shtabovenko, Yang and Zhu, arXiv:1801.03219.
const fn exact(bin: &'static str, lo: f64, nlo: f64) -> Known {
    Known { bin, lo: [lo, 1e-8], nlo: [nlo, 1e-6], cost: None }
}

const THRUST_BINS: [Known; 7] = [
    tabulated("1 - T in 0.02..0.05", 12.8886, 261.64, Some(262.0)),
    tabulated("1 - T in 0.05..0.1", 6.613, 176.38, Some(97.0)),
    tabulated("1 - T in 0.1..0.15", 2.6082, 77.25, Some(14.0)),
    tabulated("1 - T in 0.15..0.2", 1.2860, 40.48, Some(4.45)),
    tabulated("1 - T in 0.2..0.25", 0.6653, 22.84, Some(1.05)),
    Known { nlo: [12.66, 0.09], ..tabulated("1 - T in 0.25..0.3", 0.3033, 0.0, Some(0.45)) },
    // Three partons reach 1/3, just inside this bin.
    Known { bin: "1 - T in 0.3333..0.42", lo: [0.0, 1e-6], nlo: [0.875, 0.01], cost: Some(0.0032) },
];

const OTHER_BINS: [Known; 3] = [
    tabulated("three Durham jets at 0.1", 2.1154, 34.35, None),
    tabulated("three Durham jets at 0.01", 15.672, 152.76, None),
    Known { bin: "mean 1 - T", lo: [2.1034, 2e-4], nlo: [44.96, 0.03], cost: None },
];

const EEC_BINS: [Known; 2] = [
    exact("EEC in 0.2..0.3", 0.582_265_95, 13.686_699),
    exact("EEC in 0.6..0.7", 0.599_024_96, 12.058_667),
];

pub(super) fn run() -> Result<()> {
    println!("NLO predictions for a photon to three jets, on one thread");
    let mut settings = Settings::default();
    settings.seconds = Some(SECONDS);
    let (run, seconds) = timed(&[THRUST.parse()?, FOUR_JETS.parse()?], &settings, 1)?;
    let gains = compare(&run, Some(seconds), &THRUST_BINS)?;
    let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
    let what = "error^2 x seconds below the recorded peers', geometric mean over thrust";
    report(what, &format!("{mean:.0} times"), "50 times, and the goal is 300", mean >= 50.0);

    let others = ["durham-3-jets=0.1,0.01".parse()?, Variable::named("thrust")?.mean()?];
    (settings.seconds, settings.events) = (None, Some(50_000_000));
    let (run, seconds) = timed(&others, &settings, 1)?;
    compare(&run, Some(seconds), &OTHER_BINS)?;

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
    energy_correlation()
}

/// This takes about five minutes of one core, shared among all.
fn energy_correlation() -> Result<()> {
    println!("The exact energy-energy correlation, on all threads");
    let mut settings = Settings::default();
    (settings.events, settings.sectors) = (Some(1_000_000_000), nlo::Sectors::Smooth(2));
    let (run, _) = timed(&["eec=0.2,0.3".parse()?, "eec=0.6,0.7".parse()?], &settings, 0)?;
    compare(&run, None, &EEC_BINS)?;
    let miss = |(found, known): (&Histogram, &Known)| {
        (found.nlo[0] - known.nlo[0]).abs().max(found.nlo_error[0]) / known.nlo[0]
    };
    let worst = run.histograms().iter().zip(&EEC_BINS).map(miss).fold(0.0, f64::max);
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
fn compare(run: &Run, seconds: Option<f64>, known: &[Known]) -> Result<Vec<f64>> {
    let time = seconds.map(|seconds| format!(" in {seconds:.1} s on a core"));
    println!("  {} events{}", run.events(), time.unwrap_or_default());
    let bins = run.histograms().iter().flat_map(|one| (0..one.lo.len()).map(move |bin| (one, bin)));
    let mut gains = Vec::new();
    for ((found, n), known) in bins.zip(known) {
        let pull =
            |value: f64, error: f64, [known, its]: [f64; 2]| (value - known) / error.hypot(its);
        let (value, error) = (found.nlo[n], found.nlo_error[n]);
        let pulls = [pull(found.lo[n], found.lo_error[n], known.lo), pull(value, error, known.nlo)];
        let costs = seconds.map(|seconds| error * error * seconds).zip(known.cost);
        let gain = costs.map(|(ours, theirs)| theirs / ours);
        let speed = costs.map(|(ours, theirs)| {
            format!(", error^2 x seconds {ours:.2e}, {:.0} times less", theirs / ours)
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
