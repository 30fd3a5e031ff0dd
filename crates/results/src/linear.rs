//! The formats that are one long expression: text, Mathematica and FORM.

use std::io::{self, Write};

use super::Format;
use super::header::Comment;
use super::sheet::{Sheet, multiplicities};
use super::spelling::{Sum, form_inverse};

/// Where the formats for other programs break a line. Text keeps a term on one, for `grep`.
const LINE_WIDTH: usize = 100;

pub(super) fn write_comments(
    writer: &mut dyn Write,
    sheet: &Sheet<'_>,
    comment: Comment,
) -> io::Result<()> {
    sheet.header.write(writer, comment)?;
    let (open, close) = comment;
    sheet.definitions().iter().try_for_each(|line| writeln!(writer, "{open}{line}{close}"))
}

pub(super) fn write_terms(writer: &mut dyn Write, sheet: &Sheet<'_>) -> io::Result<()> {
    let (bases, speller) = (sheet.bases(), &sheet.speller);
    let width = if speller.format == Format::Text { usize::MAX } else { LINE_WIDTH };
    let (mut line, mut is_first) = (String::new(), true);
    sheet.for_each_term(|polynomial, indices| {
        line.clear();
        line.push_str(if std::mem::take(&mut is_first) { "  (" } else { "+ (" });
        push_polynomial(&mut line, polynomial, width);
        line.push(')');
        push_denominators(&mut line, sheet, &bases, indices);
        line.push('\n');
        writer.write_all(line.as_bytes())
    })?;
    if is_first { writeln!(writer, "0") } else { Ok(()) }
}

fn push_polynomial(line: &mut String, polynomial: &Sum, width: usize) {
    let mut summands = polynomial.summands();
    let (is_negative, first) = summands.next().unwrap_or((false, "0"));
    line.extend([if is_negative { "-" } else { "" }, first]);
    let mut line_start = 0;
    for (is_negative, summand) in summands {
        if line.len() - line_start + summand.len() + 3 > width {
            line_start = line.len() + 1;
            line.push_str("\n   ");
        }
        line.extend([if is_negative { " - " } else { " + " }, summand]);
    }
}

fn push_denominators(line: &mut String, sheet: &Sheet<'_>, bases: &[String], indices: &[usize]) {
    let is_form = sheet.speller.format == Format::Form;
    let is_quotient = !sheet.is_identity() && !is_form;
    for (position, (index, power)) in multiplicities(indices).enumerate() {
        line.push_str(if is_quotient && position == 0 { "/(" } else { "*" });
        if is_form && !sheet.is_identity() {
            line.push_str(&form_inverse(&bases[index]));
        } else {
            line.push_str(&bases[index]);
        }
        if power > 1 {
            line.push_str(&format!("^{power}"));
        }
    }
    if is_quotient && !indices.is_empty() {
        line.push(')');
    }
}
