//! Integrals that are known in closed form, or by another method.

use std::f64::consts::PI;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;
use triskelia::field::Random;
use triskelia::integrals::at_fixed_eps;
use triskelia::numbers::PowerSeries;
use triskelia::phase_space::EmissionGenerator;
use triskelia::{Lambda, Progress, read_number};

use super::*;

/// The integral over the whole triangle: each of the three partons is the emission in turn.
fn over_three_sectors(integrand: &str, choices: &SeriesChoices) -> Series {
    let names = ["s[i,j]", "s[j,k]", "s[i,k]"];
    total((0..3).map(|turn| {
        let put = |text: String, (at, letter)| text.replace(letter, names[(at + turn) % 3]);
        series(&"ABC".chars().enumerate().fold(integrand.to_owned(), put), TWO_JETS, choices)
    }))
}

/// The orders −2, −1 and 0 of Γ(1+a−ε) Γ(1+b−ε) Γ(1+c−ε) / Γ(3+a+b+c−3ε).
fn moment(powers: [i32; 3]) -> [f64; 3] {
    // Γ(1−ε)³/Γ(1−3ε), and then the factors that shift each argument.
    let (mut lowest, mut value) = (0, PowerSeries(vec![1.0, 0.0, -PI * PI / 2.0]));
    let shifts = powers.map(|power| (power, 1.0, true));
    for (shift, rate, is_above) in
        shifts.into_iter().chain([(2 + powers.iter().sum::<i32>(), 3.0, false)])
    {
        for n in shift.min(0) + 1..=shift.max(0) {
            let multiplies = is_above == (shift > 0);
            lowest += i32::from(n == 0) * if multiplies { 1 } else { -1 };
            let [constant, slope] = if n == 0 { [-rate, 0.0] } else { [n.into(), -rate] };
            let factor = PowerSeries::linear(constant, slope, 3);
            value = &value * &if multiplies { factor } else { factor.inverse().unwrap() };
        }
    }
    [-2, -1, 0].map(|order| usize::try_from(order - lowest).map_or(0.0, |at| value.0[at]))
}

#[test]
fn moments_are_gamma_functions() {
    let logarithmic = [[0, 0, 0], [2, 1, 0], [-1, 0, 0], [-1, -1, 1], [-1, 2, -1]];
    let power_divergent = [[-2, 0, 0], [-2, 1, 3], [-2, -1, 1], [-2, -2, 1], [-3, -1, 2]];
    let smooth = logarithmic.iter().chain(&power_divergent).map(|it| (it, Sectors::Smooth(6)));
    for (powers @ [a, b, c], sectors) in
        smooth.chain(logarithmic.iter().map(|it| (it, Sectors::Sharp)))
    {
        let sum = over_three_sectors(&format!("A^({a}) B^({b}) C^({c})"), &choices(sectors, 1e-8));
        assert_is(&sum, moment(*powers), 1e-13);
        assert!(sum.precision() < 1e-6, "{powers:?}: {sum:?}");
    }
}

#[test]
fn the_quark_antiquark_antenna_is_that_of_the_literature() {
    // With e^(εγ)/(2 Γ(1 − ε)) = (1 − π² ε²/12)/2.
    let antenna = "(2 C/(A B) + (1 - eps) (A/B + B/A) - 2 eps) (1 - Pi^2 eps^2/12)/2";
    for sectors in BOTH_SECTORS {
        let sum = over_three_sectors(antenna, &choices(sectors, 1e-9));
        assert_is(&sum, [1.0, 1.5, 19.0 / 4.0 - 7.0 * PI * PI / 12.0], 1e-14);
        assert!(sum.precision() < 1e-7);
    }
}

#[test]
fn an_integral_at_fixed_eps_counts_its_sectors_and_can_be_cancelled() {
    struct AfterTwo(AtomicU64);
    impl Progress for AfterTwo {
        fn discovered(&self, tasks: u64) {
            assert_eq!(tasks, 6);
        }

        fn finished(&self, tasks: u64) {
            self.0.fetch_add(tasks, Relaxed);
        }

        fn is_cancelled(&self) -> bool {
            self.0.load(Relaxed) >= 2
        }
    }
    let (source, watch) = (Source::argument("the integrand", "s[i,j]"), AfterTwo(0.into()));
    let (eps, values) = (read_number("0").unwrap(), Values::default());
    let stopped = at_fixed_eps(&source, &eps, None, &values, &watch, &mut Vec::new()).unwrap_err();
    assert_eq!((stopped.to_string(), watch.0.into_inner()), ("the work was cancelled".into(), 2));
}

#[test]
fn the_first_orders_are_those_of_integrals_at_fixed_eps() {
    let integrand = "lam^2 tau (1 + eps sar)/(1 + s[i,j])";
    let weight = "/(1 + (s[i,j]/s[i,k])^4 + (s[j,k]/s[i,k])^4)";
    let [below, above] = ["-1e-4", "1e-4"].map(|eps| {
        let source = Source::argument("the integrand", &format!("{integrand}{weight}"));
        let eps = read_number(eps).unwrap();
        at_fixed_eps(&source, &eps, None, &Values::default(), &(), &mut Vec::new()).unwrap().value
    });
    let shifted = series(&format!("{integrand}/eps"), TWO_JETS, &choices(Sectors::default(), 1e-8));
    assert_eq!(shifted.0[0].order, -3);
    assert_is(&shifted, [0.0, 0.5 * (below + above), (above - below) / 2e-4], 1e-6);
}

#[test]
fn a_monte_carlo_over_partons_agrees_in_two_transverse_directions() {
    const EVENTS: u32 = 60_000;
    let (jets, legs) = (
        [[4.0, 0.0, 0.0, 4.0], [3.0, 3.0, 0.0, 0.0]],
        [[3.0, -2.0, 2.0, -1.0], [7.0, 2.0, -3.0, -6.0]],
    );
    let generator = EmissionGenerator::new(jets, Lambda::Symmetric, 0.0).unwrap();
    let (mut random, mut sums) = (Random::new(3), [[0.0; 2]; 2]);
    for _ in 0..EVENTS {
        let event = generator.sample(&mut random).unwrap();
        let partons =
            event.partons.momenta.iter().map(|p| &p[..4]).chain(legs.iter().map(|p| &p[..]));
        let partons = partons.collect_vec();
        let s = |m: usize, n: usize| {
            let (p, q) = (partons[m], partons[n]);
            2.0 * (p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3])
        };
        let resolution = |i, j, k| s(i, j) * s(j, k) / (s(i, j) + s(j, k) + s(i, k));
        let (own, mut smooth, mut sharp) = (resolution(0, 1, 2), 0.0, 1.0);
        for j in 0..5 {
            for (i, k) in (0..5).filter(|&other| other != j).tuple_combinations() {
                smooth += (own / resolution(i, j, k)).powi(4);
                sharp *= f64::from(own <= resolution(i, j, k));
            }
        }
        // K² = 24.
        let value = 24.0 * event.weight * s(1, 3) * s(1, 3) * s(0, 4) / (s(1, 4) + s(2, 3));
        for (sum, weight) in sums.iter_mut().zip([1.0 / smooth, sharp]) {
            *sum = [sum[0] + weight * value, sum[1] + (weight * value).powi(2)];
        }
    }
    for ([sum, squares], sectors) in sums.into_iter().zip(BOTH_SECTORS) {
        let mean = sum / f64::from(EVENTS);
        let error = ((squares / f64::from(EVENTS) - mean * mean) / f64::from(EVENTS)).sqrt();
        assert!(error < 0.02 * mean);
        let integrand = "s[j,1]^2 s[i,2]/(s[j,2] + s[k,1])";
        assert_is(
            &series(integrand, FOUR_JETS, &choices(sectors, 3e-3)),
            [0.0, 0.0, mean],
            3.0 * error,
        );
    }
}

#[test]
fn terms_that_cancel_get_more_bits() {
    let plain = series("tau/s[i,j]", TWO_JETS, &choices(Sectors::default(), 1e-4));
    for digits in [12, 40] {
        let cancelling =
            format!("((10^{digits} + tau)^2 - 10^{0} - tau^2)/(2*10^{digits} s[i,j])", 2 * digits);
        assert_agree(&series(&cancelling, TWO_JETS, &choices(Sectors::default(), 1e-4)), &plain);
    }
}

#[test]
fn a_complex_integrand_has_two_series_and_one_that_is_odd_has_none() {
    let mut choices = choices(Sectors::default(), 1e-4);
    let part = series("1/(s[i,j] s[j,1])", THREE_JETS, &choices);
    for masters in [false, true] {
        choices.masters = masters;
        let whole =
            attempt("(2 + I)^2/(4 s[i,j] s[j,1]) - 3/(4 s[i,j] s[j,1])", THREE_JETS, &choices)
                .unwrap();
        assert_is(&whole.series, [0.0; 3], 0.0);
        assert_agree(&whole.imaginary.unwrap(), &part);
    }
    choices.masters = false;
    assert_is(&series("lam", TWO_JETS, &choices), [0.0; 3], 0.0);
}
