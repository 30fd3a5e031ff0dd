//! `dist`: an archive of the command, the plugins, the C header and shell completions.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX, OS};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::workspace;

const PLUGINS: [&str; 2] = ["buchberger", "singular"];
const DOCUMENTS: [&str; 4] = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"];
/// Each shell, with the name under which it looks for completions.
const SHELLS: [(&str, &str); 3] =
    [("bash", "triskelia.bash"), ("zsh", "_triskelia"), ("fish", "triskelia.fish")];

/// Writes the archive under the target directory, and prints its path.
pub(crate) fn run() -> Result<()> {
    let (root, artifacts) = (workspace::root(), workspace::release_artifacts()?);
    let name = format!("triskelia-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let directory = artifacts.with_file_name("dist");
    std::fs::create_dir_all(&directory)?;
    let draft =
        tempfile::Builder::new().make_in(&directory, |path| std::fs::File::create_new(path))?;
    let mut archive = tar::Builder::new(GzEncoder::new(draft, Compression::default()));
    archive.mode(tar::HeaderMode::Deterministic);
    let top = Path::new(&name);

    // The command finds plugins beside itself, wherever that is.
    let command = format!("triskelia{EXE_SUFFIX}");
    let libraries = PLUGINS.map(|plugin| format!("{DLL_PREFIX}triskelia_{plugin}{DLL_SUFFIX}"));
    let built =
        libraries.iter().chain([&command]).map(|file| (artifacts.join(file), top.join(file)));
    let documents = DOCUMENTS.map(|file| (root.join(file), top.join(file)));
    let header = Path::new("include/triskelia_plugin.h");
    for (source, target) in
        built.chain(documents).chain([(root.join("crates/plugin").join(header), top.join(header))])
    {
        archive
            .append_path_with_name(&source, target)
            .with_context(|| source.display().to_string())?;
    }
    for folder in ["docs", "fixtures"] {
        archive.append_dir_all(top.join(folder), root.join(folder))?;
    }
    for (shell, file) in SHELLS {
        let script =
            Command::new(artifacts.join(&command)).args(["completions", shell]).output()?;
        ensure!(script.status.success(), "the command gave no completions for {shell}");
        let mut header = tar::Header::new_gnu();
        header.set_size(script.stdout.len() as u64);
        header.set_mode(0o644);
        archive.append_data(
            &mut header,
            top.join("completions").join(file),
            script.stdout.as_slice(),
        )?;
    }

    let path = directory.join(format!("{name}.tar.gz"));
    archive.into_inner()?.finish()?.persist(&path)?;
    println!("{}", path.display());
    Ok(())
}
