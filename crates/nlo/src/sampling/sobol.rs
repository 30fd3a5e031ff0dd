//! Sobol's sequence with nested random scrambling.
//!
//! Each point of a scrambled sequence is uniform in the cube, so a mean over its points has no
//! bias. Its points are far more even than independent ones, but not independent: the error of
//! a mean comes from the scatter between sequences with different scramblings.

use std::sync::LazyLock;

use triskelia_field::Random;

use crate::kinematics::{Pack, WIDTH, lanes};

/// The most coordinates of a point.
pub(crate) const MAX_DIMENSIONS: usize = 18;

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
pub(crate) struct Sobol {
    keys: Vec<[u64; 3]>,
}

impl Sobol {
    pub(crate) fn new(dimensions: usize, mut random: Random) -> Self {
        Self { keys: (0..dimensions).map(|_| [(); 3].map(|()| random.below(u64::MAX))).collect() }
    }

    /// Sets `packs` to one coordinate of the points from `first` on, which is a multiple of eight.
    #[inline(always)]
    pub(crate) fn fill(&self, dimension: usize, first: u64, packs: &mut [Pack]) {
        let directions = &DIRECTIONS[dimension];
        let digits = |index: u64| {
            let (mut sum, mut rest) = (0, index);
            while rest != 0 {
                sum ^= directions[rest.trailing_zeros() as usize];
                rest &= rest - 1;
            }
            sum
        };
        let within: [u64; WIDTH] = std::array::from_fn(|lane| digits(lane as u64));
        let (keys, mut index, mut common) = (self.keys[dimension], first, digits(first));
        for pack in packs {
            *pack = lanes!(n => scrambled(common ^ within[n], keys));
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
    use crate::kinematics::ZERO;

    fn cells(sobol: &Sobol, dimension: usize, first: u64, cells: f64) -> Vec<u32> {
        let mut packs = [ZERO; 32];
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
}
