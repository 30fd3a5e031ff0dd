//! Combinations for p < 2^31 in AVX2, within the bounds that `narrow` proves.
//!
//! A vector of eight entries is summed as two vectors of 64-bit lanes: its even and its odd entries.
#![allow(unsafe_code, reason = "vector loads and stores, in the detected instruction set")]

use std::arch::x86_64::{
    __m256i, _mm256_add_epi32, _mm256_add_epi64, _mm256_blend_epi32, _mm256_loadu_si256,
    _mm256_min_epu32, _mm256_mul_epu32, _mm256_set1_epi32, _mm256_setzero_si256, _mm256_srli_epi64,
    _mm256_storeu_si256, _mm256_sub_epi32,
};

use super::Multiple;
use super::constants::{Constants, Montgomery};

use crate::kernel::Instructions;

/// Selects the odd 32-bit entries in a blend.
const ODD: i32 = 0b1010_1010;

/// Updates the whole vectors of `target` if the kernel has AVX2, and says how many entries it did.
#[inline]
pub(super) fn add_if_detected(
    constants: &Constants,
    target: &mut [u32],
    rows: &[u32],
    stride: usize,
    multiples: &[Multiple<u32>],
) -> usize {
    match constants.kernel.instructions {
        Instructions::Portable => 0,
        // SAFETY: a `RowKernel` holds only a detected instruction set, and AVX-512 includes AVX2.
        Instructions::Avx2 | Instructions::Avx512 => unsafe {
            add(constants, target, rows, stride, multiples)
        },
    }
}

#[target_feature(enable = "avx2")]
fn add(
    constants: &Constants,
    target: &mut [u32],
    rows: &[u32],
    stride: usize,
    multiples: &[Multiple<u32>],
) -> usize {
    let (vectors, _) = target.as_chunks_mut::<8>();
    for (index, strip) in vectors.chunks_mut(4).enumerate() {
        let rows = &rows[32 * index..];
        match strip.len() {
            1 => add_strip::<1>(constants, strip, rows, stride, multiples),
            2 => add_strip::<2>(constants, strip, rows, stride, multiples),
            3 => add_strip::<3>(constants, strip, rows, stride, multiples),
            _ => add_strip::<4>(constants, strip, rows, stride, multiples),
        }
    }
    8 * vectors.len()
}

#[target_feature(enable = "avx2")]
#[inline]
fn add_strip<const N: usize>(
    constants: &Constants,
    target: &mut [[u32; 8]],
    rows: &[u32],
    stride: usize,
    multiples: &[Multiple<u32>],
) {
    let mut sums = [[_mm256_setzero_si256(); 2]; N];
    for (sum, entries) in sums.iter_mut().zip(&target[..N]) {
        *sum = [low(load(entries)), high(load(entries))];
    }
    let wrap = splat(constants.wrap);
    for (index, run) in multiples.chunks(constants.run).enumerate() {
        if index > 0 {
            for sum in sums.as_flattened_mut() {
                *sum = _mm256_add_epi64(_mm256_mul_epu32(high(*sum), wrap), low(*sum));
            }
        }
        for multiple in run {
            let start = multiple.row as usize * stride;
            let (row, _) = rows[start..start + 8 * N].as_chunks::<8>();
            let factor = splat(multiple.factor);
            for ([even, odd], entries) in sums.iter_mut().zip(row) {
                let entries = load(entries);
                *even = _mm256_add_epi64(*even, _mm256_mul_epu32(entries, factor));
                *odd = _mm256_add_epi64(*odd, _mm256_mul_epu32(high(entries), factor));
            }
        }
    }
    for (sum, entries) in sums.into_iter().zip(target) {
        // SAFETY: the array is 32 bytes long, and the store needs no alignment.
        unsafe { _mm256_storeu_si256(entries.as_mut_ptr().cast(), reduce(constants, sum)) };
    }
}

/// The residues of any eight 64-bit sums, interleaved again.
///
/// For s = 2^32·h + l, the number t = h·(2^64 mod p) + l·(2^32 mod p) is congruent to 2^32·s and
/// below 2^33·p < 2^64. With m = t/p mod 2^32, the low halves of t and m·p agree, so the difference
/// of their high halves, which are below 2p and p, is congruent to s.
#[target_feature(enable = "avx2")]
#[inline]
fn reduce(constants: &Constants, sums: [__m256i; 2]) -> __m256i {
    let prime = splat(constants.kernel.field.prime() as u32);
    let Montgomery { double_wrap, inverse } = constants.montgomery;
    let scale = |sum: __m256i| {
        let upper = _mm256_mul_epu32(high(sum), splat(double_wrap));
        _mm256_add_epi64(upper, _mm256_mul_epu32(sum, splat(constants.wrap)))
    };
    let multiple = |t: __m256i| _mm256_mul_epu32(_mm256_mul_epu32(t, splat(inverse)), prime);
    let (even, odd) = (scale(sums[0]), scale(sums[1]));
    let minuend = _mm256_blend_epi32::<ODD>(high(even), odd);
    let minuend = _mm256_min_epu32(minuend, _mm256_sub_epi32(minuend, prime));
    let subtrahend = _mm256_blend_epi32::<ODD>(high(multiple(even)), multiple(odd));
    let difference = _mm256_sub_epi32(minuend, subtrahend);
    _mm256_min_epu32(difference, _mm256_add_epi32(difference, prime))
}

#[target_feature(enable = "avx2")]
#[inline]
fn load(entries: &[u32; 8]) -> __m256i {
    // SAFETY: the array is 32 bytes long, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(entries.as_ptr().cast()) }
}

#[target_feature(enable = "avx2")]
#[inline]
fn splat(value: u32) -> __m256i {
    _mm256_set1_epi32(value.cast_signed())
}

#[target_feature(enable = "avx2")]
#[inline]
fn low(lanes: __m256i) -> __m256i {
    _mm256_blend_epi32::<ODD>(lanes, _mm256_setzero_si256())
}

#[target_feature(enable = "avx2")]
#[inline]
fn high(lanes: __m256i) -> __m256i {
    _mm256_srli_epi64::<32>(lanes)
}
