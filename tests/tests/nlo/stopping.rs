//! Runs that are stopped, killed or cannot be written lose nothing.

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use triskelia::nlo;
use triskelia_tests::{Run, artifacts, command, triskelia};

use crate::{Files, bins, built_in, predict, settings, yukawa};

const LINE: [&str; 8] =
    ["predict", "photon-2", "--mean", "thrust", "--format", "json", "--threads", "1"];

fn line<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [&LINE, more].concat()
}

/// The command under a shell that first does `prelude`.
fn after(prelude: &str, arguments: &[&str]) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!(r#"{prelude}; exec "$0" "$@""#)]);
    shell.arg(artifacts().join("triskelia")).args(arguments);
    shell
}

/// Starts a run, and waits until its checkpoint `is_ripe`.
fn started(mut run: Command, checkpoint: &str, is_ripe: fn(&serde_json::Value) -> bool) -> Child {
    let mut child = run.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let start = Instant::now();
    let read = || serde_json::from_slice(&std::fs::read(checkpoint).ok()?).ok();
    while !read().is_some_and(|saved| is_ripe(&saved)) {
        if start.elapsed() > Duration::from_secs(120) {
            child.kill().unwrap();
        }
        assert!(child.try_wait().unwrap().is_none(), "there was no checkpoint");
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

fn send(signal: &str, child: &Child) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

#[test]
fn a_killed_run_goes_on_to_the_same_bytes() {
    let files = Files::new();
    let saved = files.write("saved", "");
    let line = line(&["--events", "3e7", "--checkpoint", &saved]);
    let mut child = started(command(&line), &saved, |saved| saved["plan"]["passes"] != 0);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(triskelia(&line).succeeds(), triskelia(&line[..line.len() - 2]).succeeds());
    triskelia(&[&line[..], &["--set", "nc=4"]].concat()).fails(2, &["another run", "nc:4"]);
}

#[test]
fn each_signal_ends_a_run_with_its_estimate() {
    for signal in ["TERM", "HUP", "XCPU"] {
        let files = Files::new();
        let saved = files.write("saved", "");
        let run = command(&line(&["--seconds", "100", "--checkpoint", &saved]));
        let child = started(run, &saved, |_| true);
        send(signal, &child);
        // Tests that were started by `nohup` pass its setting on.
        if signal == "HUP"
            && Run::of(Command::new("sh").args(["-c", "kill -HUP $$"]), "").status.is_some()
        {
            send("TERM", &child);
        }
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{signal}: {output:?}");
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("interrupted: this is the estimate")
        );
        nlo::Run::from_json(&String::from_utf8_lossy(&output.stdout)).unwrap();
    }
}

#[test]
fn a_run_under_nohup_outlives_its_terminal() {
    let files = Files::new();
    let saved = files.write("saved", "");
    let run = after("trap '' HUP", &line(&["--events", "3e6", "--checkpoint", &saved]));
    let child = started(run, &saved, |_| true);
    send("HUP", &child);
    let text = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(nlo::Run::from_json(&text).unwrap().events(), 3_000_000);
}

#[test]
fn the_set_up_can_be_cancelled() {
    struct Cancelled;
    impl triskelia::Progress for Cancelled {
        fn discovered(&self, _: u64) {}

        fn finished(&self, _: u64) {}

        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let (wanted, mut settings) = (crate::observables(&["thrust"]), settings(1, 0));
    // Then there is no check of the poles, which would notice too.
    settings.is_leading_order = true;
    let error = nlo::predict(&built_in("higgs-3"), &wanted, &settings, &Cancelled).unwrap_err();
    assert_eq!(triskelia::Failure::from(error).kind(), triskelia::FailureKind::Cancelled);
}

#[test]
fn a_result_that_cannot_be_written_is_printed() {
    let files = Files::new();
    let path = files.write("run.json", "before");
    let run = Run::of(&mut after("ulimit -f 0", &line(&["--events", "1", "-o", &path])), "");
    assert!(run.status == Some(2) && run.stderr.contains("on standard output"), "{run:#?}");
    assert_eq!(run.stdout, triskelia(&line(&["--events", "1"])).succeeds());
    assert_eq!(std::fs::read_to_string(path).unwrap(), "before");
}

#[test]
fn what_would_fail_at_the_end_is_refused_at_the_start() {
    let files = Files::new();
    let (path, strong) =
        (files.write("run.json", "mine"), yukawa("{\"cf\"", "{\"nc\": \"30\", \"cf\""));
    let endless = |process: &str, more: &[&str]| {
        triskelia(&[&["predict", process, "--mean", "thrust", "--events", "1e14"], more].concat())
    };
    endless(&files.write("strong.ron", &strong), &["--format", "svg"]).fails(2, &["above 1"]);
    endless("photon-2", &["--checkpoint", &path, "-o", &path]).fails(2, &["files of their own"]);
    endless("photon-2", &["--checkpoint", &path]).fails(2, &["not a checkpoint"]);
    let absent = Path::new(&path).with_file_name("absent").join("saved");
    endless("photon-2", &["--checkpoint", absent.to_str().unwrap()]).fails(2, &["absent"]);
    endless("photon-2", &["--precision", "0"]).fails(2, &["precision"]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "mine");
    let run = triskelia(&["predict", "photon-2", "--mean", "thrust", "--events", "1", "-o", &path]);
    assert!(run.stderr.contains("run.json gets text"), "{run:#?}");
}

#[test]
fn a_run_ends_at_its_precision_or_says_that_it_did_not() {
    let (process, wanted) = (built_in("photon-2"), ["thrust=0,0.05,0.1,0.3"]);
    let mut settings = settings(100_000_000, 0);
    settings.precision = Some(1e-3);
    let run = predict(&process, &wanted, &settings);
    assert!(bins(&run).concat().iter().all(|(value, error)| *error <= 1e-3 * value.abs()));
    assert!(run.events() < 20_000_000 && run.notes().is_empty(), "{}", run.events());
    settings.events = Some(10_000);
    assert_eq!(
        predict(&process, &wanted, &settings).notes(),
        ["the precision 0.001 was not reached"]
    );
}
