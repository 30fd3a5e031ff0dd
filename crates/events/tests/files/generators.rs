//! What real generators put in their files.

use triskelia_events::{Clustering, EventFile};

use super::*;

const NAMED: &str = include_str!("../../../../fixtures/events/named-weights.hepmc2");
const LINKED: &str = include_str!("../../../../fixtures/events/counter-events.hepmc3");
const SOFT: &str = include_str!("../../../../fixtures/events/soft-photon.hepmc3");

/// A Les Houches event in which a soft gluon has this energy for a momentum of 0.005.
fn with_soft_gluon(energy: f64) -> String {
    format!(
        "<event>\n4 1 1 91 0 0\n23 -1 0 0 0 0 0 0 0 100.005 100.005 0 9\n\
         1 1 1 1 0 0 0 0 50 50 0 0 9\n-1 1 1 1 0 0 -0.003 -0.004 -50 50 0 0 9\n\
         21 1 1 1 0 0 0.003 0.004 0 {energy} 0 0 9\n</event>\n"
    )
}

#[test]
fn the_nominal_weight_is_found_by_its_name() {
    let weight = |text: &str| events(text)[0].weight.unwrap();
    for name in ["Weight", "Default", "nominal", "0", ""] {
        assert_eq!(weight(&NAMED.replace("\"Weight\"", &format!("\"{name}\""))), 37.25, "{name}");
    }
    assert_eq!(weight(&NAMED.replace("MEWeight", "0").replace("MUR0.5_MUF1", "mu r = 1/2")), 37.25);
    let (first, notes) = read(&NAMED.replace("\"Weight\"", "\"NTrials\"")).unwrap();
    assert!(first[0].weight == Some(3.5e-9) && notes.contains("the first, `MEWeight`"), "{notes}");
    assert_refused(&NAMED.replace("N 3 ", "N 4 \"more\" "), "3 weights, for 4 names");

    let third = |names: &str| {
        let listing =
            SOFT.replace("START_EVENT_LISTING\n", &format!("START_EVENT_LISTING\n{names}\n"));
        listing.replace("W 1\n", "W 5 7\n")
    };
    assert_eq!(weight(&third(r"W EXTRA__NTrials\|Weight")), 7.0);
    assert_eq!(weight(&third("W MUR2 Default")), 7.0);
    assert_eq!(events(&(third("W MUR2 Default") + &third("")))[3].weight, Some(5.0));
}

#[test]
fn events_that_share_a_number_are_a_group() {
    let groups =
        |text: &str| events(text).iter().map(|it| it.group.unwrap_or(0)).collect::<Vec<_>>();
    assert_eq!(groups(&LINKED.repeat(2)), [1, 1, 2, 2, 3, 3, 4, 4]);
    assert_eq!(groups(&LINKED.replace("E 1 1 6", "E 0 1 6")), [0, 0, 1, 1]);
    assert_eq!(groups(&NAMED.repeat(2)), [0, 0]);
    assert!(read(LINKED).unwrap().1.contains("same number"));
}

#[test]
fn hepmc_3_0_has_its_records_under_the_older_name() {
    let early = LINKED.replace("3.02.06", "3.0.0").replace("Asciiv3", "IO_GenEvent");
    assert_eq!(events(&early), events(LINKED));
    assert_eq!(events(&NAMED.replace("2.06.11", "3.02.06")), events(NAMED));
}

#[test]
fn a_soft_particle_is_on_shell_to_the_tolerance_of_its_event() {
    assert_eq!(events(SOFT).len(), 3);
    assert!(events(&with_soft_gluon(0.005_01))[0].particles[3].is_parton);
    assert_refused(&with_soft_gluon(0.007), "line 6, column 28: this particle's mass is zero");
}

#[test]
fn an_unphysical_event_loses_no_other() {
    let lost = SOFT.replace("4.225759183152301e-02", "4.2");
    for text in [[0.005, 0.007, 0.005].map(with_soft_gluon).concat(), lost] {
        let file = || EventFile::new("file", text.as_bytes());
        let (clustering, mut notes) = (Clustering::new("symmetric").unwrap(), String::new());
        let count = clustering.all(file(), &(), &mut |note| notes += note, |_| Ok(())).unwrap();
        assert!((count.events, count.left_out) == (3, 1) && notes.contains("event 2: line"));
        assert!(clustering.one(file(), 2, &mut |_| ()).is_err());
        assert!(clustering.one(file(), 3, &mut |_| ()).is_ok());
    }
}

#[test]
fn a_missing_status_is_named() {
    assert_refused(
        &SOFT.replace("e+00 1\n", "e+00 11\n"),
        "status 1, but this event has only 4, 11",
    );
    assert_refused(&SOFT.replacen("e+00 1\n", "e+00 23\n", 1), "only particles of status 1");
    assert_refused(&with_soft_gluon(0.005).replace(" 1 1 1 0", " 3 1 1 0"), "no particle is final");
    assert_refused(&with_soft_gluon(0.005).replace("23 -1", "23 2"), "no particle is incoming");
}

#[test]
fn listings_are_refused_by_name() {
    let listings = [
        (
            " *-- banner 8.310 --*\n --------  PYTHIA Event Listing  (hard process)  ----\n",
            "Pythia",
        ),
        ("                            Event listing (summary)\n", "Pythia"),
        ("E       0      12\n       1      11       0       0 0 0 0. 0. 45. 45. 0.\n", "HEPEVT"),
        ("1 11 0 0 0 0 0. 0. 45. 45. 0.\n", "HEPEVT"),
        ("________\nGenEvent: #1 ID=0\n", "HepMC's printout"),
        ("root\0\0", "ROOT"),
    ];
    for (text, name) in listings {
        assert_refused(text, name);
        assert!(triskelia_points::read(text, 1e-5).unwrap_err().to_string().contains(name));
    }
}
