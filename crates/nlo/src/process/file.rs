//! Process files, in RON.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use itertools::Itertools;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use triskelia_field::Rational;
use triskelia_notation::{parse, parse_symbol};
use triskelia_text::SyntaxError;

use super::{Process, Term};

/// The newest version of the format. It is written only for a process that needs it.
const FORMAT: u32 = 2;
/// The largest power of the coupling.
const MAX_POWER: u32 = 32;
/// The most bytes in a name.
const MAX_NAME: usize = 100;

#[derive(Deserialize)]
#[serde(rename = "Process")]
struct Version {
    format: u32,
}

#[derive(Deserialize)]
#[serde(rename = "Process", deny_unknown_fields)]
struct Stored {
    #[serde(rename = "format")]
    _format: u32,
    name: String,
    jets: usize,
    born_power: u32,
    #[serde(default)]
    rate_power: u32,
    #[serde(default, deserialize_with = "entries")]
    defaults: Vec<(String, String)>,
    born: Source,
    #[serde(default, deserialize_with = "given")]
    one_loop: Option<Source>,
    #[serde(default, deserialize_with = "given")]
    real: Option<Source>,
    #[serde(default)]
    anomalous_dimension: Vec<String>,
}

#[derive(Deserialize)]
enum Source {
    Text(String),
    File(String),
}

/// A term that may be left out, but is not wrapped in `Some`.
fn given<'de, D: Deserializer<'de>>(source: D) -> Result<Option<Source>, D::Error> {
    Source::deserialize(source).map(Some)
}

/// Every entry of a map, so that a repeated key is seen.
fn entries<'de, D: Deserializer<'de>>(map: D) -> Result<Vec<(String, String)>, D::Error> {
    struct Entries;
    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, String)>;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str(r#"a map such as {"nf": "5"}"#)
        }

        fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    map.deserialize_map(Entries)
}

/// The text of a file that is within the limit.
pub(super) fn load(path: &Path) -> Result<String, String> {
    triskelia_text::read_file(path, Process::MAX_BYTES).map_err(|error| error.to_string())
}

/// The process in `text`. `load` gives the files that it names.
pub(super) fn read(
    text: &str,
    load: &dyn Fn(&str) -> Result<String, String>,
) -> Result<Process, String> {
    let text = triskelia_text::without_mark(text);
    let at_key = |key: &str, message: String| {
        SyntaxError::at(text, text.find(key).unwrap_or(0), message).to_string()
    };
    if text.len() > Process::MAX_BYTES {
        return Err(format!("a process has at most {} bytes", Process::MAX_BYTES));
    }
    let Version { format } = from_ron(text)?;
    if !(1..=FORMAT).contains(&format) {
        let message = format!("this process has format {format}; this version reads 1 to {FORMAT}");
        return Err(at_key("format:", message));
    }
    let Stored {
        name,
        jets,
        born_power,
        rate_power,
        defaults,
        born,
        one_loop,
        real,
        anomalous_dimension,
        ..
    } = from_ron(text)?;
    if name.is_empty() || name.len() > MAX_NAME || name.contains(char::is_control) {
        return Err(at_key("name:", format!("a name is one line of 1 to {MAX_NAME} bytes")));
    }
    if !(2..=Process::MAX_JETS).contains(&jets) {
        return Err(at_key("jets:", format!("a process has 2 to {} jets", Process::MAX_JETS)));
    }
    for (key, power) in [("born_power:", born_power), ("rate_power:", rate_power)] {
        if power > MAX_POWER {
            return Err(at_key(key, format!("a power of the coupling is at most {MAX_POWER}")));
        }
    }
    let mut values = BTreeMap::new();
    for (name, value) in &defaults {
        let fault = |cause: &str| at_key(&format!("{name:?}"), format!("{name:?}: {cause}"));
        let (symbol, number) = default(name, value).map_err(|cause| fault(&cause))?;
        if values.insert(symbol, number).is_some() {
            return Err(fault("it has two defaults"));
        }
    }
    let term = |key: &str, source: Source, partons: usize| match source {
        Source::Text(inline) => Term::read(key.to_owned(), inline, partons),
        Source::File(path) => {
            let loaded = load(&path).map_err(|cause| at_key(&format!("{path:?}"), cause))?;
            Term::read(format!("{key} ({path})"), loaded, partons)
        }
    };
    let is_leading_order = real.is_none();
    if one_loop.is_none() != is_leading_order {
        let key = if is_leading_order { "one_loop:" } else { "real:" };
        return Err(at_key(key, "a process has both `one_loop` and `real`, or neither".to_owned()));
    }
    let [one_loop, real] = [one_loop, real].map(|it| it.unwrap_or(Source::Text("0".to_owned())));
    let (born, one_loop) = (term("born", born, jets)?, term("one_loop", one_loop, jets)?);
    let real = term("real", real, jets + 1)?;
    real.require_rational()?;
    if anomalous_dimension.len() > 2 {
        let message = "it has one or two coefficients, as the coupling runs at two loops";
        return Err(at_key("anomalous_dimension:", message.to_owned()));
    }
    let coefficient = |inline| term("anomalous_dimension", Source::Text(inline), jets);
    let anomalous_dimension = anomalous_dimension.into_iter().map(coefficient).try_collect()?;
    Ok(Process {
        name,
        jets,
        born_power,
        rate_power,
        defaults: values,
        anomalous_dimension,
        is_leading_order,
        born,
        one_loop,
        real,
    })
}

fn default(name: &str, value: &str) -> Result<(String, Rational), String> {
    let symbol = parse_symbol(name).map_err(|error| error.message().to_owned())?;
    if Term::is_reserved(&symbol) {
        return Err("it is not a parameter".to_owned());
    }
    let number = parse(value).map_err(|error| error.message().to_owned())?;
    let number = number.evaluate(&Rational::default(), |_| None, |_| None);
    Ok((symbol, number.map_err(|error| format!("a default is a number, but {error}"))?))
}

fn from_ron<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, String> {
    ron::from_str(text).map_err(|error| {
        let place = error.span.start;
        format!("line {}, column {}: {}", place.line, place.col, error.code)
    })
}

/// `process` with its terms written out.
pub(super) fn write(process: &Process) -> String {
    let Process { name, jets, born_power, rate_power, defaults, .. } = process;
    let quoted = |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    let default = |(name, value): (&String, _)| format!("{}: \"{value}\"", quoted(name));
    let (name, defaults) = (quoted(name), defaults.iter().map(default).join(", "));
    let [born, one_loop, real] = process.terms().map(|term| quoted(term.text()));
    let mut rest = String::new();
    if !process.is_leading_order {
        rest += &format!("    one_loop: Text({one_loop}),\n    real: Text({real}),\n");
    }
    let gamma = process.anomalous_dimension.iter().map(|term| quoted(term.text())).join(", ");
    if !gamma.is_empty() {
        rest += &format!("    anomalous_dimension: [{gamma}],\n");
    }
    let format = if process.is_leading_order || !gamma.is_empty() { FORMAT } else { 1 };
    format!(
        "Process(\n    format: {format},\n    name: {name},\n    jets: {jets},\n    \
         born_power: {born_power},\n    rate_power: {rate_power},\n    \
         defaults: {{{defaults}}},\n    born: Text({born}),\n{rest})\n"
    )
}
