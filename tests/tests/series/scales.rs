//! Integrands and jets with a scale far from K².

use std::f64::consts::{LN_10, PI};

use triskelia::integrals::{Sectors, Shortfall};

use crate::{TWO_JETS, attempt, choices, series};

const EIKONAL: &str = "s[i,k]/(s[i,j] s[j,k])";

/// Jets with K² = 4, of which leg 1 has the energy 10^−`digits` at a right angle to a and b.
fn soft_jet(digits: usize) -> String {
    let zeros = "0".repeat(digits - 1);
    format!(
        "a 1 0 0 1\nb 1 0 0 -1\n1 1/1{zeros}0 1/1{zeros}0 0 0\n2 -2{zeros}1/1{zeros}0 -1/1{zeros}0 0 0"
    )
}

#[test]
fn a_soft_jet_has_the_single_pole_that_follows_its_energy() {
    let pole = |digits| {
        let found = series(EIKONAL, &soft_jet(digits), &choices(Sectors::Smooth(4), 1e-4));
        found.order(-1).unwrap()
    };
    // The pole is linear in the logarithm of the energy, so two mild jets give any other.
    let (first, second) = (pole(4), pole(5));
    let (soft, softer) = (pole(9), pole(12));
    for (found, steps) in [(soft, 4.0), (softer, 7.0)] {
        let known = second.value + steps * (second.value - first.value);
        assert!((found.value - known).abs() < 5e-3, "{found:?} is not {known}");
    }
    assert!((soft.value - 0.361_464_1).abs() < 1e-4);
    let refusal = attempt(EIKONAL, &soft_jet(30), &choices(Sectors::Smooth(4), 1e-4)).unwrap_err();
    assert!(refusal.to_string().contains("all but unresolved"), "{refusal}");
}

#[test]
fn a_small_term_in_a_denominator_takes_the_double_pole_away() {
    // The pole is −∫ dx W/(x + δ) along s_jk = 0, where W = (1 − x)⁴/((1 − x)⁴ + x⁴) or θ(1/2 − x).
    let lack = |x: f64| x.powi(3) / ((1.0 - x).powi(4) + x.powi(4));
    let smooth = (0..100_000).map(|step| lack((f64::from(step) + 0.5) * 1e-5) * 1e-5).sum::<f64>();
    for (sectors, digits, lack) in [
        (Sectors::Smooth(4), 15, smooth),
        (Sectors::Smooth(4), 30, smooth),
        (Sectors::Sharp, 15, 2_f64.ln()),
    ] {
        let integrand = format!("1/((s[i,j]+1e-{digits}) s[j,k])");
        let found = series(&integrand, TWO_JETS, &choices(sectors, 1e-4));
        for (order, known) in [(-2, 0.0), (-1, lack - f64::from(digits) * LN_10)] {
            let term = found.order(order).unwrap();
            assert!((term.value - known).abs() <= term.error + 1e-8, "{term:?} is not {known}");
        }
    }
}

#[test]
fn a_scale_beyond_the_rules_is_refused() {
    for small in ["1e-40", "1e-400", "1e-10^30", "s[i,k] 1e-90"] {
        let integrand = format!("1/((s[i,j]+{small}) s[j,k])");
        let refusal = attempt(&integrand, TWO_JETS, &choices(Sectors::Smooth(4), 1e-4));
        let message = refusal.unwrap_err().to_string();
        assert!(message.contains("1e-36 of K^2"), "{message}");
    }
}

#[test]
fn a_small_singular_term_keeps_its_poles() {
    let integrand = format!("1 + 1e-25 {EIKONAL}");
    let found = attempt(&integrand, TWO_JETS, &choices(Sectors::Smooth(4), 1e-6)).unwrap();
    let pole = found.series.order(-2).unwrap();
    assert!(pole.error > 0.0 && (pole.value - 1e-25).abs() <= pole.error, "{pole:?}");
}

#[test]
fn a_second_narrow_peak_of_a_denominator_is_named() {
    // The cells resolve the wider peak, and the tails of the other are far below the precision.
    for (wide, narrow) in [("3/10", "7/10"), ("7/10", "3/10"), ("3/10", "2/5")] {
        let square = |at: &str, width: &str| format!("((s[i,j] + s[j,k] - {at})^2 + {width}^2)");
        let both = format!("{} {} + 1e-40", square(wide, "(1e-5)"), square(narrow, "(1e-12)"));
        let integrand = format!("1 + 1e-12 (1e7 {} + 1e-3)/({both})", square(narrow, "0"));
        let result = attempt(&integrand, TWO_JETS, &choices(Sectors::Smooth(4), 1e-6)).unwrap();
        assert!(matches!(result.shortfall, Some(Shortfall::Unresolved(_))), "{result}");
    }
}

#[test]
fn a_narrow_peak_is_resolved_or_named() {
    let choices = choices(Sectors::Smooth(4), 1e-6);
    let peak = |width: &str| format!("1 + {width}/((s[i,j] + s[j,k] - 3/10)^2 + ({width})^2)");
    let hidden = attempt(&peak("1e-12"), TWO_JETS, &choices).unwrap();
    assert!(matches!(hidden.shortfall, Some(Shortfall::Unresolved(_))), "{hidden}");

    // The peak adds π σ ∫ dv W at σ = 0.3.
    let weight = |v: f64| 1.0 / (1.0 + (0.3 * v / 0.7).powi(4) + (0.3 * (1.0 - v) / 0.7).powi(4));
    let mean = (0..1000).map(|step| weight((f64::from(step) + 0.5) * 1e-3) * 1e-3).sum::<f64>();
    let found = series(&peak("1e-5"), TWO_JETS, &choices).order(0).unwrap().value;
    assert!((found - 1.0 / 6.0 - PI * 0.3 * mean).abs() < 1e-4, "{found}");
    let pole = attempt("1 + 1e-20/(s[i,j]^2 - 0.6 s[i,j] + 0.09)", TWO_JETS, &choices);
    assert!(pole.unwrap_err().to_string().contains("gives a pole"));
}
