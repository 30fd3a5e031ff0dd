//! Blocks of numbers in vector registers.

use std::ops::Add;

use triskelia_numbers::{DoubleDouble, Float, Lanes};
use triskelia_program::Words;

/// How many places go through a sum together. A cell has a multiple of it.
pub(crate) const BLOCK: usize = 16;

/// The numbers of one block of places.
pub(crate) type Block<T> = [T; BLOCK];

/// Numbers of which a block can be held in registers.
pub(crate) trait Packed: Copy + Add<Output = Self> {
    type Registers<V: Float>: Copy;

    fn load<V: Float>(block: &Block<Self>) -> Self::Registers<V>;

    fn store<V: Float>(registers: Self::Registers<V>) -> Block<Self>;

    fn splat<V: Float>(value: f64) -> Self::Registers<V>;

    /// `a · b + sum`.
    fn mul_add<V: Float>(parts: [Self::Registers<V>; 3]) -> Self::Registers<V>;

    /// The sum of a block.
    fn total(block: Block<Self>) -> Self {
        block[1..].iter().fold(block[0], |sum, &term| sum + term)
    }
}

impl Packed for f64 {
    type Registers<V: Float> = Lanes<2, V>;

    #[inline(always)]
    fn load<V: Float>(block: &Block<Self>) -> Lanes<2, V> {
        Lanes::load(block)
    }

    #[inline(always)]
    fn store<V: Float>(registers: Lanes<2, V>) -> Block<Self> {
        let mut block = [0.0; BLOCK];
        registers.store(&mut block);
        block
    }

    #[inline(always)]
    fn splat<V: Float>(value: f64) -> Lanes<2, V> {
        Lanes::splat(value)
    }

    #[inline(always)]
    fn mul_add<V: Float>([a, b, sum]: [Lanes<2, V>; 3]) -> Lanes<2, V> {
        a.mul_add(b, sum)
    }

    #[inline(always)]
    fn total(block: Block<Self>) -> Self {
        let half: [f64; 8] = std::array::from_fn(|at| block[at] + block[at + 8]);
        let quarter: [f64; 4] = std::array::from_fn(|at| half[at] + half[at + 4]);
        (quarter[0] + quarter[2]) + (quarter[1] + quarter[3])
    }
}

impl Packed for DoubleDouble {
    type Registers<V: Float> = DoubleDouble<Lanes<2, V>>;

    #[inline(always)]
    fn load<V: Float>(block: &Block<Self>) -> Self::Registers<V> {
        let (mut registers, mut lanes) = (Self::splat(0.0), [0.0; BLOCK]);
        for word in 0..2 {
            for lane in 0..BLOCK {
                lanes[lane] = block[lane].0[word];
            }
            registers.0[word] = Lanes::load(&lanes);
        }
        registers
    }

    #[inline(always)]
    fn store<V: Float>(registers: Self::Registers<V>) -> Block<Self> {
        let mut block = [Self::from(0.0); BLOCK];
        for word in 0..2 {
            for (number, lane) in block.iter_mut().zip(<f64 as Packed>::store(registers.0[word])) {
                number.0[word] = lane;
            }
        }
        block
    }

    #[inline(always)]
    fn splat<V: Float>(value: f64) -> Self::Registers<V> {
        Lanes::splat(value).into()
    }

    #[inline(always)]
    fn mul_add<V: Float>([a, b, sum]: [Self::Registers<V>; 3]) -> Self::Registers<V> {
        a * b + sum
    }
}

/// Four words are seldom needed, and their programs cost far more than these sums.
impl Packed for Words {
    type Registers<V: Float> = Block<Self>;

    fn load<V: Float>(block: &Block<Self>) -> Block<Self> {
        *block
    }

    fn store<V: Float>(registers: Block<Self>) -> Block<Self> {
        registers
    }

    fn splat<V: Float>(value: f64) -> Block<Self> {
        [value.into(); BLOCK]
    }

    fn mul_add<V: Float>([a, b, sum]: [Block<Self>; 3]) -> Block<Self> {
        std::array::from_fn(|lane| a[lane] * b[lane] + sum[lane])
    }
}
