//! Written events, read back.

use triskelia_events::{EventFormat, EventWriter, Record, RunHeader, Track, WriteError};

use super::*;

const FORMATS: [EventFormat; 2] = [EventFormat::LesHouches, EventFormat::HepMc];
/// It would end a header, and start an event, if it were not escaped.
const DESCRIPTION: &str =
    "a < b & \\| \0 μ </header>\r<event>\nE 1 1 1\nHepMC::Asciiv3-END_EVENT_LISTING";

fn track(code: i32, momentum: [f64; 4]) -> Track {
    Track { code, momentum }
}

/// Two protons, a lepton and a proton, two leptons, and a decay, each with a process.
fn runs() -> [(RunHeader, Record); 4] {
    let side = |code, z: f64| track(code, [z.abs(), 0.0, 0.0, z]);
    let (protons, decaying) =
        ([side(2212, 6500.0), side(2212, -6500.0)], track(25, [18.0, 0.0, 0.0, 0.0]));
    let sides = [
        (protons.to_vec(), vec![side(2, 9.0), side(21, -9.0)]),
        (vec![side(11, 9.0), protons[1]], vec![side(11, 9.0), side(21, -9.0)]),
        (vec![side(11, 9.0), side(-11, -9.0)], vec![side(11, 9.0), side(-11, -9.0)]),
        (vec![decaying], vec![decaying]),
    ];
    sides.map(|(beams, incoming)| {
        let (description, variations) = (DESCRIPTION.to_owned(), vec!["MUR0.5_MUF1".to_owned()]);
        let outgoing = vec![track(2, [5.0, 3.0, 4.0, 0.0]), track(23, [13.0, -3.0, -4.0, 0.0])];
        (
            RunHeader { description, beams, cross_section: [2.5, 0.1], variations },
            Record {
                incoming,
                outgoing,
                weights: vec![1.0 / 3.0, 7.0],
                scale: 91.0,
                alpha_s: 0.118,
            },
        )
    })
}

#[test]
fn events_and_their_groups_read_back_unchanged() {
    for format in FORMATS {
        for (header, event) in runs() {
            let counter = Record { weights: vec![-1e-300, 0.0], ..event.clone() };
            let mut writer = EventWriter::new(Vec::new(), format, &header).unwrap();
            let all = [event.clone(), event.clone(), counter];
            for group in [&all[..1], &[], &all[1..]] {
                writer.write_group(group).unwrap();
            }
            let text = String::from_utf8(writer.finish().unwrap()).unwrap();
            let found = events(&text);
            assert_eq!(
                found.iter().map(|it| it.group).collect::<Vec<_>>(),
                [None, Some(1), Some(1)]
            );
            for (found, given) in found.iter().zip(&all) {
                let reversed = |it: &Track| track(it.code, it.momentum.map(|part| -part));
                let expected = given.incoming.iter().map(reversed).chain(given.outgoing.clone());
                let tracks = found.particles.iter().map(|it| track(it.code.unwrap(), it.momentum));
                assert_eq!(tracks.collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "{text}");
                assert_eq!(found.weight, Some(given.weights[0]));
            }
        }
    }
}

#[test]
fn a_bad_group_leaves_the_file_whole() {
    let [(header, event), ..] = runs();
    let bad = [
        Record { weights: vec![f64::NAN, 1.0], ..event.clone() },
        Record { weights: vec![1.0], ..event.clone() },
        Record { incoming: Vec::new(), ..event.clone() },
        Record { outgoing: vec![track(21, [-1.0, 0.0, 0.0, 1.0])], ..event.clone() },
    ];
    for format in FORMATS {
        let mut writer = EventWriter::new(Vec::new(), format, &header).unwrap();
        for bad in bad.clone() {
            assert!(matches!(
                writer.write_group(&[event.clone(), bad]),
                Err(WriteError::Invalid(_))
            ));
        }
        let text = String::from_utf8(writer.finish().unwrap()).unwrap();
        assert_eq!(read(&text), Ok((Vec::new(), String::new())));
        for name in ["two words", "\"><", "Default"] {
            let header = RunHeader { variations: vec![name.to_owned()], ..header.clone() };
            assert!(EventWriter::new(Vec::new(), format, &header).is_err());
        }
    }
}

#[test]
fn hepmc_carries_the_latest_cross_section() {
    let [(header, event), ..] = runs();
    let mut writer = EventWriter::new(Vec::new(), EventFormat::HepMc, &header).unwrap();
    writer.set_cross_section([3.0, 0.5]).unwrap();
    writer.write_group(&[event]).unwrap();
    let text = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert!(text.contains("\nA 0 GenCrossSection 3e0 5e-1 1 1\n"), "{text}");
}
