//! One clustered event, as a table or as JSON.

use serde_json::Value;

use crate::report;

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
        report::table(&self.quantities, &self.momenta)
    }

    /// One line of JSON, so that several make a stream.
    pub fn to_json(&self) -> String {
        report::json(&self.quantities, &self.momenta)
    }
}
