//! The products of the emission-dependent propagators of two cubic tree diagrams.

use itertools::Itertools;
use rayon::prelude::*;
use triskelia_compact::{Orderable, Ordered};
use triskelia_expression::{Combination, Label};
use triskelia_field::Random;

/// The tips of the three lines. The last two are exchanged by the mirror.
const TIPS: [Label; 3] = [Label::J, Label::I, Label::K];

/// The square of one of [`TIPS`] and the legs whose bits are set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Propagator {
    line: u8,
    legs: u8,
}

/// Ascending, with a repeated propagator listed again.
pub(super) type Product = Vec<Propagator>;

impl Propagator {
    pub(super) fn momentum(self) -> Combination {
        let legs = (0..8).filter(|leg| self.legs >> leg & 1 == 1).map(|leg| Label::Leg(leg + 1));
        legs.chain([TIPS[usize::from(self.line)]]).collect()
    }
}

/// The distinct products of propagators that single diagrams have: the legs are dealt to the three
/// lines, which they join in groups.
pub(super) fn diagrams(legs: usize) -> Vec<Product> {
    fn extend(all: &mut Vec<Product>, product: &mut Product, left: u8) {
        if left == 0 {
            return all.push(product.clone());
        }
        let last = product.last().copied().unwrap_or(Propagator { line: 0, legs: 0 });
        for line in last.line..3 {
            let passed = if line == last.line { last.legs } else { 0 };
            for group in (1..=left).filter(|group| group & !left == 0) {
                product.push(Propagator { line, legs: passed | group });
                extend(all, product, left & !group);
                product.pop();
            }
        }
    }
    let mut all = Vec::new();
    extend(&mut all, &mut Vec::new(), (1 << legs) - 1);
    all
}

/// One product of two diagrams from each class that the mirror and the relabellings of legs of
/// the same kind relate.
pub(super) fn every_pair(massive: &[bool]) -> Vec<Product> {
    let (diagrams, symmetries) = (diagrams(massive.len()), Symmetries::new(massive));
    let firsts = diagrams.par_iter().filter(|first| symmetries.least(first) == **first);
    let pairs = firsts.flat_map_iter(|first| {
        diagrams.iter().map(|second| symmetries.least(&times(first, second)))
    });
    let mut products: Vec<Product> = pairs.collect();
    products.par_order_by(Ord::cmp);
    products.dedup();
    products
}

/// The distinct products among `count` random pairs.
pub(super) fn random_pairs(legs: usize, count: usize, random: &mut Random) -> Vec<Product> {
    let diagrams = diagrams(legs);
    let mut draw = || &diagrams[random.below(diagrams.len() as u64) as usize];
    (0..count).map(|_| times(draw(), draw())).ordered().dedup().collect()
}

fn times(first: &Product, second: &Product) -> Product {
    first.iter().merge(second).copied().collect()
}

/// For each relabelling, the image of every set of legs.
struct Symmetries(Vec<Vec<u8>>);

impl Symmetries {
    fn new(massive: &[bool]) -> Self {
        let keeps_masses = |order: &Vec<usize>| order.iter().map(|&leg| &massive[leg]).eq(massive);
        let images = |order: Vec<usize>| {
            let image =
                |set: u8| order.iter().enumerate().map(|(n, to)| (set >> n & 1) << to).sum();
            (0..1 << massive.len()).map(image).collect()
        };
        Self(
            (0..massive.len())
                .permutations(massive.len())
                .filter(keeps_masses)
                .map(images)
                .collect(),
        )
    }

    fn least(&self, product: &Product) -> Product {
        let image = |(images, lines): (&Vec<u8>, [u8; 3])| {
            let moved = product.iter().map(|propagator| Propagator {
                line: lines[usize::from(propagator.line)],
                legs: images[usize::from(propagator.legs)],
            });
            moved.sorted().collect()
        };
        let images = self.0.iter().cartesian_product([[0, 1, 2], [0, 2, 1]]).map(image);
        images.min().expect("the identity is a relabelling")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn diagrams_are_three_ordered_partitions() {
        // The coefficients of the exponential series 1/(2 − e^x)³.
        assert_eq!([1, 2, 3, 4, 5].map(|legs| diagrams(legs).len()), [3, 15, 99, 807, 7803]);
    }

    #[test]
    fn every_pair_has_a_representative() {
        // With one leg: jj, ji, ii and ik.
        assert_eq!(every_pair(&[true]).len(), 4);
        let massive = [true, false, false];
        let (listed, symmetries) = (every_pair(&massive), Symmetries::new(&massive));
        for (first, second) in diagrams(3).iter().cartesian_product(&diagrams(3)) {
            assert!(listed.binary_search(&symmetries.least(&times(first, second))).is_ok());
        }
    }
}
