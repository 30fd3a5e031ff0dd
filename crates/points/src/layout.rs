//! Telling what each statement of a table is.

use super::header::Header;
use super::number::{self, looks_numeric};
use super::words::{self, Fault};

/// What earlier statements have said about the later ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) header: Option<Header>,
    /// Whether a matrix-element program has announced its "phase space point".
    pub(super) is_printout: bool,
    place: Place,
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

/// The words of a row.
pub(super) struct Cells<'a> {
    /// Empty, and at the start of the row, if the row goes by its position.
    pub(super) name: &'a str,
    pub(super) numbers: Vec<&'a str>,
    pub(super) code: Option<&'a str>,
    pub(super) mass: Option<&'a str>,
    pub(super) event: Option<&'a str>,
    /// Whether it is four numbers under no header, which might also be a name and three.
    pub(super) is_bare: bool,
}

impl<'a> Cells<'a> {
    pub(super) fn new(name: &'a str, numbers: Vec<&'a str>) -> Self {
        Self { name, numbers, code: None, mass: None, event: None, is_bare: false }
    }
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
        match &self.header {
            Some(header) => header.cells(&cells).map(Statement::Row),
            None => Ok(Statement::Row(without_header(cells))),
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

fn without_header(mut words: Vec<&str>) -> Cells<'_> {
    while words.pop_if(|word| word.is_empty()).is_some() {}
    // Empty cells before a name only shift the table.
    let shift = words.iter().take_while(|word| word.is_empty()).count();
    if words.len() - shift != 4 || !looks_numeric(words[shift]) {
        words.drain(..shift);
    }
    if words.len() == 4 && looks_numeric(words[0]) {
        return Cells { is_bare: true, ..Cells::new(&words[0][..0], words) };
    }
    let name = words.remove(0);
    if name.is_empty() {
        // Four numbers after an empty cell may lack their name or their energy.
        return Cells::new(name, vec![name; 4]);
    }
    Cells::new(name, words)
}

/// Leaves the number of `P[1]` or `p(1)` as the name of the row.
fn drop_indexed_name(code: &str, words: &mut Vec<&str>) {
    let [letter, index, ..] = words[..] else { return };
    let after = |word: &str| &code[word.as_ptr().addr() - code.as_ptr().addr() + word.len()..];
    if ["p", "k", "mom"].iter().any(|name| letter.eq_ignore_ascii_case(name))
        && after(letter).trim_start().starts_with(['[', '('])
        && after(index).trim_start().starts_with([']', ')'])
    {
        words.remove(0);
    }
}

/// The number of the leg that `1`, `p1`, `p_1` or `k1` names.
pub(crate) fn leg_number(name: &str) -> Option<u32> {
    let rest = name.strip_prefix(['p', 'P', 'k']);
    let digits = rest.map_or(name, |rest| rest.strip_prefix('_').unwrap_or(rest));
    digits.parse().ok().filter(|_| !digits.starts_with('+'))
}
