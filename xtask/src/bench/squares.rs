//! The squared matrix elements that several suites use.

use std::process::Command;

use anyhow::{Context, Result, ensure};

pub(super) const PHOTON: &str = include_str!("../../../docs/examples/photon-qggq.frm");
pub(super) const HIGGS: &str = include_str!("../../../docs/examples/higgs-gggg.frm");

/// What FORM prints for a program, in the gauge of that number.
pub(super) fn form(program: &str, gauge: u32) -> Result<String> {
    let directory = tempfile::tempdir()?;
    std::fs::write(directory.path().join("square.frm"), program)?;
    let mut form = Command::new("form");
    form.args(["-q", "-D", &format!("GAUGE={gauge}"), "square.frm"]).current_dir(&directory);
    let output = form.output().context("the squares need FORM on the search path")?;
    ensure!(output.status.success(), "FORM failed: {}", String::from_utf8_lossy(&output.stdout));
    Ok(String::from_utf8(output.stdout)?)
}
