//! `backends`: what is installed.

use std::time::Duration;

use serde_json::json;
use triskelia::backends::{self, Found};

use super::{Arguments, Format};
use crate::failure::Failure;

struct Row {
    name: String,
    origin: String,
    /// The bound on its primes, or why it cannot run.
    state: Result<u64, String>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let rows = backends::list().into_iter().map(|found| examine(found, arguments.timeout));
    let rows: Vec<Row> = rows.collect();
    arguments.output.write_text(&match arguments.format {
        Format::Text => text(&rows),
        Format::Json => format!("{:#}\n", json(&rows)),
    })
}

fn examine(found: Found, timeout: Duration) -> Row {
    let state = found.examine(timeout);
    let origin = found.path.map_or("built in".to_owned(), |path| path.display().to_string());
    Row { name: found.name, origin, state }
}

fn text(rows: &[Row]) -> String {
    let width = rows.iter().map(|row| row.name.chars().count()).max().unwrap_or(0);
    let line = |Row { name, origin, state }: &Row| match state {
        Ok(bound) if bound.is_power_of_two() => {
            format!("{name:width$}  ready   primes below 2^{}  {origin}\n", bound.ilog2())
        }
        Ok(bound) => format!("{name:width$}  ready   primes below {bound}  {origin}\n"),
        Err(cause) => format!("{name:width$}  unable  {origin}: {cause}\n"),
    };
    rows.iter().map(line).collect()
}

fn json(rows: &[Row]) -> serde_json::Value {
    let row = |Row { name, origin, state }: &Row| {
        json!({
            "name": name,
            "origin": origin,
            "available": state.is_ok(),
            "prime_bound": state.as_ref().ok().map(u64::to_string),
            "cause": state.as_ref().err(),
        })
    };
    json!({ "format": 1, "backends": rows.iter().map(row).collect::<Vec<_>>() })
}
