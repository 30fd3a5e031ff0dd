//! The kernel that adds a sparse combination of dense rows to another.
//!
//! Sums stay in registers until the whole combination is in, so each product costs one load and
//! no store, and reduction modulo p is rare.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod constants;
mod narrow;
mod wide;

use std::fmt::Debug;

use super::RowKernel;

/// How coefficients are stored: `u32` for primes below 2^31, or `u64` for any.
pub trait Word: Copy + Debug + Default + Eq + Into<u64> + sealed::Stored {
    /// Stores a value in `0..p`.
    fn from_residue(value: u64) -> Self;
}

/// One summand of a combination.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Multiple<W> {
    /// Which row, counted from 0.
    pub row: u32,
    /// What to multiply it by, in `0..p`.
    pub factor: W,
}

/// Adds combinations of rows whose entries are stored as `W`.
#[derive(Clone, Copy, Debug)]
pub struct Combiner<W: Word>(W::Constants);

impl RowKernel {
    /// The combiner for entries of type `W`, or `None` if the prime is too large for that type.
    pub fn combiner<W: Word>(&self) -> Option<Combiner<W>> {
        W::constants(self).map(Combiner)
    }
}

impl<W: Word> Combiner<W> {
    /// `target[k] += Σ factor · rows[row · stride + k]`, with every entry in `0..p` before and
    /// after. It is fastest on a target whose length comes from [`Combiner::padded`].
    ///
    /// # Panics
    /// If a row reaches past the end of `rows`.
    #[inline]
    pub fn add(&self, target: &mut [W], rows: &[W], stride: usize, multiples: &[Multiple<W>]) {
        if !multiples.is_empty() {
            W::add(&self.0, target, rows, stride, multiples);
        }
    }

    /// `length`, rounded up to a whole number of vectors.
    #[inline]
    pub fn padded(&self, length: usize) -> usize {
        length.next_multiple_of(W::VECTOR)
    }
}

mod sealed {
    use super::{Debug, Multiple, RowKernel};

    pub trait Stored: Sized {
        /// How many entries are worked on at once.
        const VECTOR: usize;
        type Constants: Copy + Debug;

        fn constants(kernel: &RowKernel) -> Option<Self::Constants>;

        fn add(
            constants: &Self::Constants,
            target: &mut [Self],
            rows: &[Self],
            stride: usize,
            multiples: &[Multiple<Self>],
        );
    }
}
