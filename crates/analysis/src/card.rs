//! The flags of a command, from a file.

use std::fmt;
use std::path::Path;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use triskelia_text::{from_ron_with, read_file};

use crate::AnalysisError;

/// The flags of a command, read from RON.
///
/// A key is the name of a flag, with underscores for hyphens. `format: 1` is the version of the
/// card, and `format: "svg"` the flag of that name.
///
/// | Value | Gives |
/// |---|---|
/// | A string or a number | `--flag=VALUE` |
/// | `true`, `false` | `--flag`, or nothing |
/// | A list of numbers | The flag once, with commas between them |
/// | A list of strings | The flag for each |
/// | A map | `--flag=KEY=VALUE` for each entry |
///
/// ```
/// let text = r#"(format: 1, energy: [27.5, 920], mu_r: "sqrt(q2)")"#;
/// let card = triskelia_analysis::Card::from_text(text, &["energy", "mu-r", "mu-f"])?;
/// assert_eq!(card.arguments(), ["--energy=27.5,920", "--mu-r=sqrt(q2)"]);
/// # Ok::<(), triskelia_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    /// Each flag, with its value unless it is a switch.
    flags: Vec<(String, Option<String>)>,
}

impl Card {
    /// The version that this program reads.
    pub const FORMAT: u32 = 1;

    /// The most bytes in a card.
    pub const MAX_BYTES: usize = 1 << 20;

    /// Reads a card that may have any of these `flags`, which are named without their dashes in front.
    pub fn from_text(text: &str, flags: &[&str]) -> Result<Self, AnalysisError> {
        if text.len() > Self::MAX_BYTES {
            return Err(AnalysisError::Card("a card may have at most 1 MB".to_owned()));
        }
        Ok(from_ron_with(text, Keys(flags))?)
    }

    /// The same from a file, which an error names.
    pub fn read(path: &Path, flags: &[&str]) -> Result<Self, AnalysisError> {
        let text =
            read_file(path, Self::MAX_BYTES).map_err(|e| AnalysisError::Card(e.to_string()))?;
        Self::from_text(&text, flags)
            .map_err(|error| AnalysisError::Card(format!("{}: {error}", path.display())))
    }

    /// Its flags as they are written on a command line, one argument each.
    pub fn arguments(&self) -> Vec<String> {
        let argument = |(flag, value): &(String, Option<String>)| match value {
            Some(value) => format!("--{flag}={value}"),
            None => format!("--{flag}"),
        };
        self.flags.iter().map(argument).collect()
    }

    /// Takes a flag out, such as one that the command line gives too, and returns its values.
    pub fn remove(&mut self, flag: &str) -> Vec<String> {
        let removed = self.flags.extract_if(.., |(known, _)| known == flag);
        removed.filter_map(|(_, value)| value).collect()
    }
}

/// Reads a card with these flags.
#[derive(Clone, Copy)]
struct Keys<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Keys<'_> {
    type Value = Card;

    fn deserialize<D: Deserializer<'de>>(self, text: D) -> Result<Card, D::Error> {
        text.deserialize_struct("Card", &[], self)
    }
}

impl<'de> Visitor<'de> for Keys<'_> {
    type Value = Card;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a card")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Card, A::Error> {
        let (mut flags, mut seen) = (Vec::new(), Vec::new());
        while let Some(flag) = map.next_key_seed(Key(self.0))? {
            let values = match map.next_value_seed(Shape::Any)? {
                Value::Number(version) if flag == "format" => {
                    if version == Card::FORMAT.to_string() {
                        continue;
                    }
                    let known = Card::FORMAT;
                    let cause =
                        format!("this card has format {version}, but only {known} is known");
                    return Err(de::Error::custom(cause));
                }
                Value::Switch(is_on) => vec![None; is_on.into()],
                Value::Number(value) | Value::Text(value) => vec![Some(value)],
                Value::Several(values) => values.into_iter().map(Some).collect(),
            };
            if seen.contains(&flag) {
                let key = flag.replace('-', "_");
                return Err(de::Error::custom(format!(
                    "`{key}` is given twice; a list gives several"
                )));
            }
            flags.extend(values.into_iter().map(|value| (flag.clone(), value)));
            seen.push(flag);
        }
        Ok(Card { flags })
    }
}

/// Reads a key, and gives its flag.
struct Key<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, text: D) -> Result<String, D::Error> {
        text.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the name of a flag")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        let flag = key.replace('_', "-");
        if flag == "format" || self.0.contains(&flag.as_str()) {
            return Ok(flag);
        }
        Err(E::custom(format!("`{key:.40}` is none of {}", self.0.join(", ").replace('-', "_"))))
    }
}

enum Value {
    Switch(bool),
    Number(String),
    Text(String),
    Several(Vec<String>),
}

/// Reads a value, or one that is inside a list or a map.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Any,
    Item,
}

impl<'de> DeserializeSeed<'de> for Shape {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, text: D) -> Result<Value, D::Error> {
        text.deserialize_any(self)
    }
}

impl Shape {
    fn require_any<E: de::Error>(self) -> Result<(), E> {
        if self == Self::Any { Ok(()) } else { Err(E::custom("expected a string or a number")) }
    }
}

impl<'de> Visitor<'de> for Shape {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a string in double quotes, a number, true, false, a list or a map")
    }

    fn visit_bool<E: de::Error>(self, is_on: bool) -> Result<Value, E> {
        self.require_any().map(|()| Value::Switch(is_on))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Number(number.to_string()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(Value::Number(number.to_string()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Number(number.to_string()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        self.require_any()?;
        let (mut numbers, mut texts) = (Vec::new(), Vec::new());
        while let Some(item) = list.next_element_seed(Self::Item)? {
            match item {
                Value::Number(number) if texts.is_empty() => numbers.push(number),
                Value::Text(text) if numbers.is_empty() => texts.push(text),
                _ => return Err(de::Error::custom("a list has strings or numbers, but not both")),
            }
        }
        Ok(Value::Several(if numbers.is_empty() { texts } else { vec![numbers.join(",")] }))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        self.require_any()?;
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry_seed(Self::Item, Self::Item)? {
            let (Value::Text(key), Value::Text(value) | Value::Number(value)) = entry else {
                return Err(de::Error::custom("a key is a string"));
            };
            entries.push(format!("{key}={value}"));
        }
        Ok(Value::Several(entries))
    }
}
