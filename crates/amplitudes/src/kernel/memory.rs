//! Reading and writing the cells.

use triskelia_field::kernel::Aligned;

use crate::weyl::{Matrix, Momentum, Spinor, Strength};
use crate::{Complex, Number};

/// How many events a cell holds.
pub(crate) const LANES: usize = 8;

/// One number of each event, in a cache line of its own.
pub(crate) type Cell = Aligned<[f64; LANES]>;

#[inline(always)]
pub(super) fn real<T: Number>(memory: &[Cell], at: usize) -> T {
    T::read(&memory[at].0)
}

#[inline(always)]
pub(super) fn set_real<T: Number>(memory: &mut [Cell], at: usize, value: T) {
    value.write(&mut memory[at].0);
}

/// The `N` complex numbers that start at a cell.
#[inline(always)]
pub(super) fn get<T: Number, const N: usize>(memory: &[Cell], at: u32) -> [Complex<T>; N] {
    let cells = &memory[at as usize..at as usize + 2 * N];
    let mut values = [Complex::zero(); N];
    for (index, value) in values.iter_mut().enumerate() {
        *value = Complex::new(real(cells, 2 * index), real(cells, 2 * index + 1));
    }
    values
}

#[inline(always)]
pub(super) fn set<T: Number, const N: usize>(
    memory: &mut [Cell],
    at: u32,
    values: [Complex<T>; N],
) {
    let cells = &mut memory[at as usize..at as usize + 2 * N];
    for (index, value) in values.iter().enumerate() {
        set_real(cells, 2 * index, value.re);
        set_real(cells, 2 * index + 1, value.im);
    }
}

#[inline(always)]
pub(super) fn spinor<T: Number>(memory: &[Cell], at: u32) -> Spinor<T> {
    Spinor(get(memory, at))
}

#[inline(always)]
pub(super) fn vector<T: Number>(memory: &[Cell], at: u32) -> Matrix<T> {
    Matrix(get(memory, at))
}

#[inline(always)]
pub(super) fn strength<T: Number>(memory: &[Cell], at: u32) -> Strength<T> {
    Strength(get(memory, at))
}

#[inline(always)]
pub(super) fn momentum<T: Number>(memory: &[Cell], at: u32) -> Momentum<T> {
    let [diagonal, across] = get(memory, at);
    Momentum { plus: diagonal.re, minus: diagonal.im, across }
}

#[inline(always)]
pub(super) fn set_momentum<T: Number>(memory: &mut [Cell], at: u32, momentum: Momentum<T>) {
    set(memory, at, [Complex::new(momentum.plus, momentum.minus), momentum.across]);
}
