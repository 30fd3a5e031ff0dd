//! The checkout that the tasks run in.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};

const PACKAGES: [&str; 4] = ["triskelia", "triskelia-buchberger", "triskelia-singular", "xtask"];

/// The root of the workspace.
pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The directory that holds the release command and plugins, which are built on first use.
pub(crate) fn release_artifacts() -> Result<PathBuf> {
    static BUILT: OnceLock<bool> = OnceLock::new();
    let built = BUILT.get_or_init(|| {
        Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--release", "--lib", "--bin", "triskelia"])
            // Naming xtask gives the dependencies the features that they were just built with.
            .args(PACKAGES.map(|package| format!("--package={package}")))
            .current_dir(root())
            .status()
            .is_ok_and(|status| status.success())
    });
    ensure!(*built, "the release build failed");
    let xtask = std::env::current_exe()?;
    Ok(xtask.ancestors().nth(2).context("xtask runs from the target directory")?.join("release"))
}
