//! Telling what each statement of a table is.

use super::cells::{Cells, drop_indexed_name, leg_number, without_header};
use super::header::{self, Header};
use super::number::{self, looks_numeric};
use super::words::{self, Fault};

/// What earlier statements have said about the later ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) header: Option<Header>,
    /// Whether a matrix-element program has announced its "phase space point".
    pub(super) is_printout: bool,
    place: Place,
    /// A header in a comment, as NumPy writes one. It holds if the first row fits it.
    commented: Option<Header>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Place {
    #[default]
    AboveRows,
    /// Every row so far has a leg's number.
    AmongLegs,
    /// A rule or prose has followed such rows.
    BelowLegs,
    AmongRows,
}

pub(super) enum Statement<'a> {
    /// A blank line, a comment or a rule.
    Nothing,
    /// The keyword, and the words after it.
    Prime(&'a str, Vec<&'a str>),
    Incoming(&'a str, Vec<&'a str>),
    Header,
    /// The line that announces a printout.
    Title,
    Prose(&'a str),
    Row(Cells<'a>),
}

impl Layout {
    /// The layout in which a further table of the same file starts.
    pub(super) fn inherited(&self) -> Self {
        Self { place: Place::AboveRows, ..self.clone() }
    }

    pub(super) fn read<'a>(&mut self, statement: &'a str) -> Result<Statement<'a>, Fault<'a>> {
        let code = words::code(statement);
        if code.trim_start().is_empty() {
            if words::starts_with_failed_cell(statement) {
                return Err((statement, "a spreadsheet's error stands where a row starts".into()));
            } else if self.header.is_none() && self.place == Place::AboveRows {
                let comment = statement.trim_start_matches(['#', '!', ' ', '\t']);
                let titles = words::words(comment).unwrap_or_default();
                header::refuse_collider_columns(&titles)?;
                self.commented = Header::in_comment(&titles).or(self.commented.take());
            }
            return Ok(Statement::Nothing);
        }
        let mut cells = words::words(code)?;
        drop_indexed_name(code, &mut cells);
        let mut words = cells.iter().copied().filter(|word| !word.is_empty());
        let is_rule = |word: &str| word.bytes().all(|byte| b"*_+-~".contains(&byte));
        let Some(first) = words.next().filter(|_| !cells.iter().all(|word| is_rule(word))) else {
            self.leave_legs();
            return Ok(Statement::Nothing);
        };
        if first.eq_ignore_ascii_case("prime") {
            return Ok(Statement::Prime(first, words.collect()));
        } else if first.eq_ignore_ascii_case("incoming") {
            return Ok(Statement::Incoming(first, words.collect()));
        }
        let numbers = cells.iter().filter(|word| looks_numeric(word)).count();
        if numbers <= 1
            && let Some(header) = Header::of(&cells)
        {
            self.header = Some(header);
            return Ok(Statement::Header);
        }
        header::refuse_collider_columns(&cells)?;
        if self.is_prose(code, first, &cells, numbers) {
            self.leave_legs();
            if !code.to_lowercase().replace('-', " ").contains("phase space point") {
                return Ok(Statement::Prose(code.trim()));
            }
            (self.is_printout, self.place) = (true, Place::AboveRows);
            return Ok(Statement::Title);
        }
        let goes_on = leg_number(first).is_some() && self.place != Place::AmongRows;
        self.place = if goes_on { Place::AmongLegs } else { Place::AmongRows };
        let commented = self.commented.take().filter(|header| header.cells(&cells).is_ok());
        self.header = self.header.take().or(commented);
        match &self.header {
            Some(header) => header.cells(&cells).map(Statement::Row),
            None => Ok(Statement::Row(
                header::labelled(code, &cells).unwrap_or_else(|| without_header(cells)),
            )),
        }
    }

    fn leave_legs(&mut self) {
        if self.place == Place::AmongLegs {
            self.place = Place::BelowLegs;
        }
    }

    /// Whether a statement is about something else. A mistyped keyword or row is not.
    fn is_prose(&self, code: &str, first: &str, cells: &[&str], numeric: usize) -> bool {
        let is_leg = leg_number(first).is_some();
        if self.is_printout && self.place == Place::BelowLegs && (!is_leg || numeric < 3) {
            return true;
        }
        if numeric > 3 {
            // A process, such as `1 -1 -> 23 21 21`.
            let arrow = code.split_once("->").filter(|_| !code.contains(['{', '[', '(', '.']));
            return arrow.is_some_and(|(before, _)| before.split_whitespace().count() == 2);
        }
        let is_row_name = is_leg || ["a", "b", "i", "j", "k", "r"].contains(&first);
        let words: Vec<_> = cells.iter().copied().filter(|word| !word.is_empty()).collect();
        let is_failed = |word: &&str| {
            let word = word.trim_start_matches(['-', '+']).to_lowercase();
            ["nan", "inf", "infinity", "indeterminate"].contains(&word.as_str())
        };
        let is_number = |word: &&&str| number::parse(word).is_ok() || is_failed(word);
        let is_assignment = code.contains(['=', ':']) && !looks_numeric(first) && !is_row_name;
        let is_keyword = ["inc", "pri"].iter().any(|it| first.to_lowercase().starts_with(it));
        match words.iter().filter(is_number).count() {
            _ if is_row_name && self.place != Place::AboveRows => false,
            0 => !matches!(words[..], [name] if name.len() <= 2) && !looks_numeric(first),
            1 | 2 if is_assignment && !is_keyword && !code.contains('{') => true,
            1 | 2 => words.len() > 2 && !words[..2].iter().any(|word| looks_numeric(word)),
            _ => false,
        }
    }
}
