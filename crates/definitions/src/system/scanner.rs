//! A cursor over the text of a system.

use triskelia_text::SyntaxError;

pub(super) struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: triskelia_text::without_mark(text) }
    }

    /// Skips spaces, line ends and comments, and gives the offset of what follows.
    pub(super) fn offset(&mut self) -> usize {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|next| !is_line_end(next)).trim_start();
        }
        self.text.len() - self.rest.len()
    }

    pub(super) fn peek(&mut self) -> Option<char> {
        self.offset();
        self.rest.chars().next()
    }

    /// Whether only spaces and a comment are left on this line.
    pub(super) fn at_line_end(&self) -> bool {
        let mut characters = self.rest.chars();
        let next = characters.find(|&next| is_line_end(next) || !next.is_whitespace());
        next.is_none_or(|next| is_line_end(next) || next == '#')
    }

    /// Consumes `symbol` if it comes next.
    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        self.offset();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    /// Consumes the digits that come next, if any do.
    pub(super) fn digits(&mut self) -> Option<&'a str> {
        self.offset();
        self.advance_to(self.rest.trim_start_matches(|next: char| next.is_ascii_digit()))
    }

    /// Consumes a name such as `x`, `λ_2'` or `a[1,2]`, if one comes next.
    pub(super) fn name(&mut self) -> Option<&'a str> {
        self.peek().filter(|&first| first.is_alphabetic() || first == '_')?;
        let mut rest = self.rest.trim_start_matches(is_in_name);
        while let Some(after) = rest.strip_prefix('[').and_then(|index| {
            index.trim_start_matches(|next| is_in_name(next) || next == ',').strip_prefix(']')
        }) {
            rest = after;
        }
        self.advance_to(rest)
    }

    pub(super) fn error_at(&self, offset: usize, message: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, offset, message)
    }

    /// An error at what comes next, which is not what was `expected`.
    pub(super) fn expected(&mut self, expected: &str) -> SyntaxError {
        let (offset, found) = match self.peek() {
            Some(next) => (self.offset(), format!("`{}`", next.escape_debug())),
            None => (self.text.trim_end().len(), "the end of the text".to_owned()),
        };
        self.error_at(offset, format!("expected {expected}, but found {found}"))
    }

    fn advance_to(&mut self, rest: &'a str) -> Option<&'a str> {
        let passed = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        (!passed.is_empty()).then_some(passed)
    }
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}
