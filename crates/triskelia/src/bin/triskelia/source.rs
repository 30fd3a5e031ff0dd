//! Where the expressions of a command come from.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

pub(crate) use triskelia::Source;

use crate::failure::Failure;

/// The text of `-e` if there is one, or else the file, or else piped standard input.
pub(crate) fn chosen(expression: Option<&str>, file: Option<&Path>) -> Result<Source, Failure> {
    match (expression, file) {
        (Some(text), _) => Ok(Source::argument("-e", text)),
        (None, Some(path)) => Source::file(path),
        _ if std::io::stdin().is_terminal() => {
            Err(Failure::input("name a file, give an expression with -e, or pipe one in"))
        }
        _ => Source::file(Path::new("-")),
    }
}

/// Refuses to read standard input for more than one of `paths`.
pub(crate) fn one_standard_input<'a>(
    paths: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    if paths.into_iter().filter(|&path| path == Path::new("-")).count() > 1 {
        return Err(Failure::input("only one of the files can be standard input"));
    }
    Ok(())
}
