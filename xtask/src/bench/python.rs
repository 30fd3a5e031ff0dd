//! The Python package, against the library that it wraps.
//!
//! Both sides take the same momenta, and must give the same bits.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use triskelia::events::{PointField, RandomPoints};
use triskelia::points::LabelledPoint;
use triskelia::reducing::Choices;
use triskelia::{Source, compiling, point, threads};

use super::measure::{fastest, report};
use crate::workspace::root;

const RUNS: usize = 5;
const ROUNDS: usize = 4;

/// What each case is, its integrand, its legs, and its number of points. The less work a point
/// takes, the more the wrapper shows.
const CASES: [(&str, &str, usize, usize); 2] = [
    ("the worked example", "1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])", 6, 10_000),
    ("a single master", "s[a,b]/s[j,1]", 2, 100_000),
];

pub(super) fn run() -> Result<()> {
    println!("A compiled reduction through Python, on one thread");
    let scratch = tempfile::tempdir()?;
    let file = |name: &str| scratch.path().join(name);
    let python = file("environment/bin/python");
    output(Command::new("python3").args(["-m", "venv"]).arg(file("environment")))
        .context("this suite needs Python 3.10 or later")?;
    output(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).arg(root()))?;

    for (what, integrand, legs, count) in CASES {
        let table = RandomPoints::new(legs, PointField::Decimal).point(0)?.to_table();
        std::fs::write(file("point"), &table)?;
        let mut script = Command::new(&python);
        script.arg(root().join("crates/python/benchmark.py")).current_dir(scratch.path());
        script.arg(integrand).args([legs, count, RUNS].map(|number| number.to_string()));
        let mut in_python = || anyhow::Ok(output(&mut script)?.trim().parse::<f64>()?);
        let mut through_python = in_python()?;

        let point = LabelledPoint::new("point", point::read(&table, point::DEFAULT_TOLERANCE)?);
        let source = Source::argument(what, integrand);
        let compiled =
            compiling::compile(&source, &point, &Choices::default(), &mut Vec::new(), &())?;
        let (momenta, pool) = (doubles(&file("momenta"))?, threads::pool(Some(1))?);
        let batch = || Ok(pool.install(|| compiled.evaluate(momenta.as_chunks().0, &()))?);
        let (mut in_rust, found) = fastest(RUNS, batch)?;
        // The two alternate, so that a slow spell of the machine does not fall on one of them alone.
        for _ in 1..ROUNDS {
            through_python = through_python.min(in_python()?);
            in_rust = in_rust.min(fastest(RUNS, batch)?.0);
        }
        let theirs = doubles(&file("coefficients"))?.into_iter().map(f64::to_bits);
        ensure!(theirs.eq(found.values.into_iter().map(f64::to_bits)), "{what}: the two differ");

        let (ratio, each) = (through_python / in_rust, 1e6 * in_rust / count as f64);
        report(
            &format!("{what}, {count} points"),
            &format!("{ratio:.2} times the {each:.2} µs a point in Rust"),
            "at most 1.2",
            ratio <= 1.2,
        );
    }
    Ok(())
}

fn output(command: &mut Command) -> Result<String> {
    let ended = command.output()?;
    let stderr = String::from_utf8_lossy(&ended.stderr);
    ensure!(ended.status.success(), "{command:?} failed: {stderr}");
    Ok(String::from_utf8(ended.stdout)?)
}

fn doubles(path: &Path) -> Result<Vec<f64>> {
    Ok(std::fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect())
}
