//! Results as displayed equations, broken to the width of a page.

use std::io::{self, Write};

use itertools::Itertools;

use super::content::Content;
use super::names::latex_symbol;
use super::sheet::{Sheet, multiplicities};
use super::spelling::Sum;

/// About how many digits fit on a line of an article, beside the left-hand side.
const LINE_WIDTH: usize = 58;

/// A wider product of denominators is written as negative powers, which can be broken.
const WIDEST_DENOMINATOR: usize = 2 * LINE_WIDTH;

/// TeX holds a whole display in memory, so a long result is several.
const LINES_IN_A_DISPLAY: usize = 200;

const BEGIN: &str = r"\begin{align*}";
const END: &str = r"\end{align*}";

pub(super) fn write(writer: &mut dyn Write, sheet: &Sheet<'_>) -> io::Result<()> {
    sheet.header.write(writer, ("% ", ""))?;
    writeln!(writer, "\\begingroup\\allowdisplaybreaks\n{BEGIN}")?;
    let left = match sheet.content {
        Content::Identity(identity) => sheet.speller.rounded(identity.numerator()).to_string(),
        _ => latex_symbol(sheet.header.name.as_deref().unwrap_or("F")),
    };
    let mut page = Page { writer, lines: 0, used: 0 };
    page.write_sheet(sheet, &left)?;
    writeln!(writer, "\n{END}\n\\endgroup")
}

struct Page<'a> {
    writer: &'a mut dyn Write,
    lines: usize,
    /// The width of the current line.
    used: usize,
}

impl Page<'_> {
    fn write_sheet(&mut self, sheet: &Sheet<'_>, left: &str) -> io::Result<()> {
        let (bases, mut is_first) = (sheet.bases(), true);
        if width(left) <= LINE_WIDTH {
            write!(self.writer, "{left} ={{}}& ")?;
        } else {
            write!(self.writer, "& ")?;
            self.write_breaking(left)?;
            self.new_line("= ")?;
        }
        sheet.for_each_term(|polynomial, indices| {
            if !std::mem::take(&mut is_first) {
                self.new_line("+ ")?;
            }
            let factors = multiplicities(indices)
                .map(|(index, power)| sheet.speller.power(&bases[index], power))
                .join(r"\,");
            self.used = width(&factors) + 2;
            if self.used > WIDEST_DENOMINATOR {
                let sign = if sheet.is_identity() { 1 } else { -1 };
                let mut powers = multiplicities(indices)
                    .map(|(index, power)| sheet.speller.power(&bases[index], sign * power as i64));
                self.used = 2;
                self.write_breaking(&powers.join(r"\,"))?;
                self.write_bracket("", polynomial)
            } else if sheet.is_identity() || factors.is_empty() {
                self.write_bracket(&factors, polynomial)
            } else if self.used.max(width(polynomial.as_str())) <= LINE_WIDTH {
                write!(self.writer, r"\frac{{{polynomial}}}{{{factors}}}")
            } else {
                self.write_bracket(&format!(r"\frac{{1}}{{{factors}}}"), polynomial)
            }
        })?;
        if is_first { write!(self.writer, "0") } else { Ok(()) }
    }

    fn write_bracket(&mut self, prefactor: &str, polynomial: &Sum) -> io::Result<()> {
        let mut summands = polynomial.summands();
        let (is_negative, first) = summands.next().unwrap_or((false, "0"));
        write!(self.writer, r"{prefactor}\bigl({}", if is_negative { "-" } else { "" })?;
        self.used += 2;
        self.write_breaking(first)?;
        for (is_negative, summand) in summands {
            if self.used + width(summand) + 2 > LINE_WIDTH {
                self.new_line(r"\qquad{}")?;
                self.used = 4;
            }
            write!(self.writer, " {} ", if is_negative { '-' } else { '+' })?;
            self.used += 2;
            self.write_breaking(summand)?;
        }
        write!(self.writer, r"\bigr)")
    }

    /// Writes a formula, over several lines if one cannot hold it. TeX stops at a line of some
    /// 3,000 digits. A backslash ends a line that ends inside a number.
    fn write_breaking(&mut self, formula: &str) -> io::Result<()> {
        let (bytes, mut start, mut depth) = (formula.as_bytes(), 0, 0);
        let is_wide = width(formula) > LINE_WIDTH;
        for at in (0..bytes.len()).filter(|_| is_wide) {
            let is_escaped = at > 0 && bytes[at - 1] == b'\\';
            let is_digits = |run: &[u8]| run.iter().all(u8::is_ascii_digit);
            let in_number = at > 0 && bytes.get(at - 1..at + 3).is_some_and(is_digits);
            let may_break =
                in_number || matches!(bytes[at..], [b'+' | b'-', ..] | [b'\\', b',', ..]);
            if depth == 0 && may_break && self.used + width(&formula[start..at]) >= LINE_WIDTH {
                let mark = if in_number { r"{\scriptstyle\backslash}" } else { "" };
                write!(self.writer, "{}{mark}", &formula[start..at])?;
                self.new_line(r"\qquad{}")?;
                (self.used, start) = (4, at);
            }
            match bytes[at] {
                b'{' if !is_escaped => depth += 1,
                b'}' if !is_escaped => depth -= 1,
                _ => {}
            }
        }
        self.used += width(&formula[start..]);
        self.writer.write_all(&bytes[start..])
    }

    fn new_line(&mut self, start: &str) -> io::Result<()> {
        self.lines += 1;
        if self.lines.is_multiple_of(LINES_IN_A_DISPLAY) {
            write!(self.writer, "\n{END}\n{BEGIN}\n& {start}")
        } else {
            write!(self.writer, " \\\\\n& {start}")
        }
    }
}

/// Roughly how many digits would be as wide as a formula: a command counts as one, a sign as two.
fn width(formula: &str) -> usize {
    let mut in_command = false;
    let widths = formula.bytes().map(|byte| {
        in_command = byte == b'\\' || (in_command && byte.is_ascii_alphabetic());
        match byte {
            b'\\' => 1,
            b'+' | b'-' => 2,
            b'{' | b'}' | b'^' | b'_' | b',' => 0,
            _ => usize::from(!in_command),
        }
    });
    widths.sum()
}
