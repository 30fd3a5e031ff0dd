//! Digits from floating point, against the exact coefficients rounded.

use triskelia::field::PrimeField;
use triskelia::point::Reading;
use triskelia_tests::{installed, triskelia};

use super::{SQUARE, decimal_table, digits, nearly_degenerate, parsed, read, table};

/// The digits that the point fixes, once those of each count have been found to be right.
#[track_caller]
fn has_the_exact_digits(text: &str, reading: &Reading, counts: &[u16]) -> u32 {
    let (integrand, reducer) = (parsed(text), triskelia::reducer());
    let exact = reducer.reduce(&integrand, &reading.point).unwrap().decomposition;
    let prepared = reducer.prepare(&integrand);
    let fixed = counts.iter().map(|&count| {
        let found =
            prepared.reduce(&reading.point, reading.rounding.as_ref(), digits(count), &()).unwrap();
        assert_eq!(found.decomposition, exact.rounded(digits(count).unwrap()), "{count} digits");
        found.fixed_digits.unwrap_or(u32::MAX)
    });
    fixed.min().unwrap()
}

#[test]
fn every_precision_gives_the_exact_digits() {
    let reading = read(&decimal_table(3, &[3], 0));
    let fixed = has_the_exact_digits(SQUARE, &reading, &[1, 12, 18, 19, 33, 48, 200]);
    assert!((9..=16).contains(&fixed), "{fixed}");
}

#[test]
fn points_near_degenerate_ones_get_more_bits() {
    for (tilt, angle) in [(1e-4, 1.0), (1e-11, 1.0), (1e-6, 1e-6)] {
        let reading = read(&table(&nearly_degenerate(tilt, angle)));
        has_the_exact_digits("sar/(s[j,1] s[i,2] s[j,1,2] s[k,1])", &reading, &[12]);
    }
}

#[test]
fn the_fixed_digits_are_those_of_a_second_exact_reduction() {
    let (integrand, reducer) = (parsed("sar/(s[j,1] s[i,2] s[j,1,2])"), triskelia::reducer());
    for rows in [nearly_degenerate(0.7, 1.0), nearly_degenerate(1e-5, 1e-5)] {
        let reading = read(&table(&rows));
        let rounding = reading.rounding.as_ref().unwrap();
        let quick =
            reducer.prepare(&integrand).reduce(&reading.point, Some(rounding), None, &()).unwrap();
        let slow = reducer
            .fixed_digits(&integrand, &reading.point, rounding, &quick.decomposition, &())
            .unwrap();
        assert!(slow < 17 && slow.abs_diff(quick.fixed_digits.unwrap()) <= 1, "{slow}: {quick:?}");
    }
}

#[test]
fn zeros_ties_and_deep_cancellations_come_out_exactly() {
    let reading = read(&decimal_table(2, &[2], 1));
    let zero = "(s[i,j] + s[j,k] + s[i,k] - s[a,b])/s[j,1] + s[a,1]/s[i,1] - 2 dot[a,1]/s[i,1]";
    let deep = "((10^80 + s[a,1]) - 10^80)/s[k,1] + 10^400 s[a,1]/s[j,1] + 10^(-400) s[b,1]/s[i,j]";
    let tie = "(s[a,b] + s[a,1] + s[b,1])/(4 s[2] s[j,k])";
    for text in [zero, deep, tie] {
        has_the_exact_digits(text, &reading, &[1, 12]);
    }
    let integrand = parsed(zero);
    let found =
        triskelia::reducer().prepare(&integrand).reduce(&reading.point, None, digits(12), &());
    assert_eq!(found.unwrap().decomposition.terms(), []);
}

#[test]
fn a_recording_at_an_unlucky_prime_is_made_again() {
    let (reducer, point) = (triskelia::reducer(), read(&decimal_table(2, &[2], 0)).point);
    let bound = reducer.prime_bound();
    let first = PrimeField::descending_from(bound - bound / 1000).next().unwrap().prime();
    let integrand = parsed(&format!("(1 + {first} sr1)/(s[j,1] s[i,1])"));
    let [found, expected] = [reducer.clone(), reducer.without_replay()].map(|reducer| {
        reducer.prepare(&integrand).reduce(&point, None, digits(12), &()).unwrap().decomposition
    });
    assert_eq!(found, expected);
}

#[test]
fn every_backend_gives_the_same_digits() {
    let run = |backend: &str| {
        let point = "docs/examples/sixteen-digits.txt";
        triskelia(&[
            "reduce",
            "-e",
            "sar/(s[j,1] s[i,2])",
            "--point",
            point,
            "--digits",
            "12",
            "--backend",
            backend,
        ])
        .succeeds()
    };
    let native = run("native");
    assert_eq!(run("buchberger"), native);
    if installed("Singular") {
        assert_eq!(run("singular"), native);
    }
}
