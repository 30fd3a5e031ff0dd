//! A file of results, written as they come.

use std::io::{self, Write};

use super::form::Declarations;
use super::header::{FORM_COMMENT, MATHEMATICA_COMMENT, TEXT_COMMENT};
use super::linear::{write_comments, write_terms};
use super::sheet::Sheet;
use super::{Entry, Format, Style, VERSION, json, latex};

/// Writes any number of results in constant memory, as [`write`](super::write) writes a list.
///
/// A file for FORM declares the names of the first results at its top, and any that later ones
/// bring in a module of their own.
pub struct ListWriter<W: Write> {
    writer: W,
    style: Style,
    count: u64,
    declarations: Declarations,
}

impl<W: Write> ListWriter<W> {
    /// A list with no result yet, of which nothing is written. `writer` should be buffered.
    pub fn new(writer: W, style: Style) -> Self {
        Self::shaped(writer, style.with_list(true))
    }

    /// The same, but without the brackets of a list unless `style` asks for them.
    pub(super) fn shaped(writer: W, style: Style) -> Self {
        Self { writer, style, count: 0, declarations: Declarations::default() }
    }

    /// Writes further results, such as all those of one point.
    pub fn push(&mut self, entries: &[Entry<'_>]) -> io::Result<()> {
        if self.style.format == Format::Form && !entries.is_empty() {
            self.declarations.add(entries);
        }
        for entry in entries {
            self.writer.write_all(self.separator().as_bytes())?;
            self.count += 1;
            self.write(entry)?;
        }
        Ok(())
    }

    /// Ends the file, and gives the writer back without flushing it.
    pub fn finish(mut self) -> io::Result<W> {
        let opening = if self.count == 0 { self.separator() } else { String::new() };
        let closing = match (self.style.format, self.style.list) {
            (Format::Text, _) if self.count > 1 => ";\n",
            (Format::Mathematica, true) if self.count == 0 => "}\n",
            (Format::Mathematica, true) => "\n}\n",
            (Format::Json, true) => "\n]}\n",
            (Format::Json | Format::Mathematica, false) => "\n",
            (Format::Form, _) => ".sort\n",
            _ => "",
        };
        write!(self.writer, "{opening}{closing}")?;
        Ok(self.writer)
    }

    /// What comes before the next result.
    fn separator(&self) -> String {
        match (self.style.format, self.count) {
            (Format::Text, 1..) => ";\n".to_owned(),
            (Format::Json | Format::Mathematica, 1..) => ",\n".to_owned(),
            (Format::Json, 0) if self.style.list => {
                format!("{{\"format\": {VERSION}, \"results\": [\n")
            }
            (Format::Mathematica, 0) if self.style.list => "{\n".to_owned(),
            _ => String::new(),
        }
    }

    fn write(&mut self, entry: &Entry<'_>) -> io::Result<()> {
        let Self { writer, style, declarations, .. } = self;
        let sheet = || Sheet::new(entry, *style, None);
        match style.format {
            Format::Json => json::write(writer, &sheet()),
            Format::Latex => latex::write(writer, &sheet()),
            Format::Text => {
                let sheet = sheet();
                write_comments(writer, &sheet, TEXT_COMMENT)?;
                write_terms(writer, &sheet)
            }
            // Mathematica ends an expression at a line break unless a bracket is open.
            Format::Mathematica => {
                let sheet = sheet();
                write_comments(writer, &sheet, MATHEMATICA_COMMENT)?;
                writeln!(writer, "(")?;
                write_terms(writer, &sheet)?;
                write!(writer, ")")
            }
            Format::Form => {
                let name = declarations.expression_name(entry.name.unwrap_or("F"));
                let mut module = Vec::new();
                declarations.write_pending(&mut module)?;
                let sheet = Sheet::new(entry, *style, Some(declarations));
                write_comments(writer, &sheet, FORM_COMMENT)?;
                writer.write_all(&module)?;
                writeln!(writer, "Local {name} =")?;
                write_terms(writer, &sheet)?;
                writeln!(writer, ";")
            }
        }
    }
}
