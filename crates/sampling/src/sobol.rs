//! Sobol's sequence with nested random scrambling.
//!
//! Each point of a scrambled sequence is uniform in the cube, so a mean over its points has no
//! bias. Its points are far more even than independent ones, but not independent: the error of
//! a mean comes from the scatter between sequences with different scramblings.

use std::sync::LazyLock;

use triskelia_field::Random;

use crate::{MAX_DIMENSIONS, Pack, WIDTH};

/// For each coordinate after the first, the inner coefficients of a primitive polynomial and the
/// first direction numbers. They are those of Joe and Kuo.
const POLYNOMIALS: [(u64, &[u64]); MAX_DIMENSIONS - 1] = [
    (0, &[1]),
    (1, &[1, 3]),
    (1, &[1, 3, 1]),
    (2, &[1, 1, 1]),
    (1, &[1, 1, 3, 3]),
    (4, &[1, 3, 5, 13]),
    (2, &[1, 1, 5, 5, 17]),
    (4, &[1, 1, 5, 5, 5]),
    (7, &[1, 1, 7, 11, 19]),
    (11, &[1, 1, 5, 1, 1]),
    (13, &[1, 1, 1, 3, 11]),
    (14, &[1, 3, 5, 5, 31]),
    (1, &[1, 3, 3, 9, 7, 49]),
    (13, &[1, 1, 1, 15, 21, 21]),
    (16, &[1, 3, 1, 13, 27, 49]),
    (19, &[1, 1, 1, 15, 7, 5]),
    (22, &[1, 3, 1, 15, 13, 25]),
    (25, &[1, 1, 5, 5, 19, 61]),
    (1, &[1, 3, 7, 11, 23, 15, 103]),
    (4, &[1, 3, 7, 13, 13, 15, 69]),
    (7, &[1, 1, 3, 13, 7, 35, 63]),
    (8, &[1, 3, 5, 9, 1, 25, 53]),
    (14, &[1, 3, 1, 13, 9, 35, 107]),
    (19, &[1, 3, 1, 5, 27, 61, 31]),
    (21, &[1, 1, 5, 11, 19, 41, 61]),
    (28, &[1, 3, 5, 3, 3, 13, 69]),
    (31, &[1, 1, 7, 13, 1, 19, 1]),
    (32, &[1, 3, 7, 5, 13, 19, 59]),
    (37, &[1, 1, 3, 9, 25, 29, 41]),
    (41, &[1, 3, 5, 13, 23, 1, 55]),
    (42, &[1, 3, 7, 3, 13, 59, 17]),
];

/// What each bit of a point's index adds to each coordinate. Bit 0 is the first binary digit.
static DIRECTIONS: LazyLock<[[u64; 64]; MAX_DIMENSIONS]> = LazyLock::new(|| {
    let mut all = [std::array::from_fn(|bit| 1 << bit); MAX_DIMENSIONS];
    for (directions, (inner, first)) in all[1..].iter_mut().zip(POLYNOMIALS) {
        let degree = first.len();
        for (bit, number) in first.iter().enumerate() {
            directions[bit] = (number << (63 - bit)).reverse_bits();
        }
        for bit in degree..64 {
            let taps = (1..degree).filter(|lag| inner >> (degree - 1 - lag) & 1 == 1);
            let oldest = directions[bit - degree];
            directions[bit] =
                taps.fold(oldest ^ oldest << degree, |v, lag| v ^ directions[bit - lag]);
        }
    }
    all
});

/// One scrambling of the sequence.
#[derive(Clone, Debug)]
pub struct Sobol {
    keys: Vec<[u64; 3]>,
}

impl Sobol {
    /// A scrambling of up to [`MAX_DIMENSIONS`] coordinates.
    pub fn new(dimensions: usize, mut random: Random) -> Self {
        Self { keys: (0..dimensions).map(|_| [(); 3].map(|()| random.below(u64::MAX))).collect() }
    }

    /// Sets `packs` to one coordinate of the points from `first` on.
    #[inline(always)]
    pub fn fill(&self, dimension: usize, first: u64, packs: &mut [Pack]) {
        let directions = &DIRECTIONS[dimension];
        let digits = |index: u64| {
            let (mut sum, mut rest) = (0, index);
            while rest != 0 {
                sum ^= directions[rest.trailing_zeros() as usize];
                rest &= rest - 1;
            }
            sum
        };
        let keys = self.keys[dimension];
        if !first.is_multiple_of(WIDTH as u64) {
            let lanes = packs.iter_mut().flat_map(|pack| &mut pack.0);
            return lanes.zip(first..).for_each(|(u, index)| *u = scrambled(digits(index), keys));
        }
        // The points of such a pack differ only by the last three bits of their indices.
        let within: [u64; WIDTH] = std::array::from_fn(|lane| digits(lane as u64));
        let (mut index, mut common) = (first, digits(first));
        for pack in packs {
            let mut values = [0.0; WIDTH];
            for n in 0..WIDTH {
                values[n] = scrambled(common ^ within[n], keys);
            }
            pack.0 = values;
            common ^= digits(index ^ (index + WIDTH as u64));
            index += WIDTH as u64;
        }
    }
}

/// A number strictly between 0 and 1. Sums and products carry only upwards, so each digit is
/// flipped by a hash of the digits before it, as in Owen's scrambling.
#[inline(always)]
fn scrambled(mut digits: u64, [shift, factor, last]: [u64; 3]) -> f64 {
    digits ^= digits.wrapping_mul(0x9e37_79b9_7f4a_7c16);
    digits = digits.wrapping_add(shift).wrapping_mul(factor | 1);
    digits ^= digits.wrapping_mul(0xbf58_476d_1ce4_e5ba);
    digits = digits.wrapping_add(last);
    digits ^= digits.wrapping_mul(0x94d0_49bb_1331_11ec);
    f64::from_bits(digits.reverse_bits() >> 12 | 1.0_f64.to_bits()) - (1.0 - f64::EPSILON / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(sobol: &Sobol, dimension: usize, first: u64, cells: f64) -> Vec<u32> {
        let mut packs = [triskelia_numbers::Lanes([0.0; WIDTH]); 32];
        sobol.fill(dimension, first, &mut packs);
        packs.iter().flat_map(|pack| pack.0).map(|u| (u * cells) as u32).collect()
    }

    #[test]
    fn each_block_of_points_fills_every_cell_once() {
        let sobol = Sobol::new(MAX_DIMENSIONS, Random::new(1));
        let every = |mut seen: Vec<u32>| {
            seen.sort_unstable();
            seen.into_iter().eq(0..256)
        };
        for first in [0, 256, 1 << 40] {
            assert!(
                (0..MAX_DIMENSIONS).all(|dimension| every(cells(&sobol, dimension, first, 256.)))
            );
            let [x, y] = [0, 1].map(|dimension| cells(&sobol, dimension, first, 16.0));
            assert!(every(x.iter().zip(y).map(|(x, y)| 16 * x + y).collect()));
        }
    }

    #[test]
    fn a_batch_may_start_anywhere() {
        let sobol = Sobol::new(3, Random::new(1));
        let whole = cells(&sobol, 2, 0, 1e9);
        for first in 1..20 {
            assert_eq!(cells(&sobol, 2, first as u64, 1e9)[..200], whole[first..][..200]);
        }
    }

    #[test]
    fn the_polynomials_are_primitive_and_their_numbers_odd_and_small() {
        let mut seen = std::collections::BTreeSet::new();
        for (inner, first) in POLYNOMIALS {
            let degree = first.len();
            let polynomial = 1 << degree | inner << 1 | 1;
            let times_x = |p: &u64| Some((p << 1).min(p << 1 ^ polynomial));
            let period = std::iter::successors(Some(1), times_x).skip(1).position(|p| p == 1);
            assert_eq!(period, Some((1 << degree) - 2));
            assert!(seen.insert(polynomial));
            assert!(first.iter().enumerate().all(|(bit, m)| m % 2 == 1 && *m < 2 << bit));
        }
    }
}
