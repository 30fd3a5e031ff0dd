//! One clustered event, as a table or as JSON.

use itertools::Itertools;
use serde_json::{Map, Value};
use triskelia_syntax::event::rows;

/// The momenta after one step of a jet algorithm, with what is recorded of the step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clustered {
    quantities: Vec<(&'static str, Value)>,
    momenta: Vec<(String, [f64; 4])>,
}

impl Clustered {
    pub(super) fn state(&mut self, name: &'static str, value: impl Into<Value>) {
        self.quantities.push((name, value.into()));
    }

    pub(super) fn add(&mut self, name: impl Into<String>, momentum: [f64; 4]) {
        // Adding zero turns −0 into 0.
        self.momenta.push((name.into(), momentum.map(|part| part + 0.0)));
    }

    /// The named momenta, all outgoing: `a` and `b` (or `jet`), the legs, `r`, and other vectors.
    pub fn momenta(&self) -> &[(String, [f64; 4])] {
        &self.momenta
    }

    /// What is recorded under a key of the JSON, such as `ijk`, `weight` or `codes`.
    pub fn quantity(&self, name: &str) -> Option<&Value> {
        self.quantities.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// A table in which the quantities are comments, so that it reads back as a point.
    pub fn to_table(&self) -> String {
        let comments =
            self.quantities.iter().map(|(name, it)| format!("# {name} = {}\n", plain(it)));
        let momenta = self.momenta.iter().map(|(name, momentum)| (&name[..], &momentum[..]));
        comments.collect::<String>() + &rows(momenta)
    }

    /// One line of JSON, so that several make a stream.
    pub fn to_json(&self) -> String {
        let momenta = self.momenta.iter().map(|(name, it)| (name.clone(), it.to_vec().into()));
        let head = [("format", 1.into()), ("momenta", Value::Object(momenta.collect()))];
        let entries = head.into_iter().chain(self.quantities.iter().cloned());
        let object: Map<_, _> = entries.map(|(key, value)| (key.to_owned(), value)).collect();
        format!("{}\n", Value::Object(object))
    }
}

pub(super) fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).join(" "),
        Value::Object(items) => {
            items.iter().map(|(key, it)| format!("{key}:{}", plain(it))).join(" ")
        }
        other => other.to_string(),
    }
}
