//! For three jets, one Gröbner basis in the inverses of all nine denominators is within reach.

use std::process::Command;

use itertools::Itertools;
use triskelia::field::Random;
use triskelia::{ExactPoint, PropagatorNames, expression};
use triskelia_tests::{Run, installed};

use crate::{
    ANTENNA, PRIME, THREE_JETS, coefficients, minimal, modular_point, propagators, reduced,
};

#[test]
fn three_jets_agree_with_the_normal_form_from_one_groebner_basis() {
    if !installed("Singular") {
        return;
    }
    let names = propagators(2).into_iter().chain(ANTENNA.map(str::to_owned)).collect_vec();
    let (reducer, point) =
        (minimal().with_names(PropagatorNames::Paper), modular_point(THREE_JETS, 1));
    let ExactPoint::Modular(modular) = &point else { panic!("the point is modular") };
    let (frame, variables) = (reducer.class().at(modular).unwrap(), reducer.class().variables());
    let text = |polynomial| frame.ring().text(&polynomial, &variables);
    let inverse = |(at, name): (usize, &String)| {
        let invariant = expression::parse(name).unwrap().invariants()[0].clone();
        format!("q{at}*({})-1", text(frame.polynomial(&invariant).unwrap()))
    };
    let constraints = frame.constraints().unwrap().into_iter().map(text);
    let mut script = format!(
        "ring R={PRIME},({},{}),(dp(6),dp(3),dp(4),dp(2));\nideal G=slimgb(ideal({}));\n",
        (0..names.len()).map(|at| format!("q{at}")).join(","),
        variables.join(","),
        constraints.chain(names.iter().enumerate().map(inverse)).join(","),
    );

    let (mut random, cases) = (Random::new(2), 8);
    for size in (2..6).cycle().take(cases) {
        let below = (0..size).map(|_| random.below(9) as usize).collect_vec();
        let above = format!("(7+{}+3*{})", variables[random.below(6) as usize], variables[size]);
        let integrand = format!("{above}/({})", below.iter().map(|&at| &names[at]).join("*"));
        let term = |((denominators, monomial), value): ((Vec<String>, String), _)| {
            let inverse = |name| format!("*q{}", names.iter().position(|it| it == name).unwrap());
            let monomial = if monomial.is_empty() { "1" } else { &monomial };
            format!("({value})*{monomial}{}", denominators.iter().map(inverse).join(""))
        };
        let ours = coefficients(&reduced(&reducer, &integrand, &point)).into_iter().map(term);
        let inverses = below.iter().map(|at| format!("*q{at}")).join("");
        script += &format!("print(reduce({above}{inverses},G)=={});\n", ours.format("+"));
    }
    let mut singular = Command::new("Singular");
    singular.args(["-q", "--no-rc", "--no-warn", "--no-tty"]);
    assert_eq!(Run::of(&mut singular, &(script + "quit;\n")).succeeds(), "1\n".repeat(cases));
}
