//! The left-hand side of a statement.

use super::cursor::Cursor;
use super::form_name;
use super::limits::MAX_NAME_BYTES;

/// `F =`, or another way to give an expression a name.
pub(super) struct Assignment {
    pub(super) name: String,
    /// Whether it is `F +=`, with which FORM goes on with a long expression in C.
    pub(super) adds: bool,
    /// Whether no blank stands on either side of the sign, as in FORM's optimised output.
    pub(super) is_tight: bool,
}

impl Cursor<'_> {
    pub(super) fn is_at_assignment(mut self) -> bool {
        self.assignment().is_some()
    }

    /// Whether an assignment starts here on a line of its own, and so ends the one before it.
    pub(super) fn is_at_next_assignment(self) -> bool {
        let is_after_comment = self.text[..self.at].trim_end().ends_with("*)");
        (self.indent().is_some() || is_after_comment) && self.is_at_assignment()
    }

    /// Takes `F =`, `Local F(1) =`, `amp[2][1] :=`, `F +=` or `Out[3]//InputForm=`.
    pub(super) fn assignment(&mut self) -> Option<Assignment> {
        let mut ahead = *self;
        let keywords = ["Local ", "local ", "Global ", "global "];
        if keywords.iter().any(|keyword| ahead.eat_text(keyword)) {
            ahead.skip_blanks().ok()?;
        }
        let name = ahead.name()?;
        ahead.eat_text("//InputForm");
        let end = ahead.at;
        ahead.skip_blanks().ok()?;
        let is_adjacent = ahead.at == end;
        let adds = ahead.eat_text("+=");
        (adds || ahead.eat_text(":=") || ahead.eat_text("=")).then(|| {
            *self = ahead;
            Assignment { name, adds, is_tight: is_adjacent && ahead.byte(0).is_ascii_graphic() }
        })
    }

    /// Takes the `Abb1 ->` of a rule in a list, and gives the name.
    pub(super) fn rule(&mut self) -> Option<String> {
        let mut ahead = *self;
        let name = ahead.name()?;
        ahead.skip_blanks().ok()?;
        ["->", ":>", "→"].iter().any(|arrow| ahead.eat_text(arrow)).then(|| {
            *self = ahead;
            name
        })
    }

    /// Takes a word and any groups of indices.
    fn name(&mut self) -> Option<String> {
        let mut name = self.word().ok()?.into_owned();
        while name.len() <= MAX_NAME_BYTES {
            let indices = match self.byte(0) {
                b'[' => self.bracketed().ok()?,
                b'(' if !name.is_empty() && self.byte(1) != b'*' => {
                    let (indices, _) = self.window(MAX_NAME_BYTES)[1..].split_once(')')?;
                    self.at += indices.len() + 2;
                    indices.split_whitespace().collect()
                }
                _ => {
                    return name.starts_with(|first: char| !first.is_ascii_digit()).then_some(name);
                }
            };
            name.extend(["[", &indices, "]"]);
        }
        None
    }
}

/// The symbol by which another expression would refer to the one called `name`.
pub(super) fn as_symbol(name: &str) -> String {
    let inside = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inside.map_or_else(|| name.to_owned(), form_name::read)
}

/// Whether `name` is like FORM's `Z1_` or `Z_(1)`.
pub(super) fn is_extra_symbol(name: &str) -> bool {
    let is_letter = |next: char| next.is_ascii_alphabetic();
    let number = match name.trim_start_matches(is_letter) {
        tail if tail.len() == name.len() => None,
        tail if name.starts_with("Z_[") => tail[2..].strip_suffix(']'),
        tail => tail.strip_suffix('_'),
    };
    number.is_some_and(super::cursor::is_number)
}
