//! Multiplying all the backend's answers back at once.

use rustc_hash::FxHashMap;
use triskelia_field::Random;

use crate::{Denominator, Image, Quotients, Solver};

/// How many emissions are drawn, at most, to find one where no denominator vanishes.
const DRAWS: usize = 40;

/// Whether two sums have the same value at a random emission, with random carried factors.
pub(super) fn agree<P: Image>(
    solver: &Solver<'_>,
    denominators: &[Denominator<P>],
    left: &Quotients<P>,
    right: &Quotients<P>,
) -> bool {
    let (ring, field) = (solver.ring(), solver.ring().field());
    let mut random = Random::new(field.prime());
    let draw = |_| {
        let sample = solver.frame.sample(&mut random)?;
        let inverse = |entry: &Denominator<P>| {
            let image = entry.polynomial().image();
            // No term has a denominator that is identically zero, but the table may.
            if image.is_zero() {
                Some(0)
            } else {
                field.inverse(ring.evaluate(image, sample.variables()))
            }
        };
        let inverses: Vec<u64> = denominators.iter().map(inverse).collect::<Option<_>>()?;
        Some((sample, inverses))
    };
    // In a field too small for a draw, the check of the whole result against its input remains.
    let Some((sample, inverses)) = (0..DRAWS).find_map(draw) else { return true };
    let weight = random.residue(field).value();
    let value = |terms: &Quotients<P>| {
        let mut monomials = FxHashMap::default();
        terms.iter().fold(0, |sum, (product, carried, numerator)| {
            let above = numerator.image().terms().iter().fold(0, |above, term| {
                let monomial = (monomials.entry(term.monomial))
                    .or_insert_with(|| ring.evaluate_monomial(term.monomial, sample.variables()));
                field.add(above, field.mul(term.coefficient, *monomial))
            });
            let above = field.mul(above, field.pow(weight, carried.into()));
            let over = |value, &index: &u32| field.mul(value, inverses[index as usize]);
            field.add(sum, product.iter().fold(above, over))
        })
    };
    value(left) == value(right)
}
