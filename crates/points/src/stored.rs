//! Points in RON.

use serde::Deserialize;
use triskelia_field::PrimeField;
use triskelia_text::{SyntaxError, from_ron};

use super::cells::Cells;
use super::table::Table;

/// The version of the format that is written, and the newest that is read.
pub(super) const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(rename = "Point")]
struct Version {
    format: u32,
}

/// Numbers are strings, because RON has no fractions and its floats lose digits.
#[derive(Deserialize)]
#[serde(rename = "Point", deny_unknown_fields)]
struct Stored<'a> {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    prime: Option<u64>,
    #[serde(default, borrow)]
    incoming: Vec<&'a str>,
    #[serde(borrow)]
    momenta: Vec<(&'a str, Vec<&'a str>)>,
}

pub(super) fn is_ron(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with("//")).unwrap_or("");
    let opens = first.strip_prefix("Point").unwrap_or(first).trim_start().strip_prefix('(');
    let has_fields = |rest: &str| rest.is_empty() || rest.contains(':') || rest.contains("//");
    opens.is_some_and(has_fields) || first.starts_with("/*") || first.starts_with("#![")
}

pub(super) fn read(text: &str) -> Result<Table<'_>, SyntaxError> {
    let at_key =
        |key: &str, message: String| SyntaxError::at(text, text.find(key).unwrap_or(0), message);
    let Version { format } = from_ron(text)?;
    if format != FORMAT {
        let message = format!("this point has format {format}; this version reads format {FORMAT}");
        return Err(at_key("format:", message));
    }
    let stored: Stored<'_> = from_ron(text)?;
    let mut table = Table::new(text);
    let field = stored.prime.map(PrimeField::new).transpose();
    table.field = field.map_err(|error| at_key("prime:", error.to_string()))?;
    for (name, numbers) in &stored.momenta {
        table.push(Cells::new(name, numbers.clone()))?;
    }
    for comment in text.lines().filter_map(|line| line.trim_start().strip_prefix("//")) {
        table.record.read(comment).map_err(|message| table.error(comment, message))?;
    }
    table.finish(&stored.incoming)
}
