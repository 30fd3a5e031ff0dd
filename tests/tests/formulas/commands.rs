//! Formulas through the command: its formats, the commands that read them, and its refusals.

use itertools::Itertools;
use tempfile::TempDir;
use triskelia_tests::{Run, command, installed, triskelia, workspace};

use crate::{example, form};

const INTEGRAND: &str = "(1 - eps)*s(i,k)/(s(j,1)*s(i,1)*s(k,1)*s(i,j))";

/// A directory with the integrand as `input`, and the points `jets`, `other`, `mod` and `four`.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        let scratch = Self(TempDir::new().unwrap());
        scratch.write("input", INTEGRAND);
        scratch.write("jets", &example("three-jets.txt"));
        scratch.save("other", "point --legs 2 --massive 2 --field rational --seed 3");
        scratch.save("mod", "point --legs 2 --massive 2");
        scratch.save("four", "point --legs 3 --massive 3");
        scratch
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn run(&self, line: &str) -> Run {
        Run::of(command(&line.split_whitespace().collect_vec()).current_dir(&self.0), "")
    }

    #[track_caller]
    fn save(&self, name: &str, line: &str) -> String {
        let text = self.run(line).succeeds();
        self.write(name, &text);
        text
    }
}

#[test]
fn every_format_reads_back_at_any_point_with_the_same_legs() {
    let scratch = Scratch::new();
    let value =
        |file: &str| scratch.run(&format!("evaluate {file} --point jets --set eps=1/3")).succeeds();
    for format in ["json", "mathematica", "form", "text"] {
        let line = format!("reduce input --analytic --point mod --format {format}");
        let text = scratch.save("result", &line);
        let verdicts = scratch.run("check input result --point other --point mod").succeeds();
        assert_eq!(verdicts.lines().count(), 2);
        assert_eq!(value("result"), value("input"));
        scratch.write("wrong", &text.replacen("*tau", "*lam", 1));
        assert_eq!(scratch.run("check input wrong --point other").status, Some(1));
    }
    scratch.save("light", "point --legs 2");
    scratch.run("check input result --point four").fails(1, &["for the momenta a b 1 2"]);
    scratch.run("reduce result --point light").fails(2, &["massive legs of the formulas are 2"]);

    let latex = scratch.run("reduce input --analytic --point jets --format latex").succeeds();
    assert!(
        latex.contains(r"{s_{a1}\,s_{b1}") && !latex.split("align").nth(1).unwrap().contains('[')
    );
    for (open, close) in [("{", "}"), (r"\bigl(", r"\bigr)")] {
        assert_eq!(latex.matches(open).count(), latex.matches(close).count());
    }
}

#[test]
fn formulas_depend_on_nothing_but_the_legs() {
    let scratch = Scratch::new();
    let expected = scratch.run("reduce input --analytic --point jets --threads 1").succeeds();
    let mut others = vec!["--point mod --threads 3", "--point other --method ideal --seed 9"];
    others.extend(installed("Singular").then_some("--point jets --backend singular"));
    for flags in others {
        assert_eq!(scratch.run(&format!("reduce input --analytic {flags}")).succeeds(), expected);
    }
}

/// The pair a, b of `half` has half of the squared mass, and that of `other` has not.
#[test]
fn a_spurious_pole_is_named_in_the_result() {
    let scratch = Scratch::new();
    let pole = "s[a,b]-s[a,1]-s[b,1]";
    scratch.write("input", "lam^2 tau/(s[j,1] s[i,j,1] s[i,k])");
    for format in ["json", "mathematica", "form", "text"] {
        let run = scratch
            .run(&format!("reduce input --analytic --minimal --point mod --format {format}"));
        assert!(run.stderr.contains("inside the phase space") && run.stderr.contains(pole));
        let text = run.succeeds();
        let header = triskelia::result::read(&text).unwrap().remove(0).header;
        assert_eq!(header.interior_poles.as_deref(), Some(pole));
        assert!(header.poles.unwrap().split("; ").contains(&"s[a,b]+s[a,1]+s[b,1]"));
        scratch.write("result", &text);
    }
    scratch.run("check input result --point other").succeeds();
    scratch.write("half", "incoming 2\na 5 -3 0 -4\nb 4 0 0 4\n1 3 3 0 0\n2 12 0 0 0\n");
    scratch.run("check input result --point half").fails(2, &["is zero at this point"]);
    scratch.run("reduce input --minimal --point half").succeeds();

    scratch.write("input", "s[i,1]/(s[j,1] s[i,j,1])");
    let run = scratch.run("reduce input --analytic --minimal --point mod");
    assert!(!run.stderr.contains("warning") && !run.succeeds().contains("interior"));
}

#[test]
fn integrate_takes_formulas() {
    let scratch = Scratch::new();
    scratch.write("soft", "s[i,1] s[a,1]/(s[i,j] s[j,1])");
    scratch.save("result", "reduce soft --analytic --point mod");
    let series = |file: &str| {
        let line = format!("integrate {file} --series --point jets --precision 1e-3 --format json");
        let orders = scratch.run(&line).json()["series"].take();
        let pair =
            |order: &serde_json::Value| ["value", "error"].map(|key| order[key].as_f64().unwrap());
        orders.as_array().unwrap().iter().map(pair).collect_vec()
    };
    for ([expected, error], [value, other]) in series("soft").into_iter().zip_eq(series("result")) {
        assert!((expected - value).abs() <= 3.0 * (error + other) + 1e-9 * expected.abs());
    }
}

/// FORM puts in the inverse mapping at one emission, and keeps the jets' invariants as symbols.
#[test]
fn form_finds_the_formulas_equal_to_the_input() {
    if !installed("form") {
        return;
    }
    let result =
        Scratch::new().run("reduce input --analytic --point jets --format form").succeeds();
    // With lam = 1/3 and tau = 9/8, x + y = (tau^2 - 1)/(tau^2 (1 - lam^2)) is 17/72.
    let rules = "id s(i,j) = ab*17/72*(1 + lam*tau)/2; id s(i,k) = ab*55/72; id s(j,1) = sr1;
        id s(i,1) = (a1 + b1 - sr1)/2 + tau*((1 - 17/108)*a1 - lam*sr1 + (17/54 - 1)*b1)/2;
        id s(k,1) = (a1 + b1 - sr1)/2 - tau*((1 - 17/108)*a1 - lam*sr1 + (17/54 - 1)*b1)/2;
        id s(a,b) = ab; id s(a,1) = a1; id s(b,1) = b1;
        id sar = ab*17/108; id srb = ab*17/216; id sr1 = 7; id lam = 1/3; id tau = 9/8;";
    let program = format!(
        "Off statistics;\nSymbols ab, a1, b1, x;\nCFunction rat;\n#include result.h\nDrop F;\n\
         Local Difference = F - (1 - eps)*s(i,k)*den(s(j,1))*den(s(i,1))*den(s(k,1))*den(s(i,j));\n\
         {rules}\nArgument den;\n{rules}\nEndArgument;\n.sort\nPolyRatFun rat;\n\
         id den(x?) = rat(1,x);\nid ab = rat(ab,1);\nid a1 = rat(a1,1);\nid b1 = rat(b1,1);\n\
         Print;\n.end\n"
    );
    let difference = |result: &str| form(&program, &[("result.h", result)]);
    assert_eq!(difference(&result).trim(), "Difference = 0;");
    assert_ne!(difference(&result.replacen("*tau", "*lam", 1)).trim(), "Difference = 0;");
}

#[test]
fn masses_stay_symbolic_at_any_multiplicity() {
    let scratch = Scratch::new();
    scratch.write("input", "1/((s[i,4] - mz^2) s[j,1] s[i,4,5] s[j,1,2] s[j,1,2,3])");
    let text = scratch.save("result", "reduce input --symbolic mz");
    assert!(text.contains("(s[i,4]-mz^2)") && text.contains("# variables: mz\n"));
    let terms =
        |file: &str| scratch.run(&format!("reduce {file} --set mz=91 --format json")).json();
    assert_eq!(terms("result")["terms"], terms("input")["terms"]);
    scratch.run("check input result --point four").fails(1, &["other basis vectors"]);
}

#[test]
fn what_has_no_formulas_is_refused() {
    let scratch = Scratch::new();
    scratch.save("five", "point --legs 4 --massive 4");
    scratch.save("tiny", "point --legs 2 --field 101");
    scratch.save("numbers", "reduce input --point jets");
    let wide = "1/(s[i,3]*s[k,1]*s[j,2]*s[i,1]*s[k,2]*s[j,3])";
    let five = "1/(s[j,1]*s[i,3]*s[k,2]*s[i,j]*s[j,3])";
    for (line, phrases) in [
        (format!("-e {wide} --analytic --point four"), &["degree", "`compile`"][..]),
        (format!("-e {five} --analytic --point five"), &["`compile`"]),
        ("numbers --analytic --point jets".to_owned(), &["one point only"]),
        ("input --symbolic mz".to_owned(), &["`mz` cannot stay symbolic"]),
        ("input --symbolic eps --set eps=1".to_owned(), &["`eps` cannot stay symbolic"]),
        ("input --symbolic eps --point tiny".to_owned(), &["prime 101"]),
        ("input --analytic --digits 5".to_owned(), &["--digits"]),
        ("input --analytic --point jets --point mod".to_owned(), &["a single --point"]),
        ("-e 1/s[j,7] --analytic --point jets".to_owned(), &["no leg 7"]),
        ("-e 1/(s[1]*s[j,1]) --analytic --point jets".to_owned(), &["`s[1]` is zero"]),
    ] {
        scratch.run(&format!("reduce {line}")).fails(2, phrases);
    }
}

#[test]
fn frozen_formulas_still_open() {
    let [input, result] =
        ["integrand", "result"].map(|name| format!("fixtures/frozen/formulas-{name}.txt"));
    assert!(workspace().join(&result).is_file());
    triskelia(&["check", &input, &result, "--point", "docs/examples/three-jets.txt"]).succeeds();
    triskelia(&["check", &input, &result]).fails(1, &["for the momenta a b 1 2"]);
}
