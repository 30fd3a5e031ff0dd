//! The statements of a text: expressions, lists and assignments, each read by itself.

use std::ops::Range;

use triskelia_expression::Builder;

use super::Reading;
use super::assignment::{Assignment, as_symbol};
use super::cursor::{Cursor, Fault, Parsed};
use super::file::{Body, File, Statement, first_error};
use super::form_log::{BODY_INDENT, Log, PRINT_INDENT, skipped_instruction};
use super::grammar::{MAX_WARNINGS, Parser};
use super::limits::{MAX_BYTES, MAX_NODES};

/// The memory that a statement takes besides its expression, in nodes.
const STATEMENT_WEIGHT: usize = 30;

struct Reader<'a> {
    parser: Parser<'a>,
    log: Log,
    /// Whether reading goes on after a statement that cannot be read.
    recovers: bool,
    /// The pieces of FORM's output that no `;` ends.
    loose: Vec<Range<usize>>,
    /// How far an attempt to read such a piece has run on without finding a `;`.
    attempted: usize,
    file: File,
}

pub(super) fn read(text: &str, reading: &Reading) -> Parsed<File> {
    if text.len() > MAX_BYTES {
        let message =
            format!("the text is longer than {} MiB: split it into parts", MAX_BYTES >> 20);
        return Err(Fault::at(0, message));
    }
    let mut reader = Reader {
        parser: Parser::new(text, reading),
        log: Log::of(text),
        recovers: reading.only.is_some(),
        loose: Vec::new(),
        attempted: 0,
        file: File { statements: Vec::new(), warnings: Vec::new() },
    };
    if !(reading.is_saved || reader.log.is_output || reader.log.is_program) {
        super::fortran::refuse_continuations(text)?;
    }
    while reader.log.skip(&mut reader.parser.cursor)? {
        reader.next()?;
        if reader.parser.weight > MAX_NODES {
            return Err(super::grammar::too_many_nodes(reader.parser.cursor.at));
        }
    }
    reader.finish()
}

impl Reader<'_> {
    fn next(&mut self) -> Parsed<()> {
        let start = self.parser.cursor;
        let mut ahead = start;
        let left = ahead.assignment();
        if left.is_none() && self.log.is_program && !self.log.is_output {
            let message = "this statement of a FORM program would have to be carried out: run FORM, \
                           and read what it prints";
            return Err(Fault::at(start.at, message));
        }
        if ahead.peek()? == b'{' {
            self.parser.cursor = ahead;
            return self.list(left.map(|left| left.name).as_deref());
        }
        // Whatever the program writes or traces stands further left than a print does.
        let may_be_loose = self.log.is_output && start.indent().is_some_and(|n| n < PRINT_INDENT);
        let is_term = left.is_none() && self.log.traces_terms && start.indent() == Some(1);
        if may_be_loose && (is_term || (left.is_none() && start.at < self.attempted)) {
            self.skip_loose(start);
            return Ok(());
        }
        self.parser.cursor = ahead;
        let mut statement = self.statement(left, start)?;
        let Err(fault) = &statement.body else {
            self.push(statement);
            return Ok(());
        };
        if may_be_loose {
            let mut end = start;
            end.skip_block();
            let is_cut_off = end.rest().trim().is_empty() && statement.name.is_some();
            if !is_cut_off && !start.text[start.at..end.at].contains(';') {
                self.attempted = fault.offset();
                self.skip_loose(start);
                return Ok(());
            }
        }
        if statement.name.is_none() && self.recovers {
            self.warn(fault.offset(), format!("an expression is skipped: {}", fault.message()));
        } else if statement.name.is_none() || !(self.recovers || self.log.is_output) {
            return Err(first_error(&self.file.statements, &statement));
        }
        self.parser.cursor = ahead;
        self.skip_statement()?;
        statement.place.end = self.parser.cursor.at;
        self.push(statement);
        Ok(())
    }

    /// Reads from after the name to after the `;`.
    fn statement(&mut self, left: Option<Assignment>, start: Cursor<'_>) -> Parsed<Statement> {
        let (adds, is_tight) = left.as_ref().map_or((false, false), |it| (it.adds, it.is_tight));
        let name = match left.map(|left| left.name) {
            // `_` is the expression that FORM was writing.
            Some(name) if name == "_" && adds => {
                let last = self.file.statements.last().and_then(|last| last.name.clone());
                let message = "this goes on with an expression that has no name: write `F = %e`";
                Some(last.ok_or_else(|| Fault::at(start.at, message))?)
            }
            name => name,
        };
        let mut statement = self.entry(name, start.at);
        statement.is_optimised = is_tight && start.indent().is_some_and(|n| n >= PRINT_INDENT);
        let ending = statement.body.as_ref().ok().map(|_| self.ending(&statement, start));
        if let Some(Err(fault)) = ending {
            statement.body = Err(fault);
        }
        match (&mut statement.body, &statement.name) {
            (Err(fault), _) if self.is_fortran(start, fault) => {
                let message = "this is printed as Fortran, which does not mark the end of an \
                               expression or keep scalar products: print it with `Format normal;`";
                *fault = Fault::at(start.at, message);
            }
            (Ok(body), Some(name)) if adds => {
                let mut builder = Builder::from(body.expression.clone());
                let terms = [builder.symbol(&as_symbol(name), start.at), body.expression.root()];
                let sum = builder.sum(&terms, start.at);
                body.expression = builder.finish(sum);
            }
            _ => {}
        }
        statement.place.end = self.parser.cursor.at;
        Ok(statement)
    }

    /// Takes the `;`, or makes sure that the statement may do without one.
    fn ending(&mut self, statement: &Statement, start: Cursor<'_>) -> Parsed<()> {
        let cursor = &mut self.parser.cursor;
        if let Some(echo) = self.log.echo_within(start, cursor.at) {
            return Err(Fault::at(echo, "FORM's program goes on here, before the expression ends"));
        }
        if cursor.eat(b';')? {
            return Ok(());
        }
        if !(cursor.is_at_end() || cursor.is_at_next_assignment()) {
            return Err(cursor.expected("an operator or the end of the expression"));
        }
        // FORM never leaves out the semicolon of a print.
        let is_print = statement.name.is_some() && start.indent() == Some(PRINT_INDENT);
        if self.log.is_output || (is_print && start.at > PRINT_INDENT && cursor.is_at_end()) {
            return Err(cursor.expected("the `;` with which FORM ends a complete expression"));
        }
        Ok(())
    }

    fn is_fortran(&self, start: Cursor<'_>, fault: &Fault) -> bool {
        let is_continued = start.text.as_bytes().get(fault.offset()) == Some(&b'&');
        let mut end = start;
        start.indent() == Some(BODY_INDENT)
            && start.is_at_assignment()
            && (is_continued || self.log.is_output)
            && {
                end.skip_block();
                !start.text[start.at..end.at].contains(';')
            }
    }

    fn list(&mut self, name: Option<&str>) -> Parsed<()> {
        let opening = self.parser.cursor.at;
        self.parser.cursor.at += 1;
        if self.parser.cursor.peek()? == b'}' {
            return Err(Fault::at(opening, "this list is empty"));
        }
        for number in 1.. {
            self.parser.cursor.skip_blanks()?;
            let start = self.parser.cursor.at;
            let own = self.parser.cursor.rule();
            self.parser.set_in_list(true);
            let entry = self.entry(own.or(name.map(|name| format!("{name}[{number}]"))), start);
            if entry.body.is_err() {
                return Err(first_error(&[], &entry));
            }
            self.push(entry);
            if !self.parser.cursor.eat(b',')? {
                break;
            }
        }
        self.parser.set_in_list(false);
        let cursor = &mut self.parser.cursor;
        cursor.close(opening)?;
        if cursor.eat(b';')? || cursor.is_at_end() || cursor.is_at_next_assignment() {
            return Ok(());
        }
        Err(cursor.expected("`;` or the end of the text after the list"))
    }

    fn entry(&mut self, name: Option<String>, start: usize) -> Statement {
        self.parser.weight += STATEMENT_WEIGHT;
        let expression = self.parser.expression();
        let (calls, mut warnings) = self.parser.take_calls_and_warnings();
        warnings.extend(expression.as_ref().ok().and_then(super::ordering::both_orders));
        let body = expression.map(|expression| Body { expression, calls });
        Statement { name, place: start..self.parser.cursor.at, is_optimised: false, body, warnings }
    }

    fn push(&mut self, statement: Statement) {
        self.parser.assigned.extend(statement.name.as_deref().map(as_symbol));
        self.file.statements.push(statement);
    }

    /// Goes past the next `;`, or to the next line that starts something else.
    fn skip_statement(&mut self) -> Parsed<()> {
        let cursor = &mut self.parser.cursor;
        while !cursor.eat(b';')? && !cursor.is_at_end() {
            cursor.at += cursor.rest().chars().next().map_or(0, char::len_utf8);
            let end = cursor.at;
            cursor.skip_blanks()?;
            let is_new = || match self.log.is_output {
                true => cursor.starts_afresh(),
                false => cursor.is_at_assignment(),
            };
            if cursor.indent().is_some() && is_new() {
                cursor.at = end;
                break;
            }
        }
        Ok(())
    }

    fn skip_loose(&mut self, start: Cursor<'_>) {
        self.parser.cursor.at = start.at;
        self.parser.cursor.skip_block();
        self.parser.weight += 1;
        self.loose.push(start.at..self.parser.cursor.at);
    }

    fn warn(&mut self, offset: usize, message: impl Into<String>) {
        if self.file.warnings.len() < MAX_WARNINGS {
            self.file.warnings.push(Fault::at(offset, message));
        }
    }

    fn finish(mut self) -> Parsed<File> {
        let is_temporary = |name: &str| super::assignment::is_extra_symbol(name);
        let has_result =
            self.file.statements.iter().any(|one| !one.name.as_deref().is_some_and(is_temporary));
        match std::mem::take(&mut self.loose).as_slice() {
            [] if has_result || !self.file.statements.is_empty() => {}
            [only] if !has_result && !self.log.traces_terms => self.read_loose(only.clone())?,
            [first, others @ ..] if has_result => {
                let more = match others.len() {
                    0 => String::new(),
                    count => format!(", with {count} more like it"),
                };
                let message = "this is a message or traced terms, not an expression that FORM \
                               printed: it is skipped";
                self.warn(first.start, format!("{message}{more}"));
            }
            loose => {
                let hint =
                    if self.log.is_output { ": FORM shows one only after `Print;`" } else { "" };
                let offset = loose.first().map_or(0, |first| first.start);
                return Err(Fault::at(offset, format!("there is no expression{hint}")));
            }
        }
        match self.log.banner {
            Some(banner) if !self.log.has_ended => {
                self.warn(banner, "this run of FORM has no closing line, and may be cut short");
            }
            Some(_) => {}
            None => self.file.warnings.extend(skipped_instruction(self.parser.cursor.text)),
        }
        Ok(self.file)
    }

    /// Reads what `#write "%E"` leaves, in a text that has nothing better.
    fn read_loose(&mut self, place: Range<usize>) -> Parsed<()> {
        self.parser.cursor =
            Cursor { text: &self.parser.cursor.text[..place.end], at: place.start };
        let name = self.parser.cursor.assignment().map(|left| left.name);
        let statement = self.entry(name, place.start);
        if statement.body.is_ok() && !self.parser.cursor.is_at_end() {
            return Err(self.parser.cursor.expected("an operator or the end of the expression"));
        }
        self.warn(place.start, "no `;` ends this expression, so nothing shows that it is whole");
        self.push(statement);
        Ok(())
    }
}
