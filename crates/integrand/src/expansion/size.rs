//! Refusing a product of sums from its size, before any of it is multiplied out.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::terms::{Key, Term};
use crate::Error;
use crate::limits::MAX_HELD_TERMS;

/// A denominator or a carried factor, by its index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Denominator(u32),
    Carried(u32),
}

/// Fails if the product of powers of collected sums is sure to have more terms than can be held.
///
/// Call a variable private if just one of the sums has it, and group each sum by the powers of its
/// private variables. Every choice of one group from each sum gives terms that no other choice can
/// cancel, so the product has at least as many terms as there are choices. A higher power of a sum
/// keeps at least its first and its last group.
pub(super) fn require_holdable<'a, P: 'a>(
    sums: impl Iterator<Item = (&'a [Term<P>], u32)> + Clone,
) -> Result<(), Error> {
    let sums = sums.filter(|&(_, power)| power > 0);
    if sums.clone().map(|(terms, _)| terms.len()).fold(1, usize::saturating_mul) <= MAX_HELD_TERMS {
        return Ok(());
    }
    let mut owners = FxHashMap::<Variable, Option<usize>>::default();
    for (index, (terms, _)) in sums.clone().enumerate() {
        for (variable, _) in terms.iter().flat_map(|term| powers(&term.0)) {
            owners.entry(variable).or_insert(Some(index)).take_if(|owner| *owner != index);
        }
    }
    let groups = sums.map(|(terms, power)| {
        let private =
            |term: &Term<P>| powers(&term.0).filter(|it| owners[&it.0].is_some()).collect_vec();
        let groups = terms.iter().map(private).unique().count();
        if power == 1 { groups } else { groups.min(2) }
    });
    if groups.fold(1, usize::saturating_mul) > MAX_HELD_TERMS {
        return Err(Error::too_large("terms in an inner product of sums", MAX_HELD_TERMS));
    }
    Ok(())
}

/// The factors of a key. A repeated denominator comes again.
fn powers(key: &Key) -> impl Iterator<Item = (Variable, i32)> {
    let denominators = key.denominators.iter().map(|&at| (Variable::Denominator(at), 1));
    denominators.chain(key.carried.iter().map(|&(at, power)| (Variable::Carried(at), power)))
}
