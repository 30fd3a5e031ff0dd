//! The steps that make currents, and those that close them into amplitudes.

use super::legs::cell;
use super::memory::{Cell, get, momentum, real, set, spinor, strength, vector};
use crate::schedule::{Term, leg};
use crate::weyl::{Matrix, Spinor, Strength};
use crate::{Complex, Number};

/// The terms to add, and those to subtract.
pub(super) type Pair<'a> = [&'a [Term]; 2];

#[inline(always)]
pub(super) fn column<T: Number>(
    memory: &[Cell],
    terms: Pair<'_>,
    propagator: Option<u32>,
) -> Spinor<T> {
    let mut sum = Spinor::<T>::zero();
    for &[column, gluon] in terms[0] {
        sum = sum.plus_column(vector(memory, gluon), spinor(memory, column));
    }
    for &[column, gluon] in terms[1] {
        sum = sum.plus_column(vector(memory, gluon), -spinor::<T>(memory, column));
    }
    match propagator {
        Some(at) => momentum(memory, at).times(sum),
        None => sum,
    }
}

#[inline(always)]
pub(super) fn row<T: Number>(
    memory: &[Cell],
    terms: Pair<'_>,
    propagator: Option<u32>,
) -> Spinor<T> {
    let mut sum = Spinor::<T>::zero();
    for &[row, gluon] in terms[0] {
        sum = sum.plus_row(spinor(memory, row), vector(memory, gluon));
    }
    for &[row, gluon] in terms[1] {
        sum = sum.plus_row(-spinor::<T>(memory, row), vector(memory, gluon));
    }
    match propagator {
        Some(at) => momentum(memory, at).transposed().times(sum),
        None => sum,
    }
}

/// Σ ψ χ.
#[inline(always)]
pub(super) fn outer<T: Number>(memory: &[Cell], terms: Pair<'_>) -> Matrix<T> {
    let mut sum = Matrix::<T>::zero();
    for &[column, row] in terms[0] {
        sum = sum.plus_outer(spinor(memory, column), spinor(memory, row));
    }
    for &[column, row] in terms[1] {
        sum = sum.plus_outer(-spinor::<T>(memory, column), spinor(memory, row));
    }
    sum
}

#[inline(always)]
pub(super) fn gluon<T: Number>(
    memory: &mut [Cell],
    [turns, quarks]: [Pair<'_>; 2],
    wedges: &[Term],
    propagator: u32,
    out: [Option<u32>; 2],
) {
    let mut source = outer::<T>(memory, quarks);
    for &[f, a] in turns[0] {
        source = source.plus_turned(strength(memory, f), vector(memory, a));
    }
    for &[f, a] in turns[1] {
        source = source.plus_turned(-strength::<T>(memory, f), vector(memory, a));
    }
    if let Some(out) = out[0] {
        let mut current = source.scaled(real(memory, propagator as usize + 4));
        if !wedges.is_empty() {
            let mut wedge = Strength::<T>::zero();
            for &[a, b] in wedges {
                wedge = wedge.plus_wedge(vector(memory, a), vector(memory, b));
            }
            current =
                current.plus_turned_real(wedge.halve_diagonal(), momentum(memory, propagator));
        }
        set(memory, out, current.0);
    }
    if let Some(out) = out[1] {
        set(memory, out, momentum(memory, propagator).wedge(source).0);
    }
}

#[inline(always)]
pub(super) fn add<T: Number, const N: usize>(memory: &[Cell], terms: Pair<'_>) -> [Complex<T>; N] {
    let mut sum = [Complex::zero(); N];
    for (terms, sign) in [(terms[0], 1.0), (terms[1], -1.0)] {
        for &[at, _] in terms {
            let term = get::<T, N>(memory, at);
            for index in 0..N {
                sum[index] = sum[index].plus_scaled(term[index], T::constant(sign));
            }
        }
    }
    sum
}

/// Σ ± `$product`, with `$a` and `$b` the cells of each term.
macro_rules! signed_sum {
    ($terms:expr, [$a:ident, $b:ident] => $product:expr) => {{
        let mut sum = Complex::<T>::zero();
        for &[$a, $b] in $terms[0] {
            sum = sum + $product;
        }
        for &[$a, $b] in $terms[1] {
            sum = sum - $product;
        }
        sum
    }};
}

#[inline(always)]
pub(super) fn dots<T: Number>(memory: &[Cell], terms: Pair<'_>) -> Complex<T> {
    signed_sum!(terms, [a, b] => spinor::<T>(memory, a).dot(spinor(memory, b)))
}

#[inline(always)]
pub(super) fn brackets<T: Number>(memory: &[Cell], terms: Pair<'_>) -> Complex<T> {
    signed_sum!(terms, [a, b] => spinor::<T>(memory, a).bracket(spinor(memory, b)))
}

#[inline(always)]
pub(super) fn vectors<T: Number>(memory: &[Cell], terms: Pair<'_>) -> Complex<T> {
    signed_sum!(terms, [a, b] => vector::<T>(memory, a).twice_dot(vector(memory, b)))
}

#[inline(always)]
pub(super) fn strengths<T: Number>(memory: &[Cell], terms: Pair<'_>) -> Complex<T> {
    signed_sum!(terms, [a, b] => strength::<T>(memory, a).trace(strength(memory, b)))
}

/// The quarks' current times the left- and the right-handed one of the lepton on this leg.
#[inline(always)]
pub(super) fn with_leptons<T: Number>(
    memory: &[Cell],
    current: Matrix<T>,
    lepton: usize,
) -> [Complex<T>; 2] {
    let left = vector::<T>(memory, cell(lepton, leg::VECTORS[0]));
    [current.twice_dot(left), current.twice_dot(left.conj())]
}

/// The components of the quarks' current, with time first, each up to a phase.
#[inline(always)]
pub(super) fn components<T: Number>(Matrix([a, b, c, d]): Matrix<T>) -> [Complex<T>; 4] {
    [a + d, b + c, b - c, a - d]
}
