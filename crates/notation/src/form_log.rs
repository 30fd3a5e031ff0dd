//! What FORM prints besides expressions: its banner, the echo of its program, and statistics.

use super::assignment::is_extra_symbol;
use super::cursor::{Cursor, Fault, Parsed};

/// FORM's declarations, which say nothing about a value.
const DECLARATIONS: [&str; 9] = [
    "symbol",
    "symbols",
    "cfunction",
    "cfunctions",
    "vector",
    "vectors",
    "index",
    "indices",
    "autodeclare",
];

/// The instructions of FORM's preprocessor that change which text is read.
const INSTRUCTIONS: [&str; 8] =
    ["include", "call", "define", "do", "if", "ifdef", "ifndef", "procedure"];

/// The instructions after whose echo FORM goes on echoing, and prints nothing.
const OPENINGS: [&str; 6] = ["#if", "#else", "#do", "#procedure", "#case", "#commentchar"];

/// The most bytes in one line of FORM's own, and in one block of its statistics.
const LINE_BYTES: usize = 120;
const STATISTICS_BYTES: usize = 600;

/// FORM indents the name of a print, its echo, and the further lines of a print by these.
pub(super) const PRINT_INDENT: usize = 3;
const ECHO_INDENT: usize = 4;
pub(super) const BODY_INDENT: usize = 6;

/// The echo breaks a line of the program after this many bytes.
const ECHO_WIDTH: usize = 80;

/// What is known of the run of FORM that printed a text, at a place in it.
#[derive(Default)]
pub(super) struct Log {
    /// Whether FORM printed the text, with or without its banner.
    pub(super) is_output: bool,
    /// Whether FORM echoes its program here. It does after its banner, which may have been cut off.
    pub(super) has_echo: bool,
    /// Whether the text has declared names outside any echo, as a program does.
    pub(super) is_program: bool,
    /// The place of the last banner.
    pub(super) banner: Option<usize>,
    /// Whether the program prints terms as it meets them, with `Print "%t"`.
    pub(super) traces_terms: bool,
    /// Whether the run is seen to have reached its end.
    pub(super) has_ended: bool,
    /// Whether the echo has stopped inside a statement.
    is_in_statement: bool,
    /// Whether the last line of the echo was broken, and was a comment or an instruction.
    is_in_comment: bool,
    /// Whether the last line of the echo was one after which FORM prints nothing.
    is_silent: bool,
}

impl Log {
    pub(super) fn of(text: &str) -> Self {
        let is_print = |(at, _): (usize, &str)| {
            let text = Cursor { text, at: at + 1 + PRINT_INDENT }.window(LINE_BYTES);
            let mut cursor = Cursor { text, at: 0 };
            cursor.assignment().is_some()
                && ["\n      ", "\r\n      ", " 0;"].iter().any(|next| cursor.eat_text(next))
        };
        let is_output = text.contains("Bytes used") || text.match_indices("\n   ").any(is_print);
        let has_echo =
            is_output && ["\n    .sort", "\n    .end"].iter().any(|it| text.contains(it));
        Self { is_output, has_echo, ..Self::default() }
    }

    /// Skips what FORM says of itself, and tells whether anything is left.
    pub(super) fn skip(&mut self, cursor: &mut Cursor<'_>) -> Parsed<bool> {
        loop {
            let start = cursor.at;
            cursor.skip_blanks()?;
            if self.has_echo {
                // The echo of `#write` and the like has just been skipped as a comment.
                let lines = cursor.text[start..cursor.at].lines().map(str::trim_start);
                lines.filter(|line| line.starts_with('#')).for_each(|line| self.echo(line));
            }
            let (line, indent) = (cursor.line(), cursor.indent());
            if is_banner(line) {
                let traces_terms = self.traces_terms;
                let banner = Some(cursor.at);
                *self = Self {
                    is_output: true,
                    has_echo: true,
                    banner,
                    traces_terms,
                    ..Self::default()
                };
            } else if is_closing_time(line) {
                self.has_ended = true;
            } else if self.is_echo(*cursor) {
                self.echo(line);
            } else if self.is_output && is_complaint(line) {
                return Err(Fault::at(cursor.at, "FORM reports a problem with its program here"));
            } else if !(is_message(line) || (line.starts_with('*') && indent == Some(0))) {
                (self.is_in_statement, self.is_in_comment, self.is_silent) = (false, false, false);
                let is_declaration = cursor.skip_declaration();
                self.is_program |= is_declaration || is_definition(line);
                if is_declaration || cursor.skip_statistics() {
                    continue;
                }
                return Ok(!cursor.is_at_end());
            }
            cursor.skip_line();
        }
    }

    /// FORM indents its extra symbols, and some formats, as far as its echo. But no statement of
    /// a program starts with `name =`.
    fn is_echo(&self, mut cursor: Cursor<'_>) -> bool {
        let is_indented = cursor.indent().is_some_and(|indent| indent >= ECHO_INDENT);
        if !self.has_echo || !is_indented || cursor.is_at_end() {
            return false;
        }
        let is_expected = !(self.is_in_statement || self.is_in_comment || self.is_silent);
        is_definition(cursor.line())
            || !cursor.assignment().is_some_and(|left| {
                is_expected || left.adds || (left.is_tight && is_extra_symbol(&left.name))
            })
    }

    /// The place of a statement of the echo into which the text from `start` to `end` has run.
    pub(super) fn echo_within(&self, start: Cursor<'_>, end: usize) -> Option<usize> {
        self.has_echo.then_some(())?;
        let lines = start.text[start.at..end].match_indices("\n    ");
        let mut places = lines.map(|(at, indent)| start.at + at + indent.len());
        places.find(|&at| {
            !matches!(Cursor { at, ..start }.byte(0), b' ' | b'#' | b'\r' | b'\n') && at < end
        })
    }

    fn echo(&mut self, line: &str) {
        let is_continued = std::mem::take(&mut self.is_in_comment);
        let is_comment = is_continued || line.starts_with(['*', '#']);
        self.is_in_comment = is_comment && line.len() >= ECHO_WIDTH;
        if line.starts_with('#') {
            self.is_silent = OPENINGS.iter().any(|opening| line.starts_with(opening));
        } else if !is_comment {
            let last = line.rsplit_once(';').map(|parts| parts.1.trim());
            let is_closed = last.is_some_and(|last| last.is_empty() || last.starts_with('*'));
            let ends_module = line.starts_with('.');
            self.is_in_statement = !(is_closed || ends_module);
            self.is_silent = !ends_module;
            self.traces_terms |= line.contains("%t") || line.contains("%T");
        }
    }
}

/// A warning if the text of a program has an instruction, which is read as a comment.
pub(super) fn skipped_instruction(text: &str) -> Option<Fault> {
    text.match_indices('#').find_map(|(at, _)| {
        let cursor = Cursor { text, at };
        let (word, rest) = cursor.line()[1..].split_once(' ')?;
        let is_known = INSTRUCTIONS.iter().any(|known| known.eq_ignore_ascii_case(word));
        let is_ours = rest.contains(super::form_name::LABELS_DECLARED);
        (is_known && !is_ours && cursor.indent().is_some()).then(|| {
            Fault::at(at, format!("`#{word}` is skipped as a comment: read what FORM prints"))
        })
    })
}

fn is_definition(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(first, rest)| {
        ["local", "global"].iter().any(|keyword| keyword.eq_ignore_ascii_case(first))
            && !rest.trim_start().starts_with(['=', '+', '-', '*', '/'])
    })
}

fn is_banner(line: &str) -> bool {
    ["FORM ", "TFORM ", "ParFORM "].iter().any(|name| line.starts_with(name))
        && (line.contains("Run") || line.contains("-bits"))
}

fn is_closing_time(line: &str) -> bool {
    line.starts_with(|first: char| first.is_ascii_digit()) && line.contains(" sec out of ")
}

fn is_complaint(line: &str) -> bool {
    line.contains(" --> ") || line.starts_with("==> ") || line.starts_with("Program terminating")
}

/// Whether a line is a `#message`, the end of a module, short statistics, or a worker's heading.
fn is_message(line: &str) -> bool {
    let first = line.split(' ').next().unwrap_or("");
    let is_time = first.strip_suffix('s').is_some_and(|time| time.parse::<f64>().is_ok());
    line.starts_with("~~~")
        || matches!(line.trim_end().trim_end_matches(';'), ".sort" | ".end")
        || (is_time && line.contains("-->"))
        || (matches!(first, "Thread" | "Process") && line.trim_end().ends_with(" reporting"))
}

impl<'a> Cursor<'a> {
    /// The start of what is left of the line.
    pub(super) fn line(&self) -> &'a str {
        self.window(LINE_BYTES).split(['\n', '\r']).next().unwrap_or("")
    }

    /// The width of the blanks before the cursor, if only blanks stand there on its line.
    pub(super) fn indent(&self) -> Option<usize> {
        let before = &self.text[..self.at];
        let bare = before.trim_end_matches([' ', '\t']);
        (triskelia_text::without_mark(bare).is_empty() || bare.ends_with(['\n', '\r']))
            .then_some(before.len() - bare.len())
    }

    /// Whether the line here, whose indentation has been skipped, cannot go on with a print.
    pub(super) fn starts_afresh(&self) -> bool {
        let line = self.line();
        self.indent() == Some(ECHO_INDENT)
            || self.is_at_assignment()
            || [is_banner, is_closing_time, is_complaint, is_message].iter().any(|is| is(line))
    }

    /// Skips the lines of one piece of output, such as a message or a run of traced terms.
    pub(super) fn skip_block(&mut self) {
        loop {
            self.skip_line();
            let mut next = *self;
            next.at = self.text.len() - self.rest().trim_start().len();
            let is_apart = self.text[self.at..next.at].matches('\n').nth(1).is_some();
            let is_body = next.indent().is_some_and(|indent| indent >= BODY_INDENT);
            let has_ended = self.text[..self.at].ends_with(';');
            if next.is_at_end() || has_ended || (is_apart && !is_body) || next.starts_afresh() {
                return;
            }
            *self = next;
        }
    }

    /// Skips from `Time =` to the count of bytes, across whatever line breaks FORM chose.
    fn skip_statistics(&mut self) -> bool {
        if !(self.rest().starts_with("Time =") || self.rest().starts_with("WTime =")) {
            return false;
        }
        let block = self.window(STATISTICS_BYTES).split_once("Bytes used");
        let Some((before, _)) = block.filter(|(before, _)| !before.contains(';')) else {
            return false;
        };
        self.at += before.len() + "Bytes used".len();
        self.take_while(|byte| byte.is_ascii_whitespace() || byte == b'=');
        self.digits();
        // `On humanstats` adds `( 54 KiB)`.
        if self.line().trim_end().ends_with("B)") {
            self.skip_line();
        }
        true
    }

    fn skip_declaration(&mut self) -> bool {
        let keyword = self.line().split_once(' ').map_or("", |parts| parts.0);
        if !DECLARATIONS.iter().any(|known| known.eq_ignore_ascii_case(keyword)) {
            return false;
        }
        // Only names follow, so that `index * x;` stays an expression.
        let mut names = Cursor { at: self.at + keyword.len(), ..*self };
        let is_name = |byte: u8| byte.is_ascii_alphabetic() || byte == b'[';
        if !names.peek().is_ok_and(is_name) {
            return false;
        }
        let end = self.rest().find([';', '=']).filter(|&end| self.byte(end) == b';');
        end.map(|end| self.at += end + 1).is_some()
    }

    /// Whether the `*` just taken starts a line of mere words, as a comment of FORM's does.
    #[inline]
    pub(super) fn is_in_form_comment(&self) -> bool {
        self.text.as_bytes()[..self.at].ends_with(b"\n*")
            && self.line().chars().all(|next| next.is_alphanumeric() || next.is_whitespace())
    }
}
