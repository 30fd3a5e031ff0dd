//! Fortran.

use std::io::{self, Write};

use itertools::Itertools;

use super::{Dialect, Prefix, lines};

/// The entries of one `data` statement, which the standard allows 255 more lines.
const STATEMENT: usize = 600;

/// The characters of a string on one line. Each may take four bytes, of the 132 that fit.
const LETTERS: usize = 30;

pub(super) struct Fortran;

impl Dialect for Fortran {
    const COMMENT: &'static str = "!";

    fn template() -> String {
        let runs = ["real64", "real128"].map(|kind| include_str!("run.f90").replace("KIND", kind));
        include_str!("template.f90").replace("@RUNS@", &runs.concat())
    }

    fn real(value: f64) -> String {
        format!("{value:e}").replace('e', "d")
    }

    fn table(
        writer: &mut dyn Write,
        name: &str,
        is_real: bool,
        entries: &[String],
    ) -> io::Result<()> {
        let kind = if is_real { "real(real64)" } else { "integer" };
        writeln!(writer, "  {kind} :: {name}(0:{})", entries.len().saturating_sub(1))?;
        for (first, entries) in (0..).step_by(STATEMENT).zip(entries.chunks(STATEMENT)) {
            let (last, body) = (first + entries.len() - 1, lines(entries, 120).join(", &\n"));
            writeln!(writer, "  data {name}({first}:{last}) / &\n{body} /")?;
        }
        Ok(())
    }

    fn masters(writer: &mut dyn Write, prefix: &Prefix, masters: &[String]) -> io::Result<()> {
        for (master, number) in masters.iter().zip(1..) {
            let letters =
                master.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
            let parts = letters.chunks(if master.is_ascii() { 2 * LETTERS } else { LETTERS });
            let literal = parts
                .into_iter()
                .map(|part| part.collect::<String>().replace('\'', "''"))
                .join("&\n    &");
            writeln!(writer, "  data {prefix}_masters({number}) / &\n    '{literal}' /")?;
        }
        Ok(())
    }
}
