//! Awkward names survive every format, and the real FORM.

use itertools::Itertools;
use triskelia_field::Random;
use triskelia_syntax::expression;
use triskelia_tests::installed;

use crate::Scratch;

/// Names of rows of the point. Each is also drawn as a symbol and as a function, where it can be.
const ROWS: [&str; 12] = ["s", "den", "dot", "e_1", "e1", "c", "F", "F2", "E", "lam", "rat", "Pi"];

const WORDS: [&str; 20] = [
    "s",
    "den",
    "e_1",
    "e1",
    "c",
    "F",
    "F2",
    "I",
    "Pi",
    "i",
    "k",
    "a",
    "b",
    "p1",
    "g_s",
    r"\[Mu]",
    r"\[Alpha]_s",
    "Sqrt",
    "Local",
    "ln_",
];

const INDICES: [&str; 13] =
    ["1", "-2", "03", "a", "c", "F", "e1", "-e_1", "I", "2x", r"\[Mu]", "\"g_s\"", "\"c\""];

/// What FORM's names in square brackets are made of.
const FREE_TEXT: [&str; 22] = [
    "c", "F", "1", "-", "+", "*", "/", "^", "(", ")", "[x]", "\\", "`", "'", "{", "}", "$", "%",
    "é", ":", ",", "?",
];

const EXPRESSIONS: [&str; 9] =
    ["G", "G2", "den", "s", "i", "lam", "my_amp", "amp[{1,2}][\"a\"]", "[A`b']"];

/// What the user's own program may have declared.
const PREAMBLES: [&str; 5] = [
    "",
    "Indices i,j;",
    "Indices i,j,k;\nSymbols lam;",
    "Symbols i,j,k;",
    "AutoDeclare Index i,j;\nAutoDeclare Vector k;\nAutoDeclare Symbols a,b,c,e,F;\n#define LABELSDECLARED",
];

fn pick<'a>(random: &mut Random, choices: &[&'a str]) -> &'a str {
    choices[random.below(choices.len() as u64) as usize]
}

fn factor(random: &mut Random, rows: &[&str]) -> String {
    let count = 1 + random.below(3);
    match random.below(6) {
        0 => format!("dot[j,{}]", pick(random, rows)),
        1 => format!("dot[1+2,{}]*s[j,-{}]", pick(random, rows), pick(random, rows)),
        2 => format!("{}^{}", pick(random, &WORDS), random.below(4) as i32 - 2),
        3 => format!("[{}]", (0..count).map(|_| pick(random, &FREE_TEXT)).join("")),
        _ => {
            let indices = (0..count).map(|_| pick(random, &INDICES)).join(",");
            format!("{}[{indices}]", pick(random, &WORDS))
        }
    }
}

/// A factor that the reader takes for a constant or an invariant.
fn accepted_factor(random: &mut Random, rows: &[&str]) -> String {
    let is_accepted = |text: &String| {
        let is_arithmetic = text.starts_with("den[") || text.starts_with("s[");
        !is_arithmetic && expression::parse(text).is_ok()
    };
    std::iter::repeat_with(|| factor(random, rows)).find(is_accepted).unwrap()
}

/// Outside strings an underscore makes a pattern, and inside them a backslash starts an escape.
fn assert_plain_mathematica(text: &str) {
    let code = text.lines().filter(|line| !line.starts_with("(* ")).join("\n");
    let code = code.replace(r"\\", "").replace("\\\"", "");
    for (index, part) in code.split('"').enumerate() {
        assert!(!part.contains(if index % 2 == 0 { '_' } else { '\\' }), "{part} in\n{text}");
    }
}

/// Every command is escaped, and the braces balance.
fn assert_plain_latex(text: &str) {
    let code = text.lines().filter(|line| !line.starts_with('%')).join("\n").replace(r"\\", "");
    let code =
        ['{', '}', '%', '$'].iter().fold(code, |code, it| code.replace(&format!("\\{it}"), ""));
    assert!(code.is_ascii() && !code.contains(['%', '$', '#']), "{text}");
    assert_eq!(code.matches('{').count(), code.matches('}').count(), "{text}");
}

fn names_survive(seeds: std::ops::Range<u64>) {
    let (scratch, has_form) = (Scratch::new(), installed("form"));
    for seed in seeds {
        let random = &mut Random::new(seed);
        let rows: Vec<_> = (0..4).map(|_| pick(random, &ROWS)).unique().collect();
        let mut point =
            "a 13 3 4 12\nb 9 -1 4 -8\n1 7 -2 -6 -3\n2 3 1 -2 2\n3 -32 -1 0 -3\n".to_owned();
        point.extend(rows.iter().zip(1..).map(|(row, n)| format!("{row} 0 {n} 2 5\n")));
        scratch.write("point", &point);
        let statement = |_| {
            let factors = (0..12).map(|_| accepted_factor(random, &rows)).collect_vec();
            let (left, right) = (factors[..6].join("*"), factors[6..].join("*"));
            format!("({left})/s[i,1] + ({right})/(s[k,2]*s[a,j])")
        };
        let bodies = (0..2).map(statement).collect_vec();
        // An expression with the name of a symbol would be substituted for it.
        let name = pick(random, &EXPRESSIONS);
        let symbols = expression::parse(&bodies.join("+")).unwrap().symbols().to_vec();
        let name = if symbols.iter().any(|symbol| symbol == name) { "G" } else { name };
        let input = format!("{name} = {};\n{};", bodies[0], bodies[1]);
        scratch.write("input", &input);
        let check = |file: &str, text: &str| {
            let run = scratch.run(&format!("check input {file} --point point"));
            assert_eq!(run.status, Some(0), "seed {seed}: {}\n{input}\n{text}", run.stderr);
        };
        let write = |format: &str| {
            scratch.save(format, &format!("reduce input --point point --format {format}"))
        };
        for format in ["text", "json", "mathematica", "form"] {
            let text = write(format);
            check(format, &text);
            if format == "mathematica" {
                assert_plain_mathematica(&text);
            }
        }
        assert_plain_latex(&write("latex"));
        if has_form {
            // The user's labels may be indices, but not the symbols and functions of the input.
            let is_label = |symbol: &String| matches!(symbol.split('[').next(), Some("i" | "k"));
            let is_free = !symbols.iter().any(is_label) && !rows.contains(&"lam");
            let preamble = if is_free { pick(random, &PREAMBLES) } else { "" };
            scratch.write("echo.frm", &format!("{preamble}\n#include form\nPrint;\n.end\n"));
            let echoed = scratch.form(&["echo.frm"]);
            scratch.write("echoed", &echoed);
            check("echoed", &echoed);
        }
    }
}

#[test]
fn random_awkward_names_survive_each_format() {
    names_survive(0..12);
}

#[test]
#[ignore = "slow"]
fn many_more_awkward_names_survive_each_format() {
    names_survive(12..60);
}

#[test]
fn forms_own_functions_and_the_users_indices_stay_what_they_are() {
    if !installed("form") {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("input", "sqrt_(2)*ln_(x)*f(a1,a2)*i_/s(i,4)");
    scratch.save("result.h", "reduce input --format form");
    let program = "Off statistics;\nIndices i,j,a1,a2;\n#include result.h\n\
                   Local Difference = F - sqrt_(2)*ln_(x)*f(a1,a2)*i_*den(s(i,4));\n\
                   Print Difference;\n.end\n";
    scratch.write("compare.frm", &format!("Symbol x;\n{program}"));
    assert_eq!(scratch.form(&["-q", "compare.frm"]).trim(), "Difference = 0;");
}

#[test]
fn latex_breaks_numbers_that_no_line_holds() {
    let scratch = Scratch::new();
    let (above, below) = ("1234567890".repeat(400) + "1", "7".repeat(3000));
    scratch.write("input", &format!("{above}/2^3000/(s[i,4] - {below})"));
    scratch.save("point", "point --legs 4 --field rational");
    let text = scratch.run("reduce input --point point --format latex").succeeds();
    let lines = text.lines().filter(|line| !line.starts_with('%'));
    assert!(lines.clone().all(|line| line.len() < 140), "{text}");
    let joined = lines.collect::<String>().replace(r"{\scriptstyle\backslash} \\& \qquad{}", "");
    assert!(joined.contains(&format!("({above}/")) && joined.contains(&below), "{joined}");
}
