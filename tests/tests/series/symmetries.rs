//! What a series must not depend on.

use super::*;

#[test]
fn lambda_does_not_matter_to_a_function_of_the_antenna() {
    let integrand = "s[i,k]^2/(s[i,j]^2 s[j,k] (s[i,j] + 2 s[i,k])) + eps/s[j,k]";
    let mut choices = choices(Sectors::default(), 1e-6);
    choices.weight.partons = Some(Vec::new());
    let usual = series(integrand, THREE_JETS, &choices);
    for lambda in ["1", "-1/3", "(sar - srb)/s[a,b]"] {
        choices.reduction.lambda = Some(lambda.to_owned());
        // The legs cancel by momentum conservation, but only if the mapping is right.
        let disguised = format!("({integrand}) (dot[i,1] + dot[j,1] + dot[k,1])/dot[a+b,1]");
        assert_agree(&series(&disguised, THREE_JETS, &choices), &usual);
    }
}

#[test]
fn neither_the_frame_nor_the_order_of_the_legs_matters() {
    // Boosted along z by 5/4, with x and y exchanged, and the legs in reverse.
    let moved = "incoming 1\na 8 0 0 8\nb 15/4 0 3 9/4\n1 19 -1 3 9\n2 17/4 -3 2 -9/4\n3 3 2 -2 1";
    for sectors in BOTH_SECTORS {
        let choices = choices(sectors, 1e-2);
        let one = series("s[i,1]/(s[i,j] s[j,1]) + s[k,2]/(s[j,k] s[j,3])", FOUR_JETS, &choices);
        assert_agree(
            &one,
            &series("s[i,3]/(s[i,j] s[j,3]) + s[k,2]/(s[j,k] s[j,1])", moved, &choices),
        );
    }
}

/// The rules for one transverse direction and for two have nothing in common.
#[test]
fn a_second_direction_that_nothing_depends_on_changes_nothing() {
    let (integrand, point) = ("s[i,1]/(s[i,j] s[j,1])", format!("{THREE_JETS}\nn 1 2 3 4"));
    for (sectors, precision) in [(Sectors::default(), 1e-4), (Sectors::Sharp, 3e-3)] {
        let choices = choices(sectors, precision);
        let planar = series(integrand, THREE_JETS, &choices);
        assert_agree(&planar, &series(&format!("{integrand} + dot[j,n]/10^30"), &point, &choices));
    }
}

#[test]
fn the_unit_of_energy_enters_as_its_power() {
    let (integrand, choices) = ("s[i,k]/(s[i,j] s[j,k])", choices(Sectors::default(), 1e-8));
    let large =
        series(integrand, "incoming 1\na 500 0 0 500\nb 500 0 0 -500\n1 1000 0 0 0", &choices);
    let log = 1e6_f64.ln();
    let scaled = format!("{integrand} (1 - {log:.15} eps + {:.15} eps^2)", 0.5 * log * log);
    assert_agree(&large, &series(&scaled, TWO_JETS, &choices));
}
