//! C.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::{Dialect, Prefix, lines};

pub(super) struct C;

impl Dialect for C {
    const COMMENT: &'static str = "//";

    fn template() -> String {
        include_str!("template.c").to_owned()
    }

    fn real(value: f64) -> String {
        format!("{value:e}")
    }

    fn table(
        writer: &mut dyn Write,
        name: &str,
        is_real: bool,
        entries: &[String],
    ) -> io::Result<()> {
        writeln!(writer, "static const {} {name}[] = {{", if is_real { "double" } else { "int" })?;
        lines(entries, 100).try_for_each(|line| writeln!(writer, "{line},"))?;
        // An array may not be empty.
        writeln!(writer, "0}};")
    }

    fn masters(writer: &mut dyn Write, _: &Prefix, masters: &[String]) -> io::Result<()> {
        masters.iter().try_for_each(|master| writeln!(writer, "    \"{}\",", escaped(master)))
    }
}

/// The inside of a string literal. Two question marks could start a trigraph.
fn escaped(text: &str) -> String {
    text.bytes().fold(String::new(), |mut literal, byte| {
        if (byte.is_ascii_graphic() || byte == b' ') && !b"\"\\?".contains(&byte) {
            literal.push(byte.into());
        } else {
            let _ = write!(literal, "\\{byte:03o}");
        }
        literal
    })
}
