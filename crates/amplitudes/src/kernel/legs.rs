//! From the momenta to the wave functions and the propagators.

use super::memory::{Cell, momentum, real, set, set_momentum, set_real, spinor};
use crate::schedule::{PROPAGATOR, Purpose, Schedule, leg};
use crate::weyl::{Matrix, Momentum, Spinor};
use crate::{Complex, Number};

/// A cell of a leg.
#[inline(always)]
pub(super) fn cell(index: usize, part: usize) -> u32 {
    (leg::start(index) + part) as u32
}

#[inline(always)]
fn four<T: Number>(memory: &[Cell], at: usize) -> [T; 4] {
    [real(memory, at), real(memory, at + 1), real(memory, at + 2), real(memory, at + 3)]
}

/// 2p·q of two legs, from their spinors, so that a small one keeps its digits.
#[inline(always)]
pub(super) fn invariant<T: Number>(memory: &[Cell], first: usize, second: usize) -> T {
    let bracket = spinor::<T>(memory, cell(first, leg::SPINORS[0]))
        .bracket(spinor(memory, cell(second, leg::SPINORS[0])));
    let signs = real::<T>(memory, leg::start(first) + leg::SIGN)
        * real(memory, leg::start(second) + leg::SIGN);
    signs * bracket.norm_sqr()
}

/// Fills the cells of the legs. An incoming leg has the spinors of its physical momentum, which
/// differ from the continued ones by a phase, and so |M|² needs no sign for its crossing.
#[inline(always)]
pub(super) fn waves<T: Number>(schedule: &Schedule, memory: &mut [Cell]) {
    let (shape, partons) = (schedule.shape, usize::from(schedule.shape.partons));
    for index in 0..partons + 2 * usize::from(shape.source.has_leptons()) {
        let given = four::<T>(memory, leg::start(index));
        let (column, sign) =
            (Spinor::of(given), given[0].if_negative(T::constant(-1.0), T::constant(1.0)));
        set_real(memory, leg::start(index) + leg::SIGN, sign);
        set(memory, cell(index, leg::SPINORS[0]), column.0);
        set(memory, cell(index, leg::SPINORS[1]), column.conj().0);
        if index >= partons {
            continue;
        }
        let momentum = Momentum::of(column).scaled(sign);
        set_momentum(memory, cell(index, leg::MOMENTUM), momentum);
        for earlier in 0..index {
            let invariant = invariant::<T>(memory, earlier, index);
            set_real(memory, leg::start(index) + leg::INVARIANTS + earlier, invariant);
        }
        if shape.is_gluon(index as u8) {
            let mut positive = Matrix::polarisation(column);
            if schedule.purpose == Purpose::Polarise {
                positive = chosen(memory, schedule.polarisation, index, positive);
                set(memory, cell(index, leg::STRENGTHS[1]), momentum.wedge(positive).0);
            }
            set(memory, cell(index, leg::VECTORS[1]), positive.0);
            set(memory, cell(index, leg::VECTORS[0]), positive.conj().0);
            set(memory, cell(index, leg::STRENGTHS[0]), momentum.wedge(positive.conj()).0);
        }
    }
    if shape.source.has_leptons() {
        let lepton = spinor::<T>(memory, cell(partons, leg::SPINORS[0]));
        let left = Matrix::outer(lepton, spinor(memory, cell(partons + 1, leg::SPINORS[1])));
        set(memory, cell(partons, leg::VECTORS[0]), left.0);
    }
}

/// `otherwise`, or the given n in the events that name this leg. Both helicities get it, each over
/// √2, and so their sum is |M·n|².
#[inline(always)]
fn chosen<T: Number>(memory: &[Cell], at: usize, index: usize, otherwise: Matrix<T>) -> Matrix<T> {
    let [t, x, y, z] = four::<T>(memory, at);
    let across = Complex::new(x, y);
    let given = Matrix([Complex::real(t + z), across.conj(), across, Complex::real(t - z)]);
    let (half, miss) = (T::constant(0.5), real::<T>(memory, at + 4) - T::constant(index as f64));
    let mut chosen = given.scaled(half);
    for (entry, otherwise) in chosen.0.iter_mut().zip(otherwise.0) {
        *entry = (miss * miss - half).choose(*entry, otherwise);
    }
    chosen
}

#[inline(always)]
pub(super) fn propagators<T: Number>(schedule: &Schedule, memory: &mut [Cell]) {
    let (zero, one) = (T::constant(0.0), T::constant(1.0));
    for (index, propagator) in schedule.propagators.iter().enumerate() {
        let (mut sum, mut square) = (Momentum::of(Spinor::zero()), zero);
        let mut legs = propagator.legs;
        while legs != 0 {
            let last = legs.ilog2() as usize;
            legs ^= 1 << last;
            sum = sum.sum(momentum(memory, cell(last, leg::MOMENTUM)));
            let mut earlier = legs;
            while earlier != 0 {
                let at = leg::start(last) + leg::INVARIANTS + earlier.trailing_zeros() as usize;
                square = square + real(memory, at);
                earlier &= earlier - 1;
            }
        }
        let inverse = if propagator.legs.is_power_of_two() { one } else { one / square };
        let at = schedule.first_propagator + PROPAGATOR * index;
        let scale = if propagator.is_reversed { -inverse } else { inverse };
        set_momentum(memory, at as u32, sum.scaled(scale));
        set_real(memory, at + 4, inverse);
    }
}
