//! A place in a line of text.

use crate::AnalysisError;

/// The most bytes in an expression, a cut or a jet algorithm.
const MAX_BYTES: usize = 1000;

/// Reads from left to right, and is never left in front of a space.
pub(crate) struct Cursor<'a> {
    text: &'a str,
    offset: usize,
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self, AnalysisError> {
        if text.len() > MAX_BYTES {
            let start: String = text.chars().take(40).chain(['…']).collect();
            return Err(AnalysisError::unusable(&start, format!("it has over {MAX_BYTES} bytes")));
        }
        let mut cursor = Self { text, offset: 0 };
        cursor.advance(0);
        Ok(cursor)
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// What has been read since `start`, with single spaces.
    pub(crate) fn since(&self, start: usize) -> String {
        self.text[start..self.offset].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Passes so many bytes, and returns them.
    pub(crate) fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest().split_at(bytes);
        self.offset = self.text.len() - rest.trim_start().len();
        taken
    }

    pub(crate) fn take(&mut self, symbol: &str) -> bool {
        self.rest().starts_with(symbol) && !self.advance(symbol.len()).is_empty()
    }

    pub(crate) fn expect(&mut self, symbol: &str, cause: &str) -> Result<(), AnalysisError> {
        if self.take(symbol) { Ok(()) } else { Err(self.fault(cause)) }
    }

    pub(crate) fn finish(&self, cause: &str) -> Result<(), AnalysisError> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.fault(cause)) }
    }

    /// How many letters, digits and underscores follow.
    pub(crate) fn word_length(&self) -> usize {
        self.rest().find(|next| !is_in_word(next)).unwrap_or(self.rest().len())
    }

    pub(crate) fn word(&mut self) -> &'a str {
        self.advance(self.word_length())
    }

    /// The meaning of one of `names`, which may have hyphens, if it is here.
    pub(crate) fn name<T: Clone>(&mut self, names: &[(&str, T)]) -> Option<T> {
        let is_here =
            |name| self.rest().strip_prefix(name).is_some_and(|r| !r.starts_with(is_in_word));
        let (name, meaning) = names.iter().find(|(name, _)| is_here(*name))?;
        self.advance(name.len());
        Some(meaning.clone())
    }

    /// A number without a sign, if one starts here.
    pub(crate) fn number(&mut self) -> Result<Option<f64>, AnalysisError> {
        let (start, rest) = (self.offset, self.rest().as_bytes());
        if !matches!(rest.first(), Some(b'0'..=b'9' | b'.')) {
            return Ok(None);
        }
        let goes_on = |&at: &usize| match rest[at] {
            b'+' | b'-' => rest[at - 1].eq_ignore_ascii_case(&b'e'),
            next => next == b'.' || is_in_word(next.into()),
        };
        let digits = self.advance((0..rest.len()).take_while(goes_on).count());
        match digits.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Some(number)),
            _ => Err(self.fault_at(start, format!("`{digits}` is not a finite number"))),
        }
    }

    pub(crate) fn fault(&self, cause: impl Into<String>) -> AnalysisError {
        self.fault_at(self.offset, cause)
    }

    pub(crate) fn fault_at(&self, offset: usize, cause: impl Into<String>) -> AnalysisError {
        AnalysisError::at(self.text, offset, cause)
    }
}
