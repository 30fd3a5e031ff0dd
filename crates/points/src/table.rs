//! The plain table of named momenta, which points, events and `map` share.

use itertools::Itertools;
use num_traits::ToPrimitive;
use triskelia_field::PrimeField;
use triskelia_text::SyntaxError;

use super::cells::Cells;
use super::layout::{Layout, Statement};
use super::record::Record;
use super::row::Row;
use super::{number, remarks, words};

/// The most rows in a table.
pub(super) const MAX_ROWS: usize = 256;

/// Named rows of numbers. Every `&str` in it is a part of `text`, and so knows its place.
pub struct Table<'a> {
    text: &'a str,
    /// The field, if the numbers are residues.
    pub field: Option<PrimeField>,
    /// All outgoing: the incoming rows have been reversed.
    pub rows: Vec<Row<'a>>,
    /// What its comments say of the point.
    pub record: Record,
    /// What was passed over or assumed.
    pub notes: Vec<String>,
    /// Whether a matrix-element program printed it, and so did not mark what comes in.
    pub is_printout: bool,
    pub(super) has_header: bool,
}

impl<'a> Table<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (rows, record, notes) = Default::default();
        Self { text, field: None, rows, record, notes, is_printout: false, has_header: false }
    }

    /// Reads a table that starts in `layout`, after `lines_before` lines of its file.
    pub(super) fn read(
        text: &'a str,
        mut layout: Layout,
        lines_before: usize,
    ) -> Result<Self, SyntaxError> {
        let mut table = Self::new(text);
        let (mut incoming, mut prose) = (Vec::new(), Vec::new());
        for statement in words::statements(text) {
            if let Some(comment) = statement.strip_prefix('#') {
                table.record.read(comment).map_err(|message| table.error(statement, message))?;
            }
            match layout.read(statement).map_err(|(word, message)| table.error(word, message))? {
                Statement::Nothing | Statement::Title => {}
                Statement::Prime(keyword, rest) => table.set_prime(keyword, &rest)?,
                Statement::Incoming(keyword, rest) => {
                    if rest.is_empty() || incoming.len() > MAX_ROWS {
                        return Err(table.error(keyword, "`incoming` names each incoming row once"));
                    }
                    incoming.extend(rest);
                }
                Statement::Header => {
                    let note = layout.header.as_ref().and_then(|it| remarks::columns(&it.unread));
                    table.notes.extend(note.filter(|_| table.notes.is_empty()));
                }
                Statement::Prose(line) => prose.push(line),
                Statement::Row(cells) => {
                    table.has_header = layout.header.is_some();
                    table.push(cells)?;
                }
            }
        }
        let line = |prose: &str| lines_before + table.error(prose, "").line();
        table.notes.extend(remarks::prose(&prose, line));
        table.notes.extend(remarks::masses(&table.rows));
        table.is_printout = layout.is_printout && incoming.is_empty();
        table.check_bare_rows()?;
        table.check_order()?;
        table.finish(&incoming)
    }

    /// An error at `word`, which is a part of the text.
    pub fn error(&self, word: &str, message: impl Into<String>) -> SyntaxError {
        let offset = word.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        SyntaxError::at(self.text, offset, message)
    }

    /// An error about something that the table lacks.
    pub fn error_at_end(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, self.text.trim_end().len(), message)
    }

    /// Refuses a fifth component, where only four make sense.
    pub fn require_four_columns(&self) -> Result<(), SyntaxError> {
        self.rows.iter().find_map(|row| row.numbers.get(4)).map_or(Ok(()), |(word, _)| {
            let message = "a fifth number: a row is a name, then E px py pz (a header line such \
                           as `name pid E px py pz mass` names other columns)";
            Err(self.error(word, message))
        })
    }

    pub(super) fn set_prime(&mut self, keyword: &str, rest: &[&str]) -> Result<(), SyntaxError> {
        let ([word], None) = (rest, self.field) else {
            return Err(self.error(keyword, "`prime` comes once, with one number"));
        };
        let prime = word.parse().map_err(|_| "the modulus must be a prime below 2^63".to_owned());
        let field = prime.and_then(|prime| PrimeField::new(prime).map_err(|e| e.to_string()));
        self.field = Some(field.map_err(|message| self.error(word, message))?);
        Ok(())
    }

    /// Adds a row. One with an empty name is numbered by its position.
    pub(super) fn push(&mut self, cells: Cells<'a>) -> Result<(), SyntaxError> {
        const CODES: &str =
            "; if this column holds particle codes, put the header `pid E px py pz` above it";
        let Cells { name: place, numbers: words, is_bare, .. } = cells;
        if self.rows.len() == MAX_ROWS {
            return Err(self.error(place, format!("a table has at most {MAX_ROWS} rows")));
        }
        if words.len() > 6 {
            return Err(self.too_few(place, place, words.len()));
        }
        let advice = || if place.parse::<i32>().is_ok() { CODES } else { "" };
        let name = match place {
            "" => (self.rows.len() + 1).to_string(),
            _ => name_of(place, self.has_header).ok_or_else(|| {
                let message = "a row starts with its name: a leg's number from 1, or a word";
                self.error(place, format!("{message}{}", advice()))
            })?,
        };
        let read = |word: &str| match word {
            "" => Err(self.error(word, "an empty cell: a zero must be written out")),
            _ if self.is_bracketed(word) => {
                Err(self.error(word, "one number in round brackets: write a negative one with `-`"))
            }
            _ => number::parse(word).map_err(|message| self.error(word, message)),
        };
        let numbers = words.iter().take(6).map(|&word| Ok((word, read(word)?))).try_collect()?;
        if !(4..=5).contains(&words.len()) {
            return Err(self.too_few(place, &name, words.len()));
        }
        let is_capital = |name: &str| name.starts_with('P');
        let is_same = |row: &&Row<'_>| match is_capital(&row.name) || is_capital(&name) {
            true => row.name.eq_ignore_ascii_case(&name),
            false => row.is(&name),
        };
        if let Some(other) = self.rows.iter().find(is_same) {
            let message = match other.name.eq_ignore_ascii_case(&name) {
                true => format!("the row `{name}` is given twice{}", advice()),
                false => format!("`{name}` is the same leg as `{}`: rename the row", other.name),
            };
            return Err(self.error(place, message));
        }
        let code = cells.code.map(|word| {
            let code = number::float(word).filter(|code| f64::from(*code as i32) == *code);
            let message = "a particle code is an integer, such as 21 for a gluon";
            code.map(|code| code as i32).ok_or_else(|| self.error(word, message))
        });
        let mass = cells.mass.and_then(|word| number::parse(word).ok()?.value.to_f64());
        self.rows.push(Row { place, name, numbers, code: code.transpose()?, mass, is_bare });
        Ok(())
    }

    /// Whether `word` is written as a spreadsheet may write a negative number.
    fn is_bracketed(&self, word: &str) -> bool {
        let offset = word.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.text.split_at_checked(offset).is_some_and(|(before, rest)| {
            before.ends_with('(') && !word.starts_with('-') && rest[word.len()..].starts_with(')')
        })
    }

    fn too_few(&self, place: &str, name: &str, count: usize) -> SyntaxError {
        const WIDE: &str = ": a header may name further columns, but Pythia's and HEPEVT's \
                            listings are not read";
        let advice = if count > 5 { WIDE } else { "" };
        self.error(place, format!("`{name}` needs four numbers, E px py pz, not {count}{advice}"))
    }

    /// Refuses four bare numbers where they may as well be a name and three.
    fn check_bare_rows(&self) -> Result<(), SyntaxError> {
        let mut bare = self.rows.iter().filter(|row| row.is_bare);
        let Some(first) = bare.clone().next() else { return Ok(()) };
        let counts_from = |start: usize| {
            bare.clone().zip(start..).all(|(row, count)| row.numbers[0].0.parse() == Ok(count))
        };
        let counts_up = counts_from(0) || counts_from(1);
        let is_massless = |row: &Row<'_>| {
            let [energy, x, y, z] = row.floats();
            energy * energy == x * x + y * y + z * z
        };
        let mut others = self.rows.iter().skip_while(|row| row.is_bare);
        if others.any(|row| row.is_bare || row.leg().is_some())
            || (counts_up && !bare.all(is_massless))
        {
            return Err(self.too_few(first.place, first.numbers[0].0, 3));
        }
        Ok(())
    }

    /// Refuses rows that are massless with the energy last, where none is so with the energy first.
    fn check_order(&self) -> Result<(), SyntaxError> {
        if self.has_header
            || self.field.is_some()
            || self.rows.iter().any(|it| it.numbers.len() > 4)
        {
            return Ok(());
        }
        let miss = |[e, x, y, z]: [f64; 4]| (1.0 - (x * x + y * y + z * z) / (e * e)).abs();
        let mut last = 0;
        for [one, two, three, four] in self.rows.iter().map(Row::floats) {
            match (miss([one, two, three, four]), miss([four, one, two, three])) {
                (..1e-2, 1e-2..) => return Ok(()),
                (1e-2.., ..1e-4) => last += 1,
                _ => {}
            }
        }
        let message = "these rows seem to be px py pz E, with the energy last: put that header \
                       above them";
        if last < 2 { Ok(()) } else { Err(self.error(self.rows[0].place, message)) }
    }

    /// Reverses the `incoming` rows, and refuses a table with none at all.
    pub(super) fn finish(mut self, incoming: &[&str]) -> Result<Self, SyntaxError> {
        if self.rows.is_empty() {
            return Err(self.error_at_end("there are no momenta: a row is a name, then E px py pz"));
        }
        let mut reversed = Vec::new();
        for word in incoming {
            let exactly = self.rows.iter().position(|row| row.name == *word);
            let Some(index) = exactly.or_else(|| self.rows.iter().position(|row| row.is(word)))
            else {
                return Err(self.error(word, "`incoming` names a row that the table does not have"));
            };
            if reversed.contains(&index) {
                return Err(self.error(word, "`incoming` names this row twice"));
            }
            reversed.push(index);
            self.rows[index].reverse();
        }
        Ok(self)
    }

    /// In a printout, reverses the first row or the first two if they balance the others.
    pub fn reverse_printed_beams(&mut self, tolerance: f64) {
        if !self.is_printout || self.field.is_some() {
            return;
        }
        let momenta = self.rows.iter().map(Row::floats).collect_vec();
        let is_sum = |count: &usize| {
            let sum = |rows: &[[f64; 4]], axis: usize| rows.iter().map(|p| p[axis]).sum::<f64>();
            let (first, rest) = momenta.split_at(*count);
            let limit = tolerance * sum(first, 0);
            (0..4).all(|axis| (sum(first, axis) - sum(rest, axis)).abs() < limit)
        };
        let Some(count) = (1..momenta.len().min(3)).find(is_sum) else { return };
        self.rows[..count].iter_mut().for_each(Row::reverse);
        let rows = ["the first row is", "the first two rows are"][count - 1];
        self.notes.push(format!("{rows} taken as incoming, as MadGraph and OpenLoops print them"));
    }
}

/// A header tells a number such as `1.0` from an energy, and so lets it name a row.
fn name_of(word: &str, has_header: bool) -> Option<String> {
    let is_word = word.starts_with(char::is_alphabetic)
        && word.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let leg = word.parse::<u32>().ok().filter(|_| !word.starts_with('+'));
    let whole = || number::float(word).filter(|it| has_header && f64::from(*it as u32) == *it);
    let leg = leg.or_else(|| (!is_word).then(whole)?.map(|leg| leg as u32));
    leg.map(|leg| leg.to_string()).or_else(|| is_word.then(|| word.to_owned()))
}
