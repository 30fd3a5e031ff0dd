//! The real FORM, in both directions.

use std::fmt::Write;

use triskelia_kinematics::ExactPoint;
use triskelia_syntax::{expression, point, result};
use triskelia_tests::installed;

use crate::Scratch;
use crate::emission::Emission;

const DECLARATIONS: &str = "Symbols i, j, k, nc; Vectors pj, p2; CFunctions s, c;";

#[test]
fn what_form_prints_reduces_as_the_plain_input_does() {
    if !installed("form") {
        return;
    }
    let scratch = Scratch::new();
    let plain = "(7^90/3*nc^-1*pj.p2 + c(3))^2*i_/s(j,1)/s(i,4)^2/s(k,3,5) - 1/pj.p2/(s(k,1) - 9)";
    scratch.write("plain", plain);
    let terms =
        |file: &str| scratch.run(&format!("reduce {file} --format json")).json()["terms"].take();
    let expected = terms("plain");
    assert!(expected.as_array().unwrap().len() > 1);
    for printing in [
        "Print;",
        "Print +s;",
        "Print +ss;",
        "Bracket nc; Print;",
        "Format 40; Format nospaces; Print;",
        "Print;\n.sort\nPrint;",
        "Format Mathematica; Print;",
        ".sort\n#write \"F = %E;\", F",
        "Format O1; Print;",
        "Format O3; Bracket nc; Print;",
        ".sort\nExtraSymbols array, w; Format O2; Print;",
        ".sort\nExtraSymbols underscore, Y; Format O1, stats=on; Print;",
        "Format O2;\n.sort\n#optimize F\n#write \"%O\"\n#write \"F = %e\", F",
        "ToPolynomial; Print;\n.sort\n#write \"%X\"",
        "ToPolynomial;\n.sort\n#write \"%X\"\nFormat O1; Print;",
        "Print \"%t\";\n.sort\nPrint \"<%w> term = %t\";\n.sort\nPrint;",
        ".sort\nOn shortstatistics;\n.sort\n#write \"Done, at last\"\n#message Printing\nPrint;",
        "Format Fortran; Print;\n.sort\nFormat normal; Print;",
    ] {
        scratch
            .write("print.frm", &format!("{DECLARATIONS}\nLocal F = {plain};\n{printing}\n.end\n"));
        for arguments in [&["print.frm"][..], &["-q", "print.frm"]] {
            scratch.write("printed", &scratch.form(arguments));
            assert_eq!(terms("printed"), expected, "{printing}");
        }
    }
}

#[test]
fn long_and_optimised_prints_are_read_whole() {
    if !installed("form") {
        return;
    }
    let scratch = Scratch::new();
    let plain = "(x/3 + 2*y*den(s(i,4)) + z*s(j,2) + den(s(j,1)))^11";
    scratch.write("plain", &format!("F = {plain}; G = 0;"));
    let start = format!("Symbols i,j,x,y,z; CFunctions s,den;\nLocal F = {plain};\nLocal G = 0;");
    for (printing, sign) in [
        ("Format C; Print;", "F +="),
        ("Format C;\n.sort\n#write \"F = %e\", F\n#write \"G = %e\", G", "_ +="),
        ("Format O2; Print;", "Z9_="),
        (".sort\nExtraSymbols array, w; Format C; Format O1; Print;", "w[9]="),
    ] {
        scratch.write("print.frm", &format!("{start}\n{printing}\n.end\n"));
        let printed = scratch.form(&["print.frm"]);
        assert!(printed.contains(sign), "{printing}");
        scratch.write("printed", &printed);
        scratch.run("check plain printed").succeeds();
    }
    for printing in ["Format Fortran;", "Format Fortran90;", "Format DoubleFortran; Format O1;"] {
        scratch.write("print.frm", &format!("{start}\nPrint;\n.sort\n{printing} Print;\n.end\n"));
        scratch.write("printed", &scratch.form(&["print.frm"]));
        scratch.run("reduce printed").fails(2, &["in `F`", "Fortran"]);
    }
}

#[test]
fn form_finds_the_result_equal_to_the_input() {
    if !installed("form") {
        return;
    }
    let scratch = Scratch::new();
    let input = "(nc*s(j,2)^2 + i_*c(3)/(1 - nc))/s(j,1)/s(i,4)/s(i,4,5)/s(j,1,2)/(s(j,1,2,3) - 7)";
    scratch.write("input", input);
    let text = scratch.save("point", "point --legs 5 --field rational");
    let written = scratch.save("result.h", "reduce input --point point --format form");
    let ExactPoint::Rational(point) = point::read(&text, 0.0).unwrap().point else { panic!() };
    let emission = Emission::at(point);
    let (original, saved) = (expression::parse(input).unwrap(), result::read(&written).unwrap());

    let mut rules = String::from("id nc = 3;\n");
    for invariant in original.invariants().iter().chain(saved[0].expression.invariants()) {
        let name = invariant.to_string().replace('[', "(").replace(']', ")");
        writeln!(rules, "id {name} = {};", emission.invariant(invariant)).unwrap();
    }
    for (name, value) in &emission.variables {
        writeln!(rules, "id {name} = {value};").unwrap();
    }
    let program = format!(
        "Off statistics;\n#include result.h\n{DECLARATIONS}\nSymbol x;\nLocal Input = {input};\n.sort\n\
         Local Difference = F - Input;\nDenominators den;\n\
         {rules}Argument den;\n{rules}EndArgument;\nid den(x?number_) = 1/x;\nPrint Difference;\n.end\n"
    );
    scratch.write("compare.frm", &program);
    let printed = scratch.form(&["-q", "compare.frm"]);
    assert_eq!(printed.trim(), "Difference = 0;");

    scratch.write("result.h", &written.replacen("*tau", "*lam", 1));
    assert_ne!(scratch.form(&["-q", "compare.frm"]), printed);
}

#[test]
fn awkward_names_survive_a_trip_through_form() {
    if !installed("form") {
        return;
    }
    let scratch = Scratch::new();
    let input = r"{g_s \[Alpha]s I Pi Sqrt[2] f_2[x,-y_1]*[nc-1]*[%41{] F/(dot[j,1+2] s[i,4] c[1]), 1/s[k,2]}";
    scratch.write("input", input);
    scratch.save("result.h", "reduce input --format form");
    scratch.write("echo.frm", "#include result.h\nPrint;\n.end\n");
    scratch.write("echoed", &scratch.form(&["echo.frm"]));
    scratch.run("check input echoed").succeeds();
}
