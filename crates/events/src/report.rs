//! Real momenta with the quantities that go with them, as a table or as JSON.

use itertools::Itertools;
use serde_json::{Map, Value};
use triskelia_phase_space::EmissionVariables;

use crate::rows::rows;

/// The variables of an emission, by the names that they are written under.
pub fn quantities_of(emission: &EmissionVariables) -> Vec<(&'static str, Value)> {
    let (mass, [ij, jk, ik]) = (emission.antenna_mass_squared, emission.parton_invariants());
    let names = ["lam", "tau", "sar", "srb", "sab", "sij", "sjk", "sik"];
    let (sar, srb) = (emission.x * mass, emission.y * mass);
    let values = [emission.lambda, emission.tau, sar, srb, mass, ij, jk, ik];
    names.into_iter().zip(values.map(Value::from)).collect()
}

/// A table in which the quantities are comments, so that it reads back as momenta.
pub fn table(quantities: &[(&str, Value)], momenta: &[(String, impl AsRef<[f64]>)]) -> String {
    let comments = quantities.iter().map(|(name, it)| format!("# {name} = {}\n", plain(it)));
    comments.collect::<String>() + &rows(momenta.iter().map(|(name, it)| (&name[..], it.as_ref())))
}

/// One line of JSON, so that several make a stream.
pub fn json(quantities: &[(&str, Value)], momenta: &[(String, impl AsRef<[f64]>)]) -> String {
    // Adding zero turns −0 into 0.
    let numbers = |momentum: &[f64]| momentum.iter().map(|part| part + 0.0).collect();
    let momenta = momenta.iter().map(|(name, it)| (name.clone(), numbers(it.as_ref())));
    let head = [("format", 1.into()), ("momenta", Value::Object(momenta.collect()))];
    let entries = head.into_iter().chain(quantities.iter().cloned());
    let object: Map<_, _> = entries.map(|(key, value)| (key.to_owned(), value)).collect();
    format!("{}\n", Value::Object(object))
}

/// A quantity as a comment has it.
pub(crate) fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).join(" "),
        Value::Object(items) => {
            items.iter().map(|(key, it)| format!("{key}:{}", plain(it))).join(" ")
        }
        other => other.to_string(),
    }
}
