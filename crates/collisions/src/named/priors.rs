//! How often each term of a sampled sum is taken.
//!
//! Terms that differ only in the order of their legs are about as the product of their final
//! quarks' energies, since a soft quark costs a power where a soft gluon does not. What multiplies
//! that for each family is [learned](super::learn) from a few events.

use triskelia_engine::{MAX_PARTONS, Partons};

/// What is added to a product of energies, so that no term is starved.
const SOFTEST: f64 = 0.03;

#[derive(Clone, Debug)]
pub(super) struct Priors {
    beams: usize,
    /// The fewest final quarks of any term.
    pub(super) fewest: u32,
    classes: Vec<Class>,
}

/// The terms with quarks in the same places.
#[derive(Clone, Debug)]
struct Class {
    /// A bit for each final parton.
    quarks: usize,
    /// Each term, with the sum of the sizes up to it.
    terms: Vec<(usize, f64)>,
    size: f64,
}

/// The energy of each final parton in the lane `n`, over the mean one.
#[inline]
pub(super) fn energies(event: &Partons, beams: usize, n: usize) -> [f64; MAX_PARTONS] {
    let (mut energies, mut total) = ([0.0; MAX_PARTONS], 0.0);
    for (l, energy) in (beams..event.count).zip(&mut energies) {
        *energy = (0..event.count).filter(|&m| m != l).map(|m| event.s[l][m].0[n]).sum();
        total += *energy;
    }
    let scale = (event.count - beams) as f64 / total;
    energies.map(|energy| (energy * scale).max(1e-12))
}

/// About how large a term with these `quarks` is, in a sum whose terms have at least `fewest`. Any
/// more may come from a soft gluon, and then only the share of the softer counts.
#[inline]
pub(super) fn estimate(mut quarks: usize, fewest: u32, energies: &[f64; MAX_PARTONS]) -> f64 {
    let (has_pair, mut product, mut least) =
        (quarks.count_ones() >= fewest + 2, 1.0, [f64::INFINITY; 2]);
    while quarks != 0 {
        let energy = energies[quarks.trailing_zeros() as usize % MAX_PARTONS];
        least = [least[0].min(energy), least[1].min(least[0].max(energy))];
        (product, quarks) = (product * energy, quarks & (quarks - 1));
    }
    SOFTEST + if has_pair { product / (least[1] * least[1]) } else { product }
}

impl Priors {
    /// Each of the `terms` is its final quarks, as bits, and its size.
    pub(super) fn new(terms: impl Iterator<Item = (usize, f64)>, beams: usize) -> Self {
        let mut classes: Vec<Class> = Vec::new();
        for (index, (quarks, own)) in terms.enumerate() {
            let at = classes.iter().position(|class| class.quarks == quarks).unwrap_or_else(|| {
                classes.push(Class { quarks, terms: Vec::new(), size: 0.0 });
                classes.len() - 1
            });
            let Class { terms, size, .. } = &mut classes[at];
            *size += own;
            terms.push((index, *size));
        }
        let fewest = classes.iter().map(|class| class.quarks.count_ones()).min().unwrap_or(0);
        Self { beams, fewest, classes }
    }

    /// The term at the coordinate `u` for the `event` in the lane `n`, and its weight.
    pub(super) fn pick(
        &self,
        u: f64,
        (event, n): (&Partons, usize),
        all: &mut Vec<f64>,
    ) -> (usize, f64) {
        let energies = energies(event, self.beams, n);
        all.clear();
        all.extend(self.classes.iter().map(|class| estimate(class.quarks, self.fewest, &energies)));
        let total: f64 =
            self.classes.iter().zip(&*all).map(|(class, product)| class.size * product).sum();
        let (mut left, mut at) = (u * total, 0);
        while at + 1 < all.len() && left >= self.classes[at].size * all[at] {
            (left, at) = (left - self.classes[at].size * all[at], at + 1);
        }
        let (terms, product) = (&self.classes[at].terms, all[at]);
        let at = terms.partition_point(|term| term.1 * product <= left).min(terms.len() - 1);
        let size = terms[at].1 - at.checked_sub(1).map_or(0.0, |before| terms[before].1);
        (terms[at].0, total / (size * product))
    }
}
