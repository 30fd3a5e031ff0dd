//! What the end-to-end tests share: the built command, and the outside programs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The root of the workspace.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are in the workspace")
}

/// The directory that holds the command and the plugins, which are built on first use unless
/// `TRISKELIA_ARTIFACTS` names it.
pub fn artifacts() -> &'static Path {
    static DIRECTORY: OnceLock<PathBuf> = OnceLock::new();
    DIRECTORY.get_or_init(|| {
        if let Some(directory) = std::env::var_os("TRISKELIA_ARTIFACTS") {
            return directory.into();
        }
        let test = std::env::current_exe().expect("the test knows its own path");
        let directory = test.ancestors().nth(2).expect("tests run from the target directory");
        let mut cargo = Command::new(env!("CARGO"));
        // Naming a test gives the dependencies the features that `cargo test` built them with.
        cargo.args("build --quiet --workspace --lib --bin triskelia --test paper".split(' '));
        if directory.ends_with("release") {
            cargo.arg("--release");
        }
        assert!(cargo.current_dir(workspace()).status().expect("cargo runs").success());
        directory.to_owned()
    })
}

/// The `triskelia` command with these arguments, set to run in the workspace root.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(artifacts().join("triskelia"));
    command.args(arguments).current_dir(workspace());
    command
}

/// Runs `triskelia` with these arguments.
pub fn triskelia(arguments: &[&str]) -> Run {
    Run::of(&mut command(arguments), "")
}

/// Whether `program` is on the search path. If it is not, the test says that it skips, except
/// in CI, where it fails.
pub fn installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|directory| directory.join(program).is_file());
    if !found {
        assert!(std::env::var_os("CI").is_none(), "{program} must be installed in CI");
        // Written directly, because the test harness captures `eprintln!`.
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let _ = writeln!(std::io::stderr(), "skipped {test}: {program} is not installed");
    }
    found
}

/// What a finished process left.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or `None` after a signal.
    pub status: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Run {
    /// Runs `command` with `input` on its standard input.
    pub fn of(command: &mut Command, input: &str) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().expect("the command starts");
        let mut stdin = child.stdin.take().expect("standard input is piped");
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().expect("the command ends")
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// The JSON printed by a run that must have succeeded.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.succeeds()).expect("the output is JSON")
    }

    /// Asserts the exit status, that no result was printed, and that the message has each phrase.
    #[track_caller]
    pub fn fails(&self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, Some(status), "{self:#?}");
        assert_eq!(self.stdout, "");
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in:\n{}", self.stderr);
        }
    }
}
