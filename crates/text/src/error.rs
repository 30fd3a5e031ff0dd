//! An error at a place in a user's text.

use std::fmt;

use crate::decode::without_mark;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 40;

/// What is wrong with a text, and where. It prints the line with a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    message: String,
    line: usize,
    column: usize,
    excerpt: String,
    caret: usize,
}

impl SyntaxError {
    /// An error at a byte offset of `text`. An offset past the end means the end.
    pub fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let offset = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        let (before, after) = text.split_at(offset.unwrap_or(0));
        let line = 1 + before.matches('\n').count() + before.matches('\r').count()
            - before.matches("\r\n").count();
        let left = without_mark(before.rsplit(['\n', '\r']).next().unwrap_or(""));
        let right = after.split(['\n', '\r']).next().unwrap_or("");
        let width = left.chars().count();
        let caret = width.min(CONTEXT);
        let excerpt = (left.chars().skip(width - caret).chain(right.chars().take(CONTEXT)))
            .map(|character| if character.is_control() { ' ' } else { character })
            .collect();
        let message = match right.starts_with(char::REPLACEMENT_CHARACTER) {
            true => "the text is not UTF-8".to_owned(),
            false => message.into(),
        };
        Self { message, line, column: width + 1, excerpt, caret }
    }

    /// Renumbers an error made from a single line of a stream, counting lines from 1.
    #[must_use]
    pub fn on_line(self, line: usize) -> Self {
        Self { line, ..self }
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { message, line, column, excerpt, caret } = self;
        write!(formatter, "line {line}, column {column}: {message}")?;
        if !excerpt.trim().is_empty() {
            write!(formatter, "\n    {excerpt}\n    {:caret$}^", "")?;
        }
        Ok(())
    }
}

impl std::error::Error for SyntaxError {}
