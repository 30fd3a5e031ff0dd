//! The two names of a propagator, one for each side of it.

use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::Scalar;
use triskelia_kinematics::{ExactPoint, Point};

use crate::emission::{Context, PropagatorNames};
use crate::plan::{Origin, Plan};
use crate::{Atom, Formula};

/// The names of a plan's denominators.
pub(crate) fn denominator_names<'a>(plan: &'a Plan<'_>) -> impl Iterator<Item = Formula> + 'a {
    let Context { class, names, point, .. } = plan.context;
    let is_physical = names == PropagatorNames::Physical && !class.antenna_factors().is_empty();
    let massive = is_physical.then(|| match point {
        ExactPoint::Modular(point) => massive_legs(point),
        ExactPoint::Rational(point) => massive_legs(point),
    });
    plan.denominators.iter().map(move |denominator| match &massive {
        Some(massive) if denominator.origin != Origin::General => {
            let renamed = |atom: &Atom| match atom {
                Atom::Invariant(Invariant::Square(momentum)) => {
                    let side = simpler_side(momentum, class.varying_momenta(), massive);
                    Atom::Invariant(Invariant::Square(side))
                }
                other => other.clone(),
            };
            denominator.sum.renamed(renamed).name()
        }
        _ => denominator.sum.name(),
    })
}

fn massive_legs<S: Scalar>(point: &Point<S>) -> Vec<bool> {
    point.legs().iter().map(|leg| !leg.square().vanishes()).collect()
}

fn simpler_side(momentum: &Combination, partons: &[Label], massive: &[bool]) -> Combination {
    let legs = (1..=massive.len() as u32).map(Label::Leg);
    let all: Combination = partons.iter().copied().chain(legs.clone()).collect();
    let is_side = momentum.iter().all(|(label, times)| times == 1 && all.coefficient(label) == 1);
    // An antenna factor keeps its name, even beside a single massless leg.
    if !is_side || momentum.iter().all(|(label, _)| partons.contains(&label)) {
        return momentum.clone();
    }
    let weight = |side: &Combination| {
        let own = legs.clone().zip(massive).filter(|(leg, _)| side.coefficient(*leg) != 0);
        (own.clone().filter(|(_, massive)| **massive).count(), side.len(), own.count())
    };
    std::cmp::min_by_key(momentum.clone(), all - momentum.clone(), weight)
}
