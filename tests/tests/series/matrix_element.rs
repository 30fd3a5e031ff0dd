//! γ* → four partons, with every channel and full colour, at jets with y = 0.2, 0.3 and 0.5.

use itertools::Itertools;
use triskelia_tests::workspace;

use super::*;

/// The poles are minus those of the one-loop term of Ellis, Ross and Terrano. The finite parts are
/// from an independent calculation, with the uncertainty beside each.
const POLES: [f64; 2] = [493.629_629_63, 621.777_291_44];
const SMOOTH: [f64; 2] = [-603.919, 0.001];
const SHARP: [f64; 2] = [-396.0, 0.5];

const ANTENNAE: [[f64; 3]; 3] = [[0.2, 0.3, 0.5], [0.3, 0.5, 0.2], [0.5, 0.2, 0.3]];

/// The square, summed over the labellings of its partons as i, j, k and leg 1.
fn real_emission() -> String {
    let path = workspace().join("crates/nlo/processes/trees/photon-4.txt");
    let text = std::fs::read_to_string(path).unwrap();
    let text = text.lines().filter(|line| !line.starts_with('#')).map(str::trim).join("");
    let labelled = |labels: Vec<char>| {
        let rename = |part: &str| {
            let (partons, rest) = part.split_once(')').unwrap();
            let names = partons.split(',').map(|it| labels[it.parse::<usize>().unwrap() - 1]);
            format!("s[{}]{rest}", names.format(","))
        };
        let mut parts = text.trim_end_matches(';').split("s(");
        format!("({}{})", parts.next().unwrap(), parts.map(rename).format(""))
    };
    "ijk1".chars().permutations(4).map(labelled).join("+")
}

#[test]
fn the_poles_and_finite_parts_are_the_known_ones() {
    let real = real_emission();
    for (sectors, precision, [finite, slack]) in
        [(Sectors::default(), 1e-6, SMOOTH), (Sectors::Sharp, 1e-3, SHARP)]
    {
        let sum =
            total(ANTENNAE.map(|it| series(&real, &three_jets(it), &choices(sectors, precision))));
        assert_is(&sum, [POLES[0], POLES[1], sum.0[2].value], 1e-8);
        assert_is(&sum, [POLES[0], POLES[1], finite], slack);
    }
}

#[test]
#[ignore = "slow"]
fn the_sum_over_masters_is_the_direct_integral_in_both_bases() {
    let (real, point) = (real_emission(), three_jets(ANTENNAE[0]));
    let direct = series(&real, &point, &choices(Sectors::default(), 1e-8));
    for minimal in [false, true] {
        let mut choices = choices(Sectors::default(), 1e-6);
        (choices.masters, choices.reduction.minimal) = (true, minimal);
        let result = attempt(&real, &point, &choices).unwrap();
        assert!(result.masters.unwrap().len() > 300 && result.series.precision() <= 1e-6);
        assert_agree(&result.series, &direct);
    }
}
