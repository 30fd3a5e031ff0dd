//! Splitting sets of denominators that vanish together, with the help of the auxiliary factor.
//!
//! Too many propagators T_j can have common zeros, so that a remainder Δ is left on their cut.
//! If the auxiliary factor w vanishes there too, then w·Δ = Δ′ + Σ C_j T_j, and
//! Δ/ΠT = Δ′/(w ΠT) + Σ C_j T_j/(w ΠT). This is repeated until Δ′ is zero, which uses the lowest
//! power of w that works for that remainder.
//!
//! A repeated propagator enters the sum as its square. Removing its two powers one at a time would
//! cost a power of w for each, where one often serves for both.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Denominator, Parts, Role, on_cut};

use crate::terms::Product;
use crate::{Arithmetic, Divider, Image, ReductionError};

/// A set is left as it is unless this power of the auxiliary factor vanishes on its cut.
const HIGHEST_POWER: u32 = 4;
/// Squares are removed at once from terms with at most this many propagators, repeats counted.
/// Dividing by more of them costs far more than the further powers of the auxiliary factor do.
const MOST_WITH_SQUARES: usize = 8;

impl<P: Image, A: Arithmetic<Polynomial = P>> Divider<'_, A> {
    /// Moves the remainders of a cut with too many propagators, if it can, to `handed`.
    pub(super) fn apply_auxiliary_factor(
        &self,
        denominators: &[Denominator<P>],
        support: &Product,
        remainders: &mut Parts<P>,
        handed: &mut Parts<P>,
    ) -> Result<(), ReductionError> {
        // While there is a tail, its denominators may yet split the set without help.
        if !remainders.first().is_some_and(|(split, _)| split.tail.is_empty()) {
            return Ok(());
        }
        let is_ordinary = |&index: &u32| denominators[index as usize].is_ordinary();
        let propagators: Product = support.iter().copied().filter(is_ordinary).collect();
        let applies = |entry: &Denominator<P>| matches!(entry.role, Role::Auxiliary(most) if propagators.len() > most);
        let Some(auxiliary) = denominators.iter().rposition(applies) else { return Ok(()) };

        // Whether the set is split must not depend on its numerators, or linearity would be lost.
        let vanishes = |power: u32| {
            let target = self.arithmetic.pow(&denominators[auxiliary].polynomial, power)?;
            let solved = self.divide(&[(on_cut(denominators, &propagators), vec![&target])])?;
            self.arithmetic.rely_on_not_zero(&solved[0][0].remainder);
            Ok::<_, ReductionError>(solved[0][0].remainder.image().is_zero())
        };
        if !vanishes(1)? && !vanishes(HIGHEST_POWER)? {
            return Ok(());
        }
        let mut by_powers: BTreeMap<Vec<(u32, usize)>, Parts<P>> = BTreeMap::new();
        for (split, numerators) in remainders.drain(..) {
            let factors = split.head.iter().copied().filter(is_ordinary);
            let at_once = if factors.clone().count() <= MOST_WITH_SQUARES { 2 } else { 1 };
            let powers = factors.dedup_with_count();
            let powers = powers.map(|(count, index)| (index, count.min(at_once))).collect();
            by_powers.entry(powers).or_default().push((split, numerators));
        }
        by_powers.into_iter().try_for_each(|(powers, remainders)| {
            self.remove_powers(denominators, auxiliary, &powers, remainders, handed)
        })
    }

    /// Hands every remainder down to terms that lack one of `powers`: an index with an exponent.
    fn remove_powers(
        &self,
        denominators: &[Denominator<P>],
        auxiliary: usize,
        powers: &[(u32, usize)],
        mut remainders: Parts<P>,
        handed: &mut Parts<P>,
    ) -> Result<(), ReductionError> {
        let (ring, factor) = (&self.arithmetic, &denominators[auxiliary].polynomial);
        let raised = |&(index, power): &(u32, usize)| {
            ring.pow(&denominators[index as usize].polynomial, power as u32)
        };
        let divisors: Vec<P> = powers.iter().map(raised).try_collect()?;
        // A product of this many propagators is a multiple of one of the divisors.
        let enough = 1 + powers.iter().map(|(_, power)| power - 1).sum::<usize>();
        for _ in 0..HIGHEST_POWER as usize * enough {
            let numerators = remainders.iter().flat_map(|(_, numerators)| &numerators.0);
            let targets: Vec<P> =
                numerators.map(|(_, numerator)| ring.mul(factor, numerator)).try_collect()?;
            let task = (divisors.iter().collect(), targets.iter().collect());
            let mut identities = self.divide(&[task])?.swap_remove(0).into_iter();
            for (split, numerators) in &mut remainders {
                *split = split.clone().with(auxiliary as u32);
                let own = numerators.0.iter().map(|&(carried, _)| carried).zip(&mut identities);
                *numerators = self.hand_down(split, powers.iter().copied(), own, handed);
            }
            remainders.retain(|(_, numerators)| !numerators.0.is_empty());
            if remainders.is_empty() {
                return Ok(());
            }
        }
        Err(self.solver.wrong_answer("its normal forms contradict each other"))
    }
}
