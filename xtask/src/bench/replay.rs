//! Real kinematics: amplitudes and squares at decimal points, and one square at many.
//!
//! Every reduction is checked against its input, and the square's digits against the exact ones.

use std::num::NonZeroU16;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use triskelia::compiling::Compiled;
use triskelia::events::{PointField, RandomPoints};
use triskelia::field::{PrimeField, Scalar};
use triskelia::point::{self, Reading};
use triskelia::{ExactPoint, Expression, result};

use super::measure::{Measured, fastest, report, triskelia};
use super::squares::{HIGGS, PHOTON, form};

const DIGITS: NonZeroU16 = NonZeroU16::new(12).expect("twelve is not zero");
const POINTS: u64 = 1000;

pub(super) fn run() -> Result<()> {
    println!("One 16-digit point with --digits 12, against one modulo a prime; one thread");
    let amplitude = |legs: &str| anyhow::Ok(triskelia(1, &["diagrams", "--legs", legs])?.stdout);
    let photon = form(PHOTON, 1)?;
    for (what, integrand, legs, runs) in [
        ("seven points", &amplitude("4")?, "4", 5),
        ("eight points", &amplitude("5")?, "5", 2),
        ("photon to q g g q, one ordering", &photon, "2", 5),
        ("H to g g g g, one ordering", &form(HIGGS, 1)?, "2", 3),
    ] {
        let [modular, decimal] = both(integrand, legs, runs)?;
        let ratio = decimal.seconds / modular.seconds;
        report(
            what,
            &figures(&modular, &decimal),
            "at most 10 times, and 3 as a goal",
            ratio <= 10.0,
        );
    }
    let [modular, decimal] = both(&amplitude("6")?, "6", 1)?;
    report("nine points", &figures(&modular, &decimal), "under 2 GB", decimal.megabytes < 2000.0);

    let square = result::read(&photon)?.swap_remove(0).expression;
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| further_points(&square))
}

/// The runs at a modular and at a decimal point, whose last leg decays.
fn both(integrand: &str, legs: &str, runs: usize) -> Result<[Measured; 2]> {
    let directory = tempfile::tempdir()?;
    let [input, point] =
        ["integrand", "point"].map(|name| directory.path().join(name).display().to_string());
    std::fs::write(&input, integrand)?;
    let run = |field: &[&str], digits: &[&str]| {
        triskelia(
            1,
            &[&["point", "--legs", legs, "--massive", legs, "-o", &point], field].concat(),
        )?;
        let run = triskelia(
            runs,
            &[&["reduce", &input, "--point", &point, "--threads", "1"], digits].concat(),
        )?;
        ensure!(run.stderr.contains("checked against the input"), "no check: {}", run.stderr);
        Ok(run)
    };
    Ok([run(&[], &[])?, run(&["--field", "decimal", "--incoming", legs], &["--digits", "12"])?])
}

fn figures(modular: &Measured, decimal: &Measured) -> String {
    let Measured { seconds, megabytes, .. } = decimal;
    format!(
        "{:.1} times ({seconds:.3} s and {megabytes:.0} MB, against {:.3} s)",
        seconds / modular.seconds,
        modular.seconds
    )
}

/// Flat decays of the last leg.
pub(super) fn decays(legs: usize, count: u64) -> Result<Vec<Reading>> {
    let mut points = RandomPoints::new(legs, PointField::Decimal);
    (points.massive, points.incoming) = (vec![legs], vec![legs]);
    (0..count)
        .map(|index| Ok(point::read(&points.point(index)?.to_table(), point::DEFAULT_TOLERANCE)?))
        .collect()
}

/// The rows of each point in double precision.
pub(super) fn momenta(points: &[Reading]) -> Result<Vec<[f64; 4]>> {
    let mut all = Vec::new();
    for reading in points {
        let ExactPoint::Rational(point) = &reading.point else {
            anyhow::bail!("a point is modular")
        };
        let point = point.try_map(|part| 0.0.rational(part)).context("a momentum is too large")?;
        all.extend(point.protojets().into_iter().flatten().chain(point.legs()).map(|row| row.0));
    }
    Ok(all)
}

fn further_points(square: &Expression) -> Result<()> {
    println!(
        "The photon's square at {POINTS} further 16-digit points, through the library; one thread"
    );
    let (reducer, points) = (triskelia::reducer(), decays(2, POINTS)?);
    let (prepared, afresh) = (reducer.prepare(square), reducer.clone().without_replay());
    let replay = |it: &Reading| prepared.reduce(&it.point, it.rounding.as_ref(), Some(DIGITS), &());
    points[..2].iter().try_for_each(|point| replay(point).map(drop))?;
    let last = &points[points.len() - 1];
    let (exact, expected) = fastest(2, || Ok(afresh.reduce(square, &last.point)?.decomposition))?;
    ensure!(replay(last)?.decomposition == expected.rounded(DIGITS), "the digits are wrong");
    println!("  one exact reduction, with the backend at every prime: {exact:.2} s");
    let each = |what: &str, seconds: f64| {
        let (each, ratio) = (seconds / POINTS as f64, exact * POINTS as f64 / seconds);
        let figure = format!("{:.0} µs, {ratio:.0} times faster", 1e6 * each);
        report(what, &figure, "1,000, and 10,000 as a goal", ratio >= 1000.0);
    };
    let (seconds, ()) =
        fastest(2, || Ok(points.iter().try_for_each(|it| replay(it).map(drop))?))?;
    ensure!(prepared.solved() == 2, "a point was solved afresh");
    each("rounded exactly to 12 digits, and checked against the input", seconds);

    let (compiled, rows) = (Compiled::new(&reducer, square, &last.point, &())?, momenta(&points)?);
    let (seconds, found) = fastest(3, || Ok(compiled.evaluate(&rows, &())?))?;
    each("compiled, as doubles with an estimate of their error", seconds);
    let digits = found.digits.iter().sorted().collect_vec();
    println!(
        "  those have {} digits at the median, and {} at worst",
        digits[digits.len() / 2],
        digits[0]
    );

    let ExactPoint::Rational(point) = &last.point else { anyhow::bail!("a point is modular") };
    let image = PrimeField::descending_from(1 << 62)
        .find_map(|field| point.modulo(field))
        .context("no prime")?;
    let (_, program) = reducer.learn(square, &image, &())?;
    let (seconds, _) =
        fastest(200, || program.modulo(&image).context("the program does not hold"))?;
    let products = program.modular_cost().multiplications;
    let nanoseconds = 1e9 * seconds / products as f64;
    let figure =
        format!("{nanoseconds:.1} ns for each of {products} multiply-adds, all else included");
    report("modulo a 62-bit prime", &figure, "at most 6 ns, and 2 as a goal", nanoseconds <= 6.0);
    Ok(())
}
