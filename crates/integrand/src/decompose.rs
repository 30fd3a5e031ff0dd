//! The decomposition of a whole integrand over one prime: expand, divide, and sort.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_compact::{Orderable, Ordered, parallel};
use triskelia_field::Residue;
use triskelia_kinematics::Point;
use triskelia_reduction::{
    Arithmetic, Denominator, Divider, Factor, Image, Progress, Quotients, Solver,
};

use crate::expansion::{CarriedPowers, Key, Leaves, Source};
use crate::limits::MAX_CARRIED_PRODUCTS;
use crate::plan::{Plan, Role};
use crate::primes::Solution;
use crate::{Error, Reducer};

/// The master terms in their final order, and the count of input terms.
pub(crate) type Masters<P> = (Vec<(Key, P)>, usize);

/// The master terms at a modular point, and the count of input terms.
pub(crate) fn modular(
    reducer: &Reducer,
    plan: &Plan<'_>,
    point: &Point<Residue>,
    progress: &dyn Progress,
) -> Result<(Solution<Key>, usize), Error> {
    let frame = plan.context.frame(point)?;
    let solver = Solver::new(&*frame, &*reducer.backend, reducer.method)?;
    let source = Source {
        plan,
        ring: *frame.ring(),
        invariant: &|invariant| solver.polynomial(invariant),
        named: &|name| solver.factor(&Factor::Named(name.to_owned())),
        on_shell: None,
    };
    let (parts, input_terms) =
        masters(reducer, plan, &solver.divider(), &source.leaves()?, progress)?;
    Ok((Solution { ring: *frame.ring(), parts }, input_terms))
}

pub(crate) fn masters<P: Image, A: Arithmetic<Polynomial = P>>(
    reducer: &Reducer,
    plan: &Plan<'_>,
    divider: &Divider<'_, A>,
    leaves: &Leaves<'_, A>,
    progress: &dyn Progress,
) -> Result<Masters<P>, Error> {
    let (ring, table) = (divider.arithmetic(), table(plan, &leaves.denominators));
    let mut carried = FxHashMap::<CarriedPowers, u32>::default();
    let (mut masters, mut input_terms) = (Quotients::default(), 0);
    leaves.stream(reducer.chunk, &mut |chunk| {
        let mut terms = Quotients::default();
        for (key, numerator) in chunk {
            let next = carried.len() as u32;
            terms.add(
                ring,
                &key.denominators,
                *carried.entry(key.carried).or_insert(next),
                numerator,
            );
        }
        if carried.len() > MAX_CARRIED_PRODUCTS {
            return Err(Error::too_large("distinct products of symbols", MAX_CARRIED_PRODUCTS));
        }
        input_terms += terms.products();
        let shorter = match &plan.minimal {
            Some(minimal) => minimal.basis.shorten(divider, &table, terms, progress)?,
            None => divider.decompose(&table, terms, progress)?,
        };
        masters.merge(ring, shorter);
        Ok(())
    })?;

    let carried = carried.into_iter().ordered_by_key(|&(_, index)| index);
    let mut carried = carried.map(|(powers, _)| powers).collect_vec();
    if let Some(minimal) = &plan.minimal {
        masters = minimal.rewrite(divider, &table, &masters, &mut carried, progress)?;
    }
    let masters = masters.iter().collect_vec();
    let term = |at: usize| {
        let (denominators, index, numerator) = masters[at];
        let carried = carried[index as usize].clone();
        (Key { denominators: denominators.into(), carried }, numerator.clone())
    };
    let mut terms = parallel::map(masters.len(), 1, term);
    terms.par_order_by(|(a, _), (b, _)| {
        (Reverse(a.denominators.len()), a).cmp(&(Reverse(b.denominators.len()), b))
    });
    Ok((terms, input_terms))
}

fn table<P: Clone>(plan: &Plan<'_>, polynomials: &[P]) -> Vec<Denominator<P>> {
    let most = plan.context.class.master_denominators();
    let roles = plan.denominators.iter().map(|denominator| denominator.role);
    let entry = |(role, polynomial)| match role {
        Role::Ordinary => Denominator::new(polynomial),
        Role::AntennaFactor => Denominator::antenna_factor(polynomial),
        Role::AuxiliaryFactor => Denominator::auxiliary_factor(polynomial, most),
    };
    roles.zip(polynomials.iter().cloned()).map(entry).collect()
}

/// The pairs (term, source) where the source has one denominator more. It handed a cofactor down,
/// and with it the denominators of its coefficients.
pub(crate) fn sources(keys: &[&Key]) -> Vec<(usize, usize)> {
    let mut first = FxHashMap::<&[u32], usize>::default();
    for (index, key) in keys.iter().enumerate() {
        first.entry(&key.denominators).or_insert(index);
    }
    let mut pairs = Vec::new();
    for (index, key) in keys.iter().enumerate() {
        let own = first[key.denominators.as_slice()];
        if own != index {
            // Another carried factor over the same denominators.
            pairs.push((index, own));
            continue;
        }
        for removed in 0..key.denominators.len() {
            let mut fewer = key.denominators.clone();
            fewer.remove(removed);
            pairs.extend(first.get(fewer.as_slice()).map(|&term| (term, index)));
        }
    }
    pairs
}
