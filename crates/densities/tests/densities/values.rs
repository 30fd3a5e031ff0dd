//! Values in the grid, at its edges and beyond them.

use triskelia_densities::{FLAVOURS, GLUON, Uncertainty};

use super::*;

fn compare(set: &Set, rows: &[Row]) {
    assert!(rows.len() > 10);
    for &[x, q, ref expected @ ..] in rows {
        let (fraction, scale) = (set.fraction(x), set.scale(q));
        for found in [set.at(&fraction, &scale), set.slice(q).at(&fraction)] {
            for flavour in 0..FLAVOURS {
                assert_close(found[flavour], expected[flavour], 1e-10, (x, q, flavour));
            }
        }
    }
}

#[test]
fn densities_are_those_of_lhapdf() {
    let reference = lhapdf();
    compare(&open("ToyNotAFit", false).unwrap(), &reference.central);
    compare(&open(&format!("{SETS}/ToyNotAFit/3"), false).unwrap(), &reference.third);
}

#[test]
fn so_are_they_with_jumps_floors_two_scales_and_few_flavours() {
    for (member, rows) in lhapdf().small {
        let set = Set::from_texts("small", INFO, &[&member]).unwrap();
        compare(&set, &rows);
        assert!(set.warnings()[0].contains("lacks the flavours [-5, -4, -3, -2, -1, 1, 3, 4, 5]"));
        assert!(set.warnings()[1].contains("has the flavours [6]"));
    }
}

#[test]
fn all_members_at_once_are_each_member() {
    let all = open("ToyNotAFit", true).unwrap();
    assert_eq!((all.members(), all.stride(), all.has_one_coupling()), (5, 8, true));
    assert_eq!(all.uncertainty(), Uncertainty::new("hessian", Some(90.0)));
    let each: Vec<_> = (0..5).map(|n| open(&format!("ToyNotAFit/{n}"), false).unwrap()).collect();
    for [x, q, ..] in lhapdf().central {
        let (fraction, scale) = (all.fraction(x), all.scale(q));
        let mut found = [[f64::NAN; 88]; 3];
        all.members_at(&fraction, &scale, &mut found[0]);
        all.member_slice(q).at(&fraction, &mut found[1]);
        each[0].member_slice(q).at(&fraction, &mut found[2]);
        let tolerance = if fraction.is_outside() || scale.is_outside() { 2e-5 } else { 1e-6 };
        for (found, members) in found.iter().zip([5, 5, 1]) {
            for (place, &value) in found.iter().enumerate() {
                let member = each[..members].get(place % 8);
                let expected = member.map_or(0.0, |set| set.at(&fraction, &scale)[place / 8]);
                assert_close(value, expected, tolerance, (x, q, place));
            }
        }
    }
}

#[test]
fn what_is_beyond_the_grid_is_flagged() {
    let set = open("ToyNotAFit", false).unwrap();
    assert_eq!(
        [9e-7, 1e-6, 1.0, 1.1].map(|x| set.fraction(x).is_outside()),
        [true, false, false, false]
    );
    assert_eq!(
        [1.4, 1.4143, 1e4, 1.1e4].map(|q| set.scale(q).is_outside()),
        [true, false, false, true]
    );
    assert_eq!(set.at(&set.fraction(1.1), &set.scale(10.0)), [0.0; FLAVOURS]);
    assert!(set.at(&set.fraction(f64::NAN), &set.scale(10.0))[GLUON].is_nan());
    assert!(set.warnings().is_empty());
}

#[test]
fn the_toy_set_keeps_the_sum_rules() {
    for member in 0..5 {
        let set = open(&format!("ToyNotAFit/{member}"), false).unwrap();
        let (slice, step, mut sums) = (set.slice(91.0), 0.01, [0.0; 3]);
        for x in (0..1800).map(|n| (-step * (f64::from(n) + 0.5)).exp()) {
            let f = slice.at(&set.fraction(x));
            let terms = [
                x * f.iter().sum::<f64>(),
                f[GLUON + 2] - f[GLUON - 2],
                f[GLUON + 1] - f[GLUON - 1],
            ];
            sums =
                [0, 1, 2].map(|n| sums[n] + if x > 1e-6 || n == 0 { step * terms[n] } else { 0.0 });
        }
        for (sum, expected) in sums.into_iter().zip([1.0, 2.0, 1.0]) {
            assert_close(sum, expected, 5e-3, member);
        }
    }
}

#[test]
fn a_closure_is_a_set() {
    let set = Set::from_fn("made up", 0.12, |x, q| [x * q; FLAVOURS]);
    assert_eq!(set.slice(8.0).at(&set.fraction(0.25)), [2.0; FLAVOURS]);
    assert_eq!(set.at(&set.fraction(1.25), &set.scale(8.0)), [0.0; FLAVOURS]);
    assert!(!set.fraction(1e-20).is_outside() && !set.scale(1e20).is_outside());
    assert_close(set.alpha_s(91.1876), 0.12, 1e-15, ());
}

#[test]
fn uncertainties_are_those_of_lhapdf() {
    let Reference { values, errors, .. } = lhapdf();
    for (kind, confidence, expected) in errors {
        let found = Uncertainty::new(&kind, confidence).unwrap().errors(&values);
        for side in 0..2 {
            assert_close(found[side], expected[side], 1e-6, (&kind, confidence));
        }
    }
    assert!(Uncertainty::new("hessian", None).unwrap().errors(&values[..4])[0].is_nan());
    assert_eq!(Uncertainty::new("hessian+as:mb", None), None);
}
