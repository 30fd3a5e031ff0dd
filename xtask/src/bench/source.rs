//! Generated C: how long it takes to compile and to run.
//!
//! Its coefficients are compared with those of the library, to the digits that both claim.

use std::fs::File;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use triskelia::compiling::{Compiled, Language, Prefix};
use triskelia::{Expression, expression, result};

use super::measure::{fastest, report};
use super::replay::{decays, momenta};
use super::squares::{HIGGS, PHOTON, form};

const POINTS: u64 = 1000;

/// Reads rows, and prints the seconds, and the digits and the first coefficients of each point.
const DRIVER: &str = r#"#include <stdio.h>
#include <time.h>
int triskelia_coefficients(const double momenta[][4], double *coefficients);
static double momenta[POINTS][ROWS][4], found[POINTS][COUNT];
static int digits[POINTS];
int main(void) {
    FILE *file = fopen("momenta", "rb");
    if (!file || fread(momenta, sizeof momenta, 1, file) != 1) return 1;
    clock_t start = 0;
    for (int round = 0; round < 2; round++) {
        start = clock();
        for (int n = 0; n < POINTS; n++) digits[n] = triskelia_coefficients(momenta[n], found[n]);
    }
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    for (int n = 0; n < POINTS; n++) printf("%d %.17g\n", digits[n], found[n][0]);
    return 0;
}
"#;

struct Timing {
    compiling: f64,
    microseconds: f64,
    median_digits: i32,
}

pub(super) fn run() -> Result<()> {
    println!("Generated C at {POINTS} physical points");
    let example = expression::parse("1/(s[i,4] s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])")?;
    let square = |program| anyhow::Ok(result::read(&form(program, 1)?)?.swap_remove(0).expression);
    for flags in ["-O2", "-O2 -march=native"] {
        let timing = timed(&example, 6, flags)?;
        report(
            &format!("the worked example, gcc {flags}"),
            &timing.figures(),
            "at most 200 µs, and 20 as a goal",
            timing.microseconds <= 200.0,
        );
    }
    for (what, program) in [("photon to q g g q", PHOTON), ("H to g g g g", HIGGS)] {
        let timing = timed(&square(program)?, 2, "-O2")?;
        report(
            &format!("{what}, gcc -O2"),
            &timing.figures(),
            "compiled in under a minute",
            timing.compiling < 60.0,
        );
    }
    Ok(())
}

impl Timing {
    fn figures(&self) -> String {
        let Self { compiling, microseconds, median_digits } = self;
        format!(
            "{microseconds:.0} µs a point, {median_digits} digits at the median, compiled in {compiling:.1} s"
        )
    }
}

fn timed(integrand: &Expression, legs: usize, flags: &str) -> Result<Timing> {
    let (directory, points) = (tempfile::tempdir()?, decays(legs, POINTS)?);
    let (path, rows) = (|name: &str| directory.path().join(name), momenta(&points)?);
    let compiled = Compiled::new(&triskelia::reducer(), integrand, &points[0].point, &())?;
    let mut source = std::io::BufWriter::new(File::create(path("source.c"))?);
    compiled.write_source(&mut source, Language::C, &Prefix::default())?;
    source.into_inner()?;
    std::fs::write(path("main.c"), DRIVER)?;
    std::fs::write(
        path("momenta"),
        rows.as_flattened().iter().flat_map(|it| it.to_ne_bytes()).collect_vec(),
    )?;
    let count = compiled.masters().len();
    let arguments = format!(
        "{flags} -DPOINTS={POINTS} -DROWS={} -DCOUNT={count} main.c source.c -lm -o main",
        legs + 2
    );
    let gcc =
        || Ok(Command::new("gcc").args(arguments.split(' ')).current_dir(&directory).status()?);
    let (compiling, status) = fastest(1, gcc).context("the comparison needs gcc")?;
    ensure!(status.success(), "gcc failed");
    let printed =
        String::from_utf8(Command::new(path("main")).current_dir(&directory).output()?.stdout)?;
    let numbers: Vec<f64> = printed.split_whitespace().map(str::parse).try_collect()?;
    let (seconds, found) = numbers.split_first().context("the driver failed")?;

    let expected = compiled.evaluate(&rows, &())?;
    for ((own, values), digits) in
        found.chunks(2).zip_eq(expected.values.chunks(count)).zip(&expected.digits)
    {
        let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let trusted = own[0].min(f64::from(*digits));
        ensure!(
            trusted == 0.0 || (own[1] - values[0]).abs() <= 2.0 * largest * 10_f64.powf(-trusted),
            "C and the library differ"
        );
    }
    let digits = found.iter().step_by(2).map(|&digits| digits as i32).sorted().collect_vec();
    Ok(Timing {
        compiling,
        microseconds: 1e6 * seconds / POINTS as f64,
        median_digits: digits[digits.len() / 2],
    })
}
