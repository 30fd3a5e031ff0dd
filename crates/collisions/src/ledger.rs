//! The weights of a batch of samples, before the parton densities and the couplings are applied.

use std::ops::{Add, AddAssign, Mul, Range, Sub};

/// A weight by its orders. With a = αs/2π, the Born term's couplings g_s² = 4π αs left out, and
/// both scales at the `reference` of its [`Entry`], it is `born` + a `next`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Orders {
    pub(crate) born: f64,
    pub(crate) next: f64,
    /// The derivative of `next` in ln μ_F². That in ln μ_R² follows from `born`.
    pub(crate) factorisation: f64,
    /// The orders 1/ε² and 1/ε that go with `next`. They cancel in the mean at each set of jets.
    pub(crate) poles: [f64; 2],
}

impl Orders {
    pub(crate) const ZERO: Self =
        Self { born: 0.0, next: 0.0, factorisation: 0.0, poles: [0.0; 2] };

    pub(crate) fn next(next: f64) -> Self {
        Self { next, ..Self::ZERO }
    }

    #[inline]
    fn zip(self, other: Self, with: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            born: with(self.born, other.born),
            next: with(self.next, other.next),
            factorisation: with(self.factorisation, other.factorisation),
            poles: [with(self.poles[0], other.poles[0]), with(self.poles[1], other.poles[1])],
        }
    }
}

impl Add for Orders {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, f64::add)
    }
}

impl AddAssign for Orders {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Orders {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, f64::sub)
    }
}

impl Mul<f64> for Orders {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self.zip(self, |value, _| value * factor)
    }
}

/// The flavours that come in, each as its place among the eleven of a hadron: the PDG code plus 5,
/// with the gluon in the middle. A beam that is no hadron has the gluon's place.
pub(crate) type Initial = [u8; 2];

/// Which event of a sample a weight belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Jets,
    /// The partons at the first or the second azimuth.
    Partons(usize),
}

/// The weights of one event at one pair of momentum fractions.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) sample: usize,
    pub(crate) source: Source,
    /// Where the parton densities are taken. For a collinear limit it is not the jets' own.
    pub(crate) x: [f64; 2],
    /// ln μ² in GeV².
    pub(crate) reference: f64,
    weights: Range<usize>,
}

/// The entries of one sample follow each other, and so do those of one event.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    entries: Vec<Entry>,
    weights: Vec<(Initial, Orders)>,
    /// Where the weight of each initial state last stood.
    places: [[usize; 11]; 11],
}

impl Ledger {
    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.weights.clear();
    }

    /// Starts an entry.
    pub(crate) fn open(&mut self, sample: usize, source: Source, x: [f64; 2], reference: f64) {
        self.entries.pop_if(|last| last.weights.is_empty());
        let weights = self.weights.len()..self.weights.len();
        self.entries.push(Entry { sample, source, x, reference, weights });
    }

    /// Adds to the last entry.
    #[inline]
    pub(crate) fn add(&mut self, initial: Initial, orders: Orders) {
        let own = &mut self.entries.last_mut().expect("an entry is open").weights;
        let place = &mut self.places[usize::from(initial[0])][usize::from(initial[1])];
        if own.contains(place) && self.weights[*place].0 == initial {
            self.weights[*place].1 += orders;
        } else {
            (*place, own.end) = (own.end, own.end + 1);
            self.weights.push((initial, orders));
        }
    }

    /// The entries of each sample that has any.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &[Entry]> {
        let empty = self.entries.last().is_some_and(|last| last.weights.is_empty());
        self.entries[..self.entries.len() - usize::from(empty)]
            .chunk_by(|a, b| a.sample == b.sample)
    }

    pub(crate) fn weights(&self, entry: &Entry) -> &[(Initial, Orders)] {
        &self.weights[entry.weights.clone()]
    }
}
