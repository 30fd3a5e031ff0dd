//! Parke and Taylor's formula, and the trees of the built-in processes.

use itertools::Itertools;
use triskelia_expression::Label;
use triskelia_field::Random;
use triskelia_model::Reaction;
use triskelia_numbers::DoubleDouble;

use crate::points::{Vector, dot, generic, number, plus, rounded};
use crate::support::{Alone, assert_close, channel};

/// With four or five gluons every amplitude is MHV or its mirror image, and the leading colour is
/// all there is: Σ|M|² = 2 N^(n−2) (N² − 1) Σ s_ij⁴ Σ 1/(s_12 … s_n1), or half of it for n = 4.
#[test]
fn gluons_follow_parke_and_taylor() {
    for (name, factor) in [("g g > g g", 9.0 * 8.0), ("g g > g g g", 2.0 * 27.0 * 8.0)] {
        let alone = Alone::usual(channel(name));
        let point = generic(&alone.channel, &mut Random::new(6));
        let (crossed, n) = (alone.crossed(&point), point.len());
        let s = |(i, j): (usize, usize)| 2.0 * dot(crossed[i], crossed[j]).leading();
        let above: f64 = (0..n).tuple_combinations().map(|pair| s(pair).powi(4)).sum();
        let cycle = |order: Vec<usize>| {
            1.0 / [0].into_iter().chain(order).chain([0]).tuple_windows().map(s).product::<f64>()
        };
        let below: f64 = (1..n).permutations(n - 1).map(cycle).sum();
        assert_close(256.0 * alone.value(&rounded(&point)), factor * above * below, 1e-13, name);
    }
}

/// A term of a built-in process in four dimensions, for one labelling of momenta of unit mass.
fn term(text: &str, partons: &[Vector]) -> f64 {
    let expression = triskelia_notation::parse(text).unwrap();
    let symbol = |id| match expression.symbol(id) {
        "nc" => Some(number(3.0)),
        "nf" => Some(number(5.0)),
        "eps" => Some(number(0.0)),
        _ => None,
    };
    let invariant = |id| {
        let [p, q] = expression.invariant(id).factors().map(|factor| {
            factor.iter().fold([number(0.0); 4], |sum, (label, weight)| {
                let Label::Leg(leg) = label else { panic!("{label:?} is no parton") };
                plus(sum, weight as f64, partons[leg as usize - 1])
            })
        });
        Some(dot(p, q))
    };
    expression.evaluate(&number(0.0), symbol, invariant).map(DoubleDouble::leading).unwrap()
}

/// The generated trees and the text, each summed over the labellings of one point.
fn both(reaction: &Reaction, text: &str, random: &mut Random) -> [f64; 2] {
    let channels = reaction.channels(0).into_iter().map(Alone::usual).collect_vec();
    let point = generic(&channels[0].channel, random);
    let point = point.iter().map(|p| p.map(|part| part / number(100.0))).collect_vec();
    let mut sums = [0.0; 2];
    for partons in point[1..].iter().copied().permutations(point.len() - 1) {
        let labelled = rounded(&[&point[..1], &partons].concat());
        let value = |alone: &Alone| alone.channel.symmetry_factor() * alone.value(&labelled);
        sums[0] += channels.iter().map(value).sum::<f64>();
        sums[1] += term(text, &partons);
    }
    sums
}

macro_rules! texts {
    ($($name:literal)*) => { [$(include_str!(concat!("../../../nlo/processes/trees/", $name, ".txt"))),*] };
}

#[test]
fn generated_trees_equal_the_built_in_ones() {
    let random = &mut Random::new(7);
    let higgs = |jets: usize| format!("h >{}", " j".repeat(jets)).parse().unwrap();
    let processes: [(&dyn Fn(usize) -> Reaction, _); 2] = [
        (&Reaction::photon_to_jets, texts!("photon-2" "photon-3" "photon-4")),
        (&higgs, texts!("higgs-2" "higgs-3" "higgs-4")),
    ];
    for (reaction, texts) in processes {
        let [rate, two] = both(&reaction(2), texts[0], random);
        for (jets, coupling) in [(3, 2.0), (3, 2.0), (4, 4.0), (4, 4.0)] {
            let [found, expected] = both(&reaction(jets), texts[jets - 2], random);
            // The text is in units of 2g² for each further parton.
            let what = reaction(jets);
            assert_close(found / coupling / rate, expected / two, 1e-12, what);
        }
    }
}
