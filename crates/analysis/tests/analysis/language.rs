//! Reading expressions, cuts, observables and jet algorithms.

use triskelia_analysis::{Cut, JetAlgorithm, Observable, Quantity};

use super::*;

#[test]
fn arithmetic_has_the_usual_precedence() {
    for (text, expected) in [
        ("1 + 2*3 - 4/8", 6.5),
        ("8/2/2-1-1", 0.0),
        ("-2^2 + 2**-1 + 2^3^2", 508.5),
        ("1e+2-1E-1*.5e1", 99.5),
        ("min(3, 1, 2) + max(-1, -2) + abs(-sqrt(4))", 2.0),
        ("log10(100) + log(exp(0)) + cos(pi) + acos(1) + sin(0) + tanh(0) + cosh(0)", 2.0),
    ] {
        assert_eq!(text.parse::<Quantity>().unwrap().of_shapes(std::iter::empty(), 0.0), expected);
    }
    let mixed: Quantity = "c-parameter-thrust-durham-y23/2-1".parse().unwrap();
    assert_eq!(mixed.shapes().unwrap().len(), 3);
    assert_eq!(mixed.of_shapes([8.0, 2.0, 1.0].into_iter(), 0.0), 4.5);
}

#[test]
fn values_describe_themselves() {
    let cut: Cut = " 66<mass(e+,e-)  <=\t116 ".parse().unwrap();
    assert_eq!(cut.to_string(), "66 < mass(e+,e-) <= 116");
    let observable: Observable = " pt( e- , ve~ ) = 0, pi, 1e1".parse().unwrap();
    assert_eq!(observable.to_string(), "pt( e- , ve~ )=0,3.141592653589793,10");
    let jets: JetAlgorithm = "kt( pt=5 ,R=1, frame=breit,eta=2)".parse().unwrap();
    assert_eq!(jets.to_string(), "kt(r=1, pt=5, eta=2, frame=breit)");
}

#[test]
fn units_follow_the_arithmetic() {
    for (text, unit) in [
        ("ht/2 - 30", Some("GeV")),
        ("sqrt(mz^2 + pt(j1)*pt(j2))", Some("GeV")),
        ("q2", Some("GeV^2")),
        ("pt(j2)/pt(j1)", Some("")),
        ("-log(durham-y23)", Some("")),
        ("pt(j1) + y(j1)", None),
        ("1/ht", None),
    ] {
        assert_eq!(text.parse::<Quantity>().unwrap().unit(), unit, "{text}");
    }
}

#[track_caller]
fn assert_refused<T: std::str::FromStr<Err = AnalysisError>>(cases: &[(&str, &str)]) {
    for (text, message) in cases {
        let error = text.parse::<T>().err().unwrap_or_else(|| panic!("{text} is read")).to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn errors_show_the_place() {
    assert_refused::<Quantity>(&[
        ("", "column 1: expected a number"),
        ("ht/ptt(j1)", "column 4: this name is none of"),
        ("pt(j1", "column 6: expected `)`"),
        ("pt(j0)", "column 4: the jets are j1 to j10"),
        ("mass(j1+j2)", "listing them with commas"),
        ("mass(e+ + e-)", "column 9: objects are added by"),
        ("mass(j1,j1)", "column 9: this object is listed twice"),
        ("mass(j,j1)", "each jet in turn"),
        ("dr(j1,j1)", "the same"),
        ("30GeV", "column 1: `30GeV` is not"),
        ("2 ht", "column 3: expected an operator"),
        ("1 − thrust", "column 3"),
        ("1/0", "not a finite number"),
        ("angularity(2)", "infrared safe"),
        ("2*durham-3-jets", "column 3: a jet rate"),
        (&"(".repeat(999), "nested over 32"),
        (&"-".repeat(999), "nested over 32"),
        (&"é".repeat(501), "over 1000 bytes"),
    ]);
    assert_refused::<Cut>(&[
        ("njets = 1", "column 7: expected one of"),
        ("ht > 1 and ht < 2", "column 8: expected an operator or the end"),
    ]);
    assert_refused::<Observable>(&[
        ("thrust", "give its edges"),
        ("thrust=0.1", "two edges"),
        ("thrust=0.2,0.1", "must increase"),
        ("thrust=0.1,,0.2", "edge 2"),
        ("thrust=0.1,nan", "edge 2"),
        ("durham-4-jets=0", "above zero"),
    ]);
    assert_refused::<JetAlgorithm>(&[
        ("siscone(r=1)", "column 1: expected anti-kt"),
        ("anti-kt", "column 8: expected the settings"),
        ("anti-kt(r=0.4)", "both r and pt"),
        ("kt(r=0, pt=1)", "column 6: r must be between 0 and 10"),
        ("kt(r=1, r=1)", "column 9: r is given twice"),
        ("durham(y=0.01, pt=3)", "column 16: expected y"),
    ]);
}
