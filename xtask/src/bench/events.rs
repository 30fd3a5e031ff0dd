//! Weights of many jets and unweighted events, through the command on one thread with its start.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde_json::Value;
use triskelia_field::Random;

use super::collisions::{JETS, LEPTONS};
use super::measure::{report, triskelia};

const LEP: [&str; 5] = ["photon-3", "--energy", "91.188", "--jets", "durham(y=0.02)"];
const WEIGHTS: usize = 1000;

pub(super) fn run() -> Result<()> {
    println!("Weights and events, on one thread with the start");
    let events =
        triskelia(1, &[&["generate"], &LEP[..], &["--order=lo", "--count=1000"]].concat())?;
    let samples = [
        ("drawn with durham(y=0.02)", events.stdout),
        ("flat in phase space", seeded_jets(|u| u)),
        ("flat in ln s down to 1e-4", seeded_jets(|u| libm::pow(1e-4, u))),
    ];
    for (kind, jets) in samples {
        let mut file = tempfile::NamedTempFile::new()?;
        file.write_all(jets.as_bytes())?;
        let point = format!("--point={}", file.path().display());
        let flags = ["--alpha-s=0.118", "--precision=1e-3", "--threads=1", "--format=json"];
        let run = triskelia(1, &[&["differential", "photon-3", &point], &flags[..]].concat())?;
        let json: Value = serde_json::from_str(&run.stdout)?;
        let count = json["results"].as_array().context("there are results")?.len();
        ensure!(count == WEIGHTS && run.stderr.is_empty(), "{count} weights: {}", run.stderr);
        let what = format!("{WEIGHTS} weights of photon-3 to 1e-3, {kind}");
        report(
            &what,
            &format!("{:.2} s", run.seconds),
            "5 s, and the goal is 0.5",
            run.seconds < 5.0,
        );
    }
    let cases = [
        (LEP.to_vec(), 1e5, 1e4),
        ([&["p p > e+ e-"][..], &LEPTONS].concat(), 1e5, 1e4),
        ([&["p p > e+ e- j"][..], &LEPTONS, &JETS].concat(), 5e3, 1e2),
    ];
    for (process, count, target) in cases {
        let flags = ["--format", "lhe", "--threads", "1", "--count", &f64::to_string(&count)];
        let run = triskelia(1, &[&["generate"], &process[..], &flags].concat())?;
        let rate = count / run.seconds;
        let figure = format!("{rate:.0} a second, for {}", run.stderr.trim());
        let goal = format!("{target}, and the goal is {}", 10.0 * target);
        report(&format!("unweighted events of {}", process[0]), &figure, &goal, rate >= target);
    }
    Ok(())
}

/// The rows of sets of three jets, of which two invariants are the `spread` of a uniform number.
fn seeded_jets(spread: fn(f64) -> f64) -> String {
    let mut random = Random::new(25);
    let pairs = std::iter::repeat_with(|| [(); 2].map(|()| spread(random.unit())));
    let rows = |[ac, bc]: [f64; 2]| {
        // With a and b along z, the light-cone components of c are its invariants with them.
        let (ab, across) = (1.0 - ac - bc, 2.0 * (ac * bc).sqrt());
        format!("{ab} 0 0 {ab}\n{ab} 0 0 -{ab}\n{} {across} 0 {}\n", ac + bc, bc - ac)
    };
    pairs.filter(|[ac, bc]| ac + bc < 1.0).take(WEIGHTS).map(rows).join("\n")
}
