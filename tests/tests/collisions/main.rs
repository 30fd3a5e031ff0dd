//! Named processes: `predict`, `differential`, `generate` and `cluster --process`.

mod clustering;
mod generating;
mod predicting;
mod weighing;

use serde_json::Value;
use tempfile::TempDir;
use triskelia_tests::{Run, command};

/// A process with the flags that it needs.
const THREE_JETS: &str = "e+ e- > j j j|--energy=91.188|--jets=durham(y=0.03)";
const DRELL_YAN: &str = "p p > e+ e-|--energy=13000|--pdf=docs/examples/pdfs/ToyNotAFit|--require=66 < mass(e+,e-) < 116";
const Z_JET: &str = "p p > e+ e- j|--energy=13000|--pdf=docs/examples/pdfs/ToyNotAFit|\
                     --require=66 < mass(e+,e-) < 116|--jets=anti-kt(r=0.4, pt=30)";

/// Runs a command whose arguments have `|` between them, with this standard input.
fn piped(line: &str, input: &str) -> Run {
    Run::of(&mut command(&line.split('|').collect::<Vec<_>>()), input)
}

fn run(line: &str) -> Run {
    piped(line, "")
}

/// Writes a file, and gives its path.
fn write(folder: &TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path.display().to_string()
}

/// The value under `key` with its error, at an index if it is a list.
fn estimate(object: &Value, key: &str, index: usize) -> [f64; 2] {
    let number = |value: &Value| value.as_f64().or_else(|| value[index].as_f64()).unwrap();
    [number(&object[key]), number(&object[format!("{key}_error")])]
}

/// Asserts that two estimates agree, and that their errors are small enough for that to count.
#[track_caller]
fn assert_agree([one, error]: [f64; 2], [other, other_error]: [f64; 2], tolerance: f64) {
    let outcome = format!("{one} ± {error} against {other} ± {other_error}");
    let error = error.hypot(other_error);
    assert!((one - other).abs() <= 4.0 * error + 1e-12 * other.abs(), "{outcome}");
    assert!(error <= tolerance * other.abs(), "{outcome}");
}

/// A text with each number in it blanked, which leaves its layout.
fn layout(text: &str) -> String {
    let is_number = |word: &str| {
        let is_part = |letter: char| letter.is_ascii_digit() || "+-.e(),[]%".contains(letter);
        word.contains(|letter: char| letter.is_ascii_digit()) && word.chars().all(is_part)
    };
    let line = |line: &str| {
        let words = line.split_whitespace().map(|word| if is_number(word) { "#" } else { word });
        words.collect::<Vec<_>>().join(" ") + "\n"
    };
    text.lines().map(line).collect()
}
