//! Process files, and the FORM programs behind those that are built in.

use std::process::Command;

use triskelia::nlo::Process;
use triskelia_tests::{Run, installed, triskelia, workspace};

use crate::{Files, assert_agree, bins, built_in, predict, settings, yukawa};

fn assert_form_gives_what_is_shipped(names: &[&str]) {
    if !installed("form") {
        return;
    }
    let (shipped, files) = (workspace().join("crates/nlo/processes/trees"), Files::new());
    let printed = |directory: &std::path::Path, name| -> String {
        let text = std::fs::read_to_string(directory.join(format!("{name}.txt"))).unwrap();
        text.split_whitespace().collect()
    };
    for name in names {
        let mut form = Command::new("form");
        form.args(["-q", "-p"]).arg(&shipped).arg(shipped.join(format!("{name}.frm")));
        assert_eq!(Run::of(form.current_dir(files.0.path()), "").succeeds().trim(), "");
        assert_eq!(printed(files.0.path(), name), printed(&shipped, name), "{name}");
    }
}

#[test]
fn form_gives_the_shipped_trees() {
    assert_form_gives_what_is_shipped(&["photon-2", "photon-3", "photon-4", "higgs-2", "higgs-3"]);
}

#[test]
#[ignore = "slow"]
fn form_gives_the_shipped_tree_of_a_higgs_boson_to_four_partons() {
    assert_form_gives_what_is_shipped(&["higgs-4"]);
}

#[test]
fn form_stops_at_a_square_that_depends_on_the_gauge() {
    if !installed("form") {
        return;
    }
    let (shipped, files) = (workspace().join("crates/nlo/processes/trees"), Files::new());
    for name in ["amplitudes.h", "compact.h", "photon-3.frm"] {
        let text = std::fs::read_to_string(shipped.join(name)).unwrap();
        files.write(name, &text.replace("- Bar`X' * A", "+ Bar`X' * A"));
    }
    let run =
        Run::of(Command::new("form").args(["-q", "photon-3.frm"]).current_dir(files.0.path()), "");
    assert!(run.stdout.contains("depends on the gauge"), "{run:#?}");
}

#[test]
fn a_file_of_format_1_gives_the_known_rate_of_a_scalar_to_quarks() {
    let path = workspace().join("fixtures/frozen/process-format-1.ron");
    let run = predict(&Process::from_file(&path).unwrap(), &["thrust=0,0.5"], &settings(20_000, 0));
    let [lo, nlo] = bins(&run)[0];
    assert_eq!(lo, (1.0, 0.0));
    assert_agree(nlo, (34.0 / 3.0, 0.0), 1e-3);
}

#[test]
fn a_process_survives_as_text() {
    let process = built_in("higgs-3");
    let copy = Process::from_text(&process.to_text()).unwrap();
    assert_eq!(copy.to_text(), process.to_text());
    let [one, other] = [process, copy].map(|p| predict(&p, &["thrust"], &settings(1, 0)));
    assert_eq!(one, other);
}

#[test]
fn a_term_that_loses_its_digits_in_a_limit_is_computed_with_more() {
    let zero = "cf * ((s[1,2] + s[1,3] + s[2,3] - 1)/s[1,3]^2 + (2*s[1,2]";
    let text = yukawa("cf * (2*s[1,2]", zero).replace("s[2,3])\"", "s[2,3]))\"");
    let run = predict(&Process::from_text(&text).unwrap(), &["thrust=0,0.5"], &settings(20_000, 0));
    assert_agree(bins(&run)[0][1], (34.0 / 3.0, 0.0), 1e-3);
}

#[test]
fn each_fault_of_a_file_is_named_with_its_place() {
    let files = Files::new();
    for (from, to, phrases) in [
        ("format: 1", "format: 2", &["line 3", "format 2"][..]),
        ("jets: 2", "jets: 7", &["line 5", "2 to 6 jets"]),
        ("jets: 2", "jets: 2, loops: 1", &["line 5", "loops"]),
        ("\"4/3\"}", "\"4/3\", \"cf\": \"1\"}", &["two defaults"]),
        ("{\"cf\"", "{\"eps\"", &["not a parameter"]),
        ("{\"cf\"", "{\"ca\"", &["one_loop", "`cf` has no value"]),
        ("Text(\"1\")", "Text(\"s[1,3]\")", &["born", "only the partons 1 to 2"]),
        ("Text(\"1\")", "Text(\"1/eps\")", &["born", "pole in eps"]),
        ("Text(\"1\")", "Text(\"1 +\")", &["born", "column"]),
        ("Text(\"1\")", "File(\"absent.txt\")", &["line 8", "cannot read", "absent.txt"]),
        ("Pi^2", "log(1 + eps)", &["one_loop", "only an exponent"]),
        ("Pi^2", "log(-s[1,2])", &["one_loop", "not a finite real number"]),
        ("Pi^2", "1/eps^3", &["one_loop", "beyond 1/eps^2"]),
        ("Pi^2", "I*Pi", &["one_loop", "real part"]),
        ("2*s[1,2]", "log(s[1,2])", &["real", "rational function"]),
    ] {
        let path = files.write("process.ron", &yukawa(from, to));
        triskelia(&["predict", &path, "--mean", "thrust"]).fails(2, phrases);
    }
    triskelia(&["predict", "photon3", "--mean", "thrust"]).fails(2, &["photon-2, photon-3"]);
    triskelia(&["predict", "photon-3", "--mean", "thrust", "--set", "Nf=4"])
        .fails(2, &["no parameter `Nf`; it has nc, nf"]);
}
