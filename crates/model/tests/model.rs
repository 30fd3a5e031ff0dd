//! Names, their channels, and the couplings.

use triskelia_model::{Boson, Channel, Parameters, Particle, Reaction};

fn reaction(name: &str) -> Reaction {
    name.parse().unwrap()
}

fn names(name: &str, extra: usize) -> Vec<String> {
    reaction(name).channels(extra).iter().map(Channel::to_string).collect()
}

#[test]
fn names_are_written_as_they_are_read() {
    for name in ["e+ e- > j j j / z", "h > b b~ j", "p p~ > j j", "e- p > ve j j", "p p > h"] {
        assert_eq!(reaction(name).to_string(), name);
    }
    assert_eq!(reaction(" E+\te->J j/Z\n"), reaction("e+ e- > j j / z"));
    assert_eq!(reaction("u d~ > g ve e+").channel().unwrap().to_string(), "u d~ > g ve e+");
    assert_eq!(reaction("u d~ > j ve e+").channel(), None);
    for number in -300..300 {
        if let Some(particle) = Particle::from_pdg(number) {
            assert_eq!(particle.name().parse::<Particle>().unwrap().pdg(), number);
        }
    }
}

#[test]
fn channels_are_those_counted_by_hand() {
    assert_eq!(names("h > j j", 0), ["h > g g"]);
    assert_eq!(names("h > g g", 1).len(), 1 + 5);
    assert_eq!(names("e+ e- > u u~", 1), ["e+ e- > u u~ g"]);
    // Five with two gluons, five with equal pairs, and ten with unequal ones.
    assert_eq!(names("e+ e- > j j j j", 0).len(), 20);
    assert_eq!(names("p p > e+ e-", 0).len(), 10);
    assert_eq!(names("p p > e+ e-", 1).len(), 10 + 20);
    assert_eq!(names("p p > e+ ve", 0).len(), 2 * 2 * 3);
    assert_eq!(names("p p > h", 1).len(), 1 + 20 + 10);
    // Each pair of beams scatters; g g also gives 5 pairs, and q q̄ gives 4 others or g g.
    assert_eq!(names("p p > j j", 0).len(), 121 + 5 + 10 * 5);
    assert!(names("p p > j e+ e-", 0).contains(&"g u~ > e+ e- u~".to_owned()));
    assert_eq!(reaction("h > b b~ j").boson(), Boson::HiggsToBottom);
    assert!(!Reaction::photon_to_jets(4).channels(1)[0].has_singlet_terms());
}

#[test]
fn factors_count_states_and_identical_particles() {
    let channel = reaction("u g > g u g g h").channel().unwrap();
    assert_eq!((channel.averaging(), channel.symmetry_factor()), (1.0 / 96.0, 1.0 / 6.0));
    assert_eq!(channel.alpha_s_power(), 6);
    assert_eq!(reaction("ve d > e- u").channel().unwrap().averaging(), 1.0 / 6.0);
}

#[test]
fn only_safe_names_have_an_nlo_prediction() {
    for name in ["h > b b~ j", "h > b b~", "h > g g", "e+ e- > b b~", "p p > h", "e- p > e- j j"] {
        assert_eq!(reaction(name).check_nlo(), Ok(()), "{name}");
    }
    for name in ["e+ e- > u u~ g", "u u~ > e+ e-", "p p > h b b~", "a > j j j j j j j"] {
        assert!(reaction(name).check_nlo().is_err(), "{name}");
    }
}

#[test]
fn refusals_show_the_place() {
    for (name, marks, words) in [
        ("p p > t t~", "      ^", "no top quark"),
        ("p p > w+ j", "      ^^", "name the leptons"),
        ("p p > j j QED=0", "          ^^^^^", "no particle"),
        ("p p > e+ mu-", "         ^^^", "lepton number"),
        ("e+ e- > mu+ mu-", "            ^^^", "too many"),
        ("p p > e+ e- / h", "              ^", "leaves out"),
        ("p p > e+ e- /", "            ^", "leaves out"),
        ("p > j j", "^^^", "two beams"),
        ("p p > j", "^^^^^^^", "at least two"),
        ("u u > d d", "^^^^^^^^^", "no tree"),
        ("p p > ve ve~ / z", "^^^^^^^^^^^^^^^^", "no tree"),
        ("h > j j j j j j j j", "^^^^^^^^^^^^^^^^^^^", "7 is the most"),
        ("", "^", "has a `>`"),
    ] {
        let message = name.parse::<Reaction>().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
        assert!(message.ends_with(&format!("\n  {name}\n  {marks}")), "{message}");
    }
    assert!("j ".repeat(200).parse::<Reaction>().unwrap_err().to_string().contains("256 bytes"));
}

#[test]
fn couplings_follow_from_the_parameters() {
    let mut parameters = Parameters::default();
    // MadGraph's default, from which its M_W is derived.
    assert!((1.0 / parameters.alpha() - 132.507).abs() < 1e-9);
    assert!((parameters.vev() - 246.218).abs() < 1e-3);
    assert_eq!(parameters.w_coupling(Particle::UP, Particle::STRANGE), 0.0);
    parameters.set("vus", 0.25).unwrap();
    let full = parameters.w_coupling(Particle::CHARM, Particle::STRANGE.anti());
    assert_eq!(parameters.w_coupling(Particle::STRANGE, Particle::UP), 0.25 * full);
    for (name, value) in [("mw", 95.0), ("mz", f64::NAN), ("wz", 0.0), ("vud", 1.1), ("mt", 1.0)] {
        assert!(parameters.set(name, value).is_err(), "{name}");
    }
    assert_eq!(Parameters::with(&[("mw", 95.0), ("mz", 100.0)]).unwrap().mw(), 95.0);
}
