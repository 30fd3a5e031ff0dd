//! The tags and the text of a file that looks like XML.
//!
//! Generators do not write well-formed XML: their headers hold bare `<` and `&`, and text follows
//! the root tag. So this takes a tag wherever it finds one, and calls everything else text.

use std::io;

use triskelia_text::{Lines, SyntaxError};

use super::error::EventError;

/// The most bytes in a tag.
const MAX_TAG: usize = 1 << 16;

/// A part of the file. Comments of both kinds, `<!-- -->` and `#`, give none.
pub(super) enum Part {
    /// A tag's name in lower case, and whether the tag closes itself.
    Open(String, bool),
    Close(String),
    /// Text that is not blank, up to a tag or the end of a line, which [`Markup::text`] gives.
    Text,
    End,
}

pub(super) struct Markup<'a> {
    lines: Lines<'a>,
    line: String,
    /// Where the latest part starts in `line`, and where the next may.
    start: usize,
    at: usize,
}

impl<'a> Markup<'a> {
    pub(super) fn new(lines: Lines<'a>) -> Self {
        Self { lines, line: String::new(), start: 0, at: 0 }
    }

    pub(super) fn next(&mut self) -> Result<Part, EventError> {
        loop {
            let is_blank = |letter: char| letter.is_whitespace() || letter == '\u{1a}';
            let rest = self.line[self.at..].trim_start_matches(is_blank);
            self.start = self.line.len() - rest.len();
            self.at = self.start;
            if rest.is_empty() {
                if !self.read_line()? {
                    return Ok(Part::End);
                } else if !self.lines.is_whole() {
                    return Err(self.error("a line outside the header has at most 4 MiB").into());
                }
            } else if rest.starts_with('#') {
                // A comment may mention any tag, but cannot hide the end of its own element.
                self.at += rest.find("</").unwrap_or(rest.len());
            } else if rest.starts_with("<!--") {
                self.skip_past("-->", |_| ())?;
            } else if rest.starts_with("<![CDATA[") {
                self.skip_past("]]>", |_| ())?;
                return Ok(Part::Open("![CDATA[".to_owned(), true));
            } else if rest.starts_with("<?") || rest.starts_with("<!DOCTYPE") {
                self.skip_past(">", |_| ())?;
            } else if starts_tag(rest) {
                return self.tag();
            } else {
                let mut marks = rest.match_indices(['<', '#']).map(|(at, _)| at);
                let ends = |at: &usize| {
                    let next = &rest[*at..];
                    *at > 0 && (starts_tag(next) || next.starts_with('#') || next.starts_with("<!"))
                };
                self.at += marks.find(ends).unwrap_or(rest.len());
                return Ok(Part::Text);
            }
        }
    }

    /// The latest [`Part::Text`].
    pub(super) fn text(&self) -> &str {
        self.line[self.start..self.at].trim_end()
    }

    /// The line of the latest part, and the number of bytes before the part in it.
    pub(super) fn place(&self) -> (usize, usize) {
        (self.lines.number(), self.start)
    }

    /// An error at the latest part.
    pub(super) fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::at(&self.line, self.start, message).on_line(self.lines.number().max(1))
    }

    pub(super) fn truncated(&self, awaited: &str) -> EventError {
        self.error(format!("the file is truncated: it ends before {awaited}")).into()
    }

    /// Goes on after the next `end`, whatever comes before it. `seen` is shown all of that.
    pub(super) fn skip_past(
        &mut self,
        end: &str,
        mut seen: impl FnMut(&str),
    ) -> Result<(), EventError> {
        loop {
            let rest = &self.line[self.at..];
            if let Some(at) = rest.find(end) {
                seen(&rest[..at]);
                self.at += at + end.len();
                return Ok(());
            }
            seen(rest);
            if !self.read_line()? {
                return Err(self.truncated(end));
            }
        }
    }

    /// The tag that starts here, which may go on over several lines.
    fn tag(&mut self) -> Result<Part, EventError> {
        let rest = &self.line[self.at + 1..];
        let (closes, rest) = rest.strip_prefix('/').map_or((false, rest), |rest| (true, rest));
        let length = rest.find(|letter: char| letter.is_whitespace() || "/<>".contains(letter));
        let name = rest[..length.unwrap_or(rest.len())].to_ascii_lowercase();
        self.at += 1;
        let (mut quote, mut previous) = (None, b' ');
        for _ in 0..MAX_TAG {
            let Some(&byte) = self.line.as_bytes().get(self.at) else {
                if self.read_line()? {
                    continue;
                }
                return Err(self.truncated("the `>` of its last tag"));
            };
            match byte {
                b'<' if quote.is_none() => {
                    self.start = self.at;
                    return Err(self.error("the tag before this one has no `>`").into());
                }
                b'>' if quote.is_none() => {
                    self.at += 1;
                    return Ok(if closes {
                        Part::Close(name)
                    } else {
                        Part::Open(name, previous == b'/')
                    });
                }
                b'"' | b'\'' if quote.is_none() && previous == b'=' => quote = Some(byte),
                // A value that is left open must not swallow the events below it.
                b'\n' if quote.is_some() && previous == b'>' => {
                    return Err(self.error("a quotation mark in this tag is not closed").into());
                }
                _ if quote == Some(byte) => quote = None,
                _ => {}
            }
            previous = if byte.is_ascii_whitespace() { previous } else { byte };
            self.at += 1;
        }
        Err(self.error(format!("a tag has at most {MAX_TAG} bytes")).into())
    }

    fn read_line(&mut self) -> io::Result<bool> {
        self.line.clear();
        (self.start, self.at) = (0, 0);
        self.lines.read(&mut self.line)
    }
}

fn starts_tag(text: &str) -> bool {
    let name = text.strip_prefix('<').map(|rest| rest.strip_prefix('/').unwrap_or(rest));
    name.is_some_and(|name| name.starts_with(|first: char| first.is_ascii_alphabetic()))
}
