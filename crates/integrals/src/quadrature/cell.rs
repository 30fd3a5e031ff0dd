//! A box of phase space, and what its error comes from.

use crate::emission::Place;

/// What an error comes from, as bits that are numbered in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    T,
    W,
    Azimuth,
    U,
    Rounding,
}

/// A set of causes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Causes(u8);

impl Causes {
    /// The causes that matter, among errors in the order of [`Cause`].
    #[inline(always)]
    pub(super) fn of(errors: [f64; 5]) -> Self {
        let largest = errors.iter().copied().fold(0.0, f64::max);
        // Noise looks like a rule's error, so a hint of it is enough.
        let shares = [0.1, 0.1, 0.1, 0.1, 0.03];
        Self((0..5).map(|at| u8::from(errors[at] >= shares[at] * largest) << at).sum())
    }

    /// Whether the error may be that of a kink, whose sign is as good as random.
    pub(super) fn is_scattered(self) -> bool {
        !self.has(Cause::Azimuth) && !self.has(Cause::Rounding)
    }

    /// Whether it is rounding alone.
    pub(super) fn is_rounding(self) -> bool {
        self.0 == 1 << Cause::Rounding as u8
    }

    pub(super) fn has(self, cause: Cause) -> bool {
        self.0 >> cause as u8 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    pub(super) side: usize,
    pub(super) t: [f64; 2],
    pub(super) w: [f64; 2],
    pub(super) u: [f64; 2],
    /// How many to half a turn.
    pub(super) azimuths: usize,
    /// The precision, in words of 53 bits.
    pub(super) words: usize,
}

impl Cell {
    pub(super) fn middle(&self) -> Place<f64> {
        let [t, w] = [self.t, self.w].map(|[low, high]| 0.5 * (low + high));
        Place { side: self.side, t, w }
    }
}
