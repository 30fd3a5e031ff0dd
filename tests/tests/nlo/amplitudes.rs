//! `amplitude`.

use itertools::Itertools;
use serde_json::Value;
use triskelia_tests::{Run, triskelia, workspace};

use crate::Files;

const W_JET: &str = "u d~ > e+ ve g";

fn amplitude(process: &str, table: &str, flags: &[&str]) -> Run {
    let files = Files::new();
    let point = files.write("point.txt", table);
    triskelia(&[&["amplitude", process, "--point", &point, "--format", "json"], flags].concat())
}

fn example() -> String {
    std::fs::read_to_string(workspace().join("docs/examples/w-jet.txt")).unwrap()
}

#[test]
fn the_command_gives_madgraphs_values() {
    let text = std::fs::read_to_string(workspace().join("fixtures/amplitudes.json")).unwrap();
    let reference: Value = serde_json::from_str(&text).unwrap();
    let list = |value: &Value| value.as_array().unwrap().clone();
    let ratio =
        |found: &Value, expected: &Value| found.as_f64().unwrap() / expected.as_f64().unwrap();
    for entry in list(&reference["amplitudes"]) {
        let (process, points) = (entry["process"].as_str().unwrap(), list(&entry["points"]));
        let rows = |point: &Value| {
            list(&point["momenta"]).iter().map(|p| list(p).iter().join(" ")).join("\n")
        };
        let order = if process == W_JET { "nlo" } else { "lo" };
        let found =
            amplitude(process, &points.iter().map(rows).join("\n\n"), &["--order", order]).json();
        for (found, expected) in list(&found["results"]).iter().zip_eq(&points) {
            assert!((ratio(&found["born"], &expected["born"]) - 1.0).abs() < 1e-10, "{process}");
            assert!(found["digits"].as_u64().unwrap() >= 9, "{process}");
            for index in if order == "nlo" { 0..3 } else { 0..0 } {
                let (found, expected) = (&found["one_loop"][index], &expected["one_loop"][index]);
                assert_eq!(found["order"], index as i64 - 2);
                assert!((ratio(&found["value"], expected) - 1.0).abs() < 1e-8);
            }
        }
    }
}

#[test]
fn rows_may_say_what_they_are() {
    let (plain, example) = (amplitude(W_JET, &example(), &[]).json(), example());
    let labelled = |labels: [&str; 5]| {
        labels
            .iter()
            .zip(example.lines().skip(1))
            .map(|(label, row)| format!("{label} {row}\n"))
            .join("")
    };
    let numbered = labelled(["1", "2", "3", "4", "5"]);
    let coded = |codes| format!("pid E px py pz\n{}", labelled(codes));
    for table in
        [format!("incoming 1 2\n{numbered}"), numbered, coded(["2", "-1", "-11", "12", "21"])]
    {
        assert_eq!(amplitude(W_JET, &table, &[]).json(), plain);
    }
    for table in [labelled(["1", "2", "4", "3", "5"]), coded(["2", "-1", "12", "-11", "21"])] {
        amplitude(W_JET, &table, &[]).fails(2, &["point.txt: line", "number 3, `e+`"]);
    }
}

#[test]
fn each_mistake_is_named() {
    let example = example();
    let changed = |from: &str, to: &str| {
        assert!(example.contains(from));
        example.replace(from, to)
    };
    let fails = |process, table: &str, flags: &[&str], phrase| {
        amplitude(process, table, flags).fails(2, &[phrase])
    };
    fails(W_JET, &changed("44", "45"), &[], "particle 4 (ve) is not massless");
    fails(W_JET, &changed("42", "-42"), &[], "not conserved");
    fails(W_JET, &changed("70    0    0   70", "-70 0 0 -70"), &[], "positive energy");
    fails("u d~ > e+ ve", &example, &[], "needs 4 rows");
    fails("p p > e+ ve j", &example, &[], "no single channel");
    fails("u s~ > e+ ve g", &example, &[], "CKM");
    fails("u u~ > t t~ g", &example, &[], "no top quark");
    fails(W_JET, &example, &["--set", "mt=173"], "no parameter `mt`");
    fails(W_JET, &example, &["--alpha-s", "nan"], "--alpha-s");
}

#[test]
#[cfg(unix)]
fn a_provider_gives_the_loop_or_exit_status_3() {
    if !triskelia_tests::installed("cc") {
        return;
    }
    let (process, table) = ("u d~ > e+ ve", "50 0 0 50\n50 0 0 -50\n50 30 0 40\n50 -30 0 -40\n");
    let with = |fault: &str, table: &str| {
        let library = format!("{}/command_{fault}.so", env!("CARGO_TARGET_TMPDIR"));
        let mut cc = std::process::Command::new("cc");
        cc.args(["-shared", "-fPIC", "tests/plugins/provider.c", "-lm", "-o", &library]);
        Run::of(cc.arg(format!("-DFAULT={fault}")).current_dir(workspace()), "").succeeds();
        amplitude(process, table, &["--order", "nlo", "--loops", &library])
    };
    let finite = |run: Run| run.json()["one_loop"][2]["value"].as_f64().unwrap();
    let ours = finite(amplitude(process, table, &["--order", "nlo"]));
    assert!((finite(with("none", table)) / ours - 1.0).abs() < 1e-10);
    with("exits", &[table; 2].join("\n")).fails(3, &["command_exits.so", "ended its process"]);
    with("wrong_pole", table).fails(3, &["its single pole"]);
    amplitude(process, table, &["--loops", "any.so"]).fails(2, &["needs --order nlo"]);
}
