//! The result depends on the integrand's value alone.

use itertools::Itertools;
use triskelia::field::Random;
use triskelia::{Caveat, ExactPoint, Method, Reducer};

use crate::{
    DEPENDENT, FIVE_JETS, FOUR_JETS, THREE_JETS, coefficients, field, minimal, minimal_for,
    modular_point, over_each_four, random_integrand, reduced, reduction, residues,
};

#[track_caller]
fn assert_alike(reducer: &Reducer, spellings: &[&str], point: &ExactPoint) {
    let first = reduced(reducer, spellings[0], point);
    for text in &spellings[1..] {
        assert_eq!(reduced(reducer, text, point), first, "{text}");
    }
}

/// Polynomials that vanish on shell, for the paper's λ̂.
fn identities(legs: usize) -> [String; 5] {
    let with_legs = (1..=legs).map(|leg| format!("2*dot[k,{leg}]")).join("+");
    [
        "s[i,j]+s[j,k]+s[i,k]-s[a,b]".to_owned(),
        "(lam*tau+1)*s[j,k]+(lam*tau-1)*s[i,j]".to_owned(),
        "s[i,j]*s[j,k]*s[a,b]-tau^2*s[i,k]*sar*srb".to_owned(),
        "s[i,j,1]-s[i,j]-2*dot[i,1]-s[j,1]".to_owned(),
        format!("s[j,k]+s[i,k]+{with_legs}"),
    ]
}

#[test]
fn adding_a_random_identity_changes_nothing() {
    for (seed, massive) in (0..).zip([THREE_JETS, FOUR_JETS, FIVE_JETS]) {
        let (legs, random) = (massive.len(), &mut Random::new(seed));
        let text = random_integrand(legs, 2, 4, random);
        let multiple =
            |identity| format!("({identity})*({})", random_integrand(legs, 1, 5, random));
        let zero = identities(legs).map(multiple).join("+");
        let point = modular_point(massive, seed);
        assert_alike(&minimal(), &[&text, &format!("{text}+{zero}")], &point);
        assert!(reduced(&minimal(), &zero, &point).terms().is_empty());
    }
}

#[test]
fn multiplying_by_an_expanded_propagator_over_itself_changes_nothing() {
    let ones = [
        "(s[i,1]+s[i,2]+s[1,2])/s[i,1,2]",
        "(s[j,k]+s[j,2]+s[k,2])/s[j,k,2]",
        "s[k,1,2]/(s[k,1]+s[k,2]+s[1,2])",
        "(s[a,b]-sar-srb)/s[i,k]",
        "s[i,j]^2/(s[a,b]-s[j,k]-s[i,k])^2",
    ];
    let (random, point) = (&mut Random::new(1), modular_point(FOUR_JETS, 1));
    for one in ones {
        let text = random_integrand(3, 1, 5, random);
        assert_alike(&minimal(), &[&text, &format!("{one}*{text}")], &point);
    }
}

#[test]
fn the_relation_where_five_propagators_meet_is_removed() {
    let five = DEPENDENT.join("*");
    let point = modular_point(FOUR_JETS, 2);
    // The sum s_ik12 − s_ik1 − s_i2 + s_k1 − s_k12 is zero, and here it is cancelled term by term.
    let signs = ["+", "-", "-", "+", "-"];
    let without = |(sign, own)| {
        format!("{sign}1/({})", DEPENDENT.iter().filter(|&&other| other != own).join("*"))
    };
    let zero = signs.iter().zip(DEPENDENT).map(without).join("");
    assert!(!reduced(&triskelia::reducer(), &zero, &point).terms().is_empty());
    assert!(reduced(&minimal(), &zero, &point).terms().is_empty());
    for own in DEPENDENT {
        let spellings = [format!("1/({five})"), format!("{own}/({five}*{own})")];
        assert_alike(&minimal(), &[&spellings[0], &spellings[1]], &point);
    }
}

#[test]
fn denominators_are_known_in_any_spelling() {
    let point = modular_point(THREE_JETS, 3);
    for spellings in [
        ["1/(s[i,1]*s[j,k,1]*s[k,1])", "1/((s[i,1]*s[j,k]+s[j,1]*s[i,1]+s[k,1]*s[i,1])*s[k,1])"],
        ["1/(s[i,2]*s[j,1]^2)", "1/(s[j,k]*s[j,1]^2+s[j,1]^3+s[k,1]*s[j,1]*2*dot[j,1])"],
        ["1/(s[j,1]*s[i,2])", "1/((s[j,k]+s[k,1])*2*dot[j,1]+s[j,1]^2)"],
        ["1/(s[i,j]+s[j,k])", "(1+lam*tau)/(2*s[i,j])"],
        ["1/(sar*srb)", "tau^2*s[i,k]/(s[a,b]*s[i,j]*s[j,k])"],
    ] {
        assert_alike(&minimal(), &spellings, &point);
    }
}

#[test]
fn carried_symbols_are_split_into_partial_fractions() {
    let point = modular_point(THREE_JETS, 4);
    for [left, right] in [
        ["eps/(1-eps)", "1/(1-eps)-1"],
        ["1/(1-eps)^2", "2/(2-4*eps+2*eps^2)"],
        ["1/(nc^2-1)", "1/(2*(nc-1))-1/(2*nc+2)"],
        ["eps^3/(nc*(nc^3+nc)*(3-2*eps))", "(1/nc^2-1/(1+nc^2))*eps^3/(3-2*eps)"],
        ["1/((1+x^2)*(1-x))", "(1/(1-x)+(1+x)/(1+x^2))/2"],
        ["ca/(ca-2*cf)", "1+2*cf/(ca-2*cf)"],
        ["nf", "nf*(1+xi)/(1+xi)+xi-xi"],
    ] {
        let [left, right] = [left, right].map(|it| format!("({it})/(s[j,1]*s[i,j])"));
        assert_alike(&minimal(), &[&left, &right], &point);
    }
}

#[test]
fn the_result_is_linear() {
    let (random, point) = (&mut Random::new(5), modular_point(FOUR_JETS, 5));
    let parts = [random_integrand(3, 2, 5, random), over_each_four(&DEPENDENT, random)];
    let of = |text: &str| residues(coefficients(&reduced(&minimal(), text, &point)));
    let mut expected = of(&parts[0]);
    for (master, value) in of(&parts[1]) {
        let sum = expected.entry(master).or_default();
        *sum = field().add(*sum, field().mul(3, value));
    }
    expected.retain(|_, value| *value != 0);
    assert_eq!(of(&format!("{}+3*({})", parts[0], parts[1])), expected);
}

#[test]
fn the_method_the_chunks_and_the_threads_do_not_matter() {
    let (random, point) = (&mut Random::new(6), modular_point(FOUR_JETS, 6));
    let text = random_integrand(3, 2, 5, random) + "+" + &over_each_four(&DEPENDENT, random);
    let on = |threads, reducer: Reducer| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| reduced(&reducer, &text, &point))
    };
    let expected = on(1, minimal());
    assert_eq!(on(5, minimal().with_chunk_size(2)), expected);
    assert_eq!(on(2, minimal().with_method(Method::Ideal)), expected);
    assert_eq!(reduced(&minimal(), &expected.to_expression().to_string(), &point), expected);
}

#[test]
fn a_form_that_may_not_be_unique_says_so() {
    let point = modular_point(FOUR_JETS, 7);
    let caveats = |reducer: Reducer, text: &str| reduction(&reducer, text, &point).caveats;
    let general = caveats(minimal(), "1/((s[j,1]+s[i,2])*s[k,1])");
    assert!(matches!(&general[..], [Caveat::GeneralDenominators(it)] if it.len() == 1));
    assert_eq!(caveats(minimal(), "(s[j,1]+s[i,2])/(2*dot[j,1]+2*dot[i,2])/s[k,1]"), []);

    let masses = DEPENDENT.iter().zip([3, 2, 1, 7, 7]).map(|(it, mass)| format!("({it}-{mass})"));
    let meeting = caveats(minimal(), &format!("1/({})", masses.format("*")));
    assert!(matches!(&meeting[..], [Caveat::Meeting(it)] if it.len() == 5), "{meeting:?}");

    for sum in ["(x+y)*(x-y)", "x^2-y^2", "1+2*x^2+x^4"] {
        let found = caveats(minimal(), &format!("1/({sum})/s[j,1]"));
        assert!(matches!(found[..], [Caveat::SumOfSymbols(_)]), "{sum}");
    }
    assert_eq!(caveats(minimal_for("-1"), "tau/s[j,1]"), [Caveat::TwoBranches]);
    let many = reduction(&minimal(), "1/s[j,1]", &modular_point(&[false; 11], 7));
    assert_eq!(many.caveats, [Caveat::ManyLegs(10)]);
}
