//! Texts of several statements: every part is understood or reported.

use std::fmt::Write;

use crate::common::{read, refusal, value, warnings};
use triskelia_field::Random;
use triskelia_notation::{Reading, parse_all, parse_with_functions};

fn entries_of(reading: &Reading, text: &str) -> Vec<String> {
    let all = reading.parse_all(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    all.into_iter()
        .map(|it| format!("{}: {}", it.name.unwrap_or_default(), it.expression))
        .collect()
}

fn entries(text: &str) -> Vec<String> {
    entries_of(&Reading::new(), text)
}

fn log(middle: &str) -> String {
    format!(
        "FORM 4.3 (Jan  4 2023) 64-bits    Run: Mon Jan  1 00:00:00 2024\n    Local F = y;\n\
         {middle}\n  0.00 sec out of 0.00 sec\n"
    )
}

#[test]
fn a_name_has_any_groups_of_indices() {
    assert_eq!(entries("amp[1][1] = x;\namp[1][2] = y;"), ["amp[1][1]: x", "amp[1][2]: y"]);
    assert_eq!(entries("part[{1,2},{3}][left] = x"), ["part[{1,2},{3}][left]: x"]);
    assert_eq!(entries("amp[\"gg\", 2] := x"), ["amp[\"gg\",2]: x"]);
}

#[test]
fn abbreviations_are_substituted() {
    for (text, expected) in [
        ("Z1_=s[i,4]; Z2_=Z1_^2; Z2_=Z2_ + x; F=Z2_/Z1_;", "F: (s[i,4]^2 + x)/s[i,4]"),
        ("F = x/Z1_; Z1_=s[i,4]; Z2_=y;", "F: x/s[i,4]"),
        ("s12 = s[1,2]; yij = s[i,j]/s12; F = 1/yij", "F: 1/(s[i,j]/s[1,2])"),
        (
            "F = Abb1 Sub2;\n{Abb1 -> Pair[e[1], k[2]], Sub2 -> Abb1 + x}",
            "F: dot[e1,2]*(dot[e1,2] + x)",
        ),
        ("Local [a_b] = x; Local F = [a_b]^2;", "F: x^2"),
        ("F = x; F += y; _ += z;", "F: x + y + z"),
    ] {
        assert_eq!(entries(text), [expected], "{text}");
    }
    assert_eq!(warnings("Z1_=x; Z1_=Z1_^2; F=Z1_; F += 1;"), [""; 0]);
    let [note] = warnings("F = yij^2; yij = s[i,j];").try_into().unwrap();
    assert!(note.contains("substituted") && note.contains("`yij`"), "{note}");
    assert_eq!(entries("a = x; b = a; b = y;"), ["a: x", "b: y"]);
    assert!(warnings("c[1] = x; F = c[1] + c[2]").iter().any(|it| it.contains("`c[2]`")));
}

#[test]
fn what_cannot_be_substituted_is_refused() {
    for (text, cause) in [
        ("F = x*Z1_;", "does not say what it stands for"),
        ("   w(1)=x;\n   F=w(1)*w(2);", "`w[2]` is an extra symbol"),
        ("   Z1_=x;\n   F=Z1_;\n\n   G =\n      Z1_;", "`Z1_` is an extra symbol"),
        ("Z1_=x;", "only FORM's extra symbols"),
        ("a = b; b = a;", "in terms of itself"),
        ("F += x;", "in terms of itself"),
        ("d = s[i,4]; F = Log[d];", "cannot be substituted in `Log[d]`"),
        ("f[x_] := 1/x; F = f[2];", "defines a function"),
        ("s[1,2] = 5; F = 1/s[2,1];", "has its value from the point"),
        ("Local F = x;\nMultiply 2;", "run FORM"),
        ("x F[1] = y", "found `=`"),
        ("F = x^200; G = F^200;", "may not pass"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
}

#[test]
fn abbreviations_are_bounded_as_if_written_out() {
    let chain = |step: &str, count: usize| format!("Z1_=x;{}F=Z1_;", step.repeat(count));
    assert!(refusal(&chain("Z1_=Z1_*Z1_;", 200)).contains("written out"));
    assert!(refusal(&chain("Z1_=1+x*Z1_;", 5000)).contains("nest deeper"));
    let mut sum = String::from("Z1_=0;");
    (0..20_000).for_each(|n| write!(sum, "Z1_=Z1_+{n}*x;").unwrap());
    assert_eq!(value(&read(&(sum + "F=Z1_;"))), value(&read("19999*10000*x")));
}

#[test]
fn only_the_prints_that_are_read_must_be_integrands() {
    let twice = log("    .sort\n\n   F =\n      g_(1,mu);\n\n    .end\n\n   F =\n      x;\n");
    assert_eq!(entries(&twice), ["F: x"]);
    assert!(warnings(&twice)[0].contains("given again"));

    let two = log("    .end\n\n   Current =\n      ub(pi);\n\n   Square =\n      pi.pk;\n");
    let message = refusal(&two);
    assert!(message.starts_with("in `Current`") && message.contains("`Square`"), "{message}");
    let only = |name| Reading::new().only(Some(name));
    assert_eq!(entries_of(&only("Square"), &two), ["Square: dot[i,k]"]);
    let unknown = only("square").parse_all(&two).unwrap_err();
    assert!(unknown.message().contains("`Current`, `Square`"), "{unknown}");

    let file = "Clear[pj];\nbad = 1/si4 (* ; *)\nc = {x, y}\ncc = 2 c[1]";
    assert_eq!(entries_of(&only("c"), file), ["c[1]: x", "c[2]: y"]);
    assert_eq!(entries_of(&only("c(2)"), file), ["c[2]: y"]);
    assert_eq!(entries_of(&only("cc"), file), ["cc: 2*x"]);
    assert!(only("cc").parse_all(file).unwrap()[0].warnings[0].message().contains("skipped"));
    assert!(only("G").parse_all("F = 1/si4; G = F;").unwrap_err().message().contains("si4"));
}

#[test]
fn a_log_reports_what_is_neither_forms_own_nor_a_print() {
    let print = "    Print;\n    .end\n\n   F =\n      x;\n";
    for other in [
        "    Print \"%t\";\n    .sort\n + x\n + y",
        "    Print \"term = %t\";\n    .sort\nterm =  + x\nterm =  + y",
        "    #write \"Done with the traces\"\nDone with the traces",
        "    #write \"-------\"\n-------",
    ] {
        let text = log(&format!("{other}\n{print}"));
        assert_eq!(entries(&text), ["F: x"], "{other}");
        assert!(warnings(&text)[0].contains("it is skipped"), "{other}");
        assert_eq!(entries(&text.replace('\n', "\r\n")), ["F: x"], "{other}");
    }
    assert!(refusal(&log("    Print \"%t\";\n    .end\n + x\n + y")).contains("no expression"));
    let written = log("    .sort\n    #write \"%E\", F\nx +\n      y\n    .end");
    assert_eq!(entries(&written), [": x + y"]);
    assert!(warnings(&written)[0].contains("whole"));
    let cut = log(print).replace("0.00 sec out of 0.00 sec", "");
    assert!(warnings(&cut)[0].contains("cut short"));
    assert!(warnings("Local F = x\n#include terms.h\n + y;")[0].contains("#include"));
}

#[test]
fn the_echo_of_a_program_is_no_print() {
    let comment = format!("* {}", "a".repeat(78));
    let echo = format!(
        "    id\n      x = y;\n    .sort\n    {comment}\n    b = c\n    #if 0\n    G = 1;\n    #endif\n    \
         Fill\n      w(1)=x;\n    Print;\n    .end\n\n   F =\n      x;\n\n      G=0;\n"
    );
    assert_eq!(entries(&log(&echo)), ["F: x", "G: 0"]);
    assert_eq!(warnings(&log(&echo)), [""; 0]);
    let without_banner = log(&echo).split_once('\n').unwrap().1.to_owned();
    assert_eq!(entries(&without_banner), ["F: x", "G: 0"]);
}

#[test]
fn a_print_in_fortran_is_refused_unless_another_follows() {
    let normal = "    .sort\n\n   F =\n      x;\n\n";
    for fortran in ["      F =\n     & 3*x\n     &  + y", "      F = 0", "      F=3*pi_p1"] {
        let fortran = format!("    .sort\n\n{fortran}\n\n");
        assert!(refusal(&log(&format!("{normal}{fortran}"))).contains("Fortran"), "{fortran}");
        assert_eq!(entries(&log(&format!("{fortran}{normal}"))), ["F: x"], "{fortran}");
    }
    assert!(parse_all("      F =\n     & 3*x\n").unwrap_err().message().contains("Fortran"));
}

#[test]
fn damaged_texts_never_panic_and_what_is_read_prints_back() {
    let samples = [
        log("    Print \"%t\";\n    .sort\n + x\n\nTime = 0.00 sec\n Bytes used = 4\n    Z1_=pi.p1;\n   \
             w(2)=Z1_^2;\n   F=w(2) + 1;\n      F += [g_s];\n\n      G =\n     & 2*x\n"),
        "a[1][2] = FAD[{pj + p1/2, m, 2}] SMP[\"é\"]\n{b -> Sqrt[3/2], c -> log(b)^(-eps)}\nF = b*c".into(),
        "F = SFAD[{{0, (2 p[1] − pj).e1}, {m, 1}, 2}] Pair[Momentum[pi, D], [e_1]] 2^(1/2) 2d1;".into(),
    ];
    let (mut random, mut accepted) = (Random::new(3), 0);
    for round in 0..6000 {
        let mut text: Vec<char> = samples[round % 3].chars().collect();
        for _ in 0..=random.below(3) {
            let [at, from] = [(); 2].map(|()| random.below(text.len() as u64) as usize);
            let piece =
                text[from..].iter().take(random.below(6) as usize).copied().collect::<Vec<_>>();
            text.splice(at..(at + random.below(4) as usize).min(text.len()), piece);
        }
        let text: String = text.into_iter().collect();
        drop(parse_with_functions(&text));
        let readings = [Reading::new(), Reading::new().only(Some("F"))];
        for named in readings.iter().flat_map(|reading| reading.parse_all(&text)).flatten() {
            let printed = named.expression.to_string();
            let again = Reading::new().declaring(named.expression.symbols()).parse(&printed);
            assert_eq!(value(&again.expect(&text)), value(&named.expression), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 300, "{accepted}");
}
