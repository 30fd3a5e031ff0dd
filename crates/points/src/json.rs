//! Points in JSON, as `cluster`, `map` and `point` write them.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use triskelia_text::SyntaxError;

use super::cells::Cells;
use super::remarks::quoted;
use super::table::Table;

/// The version of the format that is written, and the newest that is read.
pub(super) const FORMAT: u32 = 1;

/// Keys that describe how the momenta were made, and that the momenta determine or do not need.
const DESCRIPTIONS: [&str; 17] = [
    "pair",
    "legs",
    "codes",
    "share",
    "lost_energy",
    "on_shell",
    "moved",
    "lam",
    "tau",
    "sar",
    "srb",
    "sab",
    "sij",
    "sjk",
    "sik",
    "jacobian",
    "constraints",
];

/// The entries of an object in their order, with a repeated key kept so that it can be refused.
struct Entries<'a>(Vec<(&'a str, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// Whether `text` starts with an object of ours. One whose keys are rows reads as a table.
pub(super) fn is_json(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{');
    inside.is_some_and(|it| it.trim_start().starts_with("\"format\"") || it.contains("\"momenta\""))
}

pub(super) fn read(text: &str) -> Result<Table<'_>, SyntaxError> {
    const MOST_KEYS: usize = 64;
    let mut table = Table::new(text);
    let Entries(entries) = parse(&table, text)?;
    if let Some((_, value)) = entries.iter().find(|(key, _)| *key == "format") {
        let format: u32 = parse(&table, value.get())?;
        if format != FORMAT {
            let message =
                format!("this point has format {format}; this version reads format {FORMAT}");
            return Err(table.error(value.get(), message));
        }
    }
    let mut incoming = Vec::new();
    for (index, &(key, value)) in entries.iter().enumerate() {
        if index == MOST_KEYS {
            return Err(table.error(key, format!("a point has at most {MOST_KEYS} keys")));
        } else if entries[..index].iter().any(|(earlier, _)| *earlier == key) {
            return Err(table.error(key, "this key is given twice"));
        }
        let value = value.get();
        match key {
            "momenta" => {
                for (name, numbers) in parse::<Entries<'_>>(&table, value)?.0 {
                    table.push(Cells::new(name, words(&table, numbers.get())?))?;
                }
            }
            "prime" => table.set_prime(key, &[value.trim_matches('"')])?,
            "incoming" => incoming = words(&table, value)?,
            "lambda" if value.starts_with('"') => table.record.lambda = parse(&table, value)?,
            "lambda" => table.record.lambda = Some(value.to_owned()),
            "sectors" | "sharpness" | "competing" | "ijk" | "resolution" => {
                let bare = value.trim_matches(['"', '[', ']']);
                table.record.set(key, bare).map_err(|message| table.error(value, message))?;
            }
            "event" => table.record.event = parse(&table, value)?,
            "weight" => table.record.weight = super::number::float(value),
            "group" => table.record.group = parse(&table, value)?,
            _ if key == "format" || DESCRIPTIONS.contains(&key) => {}
            _ => table.notes.push(format!("the key {} is not read", quoted(key))),
        }
    }
    table.finish(&incoming)
}

/// The items of a list as they are written, since the digits of a decimal tell its precision.
fn words<'a>(table: &Table<'_>, list: &'a str) -> Result<Vec<&'a str>, SyntaxError> {
    let items: Vec<&RawValue> = parse(table, list)?;
    Ok(items.into_iter().map(|item| item.get().trim_matches('"')).collect())
}

/// Parses a `part` of the table's text.
fn parse<'a, T: Deserialize<'a>>(table: &Table<'_>, part: &'a str) -> Result<T, SyntaxError> {
    serde_json::from_str(part.trim_end()).map_err(|error| {
        let lines = part.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        table.error(part.get(offset..).unwrap_or(part), format!("bad JSON: {cause}"))
    })
}
