//! Where the expressions of a command come from.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

pub(crate) use triskelia::Source;

use crate::failure::Failure;

/// `-e` and `--only`, beside an argument with the id `file`.
#[derive(clap::Args)]
pub(crate) struct IntegrandFlags {
    /// The integrand itself, in place of a file
    #[arg(short, long, value_name = "EXPR", conflicts_with = "file", allow_hyphen_values = true)]
    expression: Option<String>,

    /// Take only the expression of this name, from a file that holds several
    #[arg(long, value_name = "NAME")]
    pub(crate) only: Option<String>,
}

impl IntegrandFlags {
    /// The text of `-e` if there is one, or else the `file`, or else piped standard input. The
    /// command also reads the `others`.
    pub(crate) fn source<'a>(
        &self,
        file: Option<&'a Path>,
        others: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Source, Failure> {
        let path = self.expression.is_none().then(|| file.unwrap_or(Path::new("-")));
        one_standard_input(others.into_iter().map(PathBuf::as_path).chain(path))?;
        match (&self.expression, file) {
            (Some(text), _) => Ok(Source::argument("-e", text)),
            (None, Some(path)) => Source::file(path),
            _ if std::io::stdin().is_terminal() => {
                Err(Failure::input("name a file, give an expression with -e, or pipe one in"))
            }
            _ => Source::file(Path::new("-")),
        }
    }
}

/// Refuses to read standard input for more than one of `paths`.
pub(crate) fn one_standard_input(
    paths: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Failure> {
    if paths.into_iter().filter(|path| path.as_ref() == Path::new("-")).count() > 1 {
        return Err(Failure::input("only one of the files can be standard input"));
    }
    Ok(())
}
