//! Lorentz and gauge invariance, and the symmetry of identical particles.

use itertools::Itertools;
use triskelia_field::Random;

use crate::points::{Vector, boosted, generic, plus, random_null, rounded};
use crate::support::{Alone, assert_close, channel};

const NAMES: [&str; 9] = [
    "e+ e- > u u~ g g g g",
    "u g > e+ ve d d d~ g",
    "u u~ > e+ e- u u~ u u~",
    "g g > g g g g",
    "u g > u u u~ g g",
    "g g > h g g g",
    "u g > h u u u~",
    "h > b b~ b b~ g g",
    "a > u u~ u u~ g",
];

fn each_channel(mut check: impl FnMut(&Alone, Vec<Vector>, &mut Random)) {
    let random = &mut Random::new(5);
    for alone in NAMES.map(|name| Alone::usual(channel(name))) {
        check(&alone, generic(&alone.channel, random), random);
    }
}

/// A boost changes each gluon's gauge too, since polarisations have no time component.
#[test]
fn a_boost_changes_nothing() {
    each_channel(|alone, point, random| {
        let frame = plus(random_null(random), 1.0, random_null(random));
        let moved = point.iter().map(|&momentum| boosted(momentum, frame)).collect_vec();
        let [here, there] = [point, moved].map(|point| alone.value(&rounded(&point)));
        assert_close(there, here, 1e-11, &alone.channel);
    });
}

#[test]
fn identical_particles_may_change_places() {
    each_channel(|alone, point, _| {
        let (point, particles) = (rounded(&point), alone.channel.particles());
        let finals = (alone.channel.incoming().len()..point.len()).tuple_combinations();
        for (i, j) in finals.filter(|&(i, j)| particles[i] == particles[j]) {
            let mut swapped = point.clone();
            swapped.swap(i, j);
            assert_close(alone.value(&swapped), alone.value(&point), 1e-12, &alone.channel);
        }
    });
}

#[test]
fn a_gluon_has_two_polarisations_and_none_along_its_momentum() {
    each_channel(|alone, point, _| {
        let point = rounded(&point);
        for gluon in alone.channel.particles().iter().positions(|particle| particle.is_gluon()) {
            let [_, x, y, z] = point[gluon].map(|part| part / point[gluon][0]);
            let sine = x.hypot(y);
            let (cos, sin) = if sine == 0.0 { (1.0, 0.0) } else { (x / sine, y / sine) };
            let along = |vector| alone.polarised(&point, gluon, vector);
            let sum = along([0.0, -sin, cos, 0.0]) + along([0.0, z * cos, z * sin, -sine]);
            assert_close(sum, alone.value(&point), 1e-12, &alone.channel);
            assert!(along([1.0, x, y, z]).abs() < 1e-24 * sum, "{}", alone.channel);
        }
    });
}
