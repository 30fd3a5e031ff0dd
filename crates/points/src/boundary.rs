//! Finding where one table of a file ends and the next begins.
//!
//! A blank line alone does not tell, as one table may have several. Named rows start a new table
//! when their names come round again, and rows without names when the momenta so far are complete.

use super::layout::{Layout, Statement};
use super::table::MAX_ROWS;
use super::{number, words};

/// A sum vanishes if it is this fraction of the momenta. That admits six significant digits.
const BALANCE: f64 = 1e-5;
/// The fewest rows without names that make a table of their own, unless they are [pairs](are_pairs).
const FEWEST: usize = 3;

/// The text of one table.
pub(super) struct Piece {
    pub(super) text: String,
    /// The layout that the tables before it leave.
    pub(super) layout: Layout,
}

/// Collects statements, and gives each table back once the next has shown itself.
#[derive(Default)]
pub(super) struct Splitter {
    text: String,
    layout: Layout,
    /// The layout at the start of `text`.
    opening: Layout,
    rows: Vec<Mark>,
    /// Where a table that starts at the next row would begin: after the first blank line since
    /// the last row, or else after that row.
    cut: usize,
    has_blank: bool,
    has_gap: bool,
    /// Whether two rows without names have been found to be a table.
    has_pairs: bool,
}

/// What is remembered of a row.
struct Mark {
    cut: usize,
    follows_gap: bool,
    /// Empty for a row that has none.
    name: String,
    event: Option<String>,
    /// Read only for a row without a name.
    momentum: [f64; 4],
}

impl Splitter {
    /// The size of the text that is held.
    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// Takes the next statement, and gives the table that it shows to be complete.
    pub(super) fn push(&mut self, statement: &str) -> Option<Piece> {
        self.text.push_str(statement);
        let mut mark = Mark {
            cut: self.cut,
            follows_gap: self.has_gap,
            name: String::new(),
            event: None,
            momentum: [f64::NAN; 4],
        };
        match self.layout.read(statement) {
            Ok(Statement::Row(cells)) => {
                mark.name = cells.name.to_owned();
                mark.event = cells.event.map(str::to_owned);
                if cells.name.is_empty() {
                    for (part, word) in mark.momentum.iter_mut().zip(cells.numbers) {
                        *part = number::approximately(word);
                    }
                }
            }
            // A damaged row belongs to its table as a sound one does.
            Err(_) if self.rows.last().is_some_and(|last| last.name.is_empty()) => {}
            Err(_) => {
                let mut words = statement.split(|letter: char| !letter.is_alphanumeric());
                mark.name = words.find(|word| !word.is_empty()).unwrap_or("").to_owned();
            }
            Ok(_) => {
                if !self.has_blank && !self.rows.is_empty() && statement.trim().is_empty() {
                    (self.cut, self.has_blank) = (self.text.len(), true);
                }
                let ends_run = !std::mem::replace(&mut self.has_gap, true);
                return if ends_run { self.end_run() } else { None };
            }
        }
        (self.cut, self.has_blank) = (self.text.len(), false);
        self.has_gap = words::closes_list(statement);
        // A table with too many rows is refused, and only a gap can end it.
        if self.rows.len() > MAX_ROWS && !mark.follows_gap {
            return None;
        }
        self.rows.push(mark);
        let first = self.first_of_next().or_else(|| self.last_run().filter(|_| self.has_gap))?;
        Some(self.split(first))
    }

    /// At the end of the file: the one or two tables that are left.
    pub(super) fn finish(mut self) -> impl Iterator<Item = Piece> {
        let before = if self.has_gap { None } else { self.end_run() };
        before.into_iter().chain([Piece { text: self.text, layout: self.opening }])
    }

    fn end_run(&mut self) -> Option<Piece> {
        let first = self.last_run()?;
        Some(self.split(first))
    }

    /// The row at which the next table starts, if the latest row shows that one has.
    fn first_of_next(&self) -> Option<usize> {
        let (latest, earlier) = self.rows.split_last()?;
        let (previous, count) = (earlier.last()?, earlier.len());
        if let Some((one, other)) = previous.event.as_ref().zip(latest.event.as_ref()) {
            return (one != other).then_some(count);
        } else if count > MAX_ROWS {
            return Some(count);
        } else if latest.name.is_empty() {
            // A soft particle after a sum that is nearly zero may be what the sum lacks.
            let is_hard = size(&latest.momentum) > 100.0 * size(&sum(earlier));
            return (count >= FEWEST && is_balanced(earlier, 0..4) && is_hard).then_some(count);
        }
        let repeats = |row: &Mark, among: &[Mark]| {
            among.iter().any(|other| other.name.eq_ignore_ascii_case(&row.name))
        };
        if latest.follows_gap {
            return repeats(latest, earlier).then_some(count);
        }
        // One repeated name is a slip within a table. Two in a row are another table.
        let before = &earlier[..count - 1];
        if !repeats(latest, before) || !repeats(previous, before) || previous.name == latest.name {
            return None;
        }
        // The table before may have lacked the first rows of this one.
        let gap = (count.saturating_sub(3).max(1)..count).rfind(|&at| earlier[at].follows_gap);
        let is_own = |&gap: &usize| repeats(previous, &earlier[..gap]) && gap + 2 == count;
        Some(gap.filter(is_own).unwrap_or(count - 1))
    }

    /// The first of the rows since the last gap, if they have no names and are a table.
    fn last_run(&self) -> Option<usize> {
        let first = self.rows.iter().rposition(|row| row.follows_gap)?;
        let (before, run) = self.rows.split_at(first);
        let has_no_names = self.rows.iter().all(|row| row.name.is_empty() && row.event.is_none());
        // Across the beams, momenta balance whichever rows are incoming.
        let is_completed = !is_balanced(before, 1..3) && is_balanced(&self.rows, 1..3);
        let are_tables = before.len().min(run.len()) >= FEWEST && !is_completed;
        (has_no_names && (are_tables || self.has_pairs || are_pairs(before, run))).then_some(first)
    }

    fn split(&mut self, first: usize) -> Piece {
        let cut = self.rows[first].cut;
        self.has_pairs |= first == 2 && are_pairs(&self.rows[..2], &self.rows[2..]);
        self.rows.drain(..first);
        self.rows.iter_mut().for_each(|row| row.cut -= cut);
        self.cut -= cut;
        let mut rest = String::with_capacity(self.text.capacity().min(1 << 12));
        rest.push_str(&self.text[cut..]);
        self.text.truncate(cut);
        let layout = std::mem::replace(&mut self.opening, self.layout.inherited());
        Piece { text: std::mem::replace(&mut self.text, rest), layout }
    }
}

/// Whether each is two outgoing rows that balance across the beams, and the first are not beams
/// that make the second.
fn are_pairs(first: &[Mark], second: &[Mark]) -> bool {
    let is_pair = |rows: &[Mark]| {
        rows.len() == 2 && rows.iter().all(|row| row.momentum[0] > 0.0) && is_balanced(rows, 1..3)
    };
    let is_along_z = |rows: &[Mark]| is_balanced(&rows[..1], 1..3);
    let (into, out) = (sum(first), sum(second));
    let is_conserved = (0..4).all(|axis| (into[axis] - out[axis]).abs() <= BALANCE * into[0]);
    is_pair(first) && is_pair(second) && !(is_along_z(first) && !is_along_z(second) && is_conserved)
}

fn sum(rows: &[Mark]) -> [f64; 4] {
    std::array::from_fn(|axis| rows.iter().map(|row| row.momentum[axis]).sum())
}

fn size(momentum: &[f64; 4]) -> f64 {
    momentum.iter().fold(0.0, |size, part| part.abs().max(size))
}

fn is_balanced(rows: &[Mark], axes: std::ops::Range<usize>) -> bool {
    let scale = rows.iter().map(|row| size(&row.momentum)).fold(0.0, f64::max);
    sum(rows)[axes].iter().all(|part| part.abs() <= BALANCE * scale)
}
