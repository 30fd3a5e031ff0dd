//! The reader of expressions, on what Mathematica, FORM and people write.

mod common;
mod other_programs;
mod statements;

use common::{read, value};
use triskelia_field::Random;
use triskelia_notation::{limits, parse, parse_all, parse_symbol};

#[test]
fn precedence_is_mathematicas() {
    for (text, expected) in [
        ("1/x y", 1.5),
        ("-x^2", -4.0),
        ("x^-1", 0.5),
        ("x^-1 y", 1.5),
        ("x^(-2)*y", 0.75),
        ("12/x/y", 2.0),
        ("12/x^2", 3.0),
        ("y/x^-1", 6.0),
        ("x - y - 1", -2.0),
        ("x -y", -1.0),
        ("x*-y", -6.0),
        ("x - -y", 5.0),
        ("1/2 x", 1.0),
        ("2x y^2", 36.0),
        ("x**3", 8.0),
        ("(x)(y)", 6.0),
        ("x (y + 1)", 8.0),
        ("x^1/2", 1.0),
        ("x\n + y", 5.0),
        ("(x\n y)", 6.0),
        ("Plus[Times[-1, x], Power[y, 2], Rational[1, 4]]", 7.25),
    ] {
        let expression = read(text);
        let symbol = |id| Some(if expression.symbol(id) == "x" { 2.0 } else { 3.0 });
        assert_eq!(expression.evaluate(&1.0, symbol, |_| None), Ok(expected), "{text}");
    }
}

#[test]
fn every_spelling_has_the_value_of_the_plain_one() {
    let spellings: [(&str, &[&str]); 10] = [
        (
            "s[i,4,5]",
            &[
                "s(i,4,5)",
                "s_{i45}",
                "s_i45",
                "s[5, 4, i]",
                "s_{i,4,5}",
                "s(p4 + p5 + pi)",
                "s [i,4,5]",
            ],
        ),
        ("s[l,-1]", &["s[l-1]", "s_{l-1}", "s[−1,l]"]),
        (
            "dot[j,e1]^2",
            &[
                "pj.e1^2",
                "(e1 . kr)^2",
                "Dot[r, e1]^2",
                "(p[j] . e[1])^2",
                "j·e1^2",
                "dot(e1,j)^{2}",
            ],
        ),
        ("dot[1-2*p2,e1]", &["(p1 - 2*p2).e1", "e1.(k1-2*k2)"]),
        (
            "3/2000",
            &[
                "0.0015",
                "1.5*^-3",
                "1.5e-3",
                "1.5D-03",
                "1.5`*^-3",
                "1.5`20.*^-3",
                "15*^-4",
                ".0015",
            ],
        ),
        ("123456789012345678901234567890", &["1234567890123\\\r\n     45678901234567890"]),
        ("2 + 3*I*Pi^0", &["Complex[2, 3]", "2+3*i_", r"2+3 \[ImaginaryI]"]),
        (r"\[Alpha]s*Pi*c[3]", &["αs π c(3)", r"[\[Alpha]s]*pi_*c[ 3 ]"]),
        ("g_s/(nc+1)", &["rat([g_s],nc + 1)", "\"g_s\"*den(nc+1)"]),
        ("x - y", &["\u{feff}x − y\r\n", "x (* a (* b *) *) - y # c", "F = x\u{a0}- y;", "{x-y}"]),
    ];
    for (plain, others) in spellings {
        for other in others {
            assert_eq!(value(&read(other)).unwrap(), value(&read(plain)).unwrap(), "{other}");
        }
    }
    assert_eq!(parse_symbol("c( 3)").unwrap(), "c[3]");
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, line, column, cause) in [
        ("", 1, 1, "no expression"),
        ("1/(s[i,4]\n s[j,1]", 1, 3, "never closed"),
        ("x +\n", 1, 4, "the text ends"),
        ("x)", 1, 2, "found `)`"),
        ("1/s[i,4]\n1/s[j,1]", 2, 1, "neither continues"),
        ("1 000", 1, 3, "operator is missing"),
        ("s[i,4]2", 1, 7, "operator is missing"),
        ("x^(1/2)", 1, 3, "must be an integer"),
        ("x^0.5", 1, 3, "must be an integer"),
        ("x^2^3", 1, 4, "parentheses"),
        ("x²", 1, 2, "U+00B2"),
        ("1/0", 1, 3, "division by zero"),
        ("s[i,4,4]", 1, 7, "twice"),
        ("s[j,r]", 1, 5, "twice"),
        ("s[i,0]", 1, 5, "not a leg"),
        ("s[]", 1, 3, "name of a momentum"),
        ("s_i10", 1, 5, "with commas"),
        ("s[k1,2]", 1, 3, "lacks a comma"),
        ("dot[j]", 1, 6, "second vector"),
        ("1.e1", 1, 1, "both a decimal"),
        ("1/si45", 1, 3, "s[i,4,5]"),
        ("s12", 1, 1, "s[1,2]"),
        ("S[1,2]", 1, 1, "looks like an invariant"),
        ("Sp[e1,e2]", 1, 1, "looks like an invariant"),
        ("d[i,4]", 1, 1, "depends on `i`"),
        ("e_(p1,p2,pj,e1)", 1, 1, "not a constant"),
        ("Sqrt[tau]", 1, 1, "depends on `tau`"),
        ("Log[s[i,4]]", 1, 4, "not a known function"),
        ("2*[s[i,4] + 1]", 1, 3, "group with"),
        ("pj_e1", 1, 1, "mistyped"),
        ("pj*e1", 1, 1, "is a momentum"),
        ("F = + nc * ( 3 terms );", 1, 16, "no value"),
        ("Z1_ = s[i,4];\nF = 1/Z2_;", 2, 7, "extra symbol"),
        ("\n   F =\n      x + y", 3, 12, "`;`"),
        ("x (* y", 1, 3, "never closed"),
        ("{x, y}", 1, 5, "there are 2"),
        ("(x^200)^200", 1, 1, "may not pass"),
        ("1e99999", 1, 2, "power of ten"),
    ] {
        let error = parse(text).expect_err(text);
        assert!(error.message().contains(cause), "{text}: {error}");
        assert_eq!((error.line(), error.column()), (line, column), "{text}: {error}");
    }
}

#[test]
fn doubtful_input_is_read_with_a_warning() {
    let warnings = |text: &str| parse_all(text).unwrap().remove(0).warnings.len();
    for text in ["s", "Tau", "λ", "i*x", "di4", "sx12", "1/s[i,4] s[j,1]", "F = 1; F = 2;"] {
        assert_eq!(warnings(text), 1, "{text}");
    }
    assert_eq!(warnings("1/2 nc eps sw sw2 mz c[3] f[a,b,c] Sqrt[2] I lam sar sr1 gs CF"), 0);
}

#[test]
fn a_file_holds_several_expressions() {
    let entries = |text: &str| -> Vec<String> {
        let all = parse_all(text).unwrap_or_else(|error| panic!("{error}")).into_iter();
        all.map(|one| format!("{}: {}", one.name.unwrap_or_default(), one.expression)).collect()
    };
    assert_eq!(entries("{x, y\n z}"), [": x", ": y*z"]);
    assert_eq!(
        entries("amp = {x, y}\n\nb[1] = z\nc = 1"),
        ["amp[1]: x", "amp[2]: y", "b[1]: z", "c: 1"]
    );
    assert_eq!(entries("Out[3]//InputForm= x"), ["Out[3]: x"]);
    assert_eq!(entries("* note\nSymbols x;\nLocal F = x\n*x;\n.sort\n"), ["F: x*x"]);
    let log = "FORM 4.3 (Jan  4 2023) 64-bits    Run: Mon Jan  1 00:00:00 2024
    Local F = y;
    id y = x;

Time =       0.00 sec    Generated terms =          3
               F         Terms in output =          3
                         Bytes used      =        876

   F =
       + nc * ( x )
       - 1/(s(i,4));

   [G(1)] = 0;

  0.00 sec out of 0.00 sec
";
    assert_eq!(entries(log), ["F: nc*x - 1/s[i,4]", "[G(1)]: 0"]);
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    let nested = |depth: usize| "Plus[1,x/".repeat(depth) + "x" + &"]".repeat(depth);
    assert!(value(&read(&nested(limits::MAX_NESTING))).is_some());
    assert!(parse(&nested(100_000)).unwrap_err().message().contains("nest"));
    assert_eq!(read(&("-".repeat(100_001) + "x")).to_string(), "-x");
}

#[test]
fn random_text_never_panics_and_what_is_read_prints_back() {
    let pieces: Vec<_> =
        r#"x y 2 0 1.5 s[i,4] pj.e1 c[3] ( ( ) ) + - - * / / ^ ^-1 ^2 . [ ] { } , ; = s s_ é μ \ " ` e"#
            .split(' ')
            .chain([" ", "\n", "(*", "*)", r"\[", "Rational["])
            .collect();
    let mut random = Random::new(1);
    let mut accepted = 0;
    for round in 0..200_000 {
        let choices = if round % 2 == 0 { pieces.len() } else { 21 };
        let text: String =
            (0..=random.below(9)).map(|_| pieces[random.below(choices as u64) as usize]).collect();
        if let Ok(expression) = parse(&text)
            && let Some(expected) = value(&expression)
        {
            assert_eq!(value(&read(&expression.to_string())), Some(expected), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 10_000, "{accepted}");
}

#[test]
fn a_multiple_of_d_or_e_is_not_taken_for_a_power_of_ten() {
    for text in ["(2d-4)/s[j,1]", "1/(3D-8)", "1 - 2e+2e^2", "e x - 3e-1"] {
        assert!(parse(text).unwrap_err().message().contains("power of ten"), "{text}");
    }
    for text in ["2.0d-4 d", "2D-04 d", "2.e-4 d", "2e-4 d", "2 d 1e-4"] {
        assert_eq!(value(&read(text)), value(&read("d/5000")), "{text}");
    }
}

#[test]
fn what_may_not_be_meant_as_a_commuting_factor_is_reported() {
    for (text, phrase) in [
        ("T(a1)*T(a2) - T(a2)*x*T(a1)", "taken to commute"),
        ("F = x\n* colour factor\n + y;", "not as a comment"),
        ("5e-4", "power of ten"),
        ("pje1 + 1", "may be missing"),
        ("lamtau", "may be missing"),
    ] {
        let warnings = parse_all(text).unwrap().remove(0).warnings;
        assert!(warnings.iter().any(|warning| warning.message().contains(phrase)), "{text}");
    }
    assert_eq!(parse_all("c[1] c[2] + c[1] c[3] c[2]\n*(x + y)").unwrap()[0].warnings, []);
    assert!(parse("g_(1,mu)*g_(1,nu)").unwrap_err().message().contains("matrix"));
}

#[test]
fn no_spelling_hides_a_missing_comma() {
    for text in ["s[j7\\\n 2,3]", "s[j7,6-3]", "s[k1,-3]", "s(j7+p3)"] {
        assert!(parse(text).unwrap_err().message().contains("lacks a comma"), "{text}");
    }
}
