//! Results to standard output or to a file, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use triskelia::{Failure, FailureKind};

use crate::destination::Destination;
use crate::terminal::above_bar;

/// Where the result goes.
#[derive(clap::Args)]
pub(crate) struct Output {
    /// Write to this file, which is replaced only once the result is complete; - is standard output
    #[arg(long, short, value_name = "FILE")]
    #[arg(value_parser = PathBufValueParser::new().try_map(writable))]
    pub(crate) output: Option<PathBuf>,
}

/// Tries the path as the flags are read, so that no work is lost to it.
fn writable(path: PathBuf) -> Result<PathBuf, String> {
    match Destination::of(&path).and_then(|destination| destination.probe()) {
        Ok(()) => Ok(path),
        Err(error) => Err(format!("cannot write {}: {error}", path.display())),
    }
}

impl Output {
    /// Writes `text` as the whole result.
    pub(crate) fn write_text(&self, text: &str) -> Result<(), Failure> {
        self.write(|writer| writer.write_all(text.as_bytes()))
    }

    /// The same for a result that took long. If it cannot be written it is printed, on standard
    /// output or else on standard error, and the command fails all the same.
    pub(crate) fn write_or_print(&self, text: &str) -> Result<(), Failure> {
        let failure = match self.write_text(text) {
            Err(failure) if failure.kind() != FailureKind::Cancelled => failure,
            written => return written,
        };
        let printed = Self { output: None }.write_text(text);
        if printed.is_err() {
            note(text.trim_end());
        }
        let place = if printed.is_ok() { "output" } else { "error" };
        Err(Failure::input(format!("{failure}; the result is on standard {place} instead")))
    }

    /// Writes the whole result through `produce`.
    pub(crate) fn write(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let destination = self.output.as_deref().map_or(Ok(Destination::Standard), Destination::of);
        destination.and_then(|to| to.write(produce)).map_err(|error| self.failure(&error))
    }

    /// The same for work that writes as it goes. If it fails, a file is left as it was.
    pub(crate) fn stream<T>(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut outcome = None;
        let written = self.write(|writer| match outcome.insert(produce(writer)) {
            Ok(_) => Ok(()),
            Err(_) => Err(io::ErrorKind::Other.into()),
        });
        match outcome {
            Some(Err(failure)) => Err(failure),
            _ => written.map(|()| outcome.and_then(Result::ok).expect("the result was produced")),
        }
    }

    /// The failure for an error in writing.
    pub(crate) fn failure(&self, error: &io::Error) -> Failure {
        match (error.kind(), &self.output) {
            (io::ErrorKind::BrokenPipe, _) => Failure::cancelled(),
            (_, Some(path)) => Failure::input(format!("cannot write {}: {error}", path.display())),
            (_, None) => Failure::input(format!("cannot write standard output: {error}")),
        }
    }
}

/// Prints a line on standard error. Nothing is left to report a failure of that to.
pub(crate) fn note(message: impl Display) {
    above_bar(|| drop(io::stderr().write_all(format!("{message}\n").as_bytes())));
}

/// Prints each of `warnings` on standard error.
pub(crate) fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Runs a library call that collects warnings, and prints them whether or not it fails.
pub(crate) fn warning<T>(call: impl FnOnce(&mut Vec<triskelia::Warning>) -> T) -> T {
    let mut warnings = Vec::new();
    let outcome = call(&mut warnings);
    warn(warnings);
    outcome
}
