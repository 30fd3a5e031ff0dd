//! The loader, with a small provider in C.

use std::path::{Path, PathBuf};
use std::process::Command;

use triskelia_field::Random;
use triskelia_loops::{Blha, LoopError, Loops, OneLoop};
use triskelia_model::Parameters;

use crate::points::{Region, point};
use crate::{channel, native};

const NAMES: [&str; 2] = ["u d~ > e+ ve", "s~ c > e+ ve"];

/// The provider with a fault, if there is a compiler. With `CI` set there must be one.
fn provider(name: &str, flag: &str) -> Option<PathBuf> {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/plugins/provider.c");
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("provider_{name}.so"));
    let mut cc = Command::new("cc");
    cc.args(["-std=c99", "-Wall", "-Werror", "-shared", "-fPIC", flag, source, "-lm", "-o"]);
    let Ok(status) = cc.arg(&library).status() else {
        assert!(std::env::var_os("CI").is_none(), "cc is not installed");
        eprintln!("skipped: cc is not installed");
        return None;
    };
    assert!(status.success());
    Some(library)
}

fn prepare(provider: &Blha, names: &[&str]) -> Result<Box<dyn Loops>, LoopError> {
    let channels: Vec<_> = names.iter().map(|name| channel(name)).collect();
    provider.prepare(&channels, &Parameters::default())
}

fn reason<T>(result: Result<T, LoopError>) -> String {
    match result.err() {
        Some(LoopError::Provider { reason, .. }) => reason,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_provider_that_is_not_reentrant_serves_threads_and_agrees_with_the_native_engine() {
    let Some(library) = provider("sound", "-O1") else { return };
    let loops = &prepare(&Blha::new(library), &NAMES).unwrap();
    std::thread::scope(|scope| {
        for (at, name) in NAMES.into_iter().enumerate() {
            scope.spawn(move || {
                let (ours, mut random) = (native(name, 9.0), Random::new(1));
                for _ in 0..100 {
                    let momenta = point(&channel(name), Region::Anywhere, 1.0, &mut random);
                    let theirs = loops.evaluate(at, &momenta, 30.0).unwrap();
                    let ours = ours.evaluate(0, &momenta, 30.0).unwrap();
                    assert!((theirs.digits - 10.0).abs() < 1e-9);
                    assert!((theirs.born / ours.born - 1.0).abs() < 1e-10);
                    for (one, other) in theirs.one_loop.iter().zip(ours.one_loop) {
                        assert!((one - other).abs() < 1e-9 * ours.born, "{theirs:?} {ours:?}");
                    }
                }
            });
        }
    });
}

#[test]
fn a_provider_that_does_not_start_is_an_error() {
    for (name, flag, expected) in [
        ("exits", "-DFAULT=exits_at_start", "it ended its process (exit status: 7)"),
        ("status", "-DFAULT=does_not_start", "OLP_Start gave the status 0"),
        ("silent", "-DFAULT=does_not_answer", "line 1 of its contract does not answer"),
        ("other", "-DOLP_Start=other", "it lacks OLP_Start"),
    ] {
        let Some(library) = provider(name, flag) else { return };
        let reason = reason(prepare(&Blha::new(library), &NAMES));
        assert!(reason.contains(expected), "{reason}");
    }
    assert!(reason(prepare(&Blha::new("Cargo.toml"), &NAMES)).contains("cannot be loaded"));
    assert!(reason(prepare(&Blha::new("src"), &NAMES)).contains("not a plain file"));
    assert!(reason(prepare(&Blha::new("missing.so"), &NAMES)).contains("No such file"));
}

#[test]
fn a_provider_that_disagrees_or_fails_later_is_an_error() {
    let Some(library) = provider("faulty", "-O0") else { return };
    let with = |fault| Blha::new(&library).with_parameter(fault, 3.0);
    for (fault, names, expected) in [
        ("wrong_born", NAMES, "its Born term for `u d~ > e+ ve` is"),
        ("wrong_pole", NAMES, "its single pole for `u d~ > e+ ve` is"),
        ("unknown", NAMES, "it refuses unknown = 3"),
        ("none", [NAMES[0], "g g > g g"], "`21 21 -> 21 21` with \"Process not found\""),
    ] {
        let reason = reason(prepare(&with(fault), &names));
        assert!(reason.contains(expected), "{reason}");
    }
    let refusal = prepare(&with("none"), &["e+ e- > u u~ / z"]).err();
    assert!(matches!(refusal, Some(LoopError::Unsupported { .. })), "{refusal:?}");
    let momenta = point(&channel(NAMES[0]), Region::Anywhere, 1.0, &mut Random::new(1));
    for (fault, expected) in [
        ("exits", "it ended its process (exit status: 0)"),
        ("crashes", "SIGABRT"),
        ("negative", "-1.0] for `u d~ > e+ ve`"),
        ("not_a_number", "NaN"),
    ] {
        let loops = prepare(&with(fault), &NAMES).unwrap();
        for _ in 0..2 {
            let reason = reason(loops.evaluate(0, &momenta, 30.0));
            assert!(reason.contains(expected), "{reason}");
        }
    }
}
