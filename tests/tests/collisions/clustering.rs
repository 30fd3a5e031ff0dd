//! `cluster --process`.

use serde_json::Value;

use crate::{DRELL_YAN, THREE_JETS, Z_JET, assert_agree, estimate, layout, piped, run};

/// A positron, an electron and a parton.
const EVENT: &str = "43 -2 42 9\n44 -28 -24 -24\n43 30 -18 25\n";
const FOUR_PARTONS: &str = "3 1 2 2\n3 2 -2 1\n3 -2 -1 2\n7 -2 3 -6\n";

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_beams_take_an_emission_and_leave_the_leptons_their_mass() {
    let line = "cluster|-|--process=p p > e+ e-";
    insta::assert_snapshot!(layout(&piped(line, EVENT).succeeds()));
    let jets = piped(&format!("{line}|--format=json"), EVENT).json();
    let pair = [0, 1, 2, 3].map(|axis| {
        ["3", "4"].iter().map(|row| jets["momenta"][row][axis].as_f64().unwrap()).sum::<f64>()
    });
    assert!(pair[1].hypot(pair[2]) < 1e-12);
    assert!((pair[0] * pair[0] - pair[3] * pair[3] - 6120.0).abs() < 1e-9);
}

#[test]
fn jets_are_drawn_by_their_shares() {
    let line = "cluster|-|--process=photon-3|--sharpness=1|--format=json|--all";
    let all = lines(&piped(&format!("{line}|--shares"), FOUR_PARTONS).succeeds());
    let share = |jets: &Value| jets["share"].as_f64().unwrap();
    assert!(all.len() == 12 && (all.iter().map(share).sum::<f64>() - 1.0).abs() < 1e-12);
    let likeliest = all.iter().max_by(|one, other| share(one).total_cmp(&share(other))).unwrap();
    let drawn =
        lines(&piped(&format!("{line}|--seed=3"), &[FOUR_PARTONS; 1000].join("\n")).succeeds());
    let count = drawn.iter().filter(|jets| jets["momenta"] == likeliest["momenta"]).count() as f64;
    assert_agree([count, count.sqrt()], [1000.0 * share(likeliest), 0.0], 0.12);
}

#[test]
fn differential_reads_the_jets_and_refuses_others() {
    for format in ["text", "json"] {
        let line = format!("cluster|-|--process=photon-3|--sharpness=2|--format={format}");
        let jets = piped(&line, FOUR_PARTONS).succeeds();
        let line = "differential|photon-3|--point=-|--precision=1e-2";
        let plain = piped(line, &jets);
        assert!(!plain.stderr.contains("warning"), "{}", plain.stderr);
        assert_eq!(plain.succeeds(), piped(&format!("{line}|--sharpness=2"), &jets).succeeds());
        piped(&format!("{line}|--sharpness=3"), &jets).fails(2, &["--sharpness 2"]);
    }
    piped("cluster|-|--process=photon-3|--ijk=1,2,3", "").fails(2, &["--ijk"]);
    let lopsided = piped("cluster|-|--process=photon-3|--lambda=1", FOUR_PARTONS).succeeds();
    piped("differential|photon-3|--point=-", &lopsided).fails(2, &["taken both ways"]);
    piped("cluster|-|--shares", "").fails(2, &["--process"]);
}

#[test]
fn a_group_of_partons_clusters_to_one_set_of_jets() {
    let events = run(&format!("generate|{DRELL_YAN}|--partons|--count=30")).succeeds();
    let jets = piped("cluster|-|--all|--process=p p > e+ e-|--format=json", &events).succeeds();
    let line = format!("differential|{DRELL_YAN}|--point=-|--order=lo|--format=json");
    let weights = piped(&line, &jets).json();
    let results = weights["results"].as_array().unwrap();
    assert_eq!(results.len(), events.matches("\nE ").count());
    let pairs =
        results.windows(2).filter(|it| it[0]["group"].is_u64() && it[0]["group"] == it[1]["group"]);
    let mut count = 0;
    for pair in pairs {
        let [one, other] = [0, 1].map(|at| estimate(&pair[at], "weight", 0)[0]);
        assert!((one / other - 1.0).abs() < 1e-6, "{one} against {other}");
        count += 1;
    }
    assert!(count > 3);
}

#[test]
fn sharp_sectors_give_the_jets_of_plain_cluster() {
    let partons = "3 1 2 2\n9 4 -8 1\n11 -9 -2 6\n7 -2 3 -6\n";
    let line = "cluster|-|--process=h > j j j|--sectors=sharp|--lambda=symmetric";
    let all = lines(&piped(&format!("{line}|--shares|--format=json"), partons).succeeds());
    assert!(all.len() == 1 && all[0]["share"] == 1.0);
    let weight = |process: &str, jets: &str| {
        let flags = "--point=-|--alpha-s=0.118|--precision=3e-3|--format=json";
        let json = piped(&format!("differential|{process}|{flags}"), jets).json();
        estimate(&json, "weight", 0).map(|it| it / json["born"].as_f64().unwrap())
    };
    let [own, plain] = [line, "cluster|-"].map(|line| piped(line, partons).succeeds());
    let series = weight("higgs-3", &plain);
    assert_agree(weight("h > j j j", &own), series, 5e-3);
    assert_agree(weight("h > j j j", &plain), series, 5e-3);
    piped("differential|h > j j j|--point=-|--sharpness=4", &own).fails(2, &["--sectors sharp"]);

    // Every sector of a regular tetrahedron has the least ρ.
    let regular = "1.7320508075688772 1 1 1\n1.7320508075688772 1 -1 -1\n\
                   1.7320508075688772 -1 1 -1\n1.7320508075688772 -1 -1 1\n";
    assert_eq!(
        lines(&piped(&format!("{line}|--shares|--format=json"), regular).succeeds()).len(),
        12
    );
}

#[test]
fn jets_that_lack_sectors_of_the_weight_are_refused() {
    let events = run("generate|p p > h j j|--energy=13000|--pdf=docs/examples/pdfs/ToyNotAFit|\
                      --jets=anti-kt(r=0.4, pt=30)|--order=lo|--count=1")
    .succeeds();
    let line =
        "differential|p p > h j|--energy=13000|--pdf=docs/examples/pdfs/ToyNotAFit|--point=-";
    let jets = piped("cluster|-|--process=p p > h j|--sectors=sharp", &events).succeeds();
    piped(&format!("{line}|--order=lo"), &jets).succeeds();
    let events =
        run(&format!("generate|{}|--order=lo|--count=1", Z_JET.replace("e- j", "e- j j j")));
    let jets = piped("cluster|-", &events.succeeds()).succeeds();
    piped(&line.replace("h j", "e+ e- j j"), &jets).fails(2, &["without the beams' antennae"]);
}

#[test]
fn a_file_of_jets_records_sharp_sectors() {
    for format in ["lhe", "hepmc"] {
        let line = format!("generate|{THREE_JETS}|--count=2|--sectors=sharp|--format={format}");
        let events = run(&line).succeeds();
        let weigh = |flags: &str| {
            piped(&format!("differential|e+ e- > j j j|--nodes=64|--point=-{flags}"), &events)
        };
        assert_eq!(weigh("").succeeds(), weigh("|--sectors=sharp").succeeds());
        weigh("|--sectors=smooth").fails(2, &["made with --sectors sharp"]);
    }
}
