//! From colour-ordered amplitudes to |M|².

use super::legs::invariant;
use super::memory::{Cell, get, real, set, set_real};
use crate::schedule::{FACTORS, Schedule};
use crate::sparse::Sparse;
use crate::{Complex, Number};

/// A matrix times a list of amplitudes, each of which has `N` states.
#[inline(always)]
pub(super) fn transform<T: Number, const N: usize>(
    memory: &mut [Cell],
    matrix: &Sparse,
    from: u32,
    mut to: u32,
) {
    for row in &matrix.rows {
        let mut sum = [Complex::<T>::zero(); N];
        for &(column, entry) in row {
            let amplitudes = get::<T, N>(memory, from + 2 * N as u32 * column);
            for state in 0..N {
                sum[state] = sum[state].plus_scaled(amplitudes[state], T::constant(entry));
            }
        }
        set(memory, to, sum);
        to += 2 * N as u32;
    }
}

/// Adds Σ left · right* to the sum at `to`. Two states are those of leptons, which stay apart and
/// complex. Four are a photon's components, which are summed with −g^μν.
#[inline(always)]
pub(super) fn overlap<T: Number, const N: usize>(
    memory: &mut [Cell],
    [left, right]: [u32; 2],
    colours: u32,
    to: u32,
) {
    let mut sums = [Complex::<T>::zero(); N];
    for colour in 0..colours {
        let offset = 2 * N as u32 * colour;
        let (left, right) =
            (get::<T, N>(memory, left + offset), get::<T, N>(memory, right + offset));
        for state in 0..N {
            let ((a, b), sum) = ((left[state], right[state]), sums[state]);
            sums[state] = match N {
                2 => sum.plus(a, b.conj()),
                // Two halves of the real part, so that one need not wait for the other.
                _ => Complex::new(sum.re.plus(a.re, b.re), sum.im.plus(a.im, b.im)),
            };
        }
    }
    if N == 2 {
        let old = get::<T, 2>(memory, to);
        set(memory, to, [old[0] + sums[0], old[1] + sums[N - 1]]);
    } else {
        let mut sum = if N == 4 { -sums[0] } else { sums[0] };
        for &part in &sums[1..] {
            sum = sum + part;
        }
        set_real(memory, to as usize, real::<T>(memory, to as usize) + (sum.re + sum.im));
    }
}

/// Combines the sums into the results.
#[inline(always)]
pub(super) fn weigh<T: Number>(schedule: &Schedule, memory: &mut [Cell]) {
    let (zero, one) = (T::constant(0.0), T::constant(1.0));
    let mut factors = [one; FACTORS];
    if schedule.shape.source.has_leptons() {
        let (lepton, [mass, width]) = (usize::from(schedule.shape.partons), schedule.resonance);
        let (s, mass) = (invariant::<T>(memory, lepton, lepton + 1), T::constant(mass));
        let denominator = Complex::new(s.plus(-mass, mass), mass * T::constant(width));
        let (photon, massive) = (one / s, one / denominator.norm_sqr());
        let both = denominator.conj() * (photon * massive);
        factors = [photon * photon, massive, both.re, both.im];
    }
    let mut result = schedule.results;
    for rows in schedule.weights.rows.chunks_exact(FACTORS) {
        for operator in 0..schedule.operators {
            let (sums, mut total) = (schedule.sums + operator * schedule.sums_each, zero);
            for (row, &factor) in rows.iter().zip(&factors) {
                let mut sum = zero;
                for &(cell, weight) in row {
                    sum = sum.plus(real(memory, sums + cell as usize), T::constant(weight));
                }
                if !row.is_empty() {
                    total = total.plus(sum, factor);
                }
            }
            set_real(memory, result, total);
            result += 1;
        }
    }
}
