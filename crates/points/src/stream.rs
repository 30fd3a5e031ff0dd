//! Files of many points, read in constant memory.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Read};

use triskelia_text::{Lines, SyntaxError, without_mark};

use super::boundary::{Piece, Splitter};
use super::generator::Generator;
use super::layout::Layout;
use super::table::Table;
use super::{ReadError, Reading, assemble, json, stored, words};

/// The points of a file: tables, JSON objects or RON, one after another, and perhaps gzipped.
///
/// The iterator only finds where each point ends, which is cheap. [`Entry::read`] makes a point
/// exact, on any thread, and its failure loses no other point. There is always a first entry,
/// and the iteration ends after an error of the stream itself.
///
/// ```
/// use triskelia_points::{DEFAULT_TOLERANCE, Points};
///
/// let text = "a 1 0 0 1\nb 1 0 0 -1\n1 -2 0 0 0\n\na 1 0 0 1\nb 1 0 0 x\n1 -2 0 0 0\n";
/// let entries = Points::open(text.as_bytes())?.collect::<Result<Vec<_>, _>>()?;
/// assert!(entries[0].read(DEFAULT_TOLERANCE).is_ok());
/// let error = entries[1].read(DEFAULT_TOLERANCE).unwrap_err();
/// assert!(error.to_string().starts_with("point 2: line 6, column 9: `x` is not a number"));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Points<'a> {
    /// `None` once the stream has ended.
    lines: Option<Lines<'a>>,
    format: Format,
    splitter: Splitter,
    /// The lines that are not yet part of a table, or those of the present object.
    pending: String,
    /// Whether `pending` holds the start of an object.
    has_object: bool,
    ready: VecDeque<Piece>,
    given: u64,
    lines_before: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Table,
    Json,
    Ron,
}

/// The text of one point of a file.
#[derive(Clone, Debug)]
pub struct Entry {
    text: String,
    format: Format,
    layout: Layout,
    number: u64,
    lines_before: usize,
    is_only: bool,
}

/// Why one point of a file cannot be read. If the file has others, the message says which it is.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub struct EntryError {
    /// Which point, counted from 1.
    pub number: u64,
    /// The line at which it starts.
    pub line: usize,
    /// Whether the file has no other point.
    pub is_only: bool,
    /// What is wrong. A place in it is a place in the whole file.
    pub cause: ReadError,
}

/// The number of points in a file, sound or not, which is the number that [`Points`] gives.
pub fn count(stream: impl Read) -> io::Result<u64> {
    Points::open(stream)?.try_fold(0, |count, entry| entry.map(|_| count + 1))
}

impl<'a> Points<'a> {
    /// Tells the format from the first bytes.
    pub fn open(stream: impl Read + 'a) -> io::Result<Self> {
        let (lines, head) = Lines::open(stream)?;
        if let Some(generator) = Generator::of(&head) {
            return Err(io::Error::other(generator.refusal()));
        }
        Ok(Self::new(lines, &head))
    }

    #[doc(hidden)]
    pub fn new(lines: Lines<'a>, head: &str) -> Self {
        Self {
            lines: Some(lines),
            format: Format::of(head),
            splitter: Splitter::default(),
            pending: String::new(),
            has_object: false,
            ready: VecDeque::new(),
            given: 0,
            lines_before: 0,
        }
    }

    /// Reads a line, and queues the points that it completes.
    fn advance(&mut self, lines: &mut Lines<'_>) -> io::Result<bool> {
        let start = self.pending.len();
        let is_more = lines.read_whole(&mut self.pending)?;
        if self.format != Format::Table {
            self.collect_object(start, is_more);
        } else if !is_more || !words::leaves_row_open(&self.pending) {
            let statements = words::statements(&self.pending);
            self.ready.extend(statements.filter_map(|statement| self.splitter.push(statement)));
            self.pending.clear();
            if !is_more {
                self.ready.extend(std::mem::take(&mut self.splitter).finish());
            }
        }
        if self.splitter.len() + self.pending.len() > Lines::MAX_BYTES {
            let (line, most) = (lines.number(), Lines::MAX_BYTES >> 20);
            return Err(io::Error::other(format!("line {line}: one table has at most {most} MiB")));
        }
        Ok(is_more)
    }

    /// The line from `start` on either opens an object or belongs to the one before.
    fn collect_object(&mut self, start: usize, is_more: bool) {
        let line = &self.pending[start..];
        let opens = match self.format {
            // In an object that is spread over lines, only the closing brace is not indented.
            Format::Json => line.starts_with(|first: char| !first.is_whitespace() && first != '}'),
            _ => line.trim_start().starts_with("Point"),
        };
        if !is_more || (opens && self.has_object) {
            let rest = self.pending.split_off(start);
            let text = std::mem::replace(&mut self.pending, rest);
            self.ready.push_back(Piece { text, layout: Layout::default() });
        } else {
            self.has_object |= opens || (self.format == Format::Json && !line.trim().is_empty());
        }
    }
}

impl Iterator for Points<'_> {
    type Item = io::Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            let mut lines = self.lines.take()?;
            match self.advance(&mut lines) {
                Ok(is_more) => self.lines = is_more.then_some(lines),
                Err(error) => {
                    self.ready.clear();
                    return Some(Err(error));
                }
            }
        }
        let Piece { text, layout } = self.ready.pop_front()?;
        let lines_before = self.lines_before;
        self.lines_before += text.bytes().filter(|&byte| byte == b'\n').count();
        self.given += 1;
        let is_only = self.given == 1 && self.lines.is_none() && self.ready.is_empty();
        let (format, number) = (self.format, self.given);
        Some(Ok(Entry { text, format, layout, number, lines_before, is_only }))
    }
}

impl Format {
    fn of(head: &str) -> Self {
        if json::is_json(head) {
            Self::Json
        } else if stored::is_ron(head) {
            Self::Ron
        } else {
            Self::Table
        }
    }
}

impl Entry {
    /// The one entry of `text`.
    #[doc(hidden)]
    pub fn only(text: &str) -> Result<Self, SyntaxError> {
        let mut entries = Points::new(Lines::of(text), without_mark(text));
        let mut next = || entries.next().transpose();
        let unread = |error: io::Error| SyntaxError::at("", 0, error.to_string());
        match (next().map_err(unread)?, next().map_err(unread)?) {
            (Some(first), None) => Ok(first),
            (_, second) => {
                let message = "a second table starts here, where only one is expected";
                let line = second.map_or(1, |second| second.line());
                Err(SyntaxError::at("", 0, message).on_line(line))
            }
        }
    }

    /// Which point of the file it is, counted from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The line at which it starts, counted from 1.
    pub fn line(&self) -> usize {
        self.lines_before + 1
    }

    /// Whether the file has no other point.
    pub fn is_only(&self) -> bool {
        self.is_only
    }

    /// The exact point. Decimals move by at most `tolerance` to reach it.
    pub fn read(&self, tolerance: f64) -> Result<Reading, EntryError> {
        let table = self.table().map_err(ReadError::from);
        table.and_then(|table| assemble::point(table, tolerance)).map_err(|cause| EntryError {
            number: self.number,
            line: self.line(),
            is_only: self.is_only,
            cause: match cause {
                ReadError::Syntax(error) => self.place(error).into(),
                other => other,
            },
        })
    }

    /// The rows. The lines of an error, here or later, are counted from the start of the entry.
    #[doc(hidden)]
    pub fn table(&self) -> Result<Table<'_>, SyntaxError> {
        let table = match self.format {
            Format::Table => Table::read(&self.text, self.layout.clone(), self.lines_before),
            Format::Json => json::read(&self.text),
            Format::Ron => stored::read(&self.text),
        };
        // Such a byte does no harm in a comment, but may be a minus sign in a row.
        let has_bad_byte = |line: &&str| words::code(line).contains(char::REPLACEMENT_CHARACTER);
        table.map_err(|error| match self.text.lines().nth(error.line() - 1).filter(has_bad_byte) {
            Some(line) => SyntaxError::at(line, 0, "the text is not UTF-8").on_line(error.line()),
            None => error,
        })
    }

    /// Counts the line of an error from the start of the file.
    #[doc(hidden)]
    pub fn place(&self, error: SyntaxError) -> SyntaxError {
        let line = self.lines_before + error.line();
        error.on_line(line)
    }
}

impl fmt::Display for EntryError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { number, line, is_only, cause } = self;
        match cause {
            _ if *is_only => write!(formatter, "{cause}"),
            ReadError::Syntax(_) => write!(formatter, "point {number}: {cause}"),
            _ => write!(formatter, "point {number}: line {line}: {cause}"),
        }
    }
}
