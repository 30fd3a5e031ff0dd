//! The rank of a result's masters, sampled at random emissions, is their number.

use itertools::Itertools;
use triskelia::field::Random;
use triskelia::reduction::Sample;
use triskelia::{Atom, Decomposition, ExactPoint, Formula, Reducer};

use crate::{
    DEPENDENT, FIVE_JETS, FOUR_JETS, THREE_JETS, field, minimal, minimal_for, modular_point,
    over_each_four, random_integrand, reduced, reduction,
};

/// These vanish together at k_j = −k_1 without being linearly dependent. The last two are s_jk1
/// and s_ij1.
const SOFT: [&str; 5] = ["s[j,1]", "s[j,1,2]", "s[j,1,3]", "s[i,2,3,4]", "s[k,2,3,4]"];

fn value(formula: &Formula, variables: &[String], sample: &Sample) -> u64 {
    let field = field();
    let atom = |atom: &Atom| match atom {
        Atom::Invariant(invariant) => sample.invariant(invariant).unwrap().value(),
        Atom::Symbol(name) => {
            sample.variables()[variables.iter().position(|known| **known == **name).unwrap()]
        }
    };
    formula.terms().fold(0, |sum, (powers, coefficient)| {
        let factors = powers.iter().map(|(base, power)| field.pow(atom(base), (*power).into()));
        field.add(sum, factors.fold(field.rational(coefficient).unwrap(), |a, b| field.mul(a, b)))
    })
}

/// The value of each master, with the invariants taken from the sample's momenta.
fn masters_at(result: &Decomposition, sample: &Sample) -> Option<Vec<u64>> {
    let (field, variables) = (field(), result.setting().variables());
    let inverses =
        result.denominators().iter().map(|it| field.inverse(value(it, variables, sample)));
    let inverses: Vec<u64> = inverses.collect::<Option<_>>()?;
    let monomial = |powers: &Vec<(Formula, i32)>| {
        powers.iter().fold(1, |product, (base, power)| {
            field.mul(product, field.pow(value(base, variables, sample), *power as u64))
        })
    };
    let monomials = result.monomials().iter().map(monomial).collect_vec();
    let mut values = Vec::new();
    for term in result.terms() {
        let below = term.denominators().iter().fold(1, |all, &at| field.mul(all, inverses[at]));
        values.extend(term.numerator().iter().map(|it| field.mul(below, monomials[it.monomial()])));
    }
    Some(values)
}

/// The number of the masters of `result`, and their rank.
fn count_and_rank(reducer: &Reducer, result: &Decomposition, point: &ExactPoint) -> (usize, usize) {
    let ExactPoint::Modular(point) = point else { panic!("the point is modular") };
    let (field, frame, mut random) = (field(), reducer.class().at(point).unwrap(), Random::new(7));
    let count = result.terms().iter().map(|term| term.numerator().len()).sum();
    let rows = std::iter::repeat_with(|| masters_at(result, &frame.sample(&mut random)?));
    let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
    for mut row in rows.flatten().take(count + 5) {
        for (column, pivot) in &pivots {
            let factor = row[*column];
            for (entry, &above) in row.iter_mut().zip(pivot).skip(*column) {
                *entry = field.sub(*entry, field.mul(factor, above));
            }
        }
        if let Some(column) = row.iter().position(|&entry| entry != 0) {
            let inverse = field.inverse(row[column]).unwrap();
            pivots.push((column, row.iter().map(|&entry| field.mul(entry, inverse)).collect()));
        }
    }
    (count, pivots.len())
}

#[track_caller]
fn assert_independent(reducer: &Reducer, text: &str, massive: &[bool]) {
    let point = modular_point(massive, 1);
    let (count, rank) = count_and_rank(reducer, &reduced(reducer, text, &point), &point);
    assert!(count > 10, "{text} has only {count} masters");
    assert_eq!(rank, count, "{text}");
}

#[test]
fn the_masters_of_the_default_form_are_dependent() {
    let (reducer, point) = (triskelia::reducer(), modular_point(THREE_JETS, 1));
    let text = random_integrand(2, 12, 4, &mut Random::new(3));
    let (count, rank) = count_and_rank(&reducer, &reduced(&reducer, &text, &point), &point);
    assert!(rank < count, "{rank} of {count}");
}

#[test]
fn for_three_jets() {
    assert_independent(&minimal(), &random_integrand(2, 12, 4, &mut Random::new(3)), THREE_JETS);
}

#[test]
fn for_four_jets_where_five_propagators_meet() {
    let text =
        over_each_four(&DEPENDENT, &mut Random::new(4)) + "+1/(" + &DEPENDENT.join("*") + ")";
    assert_independent(&minimal(), &text, FOUR_JETS);
}

#[test]
fn for_five_jets_where_five_independent_propagators_meet() {
    let random = &mut Random::new(5);
    let text = over_each_four(&SOFT, random) + "+" + &random_integrand(4, 2, 5, random);
    assert_independent(&minimal(), &text, FIVE_JETS);
}

#[test]
fn where_six_propagators_meet() {
    let six = SOFT.into_iter().chain(["s[j,1,4]"]).collect_vec();
    assert_independent(&minimal(), &over_each_four(&six, &mut Random::new(6)), &[false; 4]);
}

#[test]
fn with_massive_legs_and_propagators() {
    let massive = ["(s[j,3]-5)", "(s[j,2,3]-5)", "s[i,2]", "(s[k,1]-5)", "(s[k,1,2]-5)"];
    assert_independent(&minimal(), &over_each_four(&massive, &mut Random::new(7)), FOUR_JETS);
    assert_independent(&minimal(), &random_integrand(3, 2, 5, &mut Random::new(8)), &[true; 3]);
}

#[test]
fn with_other_choices_of_lambda() {
    let text = random_integrand(2, 5, 3, &mut Random::new(9));
    for lambda in ["0", "(sar-srb)/s[a,b]"] {
        assert_independent(&minimal_for(lambda), &text, THREE_JETS);
    }
    // The samples have both signs of τ, which is what the warning for this choice speaks of.
    let (reducer, point) = (minimal_for("1"), modular_point(THREE_JETS, 1));
    let result = reduction(&reducer, &text, &point).decomposition;
    let (count, rank) = count_and_rank(&reducer, &result, &point);
    assert_eq!(rank, count);
}

#[test]
#[ignore = "slow"]
fn for_larger_random_sums() {
    for (seed, massive) in (10..).zip([THREE_JETS, FOUR_JETS, &[false; 3], FIVE_JETS, &[false; 4]])
    {
        let text = random_integrand(massive.len(), 3, 5, &mut Random::new(seed));
        assert_independent(&minimal(), &text, massive);
    }
}
