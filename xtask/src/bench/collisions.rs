//! Named processes through the command, against the runs that `fixtures/collisions.ron` records.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::measure::{report, triskelia};

const TOY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/examples/pdfs/ToyNotAFit");
pub(super) const LEPTONS: [&str; 6] =
    ["--energy", "13000", "--pdf", TOY, "--require", "66 < mass(e+,e-) < 116"];
pub(super) const JETS: [&str; 2] = ["--jets", "anti-kt(r=0.4, pt=30)"];

/// A run of another program, with the arguments of `predict` for the same rates.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Comparison {
    peer: String,
    arguments: Vec<String>,
    rates: Vec<Known>,
}

/// The total or a bin: both orders with their errors, and error² × seconds for the second.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Known {
    lo: [f64; 2],
    nlo: [f64; 2],
    cost: Option<f64>,
}

fn comparisons() -> Result<Vec<Comparison>> {
    Ok(ron::from_str(include_str!("../../../fixtures/collisions.ron"))?)
}

/// LO and NLO with their errors: the total if there is no observable, and else each bin.
fn rates(json: &str) -> Result<Vec<[[f64; 2]; 2]>> {
    let run: Value = serde_json::from_str(json)?;
    let lists = run["histograms"].as_array().or(run["distributions"].as_array());
    let of = |value: &dyn Fn(&str) -> Option<f64>| {
        Some([[value("lo")?, value("lo_error")?], [value("nlo")?, value("nlo_error")?]])
    };
    let bins = |one: &Value| {
        let count = one["lo"].as_array().map_or(0, Vec::len);
        (0..count).map(|bin| of(&|key| one[key][bin].as_f64())).collect::<Vec<_>>()
    };
    let rates: Option<Vec<_>> = match lists.filter(|lists| !lists.is_empty()) {
        Some(lists) => lists.iter().flat_map(bins).collect(),
        None => of(&|key| run["total"][key].as_f64()).map(|total| vec![total]),
    };
    rates.context("a run has both orders")
}

fn predict(arguments: &[&str], more: &[&str]) -> Result<super::measure::Measured> {
    triskelia(1, &[&["predict", "--format", "json"], arguments, more].concat())
}

pub(super) fn run() -> Result<()> {
    println!("Named processes, 20 s each on one thread, against recorded runs of other programs");
    let paths = std::env::var_os("LHAPDF_DATA_PATH").unwrap_or_default();
    let has_set = std::env::split_paths(&paths).any(|folder| folder.join("CT10nlo").is_dir());
    for Comparison { peer, arguments, rates: known } in comparisons()? {
        let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
        println!("  {}, against {peer}", arguments.join(" "));
        if arguments.contains(&"CT10nlo") && !has_set {
            println!("    not run: CT10nlo is not in LHAPDF_DATA_PATH");
            continue;
        }
        let run = predict(&arguments, &["--threads", "1", "--seconds", "20"])?;
        let found = rates(&run.stdout)?;
        ensure!(found.len() == known.len(), "the record has other bins");
        let mut gains = Vec::new();
        for ([lo, nlo], known) in found.into_iter().zip(known) {
            let pull =
                |ours: [f64; 2], theirs: [f64; 2]| (ours[0] - theirs[0]) / ours[1].hypot(theirs[1]);
            let (pulls, cost) =
                ([pull(lo, known.lo), pull(nlo, known.nlo)], nlo[1] * nlo[1] * run.seconds);
            let gain =
                known.cost.map(|theirs| format!(", {:.1} times less than theirs", theirs / cost));
            println!(
                "    LO {:.5e} +- {:.1e} ({:+.1} errors off), NLO {:.5e} +- {:.1e} ({:+.1}), error^2 x seconds {cost:.2e}{}",
                lo[0],
                lo[1],
                pulls[0],
                nlo[0],
                nlo[1],
                pulls[1],
                gain.unwrap_or_default(),
            );
            ensure!(pulls.iter().all(|pull| pull.abs() < 4.0), "that is not reproduced");
            gains.extend(known.cost.map(|theirs| theirs / cost));
        }
        if arguments[0] == "photon-4" {
            let mean = libm::pow(gains.iter().product(), 1.0 / gains.len() as f64);
            let target = "20 times, and the goal is 200";
            report(
                "four jets, the geometric mean",
                &format!("{mean:.0} times"),
                target,
                mean >= 20.0,
            );
        }
    }

    let five = predict(&["photon-5", "--observable", "durham-5-jets=0.01"], &["--seconds", "30"])?;
    let [_, [value, error]] = rates(&five.stdout)?[0];
    let seconds = five.seconds * (error / (0.05 * value)).powi(2);
    let figure =
        format!("{value:.0} +- {error:.0}, so {seconds:.0} s for 5 %, in {:.0} MB", five.megabytes);
    report(
        "five jets, all threads",
        &figure,
        "2 GB, and the goal is 10 minutes",
        five.megabytes < 2e3,
    );

    let boson = [&["p p > e+ e- j", "--events", "4e5"][..], &LEPTONS, &JETS].concat();
    let (one, two) = (predict(&boson, &["--threads", "1"])?, predict(&boson, &["--threads", "2"])?);
    ensure!(one.stdout == two.stdout, "the result depends on the threads");
    let gain = one.seconds / two.seconds;
    report("Z + jet, two threads", &format!("{gain:.2} times one"), "1.8 times", gain >= 1.8);
    Ok(())
}

/// The width of the pulls of each bin over 100 short runs, which is 1 for honest errors.
pub(super) fn scatter() -> Result<()> {
    let four =
        vec!["photon-4", "--observable", "d-parameter=0.05,0.1,0.2,0.3,0.5", "--events", "1e5"];
    let lepton = ["p p > e+ e- j", "--observable", "pt(j1)=30,50,100,200", "--events", "5e4"];
    for arguments in [four, [&lepton[..], &LEPTONS, &JETS].concat()] {
        let of_seed =
            |seed: u32| rates(&predict(&arguments, &["--seed", &seed.to_string()])?.stdout);
        let runs = (1..=100).map(of_seed).collect::<Result<Vec<_>>>()?;
        for bin in 0..runs[0].len() {
            let mean = runs.iter().map(|run| run[bin][1][0]).sum::<f64>() / 100.0;
            let pulls = || runs.iter().map(|run| ((run[bin][1][0] - mean) / run[bin][1][1]).abs());
            let width = (pulls().map(|pull| pull * pull).sum::<f64>() / 99.0).sqrt();
            let figure =
                format!("{width:.2}, and the largest is {:.1}", pulls().fold(0.0, f64::max));
            let what = format!("{}, the width of the pulls in bin {}", arguments[0], bin + 1);
            report(&what, &figure, "0.8 to 1.25", (0.8..1.25).contains(&width));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_recorded_run_has_rates_with_errors() {
        for comparison in super::comparisons().unwrap() {
            let has_errors =
                comparison.rates.iter().all(|rate| rate.lo[1] > 0.0 && rate.nlo[1] > 0.0);
            assert!(has_errors && !comparison.rates.is_empty(), "{}", comparison.peer);
        }
    }
}
