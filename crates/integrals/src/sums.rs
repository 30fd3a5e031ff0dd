//! Sums over the nodes of a cell, in vector registers. Their order does not depend on the
//! processor, so neither do their bits.

use triskelia_field::kernel::aligned;
use triskelia_numbers::{Float, Kernel, on_eight_lanes};

use crate::number::Number;
use crate::packed::{BLOCK, Block};

/// How many sums share each load.
pub(crate) const GROUP: usize = 4;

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
