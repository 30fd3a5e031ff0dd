//! `I` is the imaginary unit, in every command and at every prime.

use triskelia_tests::{installed, triskelia};

use crate::Scratch;

fn terms(arguments: &[&str]) -> serde_json::Value {
    triskelia(&[&["reduce", "--format", "json", "-e"], arguments].concat()).json()["terms"].take()
}

#[test]
fn its_square_is_minus_one() {
    for (text, plain) in [
        ("(I*x)^2/s[j,1]", "-x^2/s[j,1]"),
        ("i_^-3/(I*s[i,4])", "1/s[i,4]"),
        ("(x/s[j,1] + I*y/s[i,4])*(x/s[j,1] - I*y/s[i,4])", "x^2/s[j,1]^2 + y^2/s[i,4]^2"),
        ("Complex[0, 2]/((1 + I)*s[i,4])", "(1 + I)/s[i,4]"),
        ("1/(s[i,4] (x + I y))", "(x - I y)/(s[i,4] (x^2 + y^2))"),
        ("Sqrt[-9/4]^3", "-27*I/8"),
    ] {
        assert_eq!(terms(&[text]), terms(&[plain]), "{text}");
    }
}

#[test]
fn a_width_is_refused_unless_it_is_zero() {
    let propagator = "1/(s[i,4] - 8281 + 91*I*gz)";
    triskelia(&["reduce", "-e", propagator, "--set", "gz=2"]).fails(2, &["complex", "column 4"]);
    assert_eq!(terms(&[propagator, "--set", "gz=0"]), terms(&["1/(s[i,4] - 8281)"]));
    triskelia(&["reduce", "-e", "I", "--set", "I=1"]).fails(2, &["imaginary unit"]);
    triskelia(&["identity", "--numerator", "I", "s[j,1]"]).fails(2, &["imaginary unit"]);
}

#[test]
fn a_check_holds_whether_or_not_minus_one_is_a_square() {
    let scratch = Scratch::new();
    scratch.write("input", "(1 + I*s[j,2])^3/(s[j,1] s[i,3])");
    scratch.write("same", "(1 - 3 s[j,2]^2 + I (3 s[j,2] - s[j,2]^3))/(s[j,1] s[i,3])");
    scratch.write("conjugate", "(1 - I*s[j,2])^3/(s[j,1] s[i,3])");
    for field in ["998244353", "1000000007", "rational"] {
        scratch.save("point", &format!("point --legs 3 --field {field}"));
        scratch.save("result", "reduce input --point point");
        scratch.run("check input result --point point").succeeds();
        scratch.run("check same result --point point").succeeds();
        assert_eq!(scratch.run("check conjugate result --point point").status, Some(1));
    }
}

#[test]
fn form_expands_a_complex_square_to_the_same_result() {
    if !installed("form") {
        return;
    }
    let scratch = Scratch::new();
    let square = "(x*den(s(j,1)) + i_*y*s(j,2)*den(s(i,4)) + 2*i_)^2*(3 - i_*x)";
    scratch.write("input", &format!("F = {square};"));
    let program =
        format!("Symbols i,j,x,y; CFunctions s,den;\nLocal F = {square};\nPrint;\n.end\n");
    scratch.write("square.frm", &program);
    scratch.write("expanded", &scratch.form(&["square.frm"]));
    assert_eq!(scratch.run("reduce input").succeeds(), scratch.run("reduce expanded").succeeds());
}
