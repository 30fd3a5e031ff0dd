//! `differential`.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::{THREE_JETS, Z_JET, assert_agree, estimate, layout, piped, run, write};

/// Three jets each, in different units. The second has a soft one.
const JETS: [&str; 2] = ["5 3 4 0\n4 0 -4 0\n3 -3 0 0\n", "41 9 40 0\n40 0 -40 0\n9 -9 0 0\n"];
const W_JET: &str = "--energy=13000|--pdf=docs/examples/pdfs/ToyNotAFit|--point=-";
const W_ROWS: [&str; 5] =
    ["70 0 0 70\n", "60 0 0 -60\n", "43 -2 42 9\n", "44 -28 -24 -24\n", "43 30 -18 25\n"];

fn finite(result: &Value, key: &str) -> [f64; 2] {
    ["value", "error"].map(|part| result[key][2][part].as_f64().unwrap())
}

#[test]
fn many_weights_are_those_of_one() {
    let two = ["1 5 3 4 0\n2 5 -3 -4 0\n", "1 1 0 0 1\n2 1 0 0 -1\n"];
    for (process, points) in
        [("photon-3", JETS), ("higgs-3", JETS), ("photon-2", two), ("higgs-2", two)]
    {
        for flags in ["--sharpness=4", "--sharpness=2|--lambda=collinear"] {
            let line =
                format!("differential|{process}|--point=-|--alpha-s=0.118|--format=json|{flags}");
            let many = piped(&line, &points.join("\n")).json();
            let (bulk, one) =
                (&many["results"][1], piped(&format!("{line}|--precision=1e-4"), points[1]).json());
            assert_agree(estimate(bulk, "weight", 0), estimate(&one, "weight", 0), 1.1e-3);
            assert_agree(finite(bulk, "one_loop"), finite(&one, "one_loop"), 1e-10);
            assert_agree(finite(bulk, "real"), finite(&one, "real"), 1.0);
            let expected = one["born"].as_f64().unwrap() + 0.118 / TAU * finite(&one, "sum")[0];
            assert_agree([estimate(&one, "weight", 0)[0], 0.0], [expected, 0.0], 0.0);
        }
    }
}

#[test]
fn a_weight_from_the_table_does_not_depend_on_the_others() {
    let weights = |points: &[&str], flags: &str| {
        let line = format!("differential|photon-3|--point=-|--format=json|{flags}");
        let json = piped(&line, &points.join("\n")).json();
        let results = json["results"].as_array().unwrap().iter();
        results.map(|it| (finite(it, "sum"), estimate(it, "weight", 0)[0])).collect::<Vec<_>>()
    };
    let soft = "20201 201 20200 0\n20200 0 -20200 0\n201 -201 0 0\n";
    let all = weights(&[soft, JETS[0], JETS[1]], "--alpha-s=0.118|--precision=1e-2|--threads=3");
    let two = weights(&[JETS[1], JETS[0]], "--alpha-s=0.118|--threads=1");
    assert_eq!([all[2], all[1]], *two);
    let other = weights(&JETS, "--alpha-s=0.119");
    assert!(other[0].0 == two[1].0 && other[0].1 > two[1].1);
}

#[test]
fn events_of_two_bare_rows_are_parted_by_blank_lines() {
    let (across, along) = ("5 3 4 0\n5 -3 -4 0\n", "5 0 0 5\n5 0 0 -5\n");
    let line = "differential|h > j j|--point=-|--order=lo|--format=json";
    let count = |events: &[&str]| {
        piped(line, &events.join("\n")).json()["results"].as_array().map(Vec::len)
    };
    assert_eq!(count(&[across, across]), Some(2));
    assert_eq!(count(&[along, along, across, along, across]), Some(5));
    let damaged = piped(line, &[across, across, "5 3 x 0\n5 -3 -4 0\n", across].join("\n"));
    assert!(damaged.stderr.contains("1 of 4 events were left out"), "{}", damaged.stderr);
    // Beams stay with what they make.
    let line = "differential|e+ e- > j j|--point=-|--order=lo";
    assert_eq!(piped(line, &[along, across].join("\n")).succeeds(), piped(line, across).succeeds());
}

#[test]
fn generated_files_bring_their_scales_and_parameters() {
    let settings = "--mu-r=pt(j1)|--mu-f=40|--set=mz=90|--set=wz=2";
    let (name, pdf) = ("p p > e+ e- j", "--pdf=docs/examples/pdfs/ToyNotAFit");
    for format in ["lhe", "hepmc"] {
        let line = format!("generate|{Z_JET}|{settings}|--order=lo|--count=2|--format={format}");
        let events = run(&line).succeeds();
        let weigh =
            |flags: &str| piped(&format!("differential|{flags}|--point=-|--order=lo"), &events);
        let (taken, given) =
            (weigh(&format!("{name}|{pdf}")), weigh(&format!("{Z_JET}|{settings}")));
        assert_eq!([&taken.stderr, &given.stderr], [""; 2]);
        assert_eq!(taken.stdout, given.stdout);

        let changed = weigh(&format!("{name}|{pdf}|--set=mz=91|--mu-r=50"));
        for note in ["mz = 90, and is weighed with 91", "mu_r = pt(j1), and", "mu_f = 40, and"] {
            assert_eq!(changed.stderr.matches(note).count(), 1, "{}", changed.stderr);
        }
        let whole = weigh(&format!("{name}|{pdf}|--set=mz=91|--set=wz=2|--mu-r=50|--mu-f=50"));
        assert!(changed.stdout == whole.stdout && changed.stdout != taken.stdout);
        let damaged = events.replace("mz=90", "mz=9O");
        piped(&format!("differential|{name}|{pdf}|--point=-"), &damaged)
            .fails(2, &["the settings of its file"]);
    }
    for (process, scale) in [("photon-2", ""), ("higgs-2", ""), ("photon-2", "|--scale=2")] {
        let events = run(&format!("generate|{process}|--count=1|--alpha-s=0.1{scale}")).succeeds();
        let notes =
            piped(&format!("differential|{process}|--point=-|--alpha-s=0.1"), &events).stderr;
        assert_eq!(notes.contains("made with mu_r ="), !scale.is_empty(), "{notes}");
    }
}

#[test]
fn a_name_has_the_correction_of_its_text() {
    let ratio = |process: &str| {
        let flags = "--point=-|--alpha-s=0.118|--precision=3e-3|--lambda=collinear|--format=json";
        let json = piped(&format!("differential|{process}|{flags}"), JETS[0]).json();
        estimate(&json, "weight", 0).map(|it| it / json["born"].as_f64().unwrap())
    };
    assert_agree(ratio("h > j j j"), ratio("higgs-3"), 5e-3);
}

#[test]
fn a_process_file_has_many_weights_too() {
    let points = "1 5 3 4 0\n2 5 -3 -4 0\n\n1 2 2 0 0\n2 1 0 0 0\n\n1 1 0 0 1\n2 1 0 0 -1\n";
    let done = piped(
        "differential|docs/examples/yukawa.ron|--point=-|--alpha-s=0.1|--format=json",
        points,
    );
    assert!(done.stderr.contains("-#2: jet 2 is not massless"), "{}", done.stderr);
    assert!(done.stderr.contains("1 of 3 events were left out") && done.status == Some(2));
    let results = &serde_json::from_str::<Value>(&done.stdout).unwrap()["results"];
    assert_eq!([&results[0]["point"], &results[1]["point"]], ["-#1", "-#3"]);
    // Two jets have all of the rate, whose correction is 17 C_F/2.
    let expected = results[1]["born"].as_f64().unwrap() * (1.0 + 0.1 / TAU * 34.0 / 3.0);
    assert_agree(estimate(&results[1], "weight", 0), [expected, 0.0], 1e-3);
}

#[test]
fn every_way_to_give_an_event_has_the_same_weight() {
    let weight = |name: &str, rows: &str| {
        let json =
            piped(&format!("differential|{name}|{W_JET}|--nodes=64|--format=json"), rows).json();
        [estimate(&json, "weight", 0)[0], 0.0]
    };
    let [first, second, positron, neutrino, jet] = W_ROWS;
    let expected = weight("p p > e+ ve j", &W_ROWS.concat());
    let coded = format!("pid E px py pz\n21 {jet}12 {neutrino}-11 {positron}");
    let marked = format!("1 {positron}2 {neutrino}3 {jet}4 {first}5 {second}incoming 4 5\n");
    for rows in [W_ROWS[2..].concat(), coded, marked] {
        assert_agree(weight("p p > e+ ve j", &rows), expected, 0.0);
    }
    assert_agree(weight("p p > e+ j ve", &[positron, jet, neutrino].concat()), expected, 0.0);
    let exchanged = weight("p p > e+ ve j", &[neutrino, positron, jet].concat());
    assert!((exchanged[0] / expected[0] - 1.0).abs() > 0.01);
}

#[test]
fn weights_have_their_layouts() {
    let line = format!("differential|p p > e+ ve j|{W_JET}|--precision=0.03");
    let (one, two) = (W_ROWS.concat(), [W_ROWS.concat(), W_ROWS.concat()].join("\n"));
    let texts = [
        piped(&line, &one),
        piped(&format!("{line}|--order=lo"), &one),
        piped(&format!("{line}|--require=pt(e+) > 50"), &one),
        piped(&line, &two),
        piped("differential|photon-3|--point=-|--alpha-s=0.118|--precision=1e-2", JETS[0]),
        piped("differential|photon-3|--point=-|--alpha-s=0.118", &JETS.join("\n")),
    ];
    insta::assert_snapshot!(texts.map(|done| layout(&done.succeeds())).join("\n"));
}

#[test]
fn generated_files_bring_their_beams_and_their_mapping() {
    let folder = tempfile::tempdir().unwrap();
    let (process, flags) = Z_JET.split_once("|--energy=13000").unwrap();
    let weights = ["lhe", "hepmc"].map(|format| {
        let events =
            run(&format!("generate|{Z_JET}|--order=lo|--count=5|--format={format}")).succeeds();
        let line = format!("differential|{process}{flags}|--point=-|--nodes=64|--format=json");
        let bytes = piped(&format!("{line}|--threads=1"), &events).succeeds();
        assert_eq!(bytes, piped(&format!("{line}|--threads=3|--energy=13000"), &events).succeeds());
        piped(&line.replace("p p >", "p p~ >"), &events).fails(2, &["are not p and p~"]);
        bytes
    });
    assert_eq!(weights[0], weights[1]);

    for format in ["lhe", "hepmc"] {
        let events = run(&format!(
            "generate|{THREE_JETS}|--count=2|--sharpness=2|--lambda=symmetric|--format={format}"
        ));
        let path = write(&folder, "events", &events.succeeds());
        let line = format!("differential|e+ e- > j j j|--nodes=64|--point={path}#2");
        assert_eq!(
            run(&line).succeeds(),
            run(&format!("{line}|--sharpness=2|--lambda=symmetric")).succeeds()
        );
        run(&format!("{line}|--sharpness=4")).fails(2, &["--sharpness 2", "--sharpness 4"]);
        run(&format!("{line}|--lambda=collinear")).fails(2, &["lambda = symmetric"]);
        run(&line.replace("e+ e-", "e- e+")).fails(2, &["is not e- along +z"]);
    }
}

#[test]
fn a_decay_takes_its_mass_from_the_point() {
    let line = "differential|h > j j j|--point=-|--nodes=64|--format=json";
    let many = piped(line, &JETS.join("\n")).json();
    assert_eq!(
        [0, 1].map(|at| many["results"][at]["mu_r"].as_f64().unwrap().round()),
        [12.0, 90.0]
    );
    piped(&format!("{line}|--set=mh=125"), JETS[1]).fails(2, &["has the mass 90 GeV"]);
}

#[test]
fn four_jets_have_a_weight() {
    let rows = "3 1 2 2\n3 2 -2 1\n3 -2 -1 2\n7 -2 3 -6\n";
    let json = piped(
        "differential|photon-4|--point=-|--alpha-s=0.118|--precision=0.03|--format=json",
        rows,
    )
    .json();
    let sum: f64 = json["invariants"].as_array().unwrap().iter().filter_map(Value::as_f64).sum();
    assert!((sum - 1.0).abs() < 1e-12 && json["poles_cancel"] == true);
    // The double pole counts two quarks with two gluons, or four quarks.
    let pole = json["one_loop"][0]["value"].as_f64().unwrap() / json["born"].as_f64().unwrap();
    assert!((-26.0 / 3.0..-16.0 / 3.0).contains(&pole), "{pole}");
}

#[test]
fn what_makes_no_sense_is_refused() {
    let cases = [
        ("photon-3|--jets=durham(y=0.1)", "--jets is not for the weights of photon-3"),
        ("photon-3|--mu-r=3", "--mu-r is not for photon-3"),
        ("photon-3|--alpha-s=2", "--alpha-s"),
        ("h > j j j|--nodes=64|--precision=1e-3", "--nodes takes the place"),
        ("photon-3|--nodes=64", "these are deterministic"),
        ("h > j j j|--masters", "--masters is for"),
        ("h > j j j j", "needs 4 final particles"),
        ("e+ e- > j j j|--energy=91", "add up to"),
        ("p p > j j j|--pdf=docs/examples/pdfs/ToyNotAFit", "--energy"),
    ];
    for (line, phrase) in cases {
        piped(&format!("differential|{line}|--point=-"), JETS[0]).fails(2, &[phrase]);
    }
}
