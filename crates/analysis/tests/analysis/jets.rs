//! Jets and resolutions against FastJet's, and at the edges of phase space.

use serde::Deserialize;
use triskelia_analysis::JetAlgorithm;

use super::*;

#[derive(Deserialize)]
struct Reference {
    hadronic: Sample,
    exclusive: Sample,
}

#[derive(Deserialize)]
struct Sample {
    algorithms: Vec<String>,
    events: Vec<Event>,
}

#[derive(Deserialize)]
struct Event {
    partons: Vec<[f64; 3]>,
    jets: Vec<Vec<u16>>,
    #[serde(default)]
    y: Vec<f64>,
}

impl Event {
    fn momenta(&self) -> Vec<Momentum> {
        self.partons.iter().copied().map(massless).collect()
    }
}

fn reference() -> Reference {
    serde_json::from_str(include_str!("../../../../fixtures/fastjet.json")).unwrap()
}

#[test]
fn jets_are_those_of_fastjet() {
    let Reference { hadronic, exclusive } = reference();
    for (sample, beams) in [(hadronic, Beams::Hadrons), (exclusive, Beams::Leptons)] {
        assert!(sample.events.len() >= 100);
        for (index, text) in sample.algorithms.iter().enumerate() {
            let algorithm: JetAlgorithm = text.parse().unwrap();
            assert_eq!(algorithm.to_string(), *text);
            for event in &sample.events {
                let partons = event.momenta();
                let jet = |bits: &u16| {
                    sum((0..partons.len()).filter(|p| bits >> p & 1 == 1).map(|p| partons[p]))
                };
                let expected: Vec<_> = event.jets[index].iter().map(jet).collect();
                assert_eq!(algorithm.jets(&partons), expected, "{text} of {partons:?}");
                for required in [expected.len(), expected.len() + 1] {
                    let setup = Setup { beams, required, jets: Some(text), ..DECAY };
                    assert_eq!(
                        setup.measure(&partons).unwrap().passed(0),
                        required == expected.len()
                    );
                }
            }
        }
    }
}

#[test]
fn resolutions_and_rates_are_those_of_fastjet() {
    let events = reference().exclusive.events;
    assert!(events.iter().any(|event| event.y[0] != event.y[4]));
    for event in &events {
        let partons = event.momenta();
        let steps = ["y23", "y34", "y45", "y56", "ymax23", "ymax34", "ymax45", "ymax56"];
        for (step, &y) in steps.iter().zip(&event.y) {
            assert_close(DECAY.value(&format!("durham-{step}"), &partons), y, 1e-8);
        }
        for jets in 2..=6 {
            let rate = format!("durham-{jets}-jets=0.003,0.03");
            let measured = Setup { observables: &[&rate], ..DECAY }.measure(&partons).unwrap();
            let expected = (0..2).filter(|&cut| event.jets[cut as usize].len() == jets);
            assert_eq!(measured.entries(0), expected.map(|cut| (cut, 1.0)).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_parton_along_a_beam_or_without_energy_changes_nothing() {
    let hard = [at(50.0, 1.0, 0.0), at(40.0, -0.5, 3.0)];
    let idle = [[900.0, 0.0, 0.0, 900.0], [7.0, 0.0, 0.0, -7.0], [0.0; 4], at(1e-9, 25.0, 0.1)];
    for name in ["anti-kt", "kt", "cambridge"] {
        let algorithm: JetAlgorithm = format!("{name}(r=0.4, pt=1)").parse().unwrap();
        assert_eq!(algorithm.jets(&[&idle[..], &hard].concat()), hard);
    }
    let decay = [[2.0, 0.0, 0.0, 2.0], [0.0; 4], [2.0, 0.0, 0.0, -2.0]];
    assert_eq!("durham(y=0.01)".parse::<JetAlgorithm>().unwrap().jets(&decay).len(), 2);
}

#[test]
fn forward_and_collinear_partons_keep_their_digits() {
    let setup = Setup { colourless: "", ..DRELL_YAN };
    let forward = |gap: f64| [at(50.0, 22.0, 0.0), at(40.0, 22.0 + gap, 0.0)];
    assert_eq!(setup.value("njets", &forward(0.399_999)), 1.0);
    assert_eq!(setup.value("njets", &forward(0.400_001)), 2.0);
    assert_close(setup.value("y(j2)", &forward(0.5)), 22.5, 1e-14);
    assert_close(setup.value("dr(j1,j2)", &forward(0.5)), 0.5, 1e-13);
    let narrow = [at(50.0, 1.0, 0.0), at(32.0, 1.0, 1e-9)];
    assert_close(setup.value("mass(j1)", &narrow), 40e-9, 1e-6);
    assert_eq!(setup.value("mass(j1)", &narrow[..1]), 0.0);
}

#[test]
fn the_breit_frame_is_that_of_the_photon() {
    let (lepton, hadron) = ([27.5, 0.0, 0.0, -27.5], [920.0, 0.0, 0.0, 920.0]);
    let beams = Beams::LeptonHadron { lepton, hadron };
    let jets = Some("kt(r=1, pt=1, frame=breit)");
    let setup = Setup { beams, colourless: "e-", jets, ..DECAY };
    let dot = |p: Momentum, q: Momentum| p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3];
    let scattered = at(12.0, -1.2, 0.3);
    let q = sum([lepton, scattered.map(|x| -x)]);
    let (q2, x) = (-dot(q, q), -dot(q, q) / (2.0 * dot(hadron, q)));
    // The partons share q + ξP, with the ξ that leaves the second massless.
    let first = at(9.0, 0.7, 1.5);
    let rest = sum([q, first.map(|x| -x)]);
    let xi = -dot(rest, rest) / (2.0 * dot(rest, hadron));
    let event = [scattered, first, sum([rest, hadron.map(|p| xi * p)])];
    let z = dot(hadron, first) / dot(hadron, q);
    let pt = (q2 * (xi / x - 1.0) * z * (1.0 - z)).sqrt();
    for (expression, expected) in [
        ("q2", q2),
        ("bjorken_x", x),
        ("inelasticity", dot(hadron, q) / dot(hadron, lepton)),
        ("pt(j1)", pt),
        ("pt(j2)", pt),
        ("dphi(j1,j2)", std::f64::consts::PI),
        ("energy(j1,j2)", 0.5 * q2.sqrt() * xi / x),
        ("y(j1,j2)", 0.5 * (xi / x - 1.0).ln()),
        ("pt_lab(j1,j2)", 12.0),
        ("pt(e-)", 12.0),
    ] {
        assert_close(setup.value(expression, &event), expected, 1e-11);
    }
    assert_eq!(setup.value("njets", &[scattered, sum([q, hadron.map(|p| x * p)])]), 0.0);
}
