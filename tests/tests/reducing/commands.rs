//! Lists, several points, `identity`, `check` and `evaluate`.

use itertools::Itertools;
use triskelia_tests::{Run, command, triskelia};

use crate::{EXAMPLE, Files, rational_point_text};

#[test]
fn an_identity_is_the_same_by_both_methods() {
    let denominators = ["s[i,4]", "2*dot[j,1]", "s[4,5,i]", "s[j,1,2]"];
    let by = |method| {
        let flags = ["identity", "--numerator", "sr2", "--format", "json", "--method", method];
        triskelia(&[&flags[..], &denominators].concat()).json()
    };
    let json = by("linear");
    assert_eq!(json, by("ideal"));
    assert_eq!(
        json["denominators"],
        serde_json::json!(["s[i,4]", "2*dot[j,1]", "s[i,4,5]", "s[j,1,2]"])
    );
    assert_eq!(json["polynomials"][1], "sr1");
    // s[j,1,2] = sr1 + sr2 + s[1,2] gives sr2 at once.
    assert_eq!(json["cofactors"], serde_json::json!(["0", "-1", "0", "1"]));
}

/// `text` with the digit after the first `(` of its terms changed.
fn with_changed_coefficient(text: &str) -> String {
    let end = text.rfind("*tau").unwrap();
    let digit = text[..end].char_indices().rev().tuple_windows();
    let mut digit = digit.filter(|((_, a), (_, b))| a.is_ascii_digit() && b.is_ascii_digit());
    let ((at, old), _) = digit.next().unwrap();
    format!("{}{}{}", &text[..at], if old == '1' { 2 } else { 1 }, &text[at + 1..])
}

#[test]
fn check_accepts_a_result_and_refuses_a_changed_one() {
    let files = Files::new();
    let input = files.with("input", "nc*sar/(s[j,1] (s[i,2]-mz^2) s[k,3])");
    let point = files.with("point", &rational_point_text("--legs 4"));
    let cases: [&[&str]; 6] = [
        &["--format", "text"],
        &["--format", "json", "--lambda", "-1"],
        &["--format", "mathematica"],
        &["--format", "form"],
        &["--point", &point],
        &["--point", &point, "--digits", "9"],
    ];
    for flags in cases {
        let text = triskelia(&[&["reduce", &input, "--set", "mz=91"], flags].concat()).succeeds();
        let point = if flags[0] == "--point" { &point } else { "paper" };
        let check = |text: &str| {
            triskelia(&["check", &input, &files.with("result", text), "--point", point])
        };
        assert!(check(&text).succeeds().contains("with mz = 91"), "{flags:?}");
        check(&with_changed_coefficient(&text)).fails(1, &["the result"]);
    }
}

#[test]
fn check_notices_another_point_field_or_input() {
    let files = Files::new();
    let result = files.with("result", &triskelia(&["reduce", "-e", EXAMPLE]).succeeds());
    let at = |point: &str| {
        triskelia(&["check", "-e", EXAMPLE, &result, "--point", &files.with("point", point)])
    };
    at(&triskelia(&["point", "--legs", "5"]).succeeds())
        .fails(1, &["other basis", "--point paper"]);
    at(&rational_point_text("--legs 5")).fails(1, &["modulo 275604541", "rationals"]);
    triskelia(&["check", "-e", "1/s[j,1]", &result]).fails(1, &["does not equal"]);
    triskelia(&["check", "-e", "1/s[j,1]", &files.with("bare", "1/sr1 + 1/s[j,9]")])
        .fails(2, &["bare", "no leg 9"]);
}

#[test]
fn one_bad_point_does_not_lose_the_others() {
    let files = Files::new();
    let input = files.with("list.m", "{1/(s[j,1] s[i,4]), sar/s[k,2]}");
    let rational = files.with("rational", &rational_point_text("--legs 4"));
    let short = files.with("short", &rational_point_text("--legs 3"));
    let (missing, result) = (files.path("missing"), files.path("result"));
    let points = ["paper", &short, &missing, &rational].map(|point| ["--point", point]).concat();
    triskelia(&[&["reduce", &input, "--output", &result], &points[..]].concat())
        .fails(2, &["cannot read", "short: ", "no leg 4"]);
    let verdicts = triskelia(&["check", &input, &result, "--point", "paper", "--point", &rational]);
    assert_eq!(verdicts.succeeds().matches("equals the input").count(), 4);
}

#[test]
fn a_failure_leaves_the_output_file_alone() {
    let files = Files::new();
    let result = files.with("result", "earlier");
    triskelia(&["reduce", "-e", "1/s[i]", "--output", &result]).fails(2, &[]);
    assert_eq!(std::fs::read_to_string(result).unwrap(), "earlier");
}

#[test]
fn the_summary_counts_terms_and_masters() {
    let summary = |input: &str| Run::of(&mut command(&["reduce", "-"]), input).stderr;
    // Over s[j,1] are the monomials 1 and sar, whatever their coefficients, and over s[j,2] is 1.
    let said = summary("(x + y + x sar + sar)/s[j,1] + 1/s[j,2]");
    assert!(said.contains("5 terms in, 3 master integrands out, over 2 sets"), "{said}");
    let said = summary(&format!("{EXAMPLE} + 1/s[k,1]"));
    assert!(said.contains("2 terms in") && said.contains("over 21 sets"), "{said}");
}

#[test]
fn only_takes_one_expression_of_a_file() {
    let files = Files::new();
    let input =
        files.with("input", "Born = 1/s[j,1];\nSquare = s[a,b]/s[j,2];\nOther = 1/s[j,9];\n");
    let point = "docs/examples/emission.txt";
    let result = triskelia(&["reduce", &input, "--only", "Square", "--point", point]).succeeds();
    assert!(result.ends_with("(400)/(s[j,2])\n"), "{result}");
    let result = files.with("result", &result);
    triskelia(&["check", &input, &result, "--only", "Square", "--point", point]).succeeds();
    // s[j,2] = 2 (9 − 2 + 2 + 4).
    let value = triskelia(&["evaluate", &input, "--only", "Square", "--point", point]).succeeds();
    assert_eq!(value.trim().parse(), Ok(400.0 / 26.0));
    triskelia(&["reduce", &input, "--only", "Real"]).fails(2, &["Born", "Square"]);
    triskelia(&["reduce", &input]).fails(2, &["`Other`", "no leg 9"]);
}

#[test]
fn a_set_that_does_not_reduce_is_named() {
    // All five vanish with sr1 and sr2, wherever the emission is in the Dalitz plane.
    let run = triskelia(&["reduce", "-e", "1/(sr1 sr2 (sr1+2*sr2) (sr1+3*sr2) (sr1+4*sr2))"]);
    assert!(run.stderr.contains("do not reduce") && run.stderr.contains("sr1+4*sr2"), "{run:?}");
    run.succeeds();
}

type Vector = [f64; 4];

fn square(momenta: &[Vector]) -> f64 {
    let [e, x, y, z] = [0, 1, 2, 3].map(|axis| momenta.iter().map(|p| p[axis]).sum::<f64>());
    e * e - x * x - y * y - z * z
}

#[test]
fn an_event_closes_through_cluster_reduce_and_evaluate() {
    let massless = |x: f64, y: f64, z: f64| [(x * x + y * y + z * z).sqrt(), x, y, z];
    let partons =
        [massless(30.1, 4.2, -11.3), massless(2.3, -1.9, 0.7), massless(-14.6, -25.2, 8.8)];
    let (one, two) = (massless(-21.4, 33.5, 17.9), massless(12.2, 9.1, -40.6));
    let three =
        [0, 1, 2, 3].map(|axis| -partons.iter().chain([&one, &two]).map(|p| p[axis]).sum::<f64>());
    let rows = partons.iter().chain([&one, &two, &three]).zip(1..);
    let event =
        rows.map(|(p, row)| format!("{row} {}\n", p.iter().map(|x| format!("{x:.15e}")).join(" ")));
    let files = Files::new();
    let event = files.with("event", &event.collect::<String>());
    let [i, j, k] = partons;
    let expected =
        3.0 * square(&[j, k]) / (square(&[i, one]) * square(&[j, two]) * square(&[k, three]));
    for lambda in ["symmetric", "1/2"] {
        let point =
            triskelia(&["cluster", &event, "--partons", "1,2,3", "--lambda", lambda]).succeeds();
        let point = files.with("point", &point);
        let integrand = "nc*s[j,k]/(s[i,1] s[j,2] s[k,3])";
        let result = triskelia(&["reduce", "-e", integrand, "--point", &point, "--lambda", lambda]);
        let result = files.with("result", &result.succeeds());
        triskelia(&["evaluate", &result, "--point", &point]).fails(2, &["--set nc="]);
        let value =
            triskelia(&["evaluate", &result, "--point", &point, "--set", "nc=3"]).succeeds();
        let value: f64 = value.trim().parse().unwrap();
        assert!((value / expected - 1.0).abs() < 1e-11, "{value} against {expected}");
    }
}
