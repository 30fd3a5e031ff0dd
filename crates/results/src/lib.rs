//! Writes decompositions and identities in five formats, and reads them back.
//!
//! Every format holds the same two things: a header, which says what the numbers and variables
//! mean, and a sum of terms. All but LaTeX read back with [`read`].

mod content;
mod decimal;
mod form;
mod formulas;
mod header;
mod json;
mod latex;
mod linear;
mod list;
mod names;
mod read;
mod sheet;
mod spelling;

use std::fmt;
use std::io::{self, Write};
use std::num::NonZeroU16;
use std::str::FromStr;

use triskelia_integrand::{Decomposition, Formulas, Identity};

use content::Content;
pub use header::Header;
pub use list::ListWriter;
pub use read::{Saved, read, read_with};

/// The version of the stored formats.
const VERSION: u64 = 1;

/// A language to write results in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One term a line, which is valid input.
    #[default]
    Text,
    /// An object with a list of terms.
    Json,
    /// A file for Mathematica's `Get`.
    Mathematica,
    /// A file for FORM's `#include`.
    Form,
    /// Displayed equations for `amsmath`.
    Latex,
}

/// A name that is not one of [`Format::NAMES`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formats are {}", Format::NAMES.join(", "))]
#[non_exhaustive]
pub struct UnknownFormat;

impl Format {
    /// The names that parse as formats.
    pub const NAMES: &[&str] = &["text", "json", "mathematica", "form", "latex"];
}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let position = Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name));
        let all = [Self::Text, Self::Json, Self::Mathematica, Self::Form, Self::Latex];
        position.map(|position| all[position]).ok_or(UnknownFormat)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(Self::NAMES[*self as usize])
    }
}

/// How to write results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The language.
    pub format: Format,
    /// The significant digits that coefficients over Q are rounded to. Denominators, the basis
    /// and coefficients over Z_p are always exact.
    pub digits: Option<NonZeroU16>,
    /// Whether a single result has the shape that several have in JSON and Mathematica.
    pub list: bool,
}

impl Style {
    /// The most digits that are written, so that whatever is written can be read.
    pub const MAX_DIGITS: u16 = 5000;

    /// Exact coefficients in `format`.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// The same, with coefficients rounded to `digits`, or exact for `None`.
    #[must_use]
    pub fn with_digits(self, digits: Option<NonZeroU16>) -> Self {
        Self { digits, ..self }
    }

    /// The same, writing a list even of one result if `list` is true.
    #[must_use]
    pub fn with_list(self, list: bool) -> Self {
        Self { list, ..self }
    }
}

/// A result to write, with the labels that tell it from the others in its file.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    content: Content<'a>,
    name: Option<&'a str>,
    point: Option<&'a str>,
    event: Option<u64>,
    weight: Option<f64>,
    group: Option<u64>,
}

impl<'a> From<&'a Decomposition> for Entry<'a> {
    fn from(decomposition: &'a Decomposition) -> Self {
        Self::of(Content::Decomposition(decomposition))
    }
}

/// Formulas are never rounded.
impl<'a> From<&'a Formulas> for Entry<'a> {
    fn from(formulas: &'a Formulas) -> Self {
        Self::of(Content::Formulas(formulas))
    }
}

/// An identity is written as remainder + Σ cofactor · denominator, which equals its numerator.
impl<'a> From<&'a Identity> for Entry<'a> {
    fn from(identity: &'a Identity) -> Self {
        Self::of(Content::Identity(identity))
    }
}

impl<'a> Entry<'a> {
    fn of(content: Content<'a>) -> Self {
        Self { content, name: None, point: None, event: None, weight: None, group: None }
    }

    /// Records the number, the weight and the group of the event that the point was made from.
    #[must_use]
    pub fn of_event(self, event: Option<u64>, weight: Option<f64>, group: Option<u64>) -> Self {
        Self { event, weight, group, ..self }
    }

    /// Records the name that the input expression had.
    #[must_use]
    pub fn named(self, name: Option<&'a str>) -> Self {
        Self { name, ..self }
    }

    /// Records which point it is for: `paper`, or the name of a file.
    #[must_use]
    pub fn at_point(self, point: &'a str) -> Self {
        Self { point: Some(point), ..self }
    }
}

/// Writes one file of results, a term at a time. `writer` should be buffered.
pub fn write(writer: &mut dyn Write, entries: &[Entry<'_>], style: Style) -> io::Result<()> {
    let mut list = ListWriter::shaped(writer, style.with_list(style.list || entries.len() != 1));
    list.push(entries)?;
    list.finish().map(drop)
}
