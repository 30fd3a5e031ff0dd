//! Reducing rows by the triangular matrix of their reducers.
//!
//! A batch of rows is interleaved, so that each column is one short vector, and the reducers are
//! stored by column. A column's final value is then its first value minus a combination of earlier
//! columns, which the kernel sums in registers, reading each reducer once for the whole batch.

use std::cmp::Reverse;

use itertools::Itertools;
use triskelia_field::PrimeField;
use triskelia_field::kernel::{Combiner, Multiple, Word, aligned};

use super::limits::Exceeded;
use super::row::Place;
use super::symbolic::{Layout, Shifted};

/// How many rows are reduced at once: as many as the vector registers hold.
const BATCH: usize = 32;

/// The columns that have a reducer come first and the *free* ones after, each greatest first.
pub(super) struct Matrix<'a, W> {
    layout: Layout<'a, W>,
    /// Where each column of the layout is.
    sorted: Vec<u32>,
    /// How many columns have a reducer.
    pivots: usize,
    free: Vec<Place>,
    /// The negated entries of the reducers' tails, by column and then by leading column.
    entries: Vec<Multiple<W>>,
    /// Where the entries of each column end.
    ends: Vec<usize>,
}

impl<'a, W: Word> Matrix<'a, W> {
    pub(super) fn new(field: PrimeField, layout: Layout<'a, W>) -> Self {
        let columns = &layout.columns;
        let mut order = (columns.iter().zip(0_u32..))
            .map(|(column, number)| (column.reducer.is_none(), Reverse(column.place), number))
            .collect_vec();
        order.sort_unstable();
        let mut sorted = vec![0; order.len()];
        for (&(_, _, number), at) in order.iter().zip(0..) {
            sorted[number as usize] = at;
        }
        let pivots = order.partition_point(|&(is_free, ..)| !is_free);
        let free = order[pivots..].iter().map(|&(_, Reverse(place), _)| place).collect();
        let reducers = order.iter().map_while(|&(.., number)| columns[number as usize].reducer);
        let (entries, ends) = transpose(field, &layout, &sorted, &reducers.collect_vec());
        Self { layout, sorted, pivots, free, entries, ends }
    }

    /// The places that a reduced row can have.
    pub(super) fn free(&self) -> &[Place] {
        &self.free
    }

    /// Reduces the targets in order, and hands over each batch as dense rows over the free
    /// columns, end to end, each padded with zeros to `stride` entries.
    pub(super) fn reduce(
        &self,
        combiner: &Combiner<W>,
        stride: usize,
        mut take: impl FnMut(&mut [W]) -> Result<(), Exceeded>,
    ) -> Result<(), Exceeded> {
        let (mut buffer, mut rows) = (Vec::new(), Vec::new());
        for batch in self.layout.targets.chunks(BATCH) {
            let width = combiner.padded(batch.len());
            let values = aligned(&mut buffer, self.sorted.len() * width, W::default());
            let first = self.interleave(batch, values, width);
            self.sweep(combiner, values, width, first);
            rows.clear();
            rows.resize(batch.len() * stride, W::default());
            for (column, lanes) in values[self.pivots * width..].chunks_exact(width).enumerate() {
                for (lane, &value) in lanes[..batch.len()].iter().enumerate() {
                    rows[lane * stride + column] = value;
                }
            }
            take(&mut rows)?;
        }
        Ok(())
    }

    /// Writes each row in its lane, and returns the first column that any of them has.
    fn interleave(&self, batch: &[Shifted<'a, W>], values: &mut [W], width: usize) -> u32 {
        let mut first = self.pivots as u32;
        for (lane, &row) in batch.iter().enumerate() {
            for (column, coefficient) in self.layout.terms(row) {
                let column = self.sorted[column];
                first = first.min(column);
                values[column as usize * width + lane] = coefficient;
            }
        }
        first
    }

    fn sweep(&self, combiner: &Combiner<W>, values: &mut [W], width: usize, first: u32) {
        for column in (first as usize).max(1)..self.ends.len() {
            let mut entries = &self.entries[self.ends[column - 1]..self.ends[column]];
            if entries.first().is_some_and(|entry| entry.row < first) {
                entries = &entries[entries.partition_point(|entry| entry.row < first)..];
            }
            let (earlier, rest) = values.split_at_mut(column * width);
            combiner.add(&mut rest[..width], earlier, width, entries);
        }
    }
}

/// A counting sort of the reducers' entries by column.
fn transpose<'a, W: Word>(
    field: PrimeField,
    layout: &Layout<'a, W>,
    sorted: &[u32],
    reducers: &[Shifted<'a, W>],
) -> (Vec<Multiple<W>>, Vec<usize>) {
    let mut cursors = vec![0_usize; sorted.len()];
    for &reducer in reducers {
        layout.terms(reducer).for_each(|(column, _)| cursors[sorted[column] as usize] += 1);
    }
    let mut total = 0;
    for cursor in &mut cursors {
        total += std::mem::replace(cursor, total);
    }
    let mut entries = vec![Multiple::default(); total];
    for (&reducer, row) in reducers.iter().zip(0..) {
        for (column, coefficient) in layout.terms(reducer) {
            let cursor = &mut cursors[sorted[column] as usize];
            let factor = W::from_residue(field.prime() - coefficient.into());
            entries[*cursor] = Multiple { row, factor };
            *cursor += 1;
        }
    }
    (entries, cursors)
}
