//! What `differential` takes from its point.

use serde_json::Value;
use triskelia::events::{Clustering, EventFile};
use triskelia::integrals::Sectors;
use triskelia_tests::{Run, triskelia};

use crate::Files;

const PARTONS: &str = "1 5 3 4 0\n2 13 -5 0 12\n3 3 2 -2 -1\n4 7 -2 3 -6\n";

fn differential(point: &str, flags: &[&str]) -> Run {
    let start = ["differential", "photon-3", "--point", point, "--precision", "1e-3"];
    triskelia(&[&start, flags, &["--format", "json"]].concat())
}

fn finite(weight: &Value) -> f64 {
    weight["sum"][2]["value"].as_f64().unwrap()
}

#[test]
fn a_point_remembers_its_sectors_and_its_mapping() {
    let files = Files::new();
    let event = files.write("event.txt", PARTONS);
    let cluster = |flags: &[&str]| triskelia(&[&["cluster", &event], flags].concat()).succeeds();
    let without = |text: &str, start: &str| -> String {
        text.split_inclusive('\n').filter(|line| !line.starts_with(start)).collect()
    };
    let sharp = cluster(&[]);
    let bare = files.write("bare.txt", &without(&sharp, "#"));
    let known = differential(&bare, &["--sectors", "sharp"]).json();
    assert!((finite(&differential(&bare, &[]).json()) / finite(&known) - 1.0).abs() > 0.02);
    let point = files.write("sharp.txt", &sharp);
    assert_eq!(differential(&point, &[]).json(), known);

    let exact = |format| triskelia(&["point", "--from", &point, "--format", format]).succeeds();
    let released = without(&sharp, "# sectors");
    for text in [cluster(&["--format", "json"]), released, exact("ron"), exact("json")] {
        let point = files.write("other", &text);
        differential(&point, &["--sectors", "smooth"]).fails(2, &["with --sectors sharp"]);
        let series = ["integrate", "--series", "-e", "1", "--point", &point, "--sharpness", "2"];
        triskelia(&series).fails(2, &["with --sectors sharp"]);
    }

    let flags = ["--sharpness", "3", "--lambda", "collinear"];
    let smooth = cluster(&flags);
    let (point, bare) = (files.write("a", &smooth), files.write("b", &without(&smooth, "#")));
    assert_eq!(differential(&point, &[]).json(), differential(&bare, &flags).json());
    differential(&point, &["--lambda", "symmetric"]).fails(2, &["lambda = collinear"]);
    triskelia(&["reduce", "-e", "1/s[j,1]", "--lambda", "collinear"]).fails(2, &["not a rational"]);
}

#[test]
fn a_point_remembers_which_legs_competed() {
    let files = Files::new();
    let event = files.write("event.txt", PARTONS);
    let point = files.write("p", &triskelia(&["cluster", &event, "--partons", "1,2,3"]).succeeds());
    let series = ["integrate", "--series", "-e", "1", "--point", &point, "--format", "json"];
    assert_eq!(triskelia(&series).json()["partons"], serde_json::json!([]));
    triskelia(&[&series[..], &["--partons", "1"]].concat()).fails(2, &["clustered with the legs"]);
    differential(&point, &[]).fails(2, &["only some of its jets"]);
}

#[test]
fn smooth_sectors_are_drawn_with_their_weights() {
    let mut clustering = Clustering::new("symmetric").unwrap();
    clustering.sectors = Sectors::Smooth(2);
    let is_middle = |scale: &u32| {
        let [three, four, five] = [3, 4, 5].map(|part| part * scale);
        let table =
            format!("1 {five} {three} {four} 0\n2 {four} 0 -{four} 0\n3 {three} -{three} 0 0");
        let point = clustering.one(EventFile::new("table", table.as_bytes()), 1, &mut |_| ());
        point.unwrap().quantity("ijk").unwrap()[1] == "2"
    };
    // Among three partons W is as s_ik², and s₁₂ : s₁₃ : s₂₃ is 3 : 2 : 1.
    let share = (1..=2000).filter(is_middle).count() as f64 / 2000.0;
    assert!((share - 4.0 / 14.0).abs() < 0.035, "{share}");
}

#[test]
fn beams_are_named_and_rounded_jets_are_massless() {
    let files = Files::new();
    let beams = "incoming 2 3\na 4 0 0 4\nb 3 3 0 0\n1 5 -3 0 -4\n2 6 0 6 0\n3 6 0 -6 0\n";
    let run = differential(&files.write("beams", beams), &[]);
    assert!(run.status == Some(0) && run.stderr.contains("incoming legs 2, 3"), "{run:#?}");

    let rounded = "incoming 2
        a 4.8999999999999999e-01 0 0 4.8999999999999999e-01
        b 4.8999999999999999e-01 1.9995834634962319e-02 0 -4.8959183673469397e-01
        1 2.0000000000000018e-02 -1.9995834634962319e-02 0 -4.0816326530601632e-04
        2 1.0000000000000000e+00 0 0 0";
    let run = differential(&files.write("rounded", rounded), &[]);
    assert!(run.stderr.contains("massless legs: 1"), "{run:#?}");
    let known = finite(&run.json());
    let rougher = rounded.replace("2.0000000000000018e-02", "2.0000020000000018e-02");
    let rougher = files.write("rougher", &rougher.replace("1.0000000000", "1.0000000200"));
    assert!((finite(&differential(&rougher, &[]).json()) / known - 1.0).abs() < 1e-4);
    differential(&rougher, &["--tolerance", "1e-9"]).fails(2, &["a larger --tolerance"]);
}

#[test]
fn the_default_mapping_of_predict_has_a_name() {
    let predict =
        ["predict", "photon-2", "--mean", "thrust", "--events", "5000", "--format", "json"];
    let named = triskelia(&[&predict[..], &["--lambda", "collinear"]].concat()).json();
    assert_eq!(triskelia(&predict).json(), named);
}
