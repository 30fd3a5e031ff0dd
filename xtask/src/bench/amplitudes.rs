//! Whole amplitudes, their squares, and a term at a decimal point.
//!
//! Every run of `reduce` checks its result against its input, and fails if they differ.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use tempfile::TempDir;

use super::measure::{Measured, report, triskelia};

/// Two massless beams and five massless partons, to 16 digits.
const DECIMAL_POINT: &str = include_str!("../../../docs/examples/sixteen-digits.txt");

const FIVE_DENOMINATORS: &str = "1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])";

/// An integrand and a point, as files.
struct Case {
    directory: TempDir,
}

/// A run of `reduce`, and the number of distinct cuts in its result.
struct Reduced {
    run: Measured,
    cuts: f64,
}

impl Case {
    fn new(integrand: &str, point: &str) -> Result<Self> {
        let directory = tempfile::tempdir()?;
        std::fs::write(directory.path().join("integrand"), integrand)?;
        std::fs::write(directory.path().join("point"), point)?;
        Ok(Self { directory })
    }

    /// `shape` of the sum of all cubic diagrams with `points` external particles, over Z_p.
    fn amplitude(points: u32, shape: impl Fn(&str) -> String) -> Result<Self> {
        let legs = (points - 3).to_string();
        let diagrams = triskelia(1, &["diagrams", "--legs", &legs])?.stdout;
        Self::new(&shape(&diagrams), &triskelia(1, &["point", "--legs", &legs])?.stdout)
    }

    fn reduce(&self, runs: usize, threads: &str) -> Result<Reduced> {
        let path = |name: &str| Path::join(self.directory.path(), name).display().to_string();
        let (integrand, point) = (path("integrand"), path("point"));
        let run =
            triskelia(runs, &["reduce", &integrand, "--point", &point, "--threads", threads])?;
        ensure!(run.stderr.contains("checked against the input"), "no check: {}", run.stderr);
        let summary =
            run.stderr.split_whitespace().tuple_windows().find(|(_, next)| *next == "sets");
        let cuts = summary.context("reduce printed no summary")?.0.parse()?;
        Ok(Reduced { run, cuts })
    }
}

impl Reduced {
    fn or_faster(self, other: Self) -> Self {
        if other.run.seconds < self.run.seconds { other } else { self }
    }

    fn figures(&self) -> String {
        let Measured { seconds, megabytes, .. } = self.run;
        format!("{seconds:.2} s, {megabytes:.0} MB, {} cuts", self.cuts)
    }
}

pub(crate) fn run() -> Result<()> {
    amplitudes()?;
    decimal_point()?;
    squares()
}

fn amplitudes() -> Result<()> {
    println!("Sums of all cubic diagrams over Z_p, on two threads");
    let of = |points| Case::amplitude(points, str::to_owned);
    let (seven, eight, largest) = (of(7)?.reduce(3, "2")?, of(8)?.reduce(3, "2")?, of(9)?);
    println!("  seven points, 945 diagrams: {}", seven.figures());
    report("eight points, 10,395 diagrams", &eight.figures(), "about 2 s", eight.run.seconds < 2.5);
    // The two alternate, so that a slow spell of the machine does not fall on one of them alone.
    let pair = || anyhow::Ok((largest.reduce(1, "2")?, largest.reduce(1, "1")?));
    let (nine, serial) = (1..4).try_fold(pair()?, |(two, one), _| {
        pair().map(|next| (two.or_faster(next.0), one.or_faster(next.1)))
    })?;
    ensure!(nine.run.stdout == serial.run.stdout, "the result depends on the number of threads");
    let met = nine.run.seconds < 60.0 && nine.run.megabytes < 2000.0;
    report("nine points, 135,135 diagrams", &nine.figures(), "under 60 s and 2 GB", met);
    let gain = serial.run.seconds / nine.run.seconds;
    report(
        "two threads against one, at nine points",
        &format!("{gain:.2} times"),
        "1.7",
        gain >= 1.7,
    );
    let sizes = [seven, eight, nine];
    per_cut("time", "µs", sizes.each_ref().map(|size| 1e6 * size.run.seconds / size.cuts));
    per_cut("memory", "kB", sizes.each_ref().map(|size| 1e3 * size.run.megabytes / size.cuts));
    Ok(())
}

fn per_cut(what: &str, unit: &str, figures: [f64; 3]) {
    let listed = figures.iter().map(|figure| format!("{figure:.1}")).join(", ");
    report(
        &format!("{what} per distinct cut at seven, eight and nine points"),
        &format!("{listed} {unit}"),
        "level, within a factor of two",
        figures[2] < 2.0 * figures[0],
    );
}

fn decimal_point() -> Result<()> {
    println!("Five denominators at a 16-digit decimal point, on two threads");
    let reduced = Case::new(FIVE_DENOMINATORS, DECIMAL_POINT)?.reduce(3, "2")?;
    let runs_of_digits = reduced.run.stdout.split(|next: char| !next.is_ascii_digit());
    let longest = runs_of_digits.map(str::len).max().unwrap_or(0);
    let figures = format!("{}, integers of up to {longest} digits", reduced.figures());
    report("exact, with the test of its digits", &figures, "about 1 s", reduced.run.seconds < 1.5);
    Ok(())
}

fn squares() -> Result<()> {
    println!("Squared amplitudes over Z_p, on two threads");
    let square = |points| Case::amplitude(points, |sum| format!("(\n{sum}\n)^2"));
    let six = square(6)?.reduce(1, "2")?;
    report("six points, 105² products", &six.figures(), "a few seconds", six.run.seconds < 10.0);
    let seven = square(7)?.reduce(1, "2")?;
    let met = seven.run.seconds < 600.0 && seven.run.megabytes < 4000.0;
    report("seven points, 945² products", &seven.figures(), "under 600 s and 4 GB", met);
    Ok(())
}
