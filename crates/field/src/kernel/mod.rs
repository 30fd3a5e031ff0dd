//! Row operations, vectorised for primes below 2^31 and dispatched at run time.

mod aligned;
mod blocks;
mod combination;

pub use aligned::{Aligned, aligned};
pub use blocks::{Block, LANES};
pub use combination::{Combiner, Multiple, Word};

use crate::PrimeField;

/// The instruction sets that kernels are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Instructions {
    /// Those that this processor has, slowest first.
    fn detected() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx512f").then_some(Self::Avx512),
        ]
        .into_iter()
        .flatten()
    }
}

/// Adds multiples of rows to an accumulator, modulo a prime.
///
/// An accumulator starts with entries in `0..p`. The kernels delay reduction, so read an entry
/// through [`PrimeField::reduce`].
#[derive(Clone, Copy, Debug)]
pub struct RowKernel {
    field: PrimeField,
    /// Always one that the processor has: the vector kernels are sound because of this.
    instructions: Instructions,
}

impl RowKernel {
    /// The fastest kernel that this processor runs.
    pub fn new(field: PrimeField) -> Self {
        let instructions = Instructions::detected().last().unwrap_or(Instructions::Portable);
        Self { field, instructions }
    }

    /// Every kernel that this processor runs, the portable one first.
    pub fn available(field: PrimeField) -> impl Iterator<Item = Self> {
        Instructions::detected().map(move |instructions| Self { field, instructions })
    }

    /// The field that it works in.
    #[inline]
    pub fn field(&self) -> PrimeField {
        self.field
    }
}
