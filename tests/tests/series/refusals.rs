//! Integrals that do not exist, and what is said of them.

use std::time::Duration;

use triskelia::integrals::Shortfall;

use super::*;

#[track_caller]
fn assert_refused(integrand: &str, point: &str, choices: &SeriesChoices, phrases: &[&str]) {
    let message = attempt(integrand, point, choices).expect_err(integrand).to_string();
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
}

#[test]
fn a_pole_inside_the_sector_is_named() {
    for sectors in BOTH_SECTORS {
        let choices = choices(sectors, 1e-4);
        for below in ["s[i,j] - 1/10", "(s[i,j] - s[j,k]/3)^2", "s[i,j]^2 - s[i,j]/5 + 1/100"] {
            assert_refused(
                &format!("1/({below})"),
                TWO_JETS,
                &choices,
                &["pole inside", "s[i,j]", "width"],
            );
        }
        assert_refused("1/(s[j,1] - 3)", THREE_JETS, &choices, &["pole inside", "s[j,1]"]);
        // A zero that the numerator shares is none.
        let removable = series("(s[i,j]^2 - 1/100)/(s[i,j] - 1/10)", TWO_JETS, &choices);
        assert_agree(&removable, &series("s[i,j] + 1/10", TWO_JETS, &choices));
    }
    // A sharp sector ends at s[i,k] = K²/3.
    series("1/(s[i,k] - 3/10)", TWO_JETS, &choices(Sectors::Sharp, 1e-4));
    assert_refused("1/(s[i,k] - 3/10)", TWO_JETS, &choices(Sectors::default(), 1e-4), &["pole"]);
}

#[test]
fn the_sharpness_that_is_named_is_the_least_that_serves() {
    let cases = [
        ("1/s[i,k]^5", "s[i,k] goes to 0", 5),
        ("1/(s[i,j]^3 s[i,k]^4)", "i turns soft", 6),
        ("1/s[j,1]^5", "j is collinear with leg 1", 5),
    ];
    for (integrand, limit, sharpness) in cases {
        let remedy = format!("--sharpness {sharpness} would");
        assert_refused(
            integrand,
            THREE_JETS,
            &choices(Sectors::Smooth(sharpness - 1), 0.01),
            &[limit, &remedy],
        );
    }
    for (integrand, _, sharpness) in &cases[..2] {
        series(integrand, TWO_JETS, &choices(Sectors::Smooth(*sharpness), 0.01));
    }
}

#[test]
fn a_leg_that_does_not_compete_is_not_suppressed() {
    let beams = "incoming 1 2\na 5 4 0 3\nb 5 -4 0 -3\n1 5 0 0 5\n2 5 0 0 -5";
    let mut choices = choices(Sectors::default(), 0.01);
    assert_refused("1/s[j,1]", beams, &choices, &["j is collinear with leg 1", "only outgoing"]);
    assert_refused("1/s[k,2]", beams, &choices, &["k is collinear with leg 2"]);
    choices.weight.partons = Some(vec![1]);
    assert_refused("1", beams, &choices, &["leg 1 is incoming"]);
    choices.weight.partons = Some(Vec::new());
    assert_refused("1/s[j,1]", THREE_JETS, &choices, &["add 1 to --partons"]);
}

#[test]
fn a_sharp_sector_has_no_power_divergences() {
    let choices = choices(Sectors::Sharp, 0.01);
    assert_refused("1/s[i,j]^2", TWO_JETS, &choices, &["power divergence", "--sectors smooth"]);
    assert_refused("1/(s[i,j] s[j,k] (1 - s[i,k]))", TWO_JETS, &choices, &["j turns soft"]);
}

#[test]
fn an_integrand_that_has_no_series_is_refused_at_its_place() {
    let choices = choices(Sectors::default(), 0.01);
    assert_refused("1/(s[i,j] + eps)", TWO_JETS, &choices, &["eps must factor out", "^"]);
    assert_refused("cf/s[i,j]", TWO_JETS, &choices, &["--set cf=VALUE"]);
    assert_refused("1/s[j,7]", TWO_JETS, &choices, &["no momentum `7`"]);
    assert_refused("1/(s[j,k] (s[i,j] + s[j,k]^2))", TWO_JETS, &choices, &["soft and collinear"]);
    assert_refused("1/(s[i,j] + s[j,k] + s[i,k] - s[a,b])", TWO_JETS, &choices, &[""]);
    series("1/(s[i,j] - eps s[i,j])", TWO_JETS, &choices);
}

#[test]
fn running_out_of_time_gives_an_honest_estimate_and_a_warning() {
    let (integrand, mut hurried) = ("s[i,1]/(s[i,j] s[j,1])", choices(Sectors::Sharp, 1e-9));
    hurried.goal.time = Some(Duration::from_nanos(1));
    let result = attempt(integrand, THREE_JETS, &hurried).unwrap();
    assert_eq!(result.shortfall, Some(Shortfall::Time));
    assert!(result.warnings()[0].contains("the time ran out"));
    assert_agree(&result.series, &series(integrand, THREE_JETS, &choices(Sectors::Sharp, 1e-3)));
}
