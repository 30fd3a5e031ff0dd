//! Recording the solution of a sparse linear system.
//!
//! The system is solved modulo a prime, with each pivot chosen to keep the fill small (Markowitz).
//! An entry collects the products that are subtracted from it, and is recorded as one sum when a
//! pivot first needs it. One whose residue is zero is taken to be zero, so the caller must confirm
//! the solution.

use itertools::{EitherOrBoth, Itertools};
use triskelia_field::PrimeField;
use triskelia_program::{Builder, Value};

/// How many of the shortest rows, and of the shortest columns, are searched for a pivot.
const CANDIDATES: usize = 4;

/// The end of a list of products.
const END: u32 = u32::MAX;

/// An entry of an equation.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) column: u32,
    pub(super) residue: u64,
    pub(super) value: Value,
}

/// An entry whose value still lacks a list of products.
#[derive(Clone, Copy)]
struct Open {
    entry: Entry,
    products: u32,
}

/// A pivot's column, and the rest of its row, which has still to be multiplied by `factor`.
struct Pivot {
    column: u32,
    factor: Entry,
    rest: Vec<Entry>,
}

struct Elimination<'a> {
    builder: &'a mut Builder,
    field: PrimeField,
    rows: Vec<Vec<Open>>,
    /// How many unknowns each row has.
    row_lengths: Vec<u32>,
    /// For each unknown, the rows that have it or once had it, and how many have it.
    columns: Vec<Vec<u32>>,
    column_lengths: Vec<u32>,
    /// Each product with the next of its list.
    products: Vec<([Value; 2], u32)>,
}

/// For each right-hand side, the value of each unknown. A row lists its entries by ascending
/// column, and the right-hand sides are the columns after the unknowns. There may be more
/// equations than are needed. An unknown that none of them fixes is zero.
pub(super) fn solve<'a>(
    builder: &mut Builder,
    field: PrimeField,
    rows: impl Iterator<Item = &'a [Entry]>,
    unknowns: usize,
    sides: usize,
) -> Vec<Vec<Value>> {
    let open = |&entry: &Entry| Open { entry, products: END };
    let rows: Vec<Vec<Open>> = rows.map(|row| row.iter().map(open).collect()).collect();
    let mut elimination = Elimination {
        builder,
        field,
        row_lengths: vec![0; rows.len()],
        columns: vec![Vec::new(); unknowns],
        column_lengths: vec![0; unknowns],
        products: Vec::new(),
        rows: Vec::new(),
    };
    for (row, entries) in rows.iter().enumerate() {
        entries.iter().for_each(|open| elimination.count(row, open.entry.column));
    }
    elimination.rows = rows;
    let mut pivots = Vec::new();
    while let Some((row, column)) = elimination.choose() {
        pivots.extend(elimination.eliminate(row, column));
    }
    (unknowns..unknowns + sides).map(|side| elimination.substitute(&pivots, side as u32)).collect()
}

/// The first few indices of the least length that is not zero.
fn shortest(lengths: &[u32]) -> impl Iterator<Item = usize> {
    let least = lengths.iter().fold(u32::MAX, |least, length| least.min(length.wrapping_sub(1)));
    let wanted = least.checked_add(1);
    lengths.iter().positions(move |&length| Some(length) == wanted).take(CANDIDATES)
}

impl Elimination<'_> {
    fn count(&mut self, row: usize, column: u32) {
        if let Some(rows) = self.columns.get_mut(column as usize) {
            rows.push(row as u32);
            self.column_lengths[column as usize] += 1;
            self.row_lengths[row] += 1;
        }
    }

    fn discount(&mut self, row: usize, column: u32) {
        if let Some(length) = self.column_lengths.get_mut(column as usize) {
            *length -= 1;
            self.row_lengths[row] -= 1;
        }
    }

    fn position(&self, row: usize, column: u32) -> Option<usize> {
        self.rows[row].binary_search_by_key(&column, |open| open.entry.column).ok()
    }

    /// Of entries with equal fill, a constant is best, and then one that has not been computed.
    fn choose(&self) -> Option<(usize, u32)> {
        let in_rows = shortest(&self.row_lengths).flat_map(|row| {
            self.rows[row][..self.row_lengths[row] as usize].iter().map(move |open| (row, open))
        });
        let in_columns = shortest(&self.column_lengths).flat_map(|column| {
            self.columns[column].iter().map(|&row| row as usize).filter_map(move |row| {
                Some((row, &self.rows[row][self.position(row, column as u32)?]))
            })
        });
        let cost = |&(row, open): &(usize, &Open)| {
            let lengths = [self.row_lengths[row], self.column_lengths[open.entry.column as usize]];
            let fill = u64::from(lengths[0] - 1) * u64::from(lengths[1] - 1);
            (fill, open.products != END, !open.entry.value.is_constant(), lengths[0])
        };
        in_rows.chain(in_columns).min_by_key(cost).map(|(row, open)| (row, open.entry.column))
    }

    fn close(&mut self, Open { entry, products }: Open) -> Entry {
        let list = std::iter::successors(self.products.get(products as usize), |(_, next)| {
            self.products.get(*next as usize)
        });
        Entry { value: self.builder.sum([entry.value], list.map(|link| link.0)), ..entry }
    }

    fn times(&mut self, entry: Entry, factor: Entry) -> Entry {
        let residue = self.field.mul(entry.residue, factor.residue);
        Entry { residue, value: self.builder.mul(entry.value, factor.value), ..entry }
    }

    fn eliminate(&mut self, row: usize, column: u32) -> Option<Pivot> {
        let at = self.position(row, column)?;
        let entries = std::mem::take(&mut self.rows[row]);
        entries.iter().for_each(|open| self.discount(row, open.entry.column));
        let mut rest = entries.into_iter().map(|open| self.close(open)).collect_vec();
        let pivot = rest.remove(at);
        let residue = self.field.inverse(pivot.residue)?;
        let mut factor = Entry { column, residue, value: self.builder.inverse(pivot.value) };
        // The inverse multiplies the row or the column, whichever has fewer unknowns.
        let unknowns = rest.partition_point(|entry| (entry.column as usize) < self.columns.len());
        if unknowns <= self.column_lengths[column as usize] as usize {
            rest = rest.into_iter().map(|entry| self.times(entry, factor)).collect();
            factor = Entry { column, residue: 1, value: Value::ONE };
        }
        for other in std::mem::take(&mut self.columns[column as usize]) {
            let other = other as usize;
            let Some(at) = self.position(other, column) else { continue };
            let below = self.rows[other].remove(at);
            self.discount(other, column);
            let below = self.close(below);
            let multiplier = self.times(below, factor);
            self.subtract(other, multiplier, &rest);
        }
        Some(Pivot { column, factor, rest })
    }

    fn subtract(&mut self, row: usize, multiplier: Entry, pivot_row: &[Entry]) {
        let old = std::mem::take(&mut self.rows[row]);
        let mut new = Vec::with_capacity(old.len() + pivot_row.len());
        for pair in old.into_iter().merge_join_by(pivot_row, |a, b| a.entry.column.cmp(&b.column)) {
            let (mut open, above) = match pair {
                EitherOrBoth::Left(open) => {
                    new.push(open);
                    continue;
                }
                EitherOrBoth::Both(open, above) => (open, above),
                EitherOrBoth::Right(above) => {
                    self.count(row, above.column);
                    let entry = Entry { residue: 0, value: Value::ZERO, ..*above };
                    (Open { entry, products: END }, above)
                }
            };
            let product = self.field.mul(multiplier.residue, above.residue);
            open.entry.residue = self.field.sub(open.entry.residue, product);
            if open.entry.residue == 0 {
                self.discount(row, above.column);
            } else {
                self.products.push(([-multiplier.value, above.value], open.products));
                new.push(Open { products: self.products.len() as u32 - 1, ..open });
            }
        }
        self.rows[row] = new;
    }

    fn substitute(&mut self, pivots: &[Pivot], side: u32) -> Vec<Value> {
        let mut solution = vec![(0, Value::ZERO); self.columns.len()];
        for Pivot { column, factor, rest } in pivots.iter().rev() {
            let given =
                rest.binary_search_by_key(&side, |entry| entry.column).ok().map(|at| rest[at]);
            let known =
                rest.iter().map_while(|entry| Some((entry, *solution.get(entry.column as usize)?)));
            let known = known.filter(|(_, (residue, _))| *residue != 0);
            let residue =
                known.clone().fold(given.map_or(0, |it| it.residue), |sum, (entry, known)| {
                    self.field.sub(sum, self.field.mul(entry.residue, known.0))
                });
            if residue != 0 {
                let products = known.map(|(entry, (_, value))| [-entry.value, value]);
                let value = self.builder.sum(given.map(|entry| entry.value), products);
                let unknown = self.times(Entry { column: *column, residue, value }, *factor);
                solution[*column as usize] = (unknown.residue, unknown.value);
            }
        }
        solution.into_iter().map(|(_, value)| value).collect()
    }
}
