//! The flags, the JSON and saved results.

use serde_json::Value;
use triskelia::integrals::Order;
use triskelia_tests::{Run, triskelia};

use super::*;

const POINT: &str = "docs/examples/three-jets.txt";
const INTEGRAND: &str = "s[i,1]^2/(s[i,j] s[j,1] s[i,j,1]) + (1 - eps)/s[j,k]";

fn integrate(arguments: &[&str]) -> Run {
    triskelia(&[&["integrate", "--series", "--format", "json"], arguments].concat())
}

fn read(object: &Value) -> Series {
    let order = |term: &Value| Order {
        order: term["order"].as_i64().unwrap() as i32,
        value: term["value"].as_f64().unwrap(),
        error: term["error"].as_f64().unwrap(),
    };
    Series(object["series"].as_array().unwrap().iter().map(order).collect())
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    for flags in [&["--sectors", "sharp"][..], &["--masters"]] {
        let [one, three] = ["1", "3"].map(|threads| {
            let common =
                ["-e", INTEGRAND, "--point", POINT, "--precision", "1e-3", "--threads", threads];
            integrate(&[&common, flags].concat()).succeeds()
        });
        assert_eq!(one, three);
    }
}

#[test]
fn a_saved_result_has_the_series_of_its_input_as_far_as_its_digits_go() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("result.txt");
    let file = file.to_str().unwrap();
    let cases = [
        (&[][..], "smooth"),
        (&["--digits", "20"], "sharp"),
        (&["--digits", "3"], "smooth"),
        (&["--lambda", "1"], "smooth"),
    ];
    for (flags, sectors) in cases {
        triskelia(&[&["reduce", "-e", INTEGRAND, "--point", POINT, "-o", file], flags].concat())
            .succeeds();
        let precision = if sectors == "sharp" { "1e-2" } else { "1e-5" };
        let common = ["--point", POINT, "--sectors", sectors, "--precision", precision];
        let saved = integrate(&[&common[..], &[file]].concat());
        assert_eq!(
            saved.stderr.contains("more --digits"),
            flags.contains(&"3"),
            "{}",
            saved.stderr
        );
        let lambda = if flags.contains(&"--lambda") { flags } else { &[] };
        let direct = integrate(&[&common[..], &["-e", INTEGRAND], lambda].concat());
        assert_agree(&read(&saved.json()), &read(&direct.json()));
    }
    integrate(&[file, "--point", "docs/examples/decay.txt"]).fails(2, &["result.txt", "made with"]);
    integrate(&[file, "--point", POINT, "--lambda", "0"]).fails(2, &["lambda"]);
}

#[test]
fn bad_flags_are_refused() {
    let refused = |flags: &[&str], phrase| {
        integrate(&[&["-e", "1", "--point", POINT], flags].concat()).fails(2, &[phrase]);
    };
    refused(&["--eps", "-1/4"], "--eps");
    refused(&["--set", "eps=1"], "eps is the variable");
    refused(&["--sharpness", "0"], "from 1 to 16");
    refused(&["--sharpness", "4", "--sectors", "sharp"], "for smooth sectors");
    refused(&["--precision", "nan"], "from 1e-14 to 0.1");
    refused(&["--partons", "2"], "leg 2 is massive");
    refused(&["--partons", "1,1"], "twice");
    refused(&["--table", POINT], "a table is what");
    integrate(&["-e", "1"]).fails(2, &["--point"]);
    integrate(&["-e", "1", "--point", "paper"]).fails(2, &["modulo a prime"]);
    triskelia(&["integrate", "-e", "1", "--masters"]).fails(2, &["--series"]);
}
