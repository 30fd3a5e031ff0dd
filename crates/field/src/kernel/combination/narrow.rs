//! Combinations for p < 2^31, summed in 64 bits.
//!
//! *Folding* a sum 2^32·h + l gives w·h + l with w = 2^32 mod p. That has the same residue and is
//! at most F = (2^32 − 1)(w + 1) < 2^63. A product is at most (p − 1)² < 2^62, so a run of
//! ⌊(2^64 − 1 − F)/(p − 1)²⌋ ≥ 2 products fits between folds. A sum starts below p < F.

use super::constants::Constants;
use super::sealed::Stored;
use super::{Multiple, Word};
use crate::kernel::RowKernel;

const VECTOR: usize = 8;

impl Word for u32 {
    #[inline]
    fn from_residue(value: u64) -> Self {
        value as Self
    }
}

impl Stored for u32 {
    const VECTOR: usize = VECTOR;
    type Constants = Constants;

    fn constants(kernel: &RowKernel) -> Option<Constants> {
        let (field, prime) = (kernel.field, kernel.field.prime());
        (prime >> 31 == 0).then(|| {
            let wrap = field.reduce(1 << 32);
            let run = (u64::MAX - u64::from(u32::MAX) * (wrap + 1)) / (prime - 1).pow(2);
            Constants {
                kernel: *kernel,
                wrap: wrap as u32,
                run: usize::try_from(run).unwrap_or(usize::MAX),
                #[cfg(target_arch = "x86_64")]
                montgomery: super::constants::Montgomery::new(field),
            }
        })
    }

    #[inline]
    fn add(
        constants: &Constants,
        target: &mut [u32],
        rows: &[u32],
        stride: usize,
        multiples: &[Multiple<u32>],
    ) {
        #[cfg(target_arch = "x86_64")]
        let done = super::avx2::add_if_detected(constants, target, rows, stride, multiples);
        #[cfg(not(target_arch = "x86_64"))]
        let done = 0;
        if done < target.len() {
            add_portable(constants, &mut target[done..], &rows[done..], stride, multiples);
        }
    }
}

fn add_portable(
    constants: &Constants,
    target: &mut [u32],
    rows: &[u32],
    stride: usize,
    multiples: &[Multiple<u32>],
) {
    let (vectors, rest) = target.as_chunks_mut::<VECTOR>();
    for (index, vector) in vectors.iter_mut().enumerate() {
        add_strip(constants, vector, &rows[index * VECTOR..], stride, multiples);
    }
    for (index, entry) in rest.iter_mut().enumerate() {
        let rows = &rows[vectors.len() * VECTOR + index..];
        add_strip(constants, std::array::from_mut(entry), rows, stride, multiples);
    }
}

fn add_strip<const N: usize>(
    constants: &Constants,
    target: &mut [u32; N],
    rows: &[u32],
    stride: usize,
    multiples: &[Multiple<u32>],
) {
    let mut sums = target.map(u64::from);
    for run in multiples.chunks(constants.run) {
        for multiple in run {
            let row = &rows[multiple.row as usize * stride..][..N];
            for (sum, &entry) in sums.iter_mut().zip(row) {
                *sum += u64::from(multiple.factor) * u64::from(entry);
            }
        }
        sums = sums.map(|sum| (sum >> 32) * u64::from(constants.wrap) + u64::from(sum as u32));
    }
    *target = sums.map(|sum| constants.kernel.field.reduce(sum) as u32);
}
