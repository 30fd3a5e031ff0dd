//! The true basis, against the default form.
//!
//! Every run of `reduce` checks its result against its input, and fails if they differ.

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::measure::{Measured, report, triskelia};
use super::squares::{HIGGS, PHOTON, form};

/// The most times as long as the default form that the true basis should take.
const TARGET: f64 = 3.0;

/// The fastest runs of `reduce` without and with `--minimal`.
struct Comparison([Measured; 2]);

impl Comparison {
    /// The two alternate, so that a slow spell of the machine does not fall on one of them alone.
    fn new(integrand: &str, point: &[&str], runs: usize) -> Result<Self> {
        let directory = tempfile::tempdir()?;
        let [input, momenta] =
            ["integrand", "point"].map(|name| directory.path().join(name).display().to_string());
        std::fs::write(&input, integrand)?;
        std::fs::write(&momenta, triskelia(1, &[&["point"], point].concat())?.stdout)?;
        let usual = ["reduce", &input, "--point", &momenta, "--threads", "2"];
        let minimal = [&usual[..], &["--minimal"]].concat();
        let mut best = [triskelia(1, &usual)?, triskelia(1, &minimal)?];
        for _ in 1..runs {
            for (best, arguments) in best.iter_mut().zip([&usual[..], &minimal]) {
                let next = triskelia(1, arguments)?;
                if next.seconds < best.seconds {
                    *best = next;
                }
            }
        }
        for run in &best {
            let is_sound =
                run.stderr.contains("checked against") && !run.stderr.contains("warning");
            ensure!(is_sound, "reduce said: {}", run.stderr);
        }
        Ok(Self(best))
    }

    fn ratio(&self) -> f64 {
        self.0[1].seconds / self.0[0].seconds
    }

    fn figures(&self) -> String {
        let of = |Measured { seconds, megabytes, stderr, .. }: &Measured| {
            let count =
                stderr.split_whitespace().tuple_windows().find(|(_, next)| *next == "master");
            format!("{seconds:.3} s, {megabytes:.0} MB, {} masters", count.map_or("?", |it| it.0))
        };
        format!("{:.2} times ({}; by default {})", self.ratio(), of(&self.0[1]), of(&self.0[0]))
    }

    fn report(&self, what: &str) {
        report(what, &self.figures(), &format!("at most {TARGET}"), self.ratio() <= TARGET);
    }
}

/// The result, without the comments that name its files.
fn terms(comparison: &Comparison) -> Vec<&str> {
    comparison.0[1].stdout.lines().filter(|line| !line.starts_with('#')).collect()
}

fn cubic_square(legs: &str, runs: usize) -> Result<Comparison> {
    let diagrams = triskelia(1, &["diagrams", "--legs", legs])?.stdout;
    Comparison::new(&format!("(\n{diagrams}\n)^2"), &["--legs", legs], runs)
}

pub(super) fn run() -> Result<()> {
    println!("The time of the true basis over that of the default form, over Z_p on two threads");
    for (name, program) in [("photon to q g g q", PHOTON), ("Higgs to g g g g", HIGGS)] {
        let in_gauge =
            |gauge| Comparison::new(&form(program, gauge)?, &["--legs", "2", "--massive", "2"], 5);
        let [first, second] = [in_gauge(1)?, in_gauge(2)?];
        ensure!(terms(&first) == terms(&second), "the two gauges differ for {name}");
        first.report(&format!("{name}, first gauge"));
        second.report(&format!("{name}, second gauge"));
    }
    cubic_square("3", 5)?.report("six points, 105² products");
    println!("  seven points, 945² products: {}", cubic_square("4", 1)?.figures());
    Ok(())
}
