//! Coefficients as rational functions. The command confirms each result, and `check` then reads
//! it back at a physical point.

use anyhow::{Result, ensure};

use super::measure::{self, Measured, report};
use super::squares::{HIGGS, PHOTON, form};

/// Products of two diagrams of a decay to four jets.
const PRODUCTS: [&str; 3] = [
    "1/(s[j,1] s[j,1,2] s[k,3]) * 1/(s[i,j] s[k,2] s[k,2,3])",
    "1/(s[j,3] s[j,2,3] s[i,1]) * 1/(s[1,3] s[i,1,3] s[k,2])",
    "1/(s[j,1] s[j,1,2] s[i,j]) * 1/(s[k,2] s[i,1] s[k,2,3])",
];

/// One whose numerators have degrees above 40.
const TOO_LARGE: &str = "1/(s[i,3] s[k,1] s[j,2]) * 1/(s[i,1] s[k,2] s[j,3])";

pub(super) fn run() -> Result<()> {
    println!("Formulas in all the invariants, as whole processes");
    for (name, program, seconds) in [
        ("one ordering of the photon's square", PHOTON, 2.0),
        ("one ordering of the Higgs's square", HIGGS, 60.0),
    ] {
        let square = form(program, 1)?;
        timed(name, &square, "2", &[], seconds)?;
        timed(&format!("{name}, --minimal"), &square, "2", &["--minimal"], seconds)?;
    }
    PRODUCTS.iter().try_for_each(|product| timed(product, product, "3", &[], 60.0))?;
    let (seconds, refusal) = measure::fastest(1, || {
        Ok(formulas(TOO_LARGE, "3", &[]).err().map(|error| error.to_string()))
    })?;
    ensure!(refusal.is_some_and(|message| message.contains("`compile`")), "it was not refused");
    report(TOO_LARGE, &format!("refused after {seconds:.2} s"), "formulas in under 60 s", false);
    Ok(())
}

fn timed(name: &str, integrand: &str, legs: &str, flags: &[&str], target: f64) -> Result<()> {
    let Measured { seconds, megabytes, stdout, stderr } = formulas(integrand, legs, flags)?;
    let size = stdout.len() as f64 / 1e6;
    let figure = format!("{seconds:.2} s, {megabytes:.0} MB, {size:.1} MB of text");
    report(name, &figure, &format!("under {target} s"), seconds < target);
    println!("    {}", stderr.lines().find(|line| line.contains("samples")).unwrap_or_default());
    Ok(())
}

/// The run of `reduce --analytic` for a decay of the last of so many legs.
fn formulas(integrand: &str, legs: &str, flags: &[&str]) -> Result<Measured> {
    let directory = tempfile::TempDir::new()?;
    let save = |name: &str, text: &str| -> Result<String> {
        let path = directory.path().join(name);
        std::fs::write(&path, text)?;
        Ok(path.to_string_lossy().into_owned())
    };
    let drawn = ["point", "--legs", legs, "--massive", legs, "--field", "rational"];
    let (input, point) =
        (save("input", integrand)?, save("point", &measure::triskelia(1, &drawn)?.stdout)?);
    let run = measure::triskelia(
        1,
        &[&["reduce", &input, "--analytic", "--point", &point], flags].concat(),
    )?;
    measure::triskelia(1, &["check", &input, &save("result", &run.stdout)?, "--point", &point])?;
    Ok(run)
}
