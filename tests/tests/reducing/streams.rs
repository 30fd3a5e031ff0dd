//! Files of many points.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use triskelia::field::PrimeField;
use triskelia::point::DEFAULT_TOLERANCE;
use triskelia::points::PointFiles;
use triskelia::reducing::{Choices, Integrands};
use triskelia::reduction::survey::Survey;
use triskelia::reduction::{RealEmission, ReductionError};
use triskelia::{FailureKind, Progress, Source, backends};
use triskelia_tests::{Run, command, triskelia};

use crate::Files;

const INTEGRAND: &str = "sar/(s[j,1] s[i,2])";

/// K² = 400 n², sar = 106 n and sr1 = 50 n.
fn table(n: i32) -> String {
    let rows = [("a", [13, 3, 4, 12]), ("b", [9, -1, 4, -8]), ("1", [7, -2, -6, -3])];
    let rows = rows.into_iter().chain([("2", [3, 1, -2, 2]), ("3", [-32, -1, 0, -3])]);
    let rows =
        rows.map(|(name, p)| format!("{name} {}\n", p.map(|part| part * n).iter().join(" ")));
    rows.collect::<String>() + "r 3 2 1 -2\n\n"
}

/// Twelve points, of which the third does not conserve momentum and the eighth has a misprint.
fn damaged(files: &Files) -> String {
    let point = |n| match n {
        3 => table(n).replace("3 -96", "3 -95"),
        8 => table(n).replace("2 24", "2 2x"),
        _ => table(n),
    };
    files.with("points", &(1..=12).map(point).collect::<String>())
}

#[test]
fn each_result_is_that_of_its_point_alone_and_a_bad_point_loses_no_other() {
    let files = Files::new();
    let points = damaged(&files);
    let reduce = |point: &str, threads| {
        triskelia(&[
            "reduce",
            "-e",
            INTEGRAND,
            "--point",
            point,
            "--format",
            "json",
            "--threads",
            threads,
        ])
    };
    let all = reduce(&points, "1");
    assert_eq!((all.status, &all.stdout), (Some(2), &reduce(&points, "3").stdout));
    for phrase in
        ["point 3: ", "point 8: line 53", "10 points, each with 1 term in", "2 of 12 points"]
    {
        assert!(all.stderr.contains(phrase), "no {phrase:?} in {}", all.stderr);
    }
    let results: serde_json::Value = serde_json::from_str(&all.stdout).unwrap();
    let results = results["results"].as_array().unwrap();
    let numbers = [1, 2, 4, 5, 6, 7, 9, 10, 11, 12];
    assert_eq!(results.len(), numbers.len());
    for (result, n) in results.iter().zip(numbers) {
        assert_eq!(result["point"], format!("{points}#{n}"));
        assert_eq!(result["terms"], reduce(&files.with("one", &table(n)), "1").json()["terms"]);
    }
    assert_eq!(results[2]["terms"], reduce(&format!("{points}#4"), "1").json()["terms"]);
    reduce(&format!("{points}#13"), "1").fails(2, &["no point 13"]);
    triskelia(&["identity", "s[j,1]", "--point", &points]).fails(2, &["several", "#1"]);
}

#[test]
fn check_and_evaluate_find_the_point_of_each_result() {
    let files = Files::new();
    let (points, result) = (damaged(&files), files.path("result"));
    triskelia(&["reduce", "-e", "sar/sr1", "--point", &points, "-o", &result]).fails(2, &[]);
    let verdicts = triskelia(&["check", "-e", "sar/sr1", &result, "--point", &points]).succeeds();
    assert!(
        verdicts.ends_with(&format!(
            "result 10: the result equals the input at the point {points}#12\n"
        ))
    );
    triskelia(&["check", "-e", "srb/sr1", &result, "--point", &points]).fails(1, &["result 10"]);
    let values = triskelia(&["evaluate", &result, "--point", &points]);
    let expected = (1..=12).map(|n| if n == 3 || n == 8 { "nan\n" } else { "2.12e0\n" });
    assert_eq!((values.status, values.stdout), (Some(2), expected.collect()));
}

#[test]
fn events_stream_from_cluster_with_their_weights() {
    let integrand = "s[a,1]/(s[i,3] s[j,1])";
    for format in ["text", "json"] {
        let cluster = ["cluster", "docs/examples/events.lhe", "--all", "--format", format];
        let points = triskelia(&cluster).succeeds();
        let words =
            ["reduce", "-e", integrand, "--point", "-", "--digits", "6", "--format", "json"];
        let results = Run::of(&mut command(&words), &points).json();
        let results = results["results"].as_array().unwrap();
        assert!(results.len() > 1 && results[0]["terms"] != results[1]["terms"]);
        for (result, event) in results.iter().zip(1..) {
            assert!(result["event"] == event && result["weight"].is_f64(), "{result}");
        }
    }
}

/// Records its stages, and cancels once `patience` tasks are done.
struct Watcher {
    stages: Mutex<Vec<(String, u64)>>,
    done: AtomicU64,
    patience: u64,
}

impl Watcher {
    fn new(patience: u64) -> Self {
        Self { stages: Mutex::default(), done: AtomicU64::new(0), patience }
    }
}

impl Progress for Watcher {
    fn discovered(&self, _: u64) {}

    fn finished(&self, tasks: u64) {
        self.done.fetch_add(tasks, Ordering::Relaxed);
    }

    fn stage(&self, unit: &str, tasks: u64) {
        self.stages.lock().unwrap().push((unit.to_owned(), tasks));
    }

    fn is_cancelled(&self) -> bool {
        self.done.load(Ordering::Relaxed) >= self.patience
    }
}

#[test]
fn the_total_is_true_and_the_work_can_be_cancelled() {
    let files = Files::new();
    let points = PointFiles::new([damaged(&files), "paper".to_owned()], DEFAULT_TOLERANCE);
    let source = Source::argument("the integrand", INTEGRAND);
    let integrands = Integrands::read(source, &Choices::default(), &mut Vec::new()).unwrap();
    let patient = Watcher::new(u64::MAX);
    integrands.reduce_all(&points, &patient, |_| Ok(())).unwrap();
    assert_eq!(*patient.stages.lock().unwrap(), [("points".to_owned(), 13)]);
    assert_eq!(patient.done.into_inner(), 13);

    let mut visits = 0;
    let stopped = integrands.reduce_all(&points, &Watcher::new(3), |_| {
        visits += 1;
        Ok(())
    });
    assert_eq!((stopped.unwrap_err().kind(), visits), (FailureKind::Cancelled, 2));

    let (class, backend) = (RealEmission::default(), backends::open("native", None).unwrap());
    let survey = Survey::new(&class, &*backend, PrimeField::new(275_604_541).unwrap());
    let hasty = Watcher::new(1);
    assert!(matches!(survey.run(5, &hasty), Err(ReductionError::Cancelled)));
    assert!(hasty.done.into_inner() < 1152);
}
