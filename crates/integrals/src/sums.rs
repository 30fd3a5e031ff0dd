//! Sums over the nodes of a cell, in vector registers. Their order does not depend on the
//! processor, so neither do their bits.

use std::ops::Add;

use triskelia_field::kernel::aligned;
use triskelia_numbers::{DoubleDouble, Float, Kernel, Lanes, on_eight_lanes};
use triskelia_program::Words;

use crate::number::Number;

/// How many places go through a sum together. A cell has a multiple of it.
pub(crate) const BLOCK: usize = 16;
/// How many sums share each load.
pub(crate) const GROUP: usize = 4;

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
        std::array::from_fn(|lane| wide_mul_add(a[lane], b[lane], sum[lane]))
    }
}

#[inline(never)]
fn wide_mul_add(a: Words, b: Words, sum: Words) -> Words {
    a * b + sum
}

/// Defines a function whose body runs with the vector type `V`.
macro_rules! kernel {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) $body:block) => {
        $(#[$doc])*
        pub(crate) fn $name<'a, T: Number>($($argument: $kind),*) {
            struct Work<'a, T> {
                $($argument: $kind),*
            }

            impl<T: Number> Kernel for Work<'_, T> {
                type Output = ();

                #[inline(always)]
                fn run<V: Float>(self) {
                    let Self { $($argument),* } = self;
                    $body
                }
            }

            on_eight_lanes(Work { $($argument),* });
        }
    };
}

kernel! {
    /// Adds `a[n] · b[n]` to `sums[n]`.
    fn add_products(sums: &'a mut [T], a: &'a [T], b: &'a [T]) {
        let (sums, a, b) = (sums.as_chunks_mut().0, a.as_chunks().0, b.as_chunks().0);
        for at in 0..a.len() {
            let parts = [T::load::<V>(&a[at]), T::load(&b[at]), T::load(&sums[at])];
            sums[at] = T::store(T::mul_add(parts));
        }
    }
}

kernel! {
    /// Writes the scalar product of each of the `rows` with `vector`.
    fn dots(sums: &'a mut [T], rows: &'a [T], vector: &'a [T]) {
        let (rows, vector) = (rows.as_chunks().0, vector.as_chunks().0);
        for (sum, row) in sums.iter_mut().zip(rows.chunks(vector.len())) {
            let mut total = T::splat::<V>(0.0);
            for at in 0..row.len() {
                total = T::mul_add([T::load(&row[at]), T::load(&vector[at]), total]);
            }
            *sum = T::total(T::store(total));
        }
    }
}

kernel! {
    /// Adds combinations of the `rows` to `sums`. Each group of sums has its `weights` in turn,
    /// with one entry for each row.
    fn add_combinations(
        sums: &'a mut [[Block<T>; GROUP]],
        weights: &'a [[f64; GROUP]],
        rows: &'a [Block<T>]
    ) {
        for (sums, weights) in sums.iter_mut().zip(weights.chunks(rows.len())) {
            // Only registers that hold all of `V` are enough for a whole group.
            if align_of::<V>() == size_of::<V>() {
                combine::<T, V, GROUP>(sums, 0, weights, rows);
            } else {
                combine::<T, V, { GROUP / 2 }>(sums, 0, weights, rows);
                combine::<T, V, { GROUP / 2 }>(sums, GROUP / 2, weights, rows);
            }
        }
    }
}

/// Does `N` sums of a group, from the `first` on.
#[inline(always)]
fn combine<T: Number, V: Float, const N: usize>(
    sums: &mut [Block<T>; GROUP],
    first: usize,
    weights: &[[f64; GROUP]],
    rows: &[Block<T>],
) {
    let mut totals = [T::splat::<V>(0.0); N];
    for at in 0..N {
        totals[at] = T::load(&sums[first + at]);
    }
    for (row, weights) in rows.iter().zip(weights) {
        let row = T::load(row);
        for at in 0..N {
            totals[at] = T::mul_add([T::splat(weights[first + at]), row, totals[at]]);
        }
    }
    for at in 0..N {
        sums[first + at] = T::store(totals[at]);
    }
}

/// `count` blocks of zeros in `buffer`.
pub(crate) fn zero_blocks<T: Number>(buffer: &mut Vec<T>, count: usize) -> &mut [Block<T>] {
    aligned(buffer, count * BLOCK, T::from(0.0)).as_chunks_mut().0
}

kernel! {
    /// Writes c₀ + c₁ n₁ + c₂ n₂ for each direction n, from the blocks of the `form` c.
    fn linear_forms(rows: &'a mut [Block<T>], form: &'a [Block<T>; 3], directions: &'a [[f64; 2]]) {
        let form = [T::load::<V>(&form[0]), T::load(&form[1]), T::load(&form[2])];
        for (row, direction) in rows.iter_mut().zip(directions) {
            let first = T::mul_add([T::splat(direction[0]), form[1], form[0]]);
            *row = T::store(T::mul_add([T::splat(direction[1]), form[2], first]));
        }
    }
}
