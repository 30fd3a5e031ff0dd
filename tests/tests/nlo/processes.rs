//! Process files, and the FORM programs behind those that are built in.

use std::process::Command;

use triskelia::nlo::{Coupling, Process};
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
    let run =
        predict(&Process::from_file(&path).unwrap(), &["thrust=0,0.5"], &settings(100_000, 0));
    let [lo, nlo] = bins(&run)[0];
    assert_eq!(lo, (1.0, 0.0));
    assert_agree(nlo, (34.0 / 3.0, 0.0), 1e-3);
}

/// With the running of the Yukawa coupling, Γ/Γ₀ = (m(μ)/m(Q))² (1 + a(μ) (34/3 + 4 ln(μ²/Q²))).
#[test]
fn a_coupling_with_an_anomalous_dimension_widens_the_band() {
    let path = workspace().join("fixtures/frozen/process-format-2.ron");
    let process = Process::from_text(&Process::from_file(&path).unwrap().to_text()).unwrap();
    let run = predict(&process, &["thrust=0,0.5"], &settings(400_000, 0));
    let rates = run.distributions(Coupling::new(0.118, 1.0).unwrap()).unwrap().remove(0);
    // From the closed solutions of the two-loop equations for αs and for the mass.
    for (found, known) in rates.nlo_band[0].into_iter().zip([1.151_249, 1.271_199]) {
        assert!((found - known).abs() < 1e-4, "{found} against {known}");
    }
}

#[test]
fn a_born_term_alone_gives_the_leading_order() {
    let files = Files::new();
    let text = r#"Process(format: 1, name: "qqg", jets: 3, born_power: 1,
        born: Text("4/3 * (s[1,3]/s[2,3] + s[2,3]/s[1,3] + 2*s[1,2]/(s[1,3]*s[2,3]))"))"#;
    let path = files.write("born.ron", &Process::from_text(text).unwrap().to_text());
    let line = ["predict", &path, "--observable", "thrust=0.1,0.15", "--events", "2e4"];
    triskelia(&line).fails(2, &["--order lo"]);
    let write = |format| triskelia(&[&line[..], &["--order", "lo", "--format", format]].concat());
    let histogram = &write("json").json()["histograms"][0];
    let number = |key: &str| histogram[key][0].as_f64().unwrap();
    assert_agree((number("lo"), number("lo_error")), (2.6082, 1e-4), 1e-3);
    assert_eq!(histogram["nlo"].as_array().unwrap().len(), 0);
    for format in ["text", "csv", "yoda"] {
        assert!(write(format).succeeds().contains("thrust"));
    }
    assert!(write("svg").succeeds().contains("τ = 1 − T"));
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
    let run =
        predict(&Process::from_text(&text).unwrap(), &["thrust=0,0.5"], &settings(100_000, 0));
    assert_agree(bins(&run)[0][1], (34.0 / 3.0, 0.0), 1e-3);
}

#[test]
fn each_fault_of_a_file_is_named_with_its_place() {
    let files = Files::new();
    let logarithms: String = (2..3000).map(|n| format!("log({n} + s[1,2]) + ")).collect();
    let logarithms = logarithms + "1";
    for (from, to, phrases) in [
        ("format: 2", "format: 3", &["line 3", "format 3"][..]),
        ("2*s[1,2]", "s[1,2]^10000", &["real", "degree of at most 1000"]),
        ("2*s[1,2]", "((s[1,2]^20 + 1)^20 + 1)^20", &["real", "degree of at most 1000"]),
        ("Pi^2", &logarithms, &["one_loop", "at most 2000 functions"]),
        ("    one_loop:", "    // one_loop:", &["line 10", "or neither"]),
        ("\"3*cf\"", "\"s[1,2]\"", &["anomalous_dimension", "parameters alone"]),
        ("\"3*cf\"", "\"1\", \"2\"", &["line 11", "one or two"]),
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
