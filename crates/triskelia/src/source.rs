//! A user's text, and errors that point into it.

use std::fmt::Display;
use std::path::Path;

use triskelia_integrand::{Cause, Error};
use triskelia_reduction::ReductionError;
use triskelia_syntax::expression::Reading;
use triskelia_syntax::expression::limits::MAX_BYTES;
use triskelia_syntax::result::{self, Saved};
use triskelia_text::{SyntaxError, read_within};

use crate::{Failure, Warning};

/// A file or an argument, with the name that messages give it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Its content.
    pub text: String,
}

impl Source {
    /// A text that is not in a file.
    pub fn argument(name: impl Display, text: &str) -> Self {
        Self { name: name.to_string(), text: text.to_owned() }
    }

    /// A file, or standard input for `-`.
    pub fn file(path: &Path) -> Result<Self, Failure> {
        let name = if path == Path::new("-") { Path::new("standard input") } else { path };
        Ok(Self { name: name.display().to_string(), text: read_text(path)? })
    }

    /// Every expression or saved result. What the reader doubts is added to `warnings`.
    pub fn read(&self, warnings: &mut Vec<Warning>) -> Result<Vec<Saved>, Failure> {
        self.read_with(&Reading::new(), warnings)
    }

    /// The same, with a choice of expression and with names that are declared.
    pub fn read_with(
        &self,
        reading: &Reading,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Saved>, Failure> {
        let all = result::read_with(&self.text, reading).map_err(|error| self.syntax(error))?;
        let doubts = all.iter().flat_map(|saved| saved.warnings.clone());
        warnings.extend(doubts.map(|place| Warning::Spelling { file: self.name.clone(), place }));
        Ok(all)
    }

    /// The only one.
    pub fn read_one(&self, warnings: &mut Vec<Warning>) -> Result<Saved, Failure> {
        self.read_one_with(&Reading::new(), warnings)
    }

    /// The only one, or the one that `reading` chooses.
    pub fn read_one_with(
        &self,
        reading: &Reading,
        warnings: &mut Vec<Warning>,
    ) -> Result<Saved, Failure> {
        let only = <[Saved; 1]>::try_from(self.read_with(reading, warnings)?).map(|[only]| only);
        only.map_err(|all| {
            let message = format!("expected one expression, but there are {}", all.len());
            Failure::input(message).within(&self.name)
        })
    }

    fn syntax(&self, error: SyntaxError) -> Failure {
        Failure::input(error).within(&self.name)
    }

    /// Bad input at a byte offset.
    pub fn fault(&self, offset: usize, message: impl Display) -> Failure {
        self.syntax(SyntaxError::at(&self.text, offset, message.to_string()))
    }

    /// The failure for an error whose place, if it has one, is in this text.
    pub fn explain(&self, error: &Error) -> Failure {
        let message = match error.cause() {
            Cause::Mismatch { .. } => return Failure::check(error),
            Cause::OutOfPrimes => return Failure::backend(error),
            Cause::Reduction(
                cause @ (ReductionError::Backend { .. } | ReductionError::Cancelled),
            ) => {
                return cause.clone().into();
            }
            Cause::NeedsValue(name) => format!("{error}: add --set {name}=…"),
            Cause::DenominatorNeedsValues { symbols, .. } => {
                let flags = symbols.iter().map(|name| format!(" --set {name}=…"));
                format!("{error}: add{}", flags.collect::<String>())
            }
            _ => error.to_string(),
        };
        match error.offset() {
            Some(offset) => self.fault(offset, message),
            None => Failure::input(message),
        }
    }
}

impl triskelia_formulas::Origin for Source {
    fn place(&self, error: &Error) -> Failure {
        self.explain(error)
    }
}

/// The text of a file, or of standard input for `-`.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    read_within(path, MAX_BYTES)
}
