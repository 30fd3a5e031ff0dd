//! `--output` loses nothing that was there.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use triskelia_tests::{Run, artifacts};

use crate::Files;

/// Runs `diagrams` in the directory, with `rest` as the end of its shell line.
fn write(files: &Files, rest: &str) -> Run {
    let mut shell = Command::new("bash");
    shell
        .args(["-c", &format!("\"$0\" diagrams --legs 1 {rest}")])
        .arg(artifacts().join("triskelia"));
    Run::of(shell.current_dir(files.0.path()), "")
}

fn read(files: &Files, name: &str) -> String {
    fs::read_to_string(files.path(name)).unwrap()
}

fn amplitude() -> String {
    let text = write(&Files::new(), "").succeeds();
    assert_eq!(text.lines().count(), 3);
    text
}

#[test]
fn links_stay_links() {
    let files = Files::new();
    fs::create_dir(files.path("runs")).unwrap();
    for (link, target) in
        [("screen", "/dev/stdout"), ("runs/latest", "../next"), ("next", "runs/new")]
    {
        symlink(target, files.path(link)).unwrap();
    }
    assert_eq!(write(&files, "-o screen").succeeds(), amplitude());
    write(&files, "-o runs/latest").succeeds();
    assert_eq!(read(&files, "runs/new"), amplitude());
    for link in ["screen", "runs/latest", "next"] {
        assert!(fs::symlink_metadata(files.path(link)).unwrap().is_symlink(), "{link}");
    }
    symlink("circle", files.path("circle")).unwrap();
    write(&files, "-o circle").fails(2, &["cannot write circle"]);
}

#[test]
fn a_log_that_is_appended_to_keeps_its_start() {
    for rest in ["-o /dev/stdout >> log", "-o log >> log", "-o /dev/fd/5 5>> log", "-o - >> log"] {
        let files = Files::new();
        files.with("log", "earlier\n");
        write(&files, rest).succeeds();
        assert_eq!(read(&files, "log"), format!("earlier\n{}", amplitude()), "{rest}");
        assert_eq!(fs::read_dir(files.0.path()).unwrap().count(), 1, "{rest}");
    }
}

#[test]
fn a_read_only_file_is_kept() {
    let files = Files::new();
    fs::set_permissions(files.with("final", "earlier"), fs::Permissions::from_mode(0o444)).unwrap();
    write(&files, "-o final").fails(2, &["cannot write final", "read-only"]);
    assert_eq!(read(&files, "final"), "earlier");
}

#[test]
fn a_path_that_cannot_be_written_is_refused_before_any_work() {
    let files = Files::new();
    for path in [files.path("missing/result"), files.path(""), files.path("new/")] {
        let run = triskelia_tests::triskelia(&["reduce", "-e", "1/s[j,1]", "-o", &path]);
        run.fails(2, &["cannot write"]);
        assert!(!run.stderr.contains("checked against"), "{run:?}");
    }
}
