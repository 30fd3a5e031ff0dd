//! Each limit is what the real term tends to.

use itertools::Itertools;
use triskelia_amplitudes::correlation_index;
use triskelia_amplitudes::limits::{casimir, final_splitting, gamma, initial_splitting};
use triskelia_field::Random;
use triskelia_model::{Channel, Particle, Reaction};

use crate::points::{
    Vector, beam_axis, dot, final_state, generic, null, plus, random_null, rounded, seeds,
    with_beams,
};
use crate::support::{Alone, assert_close, channel};

pub(crate) fn reals() -> Vec<Channel> {
    let names = [
        "e+ e- > u u~ g g",
        "e+ e- > u u~ u u~ g",
        "u g > e+ ve d g",
        "u d~ > e+ ve u u~",
        "e- g > e- d d~ g",
        "g g > g g g",
        "u g > u u u~",
        "u u~ > g g g",
        "g g > h g g",
        "u g > h u g",
        "h > u u~ u u~ g",
        "h > b b~ g g",
        "h > b b~ b b~ g",
    ];
    let photon = Reaction::photon_to_jets(4).channels(1);
    let without_singlets = photon.into_iter().filter(|channel| {
        ["a > d d~ d d~ g", "a > d d~ u u~ g"].contains(&channel.to_string().as_str())
    });
    names.into_iter().map(channel).chain(without_singlets).collect()
}

/// The Born channel without the final parton `j`, and with `parent` in the place `i`.
fn born(real: &Channel, i: usize, j: usize, parent: Particle) -> Option<Alone> {
    let mut particles = real.particles().to_vec();
    particles[i] = parent;
    particles.remove(j);
    let (incoming, outgoing) = particles.split_at(real.incoming().len());
    Some(real.with_particles(incoming, outgoing)).filter(Channel::has_tree).map(Alone::usual)
}

/// The final partons `j`, each with every other parton `i`.
pub(crate) fn pairs(real: &Channel) -> Vec<(usize, usize)> {
    let partons = real.particles().iter().positions(|particle| particle.is_parton()).collect_vec();
    let pairs = partons.iter().copied().cartesian_product(partons.iter().copied());
    pairs.filter(|&(i, j)| i < j && j >= real.incoming().len()).collect()
}

/// A point at which `i` and `j` are about `angle` apart.
pub(crate) fn collinear(
    real: &Channel,
    i: usize,
    j: usize,
    angle: f64,
    random: &mut Random,
) -> Vec<Vector> {
    let (mut seeds, beams) = (seeds(real, random), real.incoming().len());
    let nudge = random_null(random);
    if i >= beams {
        seeds[j - beams] = null(plus(plus(seeds[i - beams], -0.4, seeds[i - beams]), angle, nudge));
        return with_beams(real, beam_axis(), &final_state(&seeds));
    }
    let finals = final_state(&seeds);
    let mut point = with_beams(real, null(plus(finals[j - beams], 50.0 * angle, nudge)), &finals);
    point.swap(0, i);
    point
}

/// A point at which the energy of `j` is about `size` of the others'.
pub(crate) fn soft(real: &Channel, j: usize, size: f64, random: &mut Random) -> Vec<Vector> {
    let (mut seeds, j) = (seeds(real, random), j - real.incoming().len());
    seeds[j] = seeds[j].map(|part| part * size.into());
    with_beams(real, beam_axis(), &final_state(&seeds))
}

/// Checks every collinear limit, and gives the number of those that have a spin correlation.
fn check_collinear(real: &Alone, random: &mut Random) -> usize {
    let (channel, mut correlated) = (&real.channel, 0);
    for (i, j) in pairs(channel) {
        let point = collinear(channel, i, j, 1e-10, random);
        let (p, q, particles) = (point[i], point[j], channel.particles());
        let found = real.precise_value(&point) * dot(p, q).leading();
        let ratio = (q[0] / p[0]).leading();
        let (sign, x, splitting) = if i < channel.incoming().len() {
            (-1.0, 1.0 - ratio, initial_splitting(particles[i], particles[j], [1.0 - ratio, ratio]))
        } else {
            let fractions = [1.0 / (1.0 + ratio), ratio / (1.0 + ratio)];
            (1.0, 1.0, final_splitting(particles[i], particles[j], fractions))
        };
        let what = format!("{channel}, {i} and {j}");
        let Some((splitting, born)) =
            splitting.and_then(|s| Some((s, born(channel, i, j, s.parent)?)))
        else {
            assert!(found < 1e-9 * real.value(&rounded(&generic(channel, random))), "{what}");
            continue;
        };
        let mut merged = point.clone();
        merged[i] = plus(p, sign, q);
        merged.remove(j);
        let value = born.value(&rounded(&merged));
        let mut expected = splitting.average[0] * value;
        if splitting.parent.is_gluon() {
            let across: Vector = std::array::from_fn(|axis| p[axis] / p[0] - q[axis] / q[0]);
            let n = across.map(|part| (part / (-dot(across, across)).sqrt()).leading());
            expected += splitting.spin * (born.polarised(&rounded(&merged), i, n) - value / 2.0);
            correlated += 1;
        }
        assert_close(found, expected / x, 1e-6, what);
    }
    correlated
}

fn check_soft(real: &Alone, random: &mut Random) {
    let channel = &real.channel;
    let gluons = channel.particles().iter().positions(|particle| particle.is_gluon());
    let Some(j) = gluons.rev().find(|&j| j >= channel.incoming().len()) else { return };
    let mut point = soft(channel, j, 1e-11, random);
    let found = real.precise_value(&point) / 2.0;
    let (gluon, born) = (point.remove(j), born(channel, j, j, Particle::GLUON).unwrap());
    let correlations = born.correlations(&rounded(&point));
    let momentum = |leg: usize| point[usize::from(born.located.legs[leg])];
    let term = |(l, m): (usize, usize)| {
        let (p, q) = (momentum(l), momentum(m));
        let eikonal = dot(p, q) / (dot(p, gluon) * dot(q, gluon));
        -eikonal.leading() * correlations[correlation_index(l, m)]
    };
    let expected = (0..born.tree().partons()).tuple_combinations().map(term).sum();
    assert_close(found, expected, 1e-8, channel);
}

#[test]
fn real_terms_tend_to_their_limits() {
    let (random, mut correlated) = (&mut Random::new(1), 0);
    for real in reals().into_iter().map(Alone::usual) {
        correlated += check_collinear(&real, random);
        check_soft(&real, random);
    }
    assert!(correlated > 30);
}

#[test]
#[ignore = "slow"]
fn the_largest_trees_tend_to_their_limits() {
    let random = &mut Random::new(2);
    for name in ["e+ e- > u u~ u u~ g g g", "u u~ > u u~ u u~ d d~", "u g > h u g d d~ g"] {
        let real = Alone::usual(channel(name));
        check_collinear(&real, random);
        check_soft(&real, random);
    }
    for name in ["e+ e- > u u~ g g g g g", "g g > g g g g g g", "u g > u g g g g g"] {
        check_soft(&Alone::usual(channel(name)), random);
    }
}

#[test]
fn doubles_keep_their_digits_near_the_limits() {
    let random = &mut Random::new(3);
    for real in reals().into_iter().map(Alone::usual) {
        let channel = &real.channel;
        for (i, j) in pairs(channel) {
            for point in [collinear(channel, i, j, 1e-5, random), soft(channel, j, 1e-10, random)] {
                let what = format!("{channel}, {i} and {j}");
                assert_close(real.value(&rounded(&point)), real.precise_value(&point), 1e-8, what);
            }
        }
    }
}

#[test]
fn colour_is_conserved() {
    let random = &mut Random::new(4);
    for alone in reals().into_iter().map(Alone::usual) {
        let point = rounded(&generic(&alone.channel, random));
        let (correlations, partons) = (alone.correlations(&point), alone.tree().partons());
        assert_close(correlations[0], alone.value(&point), 1e-14, &alone.channel);
        for l in 0..partons {
            let others = (0..partons).filter(|&m| m != l);
            let sum: f64 = others.map(|m| correlations[correlation_index(l, m)]).sum();
            let particle = alone.channel.particles()[usize::from(alone.located.legs[l])];
            assert_close(sum, -casimir(particle) * correlations[0], 1e-12, &alone.channel);
        }
    }
}

/// Without their soft poles the kernels integrate to −γ. Their order ε integrates to −C_F/2 for a
/// quark, and to −T_R n_f/3 for a gluon.
#[test]
fn kernels_integrate_to_the_known_constants() {
    let (quark, gluon) = (Particle::UP, Particle::GLUON);
    // Gauss's rule with two nodes is exact for what is left of the kernels.
    let nodes = [-1.0, 1.0].map(|sign: f64| 0.5 + sign / 12_f64.sqrt());
    let integral = |f: &dyn Fn(f64) -> f64| nodes.iter().map(|&z| f(z) / 2.0).sum::<f64>();
    let kernel =
        |i, j, z: f64, order: usize| final_splitting(i, j, [z, 1.0 - z]).unwrap().average[order];
    let pairs = |z, order| 5.0 * kernel(quark, quark.anti(), z, order);
    let of_quark = |z| kernel(quark, gluon, z, 0) - 2.0 * casimir(quark) / (1.0 - z);
    let of_gluon = |z| kernel(gluon, gluon, z, 0) / 2.0 - casimir(gluon) / (z * (1.0 - z));
    assert_close(integral(&of_quark), -gamma(quark), 1e-14, "γ_q");
    assert_close(integral(&|z| of_gluon(z) + pairs(z, 0)), -gamma(gluon), 1e-14, "γ_g");
    assert_close(integral(&|z| kernel(quark, gluon, z, 1)), -2.0 / 3.0, 1e-14, "quark");
    assert_close(integral(&|z| pairs(z, 1)), -5.0 / 6.0, 1e-14, "gluon");
}
