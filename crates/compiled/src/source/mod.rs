//! A compiled reduction as one file of source code.
//!
//! The file is a small interpreter and the program as tables, so that a compiler takes a large
//! reduction in seconds. Each language has a template, in which `@NAME@` stands for a piece.

mod c;
mod fortran;

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use itertools::Itertools;
use triskelia_kinematics::BasisVector;
use triskelia_program::{Operand, Step, Words};

use crate::error::MAX_PREFIX;
use crate::evaluation::{MAX_DIGITS, SAFETY, SHAKES};
use crate::rows::{LEAST_SPREAD, TOLERANCE};
use crate::{CompileError, Compiled};

/// The language of a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C99, which also compiles as C++.
    C,
    /// Fortran 2008.
    Fortran,
}

/// What the names that a source file defines start with. The default is `triskelia`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix(String);

impl Default for Prefix {
    fn default() -> Self {
        Self("triskelia".to_owned())
    }
}

impl FromStr for Prefix {
    type Err = CompileError;

    fn from_str(text: &str) -> Result<Self, CompileError> {
        let is_name = text.starts_with(|first: char| first.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        (is_name && text.len() <= MAX_PREFIX)
            .then(|| Self(text.to_owned()))
            .ok_or(CompileError::Prefix)
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// What differs between the languages, besides the template.
trait Dialect {
    const COMMENT: &'static str;

    fn template() -> String;

    fn real(value: f64) -> String;

    /// Defines the constant array `name`, of whole numbers or of reals that are spelled already.
    fn table(
        writer: &mut dyn Write,
        name: &str,
        is_real: bool,
        entries: &[String],
    ) -> io::Result<()>;

    /// Gives the array of masters its contents.
    fn masters(writer: &mut dyn Write, prefix: &Prefix, masters: &[String]) -> io::Result<()>;
}

impl Compiled {
    /// Writes a file that needs nothing of this library.
    pub fn write_source(
        &self,
        writer: &mut dyn Write,
        language: Language,
        prefix: &Prefix,
    ) -> io::Result<()> {
        match language {
            Language::C => self.fill::<c::C>(writer, prefix),
            Language::Fortran => self.fill::<fortran::Fortran>(writer, prefix),
        }
    }

    fn fill<D: Dialect>(&self, writer: &mut dyn Write, prefix: &Prefix) -> io::Result<()> {
        let (executable, code) = (&self.executable, self.code());
        let width = self.masters.iter().map(String::len).fold(1, usize::max);
        for (index, piece) in D::template().split('@').enumerate() {
            match piece {
                _ if index % 2 == 0 => writer.write_all(piece.as_bytes()),
                "DESCRIPTION" => self
                    .description()
                    .iter()
                    .try_for_each(|line| writeln!(writer, "{} {line}", D::COMMENT)),
                "TABLES" => self.tables::<D>(writer, &code),
                "MASTERS" => D::masters(writer, prefix, &self.masters),
                "PREFIX" => write!(writer, "{prefix}"),
                "COUNT" => write!(writer, "{}", self.masters.len()),
                "WIDTH" => write!(writer, "{width}"),
                "ROWS" => write!(writer, "{}", self.rows.names.len()),
                "SUMMED" => write!(writer, "{}", self.rows.massless.len()),
                "GROUPS" => write!(writer, "{}", self.group_ends.len()),
                "CODE" => write!(writer, "{}", code.len()),
                "CONSTANTS" => write!(writer, "{}", executable.constants().len()),
                "FIRST_INPUT" => write!(writer, "{}", executable.first_input()),
                "SLOTS" => write!(writer, "{}", executable.slots()),
                "SHAKES" => write!(writer, "{}", SHAKES.len()),
                "MAX_DIGITS" => write!(writer, "{MAX_DIGITS}"),
                "SAFETY" => write!(writer, "{}", D::real(SAFETY)),
                "LEAST_SPREAD" => write!(writer, "{}", D::real(LEAST_SPREAD)),
                "TOLERANCE" => write!(writer, "{}", D::real(TOLERANCE)),
                _ => Err(io::Error::other(format!("the template has no piece {piece}"))),
            }?;
        }
        Ok(())
    }

    /// Each step as the counts of its values and its products, its slot, and its operands. With
    /// both counts zero it is the inverse of one operand.
    fn code(&self) -> Vec<usize> {
        let mut code = Vec::new();
        for step in self.executable.steps() {
            match step {
                Step::Sum(slot, values, products) => {
                    code.extend([values.len(), products.len(), slot]);
                    code.extend(values.iter().chain(products.as_flattened()).map(operand));
                }
                Step::Inverse(slot, of) => code.extend([0, 0, slot, 2 * of]),
                _ => unreachable!("a compiled program has neither calls nor guards"),
            }
        }
        code
    }

    fn tables<D: Dialect>(&self, writer: &mut dyn Write, code: &[usize]) -> io::Result<()> {
        let whole = |entries: &mut dyn Iterator<Item = usize>| {
            entries.map(|it| it.to_string()).collect_vec()
        };
        let words = |constant| Words::from_rational(constant).resized::<2>().0;
        let constants = self.executable.constants().iter().flat_map(words).map(D::real);
        let shakes = SHAKES.as_flattened().iter().copied().map(D::real);
        D::table(
            writer,
            "massless",
            false,
            &whole(&mut self.rows.massless.iter().map(|&it| it.into())),
        )?;
        D::table(writer, "group_ends", false, &whole(&mut self.group_ends.iter().copied()))?;
        D::table(
            writer,
            "outputs",
            false,
            &whole(&mut self.executable.output_operands().iter().map(operand)),
        )?;
        D::table(writer, "constants", true, &constants.collect_vec())?;
        D::table(writer, "shakes", true, &shakes.collect_vec())?;
        D::table(writer, "code", false, &whole(&mut code.iter().copied()))
    }

    /// What the numbers mean, in lines that are safe in a comment of any language.
    fn description(&self) -> Vec<String> {
        let (rows, setting) = (&self.rows, &self.setting);
        let light = rows.names.iter().zip(&rows.massless).filter(|(_, massless)| **massless);
        let vector = |origin: &BasisVector| match origin {
            BasisVector::Leg(number) => format!("leg {number}"),
            BasisVector::Reference(parts) => format!("({})", parts.iter().join(", ")),
        };
        let mut lines = vec![
            format!("rows: {}", rows.names.join(", ")),
            format!("massless rows: {}", light.map(|(name, _)| name).join(", ")),
            format!("class: {}", setting.class()),
        ];
        lines.extend(setting.lambda().map(|lambda| format!("lambda: {lambda}")));
        lines.extend(
            rows.basis.map(|basis| format!("q1, q2: {}", basis.iter().map(vector).join(", "))),
        );
        lines.extend(setting.values().iter().map(|(name, value)| format!("{name} = {value}")));
        // A backslash, or the trigraph for one, would continue a comment of C.
        let safe = |letter: char| {
            if (letter.is_ascii_graphic() && !"\\?".contains(letter)) || letter == ' ' {
                letter
            } else {
                '_'
            }
        };
        let wrapped = |line: &String| {
            let letters = line.chars().map(safe).chunks(96);
            letters.into_iter().map(|part| part.collect::<String>()).collect_vec()
        };
        lines.iter().flat_map(wrapped).collect()
    }
}

/// Twice the slot, and one more for its negative.
fn operand(operand: &Operand) -> usize {
    2 * operand.slot() + usize::from(operand.is_negated())
}

/// The entries in lines of at most `width` characters, with a comma after each but the last.
fn lines(entries: &[String], width: usize) -> impl Iterator<Item = String> {
    let longest = entries.iter().map(String::len).fold(1, usize::max);
    entries.chunks((width / (longest + 1)).max(1)).map(|line| line.join(","))
}
