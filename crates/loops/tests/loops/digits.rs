//! The digits that the native engine claims are there.

use triskelia_field::Random;
use triskelia_loops::{LoopError, LoopValue};

use crate::points::{Region, point};
use crate::{channel, native};

const REGIONS: [Region; 6] = {
    use Region::*;
    [Anywhere, Soft, Collinear, Forward, Flat, Coplanar]
};

fn error(value: &LoopValue, truth: &LoopValue) -> f64 {
    (value.one_loop[2] - truth.one_loop[2]).abs() / truth.one_loop[2].abs().max(truth.born)
}

/// The truth is the same point with its axes exchanged, in more digits. Points come as close as
/// 10^(−`decades`) to the edge of each region.
fn check_claims(name: &str, points: usize, decades: f64) {
    let (channel, precise, mut random) = (channel(name), native(name, 11.0), Random::new(23));
    let engines = [1.0, 5.0, 9.0].map(|asked| (asked, native(name, asked)));
    for region in REGIONS.into_iter().cycle().take(points) {
        let closeness = 10_f64.powf(-decades * random.unit());
        let momenta = point(&channel, region, closeness, &mut random);
        let turned: Vec<_> = momenta.iter().map(|&[e, x, y, z]| [e, y, z, x]).collect();
        let truth = precise.evaluate(0, &turned, 91.0).unwrap();
        let place = format!("{name}, {region:?} to {closeness:e}: {truth:?}");
        assert!(truth.digits >= 11.0, "{place}");
        for (asked, engine) in &engines {
            let value = engine.evaluate(0, &momenta, 91.0).unwrap();
            let allowed = 10_f64.powf(-value.digits) + 10_f64.powf(-truth.digits);
            assert!(value.digits >= *asked, "{place} {value:?}");
            assert!(error(&value, &truth) <= allowed, "{place} {value:?}");
        }
    }
}

#[test]
fn the_claimed_digits_are_there() {
    for (name, points) in [
        ("e+ e- > u u~ g", 120),
        ("e+ e- > u u~ g g", 36),
        ("a > u u~ u u~", 24),
        ("h > g g g", 120),
        ("g g > u u~ g", 12),
    ] {
        check_claims(name, points, 4.0);
    }
}

#[test]
#[ignore = "takes twenty seconds"]
fn the_claimed_digits_are_there_at_the_very_edges() {
    for (name, points) in [
        ("e+ e- > u u~ g g", 90),
        ("u g > e+ ve d g", 48),
        ("e- u > e- u g g", 48),
        ("h > b b~ g g", 48),
        ("g g > u u~ g", 48),
        ("a > u u~ d d~ g", 12),
        ("a > u u~ g g g", 6),
    ] {
        check_claims(name, points, 6.0);
    }
}

#[test]
fn a_point_where_gram_determinants_vanish_is_the_limit_of_its_neighbours() {
    let name = "e+ e- > u u~ g g";
    let at = |closeness| {
        let momenta = point(&channel(name), Region::Flat, closeness, &mut Random::new(5));
        native(name, 9.0).evaluate(0, &momenta, 91.0).unwrap()
    };
    let (flat, above, below) = (at(0.0), at(1e-7), at(-1e-7));
    let mean = (above.one_loop[2] + below.one_loop[2]) / 2.0;
    assert!(flat.digits >= 9.0, "{flat:?}");
    assert!((flat.one_loop[2] - mean).abs() < 1e-8 * flat.born, "{flat:?} {above:?} {below:?}");
}

#[test]
fn what_is_no_point_is_refused() {
    let loops = native("a > u u~ g", 9.0);
    let good =
        [[12.0, 0.0, 0.0, 0.0], [3.0, 3.0, 0.0, 0.0], [4.0, 0.0, 4.0, 0.0], [5.0, -3.0, -4.0, 0.0]];
    let refusal = |momenta: &[[f64; 4]], mu| match loops.evaluate(0, momenta, mu) {
        Err(LoopError::Point(reason)) => reason,
        other => panic!("{other:?}"),
    };
    assert!(loops.evaluate(0, &good, 1.0).is_ok());
    assert!(refusal(&good[1..], 1.0).contains("needs 4 momenta"));
    assert!(refusal(&good, 0.0).contains("scale"));
    for (last, reason) in [
        ([5.0, 3.0, 4.0, 0.0], "not conserved"),
        ([5.0, -3.0, -4.0, 1.0], "momentum 4 is not massless"),
        ([5.0, f64::NAN, 4.0, 0.0], "momentum 4 must be finite"),
    ] {
        assert!(refusal(&[good[0], good[1], good[2], last], 1.0).contains(reason), "{reason}");
    }
    let collinear = [good[0], [6.0, 6.0, 0.0, 0.0], [4.0, -4.0, 0.0, 0.0], [2.0, -2.0, 0.0, 0.0]];
    assert!(refusal(&collinear, 1.0).contains("singular"));
}
