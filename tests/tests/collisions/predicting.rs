//! `predict`.

use std::f64::consts::PI;

use crate::{DRELL_YAN, THREE_JETS, Z_JET, assert_agree, estimate, layout, run, write};

#[test]
fn the_hadronic_width_of_the_z_has_the_textbook_correction() {
    let line =
        "predict|e+ e- > j j|--energy=91.188|--alpha-s-mz=0.1|--precision=3e-4|--format=json";
    let total = &run(line).json()["total"];
    let lo = estimate(total, "lo", 0);
    assert_agree(estimate(total, "nlo", 0), lo.map(|it| it * (1.0 + 0.1 / PI)), 1e-3);
}

#[test]
fn a_collision_has_its_layout_and_its_keys() {
    let line =
        format!("predict|{DRELL_YAN}|--pdf-errors|--observable=y(e+,e-)=-1,0,1|--events=2e4");
    insta::assert_snapshot!(layout(&run(&line).succeeds()));
    let json = run(&format!("{line}|--format=json")).json();
    let (total, spectrum) = (&json["total"], &json["distributions"][0]);
    assert_agree(estimate(spectrum, "nlo", 0), estimate(spectrum, "nlo", 1), 0.1);
    for band in ["lo_band", "nlo_band", "nlo_pdf_band"] {
        assert!(total[band][0].as_f64() < total[band][1].as_f64(), "{band}");
    }
    assert_eq!(spectrum["edges"], serde_json::json!([-1.0, 0.0, 1.0]));
}

#[test]
fn threads_and_a_checkpoint_leave_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("predict|{THREE_JETS}|--mean=thrust|--events=1e4|--format=json");
    let saved = format!("{line}|--threads=3|--checkpoint={}", write(&folder, "saved", ""));
    let plain = run(&format!("{line}|--threads=1")).succeeds();
    assert_eq!([run(&saved).succeeds(), run(&saved).succeeds()], [&*plain; 2]);
    run(&format!("{saved}|--mu-r=50")).fails(2, &["another run"]);
}

#[test]
fn a_name_and_a_built_in_process_give_the_same_normalised_rates() {
    let flags = "--energy=91.188|--jets=durham(y=0.02)|--observable=energy(j3)=10,20,31|\
                 --require=thrust < 0.25|--normalise=total|--order=lo|--events=5e4|--format=json";
    let text = run(&format!("predict|photon-3|{flags}")).json();
    let named = run(&format!("predict|e+ e- > j j j|{flags}")).json();
    // A name is normalised to what passes its cuts, so only the shapes are alike.
    let ratio = |json: &serde_json::Value| {
        let [[one, error], [other, more]] =
            [0, 1].map(|bin| estimate(&json["distributions"][0], "lo", bin));
        [one / other, one / other * (error / one + more / other)]
    };
    assert_agree(ratio(&text), ratio(&named), 0.03);
}

const FOUR_JETS: &str = "predict|photon-4|--observable=durham-4-jets=0.03|--format=json";

/// The values here and below are NLOJet++'s.
#[test]
fn four_jets_have_their_leading_coefficient() {
    let json = run(&format!("{FOUR_JETS}|--order=lo|--events=3e4|--normalise=total")).json();
    let coefficient = estimate(&json["histograms"][0], "lo", 0);
    assert_agree(coefficient, [12.121, 0.011], 0.02);
    let rate = coefficient[0] * (0.118 / (2.0 * PI)).powi(2);
    assert_agree([estimate(&json["distributions"][0], "lo", 0)[0], 0.0], [rate, 0.0], 0.0);
}

#[test]
#[ignore = "slow"]
fn four_jets_have_their_next_coefficient() {
    let json = run(&format!("{FOUR_JETS}|--events=3e5")).json();
    assert_agree(estimate(&json["histograms"][0], "nlo", 0), [436.9, 3.0], 0.1);
}

#[test]
fn infinite_bins_of_data_are_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let rows = "0.05 0.05 0.05 9 1 1\n0.15 0.05 0.05 1 0.1 0.1\n0.25 0.05 0.05 0.3 0.1 0.1\n";
    let yoda = format!(
        "BEGIN YODA_SCATTER2D /REF/A/d01\nPath=/REF/A/d01\nType=Scatter2D\n{rows}END YODA_SCATTER2D\n"
    );
    let wanted = format!("--observable=thrust=@{}:d01", write(&folder, "data.yoda", &yoda));
    let done = run(&format!(
        "predict|e+ e- > j j j|--energy=91.188|{wanted}|--normalise=total|--order=lo|--events=1e4|--format=json"
    ));
    assert!(done.stderr.contains("left empty"), "{}", done.stderr);
    let edges = &done.json()["distributions"][0]["edges"];
    assert_eq!((edges.as_array().unwrap().len(), edges[0].as_f64()), (3, Some(0.1)));
}

#[test]
fn the_command_line_wins_over_a_card() {
    let folder = tempfile::tempdir().unwrap();
    let card = r#"(energy: 200, order: "lo", events: 1e4, require: ["thrust > 0.2"], format: "json",
                   set: {"mz": 90, "wz": 3}, jets: "durham(y=0.03)")"#;
    let card = write(&folder, "card.ron", card);
    let with = run(&format!(
        "predict|e+ e- > j j j|--card|{card}|--energy=91.188|--set=mz=91|--require=thrust > 0.1"
    ));
    assert!(with.stderr.contains("--require takes the place of the card's thrust > 0.2"));
    let flags =
        "--order=lo|--events=1e4|--set=mz=91|--set=wz=3|--require=thrust > 0.1|--format=json";
    assert_eq!(with.succeeds(), run(&format!("predict|{THREE_JETS}|{flags}")).succeeds());
    let card = write(&folder, "card.ron", "(\nenergi: 91)");
    run(&format!("predict|photon-3|--card={card}")).fails(2, &["card.ron", "line 2", "`energi`"]);
}

#[test]
fn what_makes_no_sense_is_refused() {
    let cases = [
        ("photon-6".to_owned(), "is neither a file nor one of photon-2, photon-3, photon-4"),
        ("p p > t t~".to_owned(), "top"),
        ("e+ e- > j j".to_owned(), "--energy"),
        ("e+ e- > j j j|--energy=91".to_owned(), "infinite"),
        ("h > j j|--energy=60,65".to_owned(), "a decay has one"),
        ("e+ e- > j j|--energy=1,2,3".to_owned(), "one for each beam"),
        ("p p > e+ e-|--energy=13000".to_owned(), "--pdf"),
        (format!("{THREE_JETS}|--mu-f=10"), "--mu-f is not for e+ e- > j j j"),
        (format!("{THREE_JETS}|--pdf-errors"), "--pdf-errors is not for"),
        (format!("{THREE_JETS}|--set=nc=4"), "nc"),
        (format!("{THREE_JETS}|--sharpness=17"), "16"),
        (format!("{THREE_JETS}|--order=lo|--loops=none.so"), "--loops is not for"),
        (format!("{THREE_JETS}|--normalise=total"), "needs an --observable"),
        (format!("{DRELL_YAN}|--alpha-s=0.118"), "--alpha-s is for a run without hadrons"),
        (format!("{DRELL_YAN}|--alpha-s-mz=0.118"), "their own alpha_s"),
        (format!("{Z_JET}|--mu-r=ht/"), "--mu-r: "),
        ("photon-3".to_owned(), "needs an --observable or a --mean"),
        ("photon-3|--mean=thrust|--mu-r=10".to_owned(), "--mu-r is not for photon-3"),
        ("photon-3|--mean=thrust|--loops=none.so".to_owned(), "--loops is not for photon-3"),
        ("photon-4|--mean=d-parameter|--alpha-s-mz=0.1".to_owned(), "--alpha-s-mz is not for"),
        ("photon-4|--mean=d-parameter|--set=nc=4".to_owned(), "nc = 3 and nf = 5"),
    ];
    for (line, phrase) in cases {
        run(&format!("predict|{line}")).fails(2, &[phrase]);
    }
    run(&format!("predict|{THREE_JETS}|--loops=none.so")).fails(3, &["none.so"]);
}
