//! Channels that share a tree, and events that share a batch.

use itertools::Itertools;
use triskelia_amplitudes::{Library, Polarisation, Scratch};
use triskelia_field::Random;
use triskelia_model::{Parameters, Reaction};

use crate::points::{generic, rounded};
use crate::support::{Alone, assert_close, channel};

#[test]
fn flavours_share_trees_and_variants() {
    let mut library = Library::new(&Parameters::default());
    let mut locate = |name: &str| library.locate(&channel(name));
    let [up, charm, down, identical] = ["u u~ s s~", "c c~ b b~", "d d~ s s~", "u u~ u u~"]
        .map(|finals| locate(&format!("e+ e- > {finals}")).unwrap());
    assert_eq!(up, charm);
    assert!([down, identical].iter().all(|other| (other.tree, other.legs) == (up.tree, up.legs)));
    assert!([up, down, identical].iter().map(|located| located.variant).all_unique());
    assert_eq!(locate("u s~ > e+ ve"), None);
    assert_eq!(*locate("g d~ > e+ ve u~").unwrap().legs, [1, 4, 0, 3, 2]);
}

#[test]
fn the_ckm_matrix_scales_a_channel() {
    let mixed = Parameters::with(&[("vus", 0.25)]).unwrap();
    let mixed = Alone::new(channel("u s~ > e+ ve b b~"), &mixed);
    let point = rounded(&generic(&mixed.channel, &mut Random::new(8)));
    let plain = Alone::usual(channel("u d~ > e+ ve b b~")).value(&point);
    assert_close(mixed.value(&point), plain / 16.0, 1e-14, "V_us");
}

/// All the channels are in one library, and those of a tree are the events of one batch.
#[test]
fn a_shared_tree_gives_each_channel_its_own_value() {
    let (random, scratch) = (&mut Random::new(9), &mut Scratch::default());
    let mut library = Library::new(&Parameters::default());
    let names =
        ["p p > e+ e- j j", "p p > ve ve~ j j", "p p > e- ve~ j j", "p p > j j", "p p > h j j"];
    let channels = names.iter().flat_map(|name| name.parse::<Reaction>().unwrap().channels(0));
    let located = channels.filter_map(|channel| Some((library.locate(&channel)?, channel)));
    let by_tree = located.step_by(3).into_group_map_by(|entry| entry.0.tree);
    for (tree, entries) in by_tree.into_iter().sorted_by_key(|entry| entry.0) {
        let (tree, mut momenta, mut expected) = (library.tree(tree), Vec::new(), Vec::new());
        for (_, channel) in &entries {
            let (alone, point) =
                (Alone::usual(channel.clone()), rounded(&generic(channel, random)));
            momenta.extend(alone.crossed(&point));
            expected.push(alone.correlations(&point));
        }
        let mut values = vec![0.0; entries.len() * tree.variants()];
        let mut correlations = vec![0.0; values.len() * tree.correlations()];
        tree.evaluate(&momenta, scratch, &mut values);
        tree.correlate(&momenta, scratch, &mut correlations);
        for (event, ((located, channel), expected)) in entries.iter().zip(expected).enumerate() {
            let at = event * tree.variants() + located.variant;
            assert_close(located.factor * values[at], expected[0], 1e-12, channel);
            for (found, correlation) in
                correlations[at * tree.correlations()..].iter().zip(&expected)
            {
                assert!((located.factor * found - correlation).abs() < 1e-12 * expected[0]);
            }
        }
    }
}

#[test]
fn each_event_polarises_its_own_gluon() {
    let (alone, random) = (Alone::usual(channel("g g > h g")), &mut Random::new(10));
    let (mut momenta, mut given, mut expected) = (Vec::new(), Vec::new(), Vec::new());
    for leg in (0..3).cycle().take(11) {
        let point = rounded(&generic(&alone.channel, random));
        let place = usize::from(alone.located.legs[leg]);
        let [_, x, y, z] = point[place];
        let length = x.hypot(y - z).hypot(x);
        let vector = [0.0, y - z, -x, x].map(|part| part / length);
        momenta.extend(alone.crossed(&point));
        given.push(Polarisation { leg, vector });
        expected.push(alone.polarised(&point, place, vector));
    }
    let mut values = [0.0; 11];
    alone.tree().polarise(&momenta, &given, &mut Scratch::default(), &mut values);
    assert_eq!(values.map(|value| alone.located.factor * value), expected[..]);
}
