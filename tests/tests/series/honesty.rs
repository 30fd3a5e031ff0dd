//! The true error against the stated one, over a seeded set of hard cases.

use std::ops::Range;

use triskelia::field::Random;

use super::*;

/// The first four have only logarithmic singularities.
const INTEGRANDS: [&str; 8] = [
    "s[i,k]/(s[i,j] s[j,k])",
    "s[i,1]/(s[i,j] s[j,1]) + s[k,1]/(s[j,k] s[j,1])",
    "s[j,1]^2/(s[i,j] s[i,j,1] s[k,1] s[j,k,1]) + eps/s[j,k]",
    "lam tau^2 s[i,1]/(s[j,k] s[j,1] s[i,j,k])",
    "1/(s[i,j]^2 s[j,1])",
    "tau^3 lam/(s[i,j] s[j,k]^2 s[k,1] s[i,k])",
    "s[j,1]/(s[i,j]^3 s[j,k])",
    "1/(s[j,k] ((s[i,j]/s[a,b] - 1/20)^2 + 1/3000))",
];

/// For each case and goal, the largest ratio of an order's true error to its stated one. The truth
/// is a run to the `reference` precision, which has other rules and far smaller cells.
fn ratios(cases: Range<u64>, is_sharp: bool, goals: &[f64], reference: f64) -> Vec<f64> {
    let mut ratios = Vec::new();
    for case in cases {
        let mut random = Random::new(case);
        let integrand = INTEGRANDS[case as usize % if is_sharp { 4 } else { 8 }];
        // One invariant in three is anywhere down to 1e-4 Q².
        let point =
            three_jets([(); 3].map(|()| {
                0.1_f64.powf(if random.below(3) == 0 { 4.0 } else { 1.0 } * random.unit())
            }));
        let sectors =
            if is_sharp { Sectors::Sharp } else { Sectors::Smooth(4 + random.below(3) as u32) };
        let lambda = ["symmetric", "symmetric", "1", "1/8", "-1/2"][random.below(5) as usize];
        let run = |precision: f64| {
            let mut choices = choices(sectors, precision);
            choices.reduction.lambda = Some(lambda.to_owned());
            attempt(integrand, &point, &choices).unwrap()
        };
        let truth = run(reference).series;
        for &goal in goals {
            let SeriesResult { series, shortfall, .. } = run(goal);
            let is_met = shortfall.is_none() && series.precision() <= goal;
            assert!(is_met, "{integrand}, {sectors:?}, {lambda}, {goal}: {shortfall:?}\n{point}");
            let orders = series.0.iter().zip(&truth.0);
            let own =
                orders.map(|(it, truth)| (it.value - truth.value).abs() / (it.error + truth.error));
            ratios.push(own.fold(0.0, f64::max));
        }
    }
    ratios
}

#[track_caller]
fn assert_honest(mut ratios: Vec<f64>) {
    ratios.sort_by(f64::total_cmp);
    let (count, beyond) = (ratios.len(), ratios.iter().filter(|&&ratio| ratio > 1.0).count());
    let (median, worst) = (ratios[count / 2], ratios[count - 1]);
    println!("{beyond} of {count} exceed their error; median {median:.3}, worst {worst:.2}");
    assert!(20 * beyond <= count && worst < 3.0, "{ratios:?}");
    assert!(median > 1e-4, "the errors say nothing");
}

#[test]
fn errors_are_honest() {
    assert_honest(ratios(0..8, false, &[1e-2, 1e-4], 1e-6));
    assert_honest(ratios(0..4, true, &[1e-2], 3e-4));
}

#[test]
#[ignore = "slow"]
fn errors_are_honest_in_many_smooth_cases() {
    assert_honest(ratios(100..196, false, &[1e-2, 1e-4, 1e-5, 1e-6, 1e-7], 1e-9));
}

#[test]
#[ignore = "slow"]
fn errors_are_honest_in_many_sharp_cases() {
    assert_honest(ratios(100..132, true, &[1e-2, 1e-3, 1e-4], 3e-6));
}
