//! The kernel for rows stored as short dense blocks.
#![allow(unsafe_code, reason = "calls functions compiled for the detected instruction set")]

use super::{Instructions, RowKernel};
use crate::PrimeField;

/// The number of coefficients in a [`Block`].
pub const LANES: usize = 8;

/// Consecutive coefficients of a row, each in `0..p`.
pub type Block = [u64; LANES];

impl RowKernel {
    /// `accumulator[offset + k] += factor · block[k]` for each `(offset, block)`, with `factor`
    /// in `0..p`.
    ///
    /// # Panics
    /// If a block reaches past the end of the accumulator.
    #[inline]
    pub fn add_blocks<'a>(
        &self,
        accumulator: &mut [u64],
        factor: u64,
        blocks: impl Iterator<Item = (usize, &'a Block)>,
    ) {
        let prime = self.field.prime();
        if prime >> 31 != 0 {
            return add_wide(self.field, accumulator, factor, blocks);
        }
        match self.instructions {
            Instructions::Portable => add_narrow(prime, accumulator, factor, blocks),
            // SAFETY: a `RowKernel` holds only an instruction set that was detected.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { add_avx2(prime, accumulator, factor, blocks) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { add_avx512(prime, accumulator, factor, blocks) },
        }
    }
}

/// For p < 2^31. Entries stay below p² < 2^62: adding a product gives less than 2p², and the
/// smaller of `sum` and `sum − p²`, which wraps round if it is negative, is below p² again.
#[inline(always)]
fn add_narrow<'a>(
    prime: u64,
    accumulator: &mut [u64],
    factor: u64,
    blocks: impl Iterator<Item = (usize, &'a Block)>,
) {
    let square = prime * prime;
    let factor = u64::from(factor as u32);
    for (offset, block) in blocks {
        let entries = &mut accumulator[offset..offset + LANES];
        let mut sums = [0; LANES];
        for lane in 0..LANES {
            let sum = entries[lane].wrapping_add(factor * u64::from(block[lane] as u32));
            sums[lane] = sum.min(sum.wrapping_sub(square));
        }
        entries.copy_from_slice(&sums);
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn add_avx2<'a>(
    prime: u64,
    accumulator: &mut [u64],
    factor: u64,
    blocks: impl Iterator<Item = (usize, &'a Block)>,
) {
    add_narrow(prime, accumulator, factor, blocks);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn add_avx512<'a>(
    prime: u64,
    accumulator: &mut [u64],
    factor: u64,
    blocks: impl Iterator<Item = (usize, &'a Block)>,
) {
    add_narrow(prime, accumulator, factor, blocks);
}

/// For any p < 2^63, by Shoup's method. Entries stay in `0..p`: the estimated quotient of
/// `factor · value` is short by at most one, which leaves a remainder below 2p < 2^64.
fn add_wide<'a>(
    field: PrimeField,
    accumulator: &mut [u64],
    factor: u64,
    blocks: impl Iterator<Item = (usize, &'a Block)>,
) {
    let prime = field.prime();
    let scaled = ((u128::from(factor) << 64) / u128::from(prime)) as u64;
    for (offset, block) in blocks {
        for (entry, &value) in accumulator[offset..offset + LANES].iter_mut().zip(block) {
            let quotient = ((u128::from(scaled) * u128::from(value)) >> 64) as u64;
            let product = factor.wrapping_mul(value).wrapping_sub(quotient.wrapping_mul(prime));
            *entry = field.add(*entry, field.reduce_once(product));
        }
    }
}
