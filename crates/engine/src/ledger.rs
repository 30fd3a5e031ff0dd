//! The weights of a batch of samples, before the parton densities and the couplings are applied.

use std::ops::{Add, AddAssign, Mul, Range, Sub};

use triskelia_numbers::Float;

use crate::pack::Pack;

/// A weight by its orders. With a = αs/2π, the Born term's couplings g_s² = 4π αs left out, and
/// both scales at the `reference` of its [`Entry`], it is `born` + a `next`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orders<T = f64> {
    /// The leading order.
    pub born: T,
    /// The finite part of the next.
    pub next: T,
    /// The derivative of `next` in ln μ_F². That in ln μ_R² follows from `born`.
    pub factorisation: T,
    /// The orders 1/ε² and 1/ε that go with `next`. They cancel in the mean at each set of jets.
    pub poles: [T; 2],
}

impl Orders {
    /// No weight.
    pub const ZERO: Self = Self { born: 0.0, next: 0.0, factorisation: 0.0, poles: [0.0; 2] };
}

impl Orders<Pack> {
    /// The weight of one event of the pack.
    #[inline]
    pub fn lane(&self, n: usize) -> Orders {
        Orders {
            born: self.born.0[n],
            next: self.next.0[n],
            factorisation: self.factorisation.0[n],
            poles: [self.poles[0].0[n], self.poles[1].0[n]],
        }
    }
}

impl<T: Float> Orders<T> {
    /// A finite weight at the next order.
    #[inline(always)]
    pub fn next(next: T) -> Self {
        let zero = T::splat(0.0);
        Self { born: zero, next, factorisation: zero, poles: [zero; 2] }
    }

    /// The orders 1/ε², 1/ε and 1 of a series times exp(`shift` ε).
    #[inline(always)]
    pub fn shifted([double, single, finite]: [T; 3], shift: T) -> Self {
        let finite = finite + shift * (single + shift.half() * double);
        Self { poles: [double, single + shift * double], ..Self::next(finite) }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Float> $operator for Orders<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let ([double, single], [first, second]) = (self.poles, other.poles);
                Self {
                    born: self.born.$method(other.born),
                    next: self.next.$method(other.next),
                    factorisation: self.factorisation.$method(other.factorisation),
                    poles: [double.$method(first), single.$method(second)],
                }
            }
        }
    )*};
}

operators!(Add add, Sub sub);

impl<T: Float> AddAssign for Orders<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T: Float> Mul<T> for Orders<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self {
            born: self.born * factor,
            next: self.next * factor,
            factorisation: self.factorisation * factor,
            poles: [self.poles[0] * factor, self.poles[1] * factor],
        }
    }
}

/// The flavours that come in, each as its place among the eleven of a hadron: the PDG code plus 5,
/// with the gluon in the middle. A beam that is no hadron has the gluon's place.
pub type Initial = [u8; 2];

/// Which event of a sample a weight belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The jets.
    Jets,
    /// The partons at the first or the second azimuth.
    Partons(usize),
}

/// The weights of one event at one pair of momentum fractions.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its place in the batch.
    pub sample: usize,
    /// Its event.
    pub source: Source,
    /// Where the parton densities are taken. For a collinear limit it is not the jets' own.
    pub x: [f64; 2],
    /// ln μ² in GeV².
    pub reference: f64,
    /// The digits of its least accurate loop.
    pub digits: f64,
    weights: Range<usize>,
}

/// The entries of one sample follow each other, and so do those of one event.
#[derive(Debug, Default)]
pub struct Ledger {
    entries: Vec<Entry>,
    weights: Vec<(Initial, Orders)>,
    /// Where the weight of each initial state last stood.
    places: [[usize; 11]; 11],
}

impl Ledger {
    /// Forgets every entry.
    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.weights.clear();
    }

    /// Starts an entry.
    #[inline]
    pub fn open(&mut self, sample: usize, source: Source, x: [f64; 2], reference: f64) {
        self.entries.pop_if(|last| last.weights.is_empty());
        let weights = self.weights.len()..self.weights.len();
        self.entries.push(Entry { sample, source, x, reference, digits: f64::INFINITY, weights });
    }

    /// Adds to the last entry.
    #[inline(always)]
    pub fn add(&mut self, initial: Initial, orders: Orders) {
        let own = &mut self.entries.last_mut().expect("an entry is open").weights;
        let place = &mut self.places[usize::from(initial[0])][usize::from(initial[1])];
        if own.contains(place) && self.weights[*place].0 == initial {
            self.weights[*place].1 += orders;
        } else {
            (*place, own.end) = (own.end, own.end + 1);
            self.weights.push((initial, orders));
        }
    }

    /// Notes that a loop in the last entry has only so many `digits`.
    pub fn limit_digits(&mut self, digits: f64) {
        self.entries.last_mut().into_iter().for_each(|last| last.digits = last.digits.min(digits));
    }

    /// The entries of each sample that has any.
    #[inline]
    pub fn groups(&self) -> impl Iterator<Item = &[Entry]> {
        let empty = self.entries.last().is_some_and(|last| last.weights.is_empty());
        self.entries[..self.entries.len() - usize::from(empty)]
            .chunk_by(|a, b| a.sample == b.sample)
    }

    /// The weight of each initial state in an `entry`.
    #[inline]
    pub fn weights(&self, entry: &Entry) -> &[(Initial, Orders)] {
        &self.weights[entry.weights.clone()]
    }
}
