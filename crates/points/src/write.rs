//! Writing points.

use std::fmt::Display;

use itertools::Itertools;
use num_traits::Signed;
use serde_json::Value;
use triskelia_antenna::Sectors;
use triskelia_field::Scalar;
use triskelia_kinematics::{ExactPoint, Momentum, Point};

use super::{json, record, stored};

/// The digits of a decimal point.
const DIGITS: usize = 16;

/// A point with its numbers spelled out, ready to be written in any format. Legs of negative
/// energy are listed as incoming, with their physical momenta.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    prime: Option<u64>,
    is_decimal: bool,
    record: Vec<(&'static str, Value)>,
    incoming: Vec<String>,
    rows: Vec<(String, [String; 4])>,
}

/// The point in RON.
pub fn to_ron(point: &ExactPoint) -> String {
    Listing::exact(point).to_ron()
}

/// The point as a plain table.
pub fn to_table(point: &ExactPoint) -> String {
    Listing::exact(point).to_table()
}

impl Listing {
    /// The point in integers and fractions.
    pub fn exact(point: &ExactPoint) -> Self {
        match point {
            ExactPoint::Modular(point) => {
                let prime = Some(point.field().prime());
                Self { prime, ..Self::new(point, |_| false, spelled) }
            }
            ExactPoint::Rational(point) => Self::new(point, Signed::is_negative, spelled),
        }
    }

    /// The point in decimals of 16 digits.
    pub fn decimal(point: &Point<f64>) -> Self {
        // Adding zero turns −0 into 0.
        let spell = |part: &f64| format!("{:.*e}", DIGITS - 1, part + 0.0);
        Self { is_decimal: true, ..Self::new(point, |energy| *energy < 0.0, spell) }
    }

    /// The same with a record of the λ̂ that made the protojets.
    #[must_use]
    pub fn with_lambda(mut self, lambda: &str) -> Self {
        self.record.retain(|(key, _)| *key != "lambda");
        self.record.insert(0, ("lambda", lambda.split_whitespace().join(" ").into()));
        self
    }

    /// The same with a record of the sectors that it was clustered in.
    #[must_use]
    pub fn with_sectors(mut self, sectors: Sectors, competing: Option<&[u32]>) -> Self {
        self.record.retain(|(key, _)| *key == "lambda");
        self.record.extend(record::of_sectors(sectors, competing));
        self
    }

    fn comments(&self, marker: &str) -> String {
        let plain = |value: &Value| match value {
            Value::String(text) => text.clone(),
            Value::Array(legs) => legs.iter().join(" "),
            other => other.to_string(),
        };
        self.record
            .iter()
            .map(|(key, value)| format!("{marker} {key} = {}\n", plain(value)))
            .collect()
    }

    /// As a plain table.
    pub fn to_table(&self) -> String {
        let mut text = "# name, then E px py pz\n".to_owned();
        text += &self.comments("#");
        if let Some(prime) = self.prime {
            text += &format!("prime {prime}\n");
        }
        if !self.incoming.is_empty() {
            text += &format!("incoming {}\n", self.incoming.join(" "));
        }
        let width = if self.is_decimal { DIGITS + 5 } else { 0 };
        for (name, [energy, x, y, z]) in &self.rows {
            text += &format!("{name} {energy:>width$} {x:>width$} {y:>width$} {z:>width$}\n");
        }
        text
    }

    /// In RON.
    pub fn to_ron(&self) -> String {
        let mut text = format!("Point(\n    format: {},\n", stored::FORMAT);
        text += &self.comments("    //");
        if let Some(prime) = self.prime {
            text += &format!("    prime: Some({prime}),\n");
        }
        if !self.incoming.is_empty() {
            text += &format!("    incoming: {:?},\n", self.incoming);
        }
        text += "    momenta: [\n";
        for (name, numbers) in &self.rows {
            text += &format!("        ({name:?}, {numbers:?}),\n");
        }
        text + "    ],\n)\n"
    }

    /// As one line of JSON. Exact numbers are strings, as JSON has no fractions.
    pub fn to_json(&self) -> String {
        let quote = |text: &str| Value::from(text).to_string();
        let mut text = format!("{{\"format\":{}", json::FORMAT);
        if let Some(prime) = self.prime {
            text += &format!(",\"prime\":\"{prime}\"");
        }
        if !self.incoming.is_empty() {
            text += &format!(",\"incoming\":{}", Value::from(self.incoming.clone()));
        }
        let number = |word: &String| if self.is_decimal { word.clone() } else { quote(word) };
        let row = |(name, numbers): &(String, [String; 4])| {
            format!("{}:[{}]", quote(name), numbers.iter().map(number).join(","))
        };
        text += &format!(",\"momenta\":{{{}}}", self.rows.iter().map(row).join(","));
        text.extend(self.record.iter().map(|(key, value)| format!(",\"{key}\":{value}")));
        text + "}\n"
    }

    fn new<S: Scalar>(
        point: &Point<S>,
        is_negative: impl Fn(&S) -> bool,
        spell: impl Fn(&S) -> String,
    ) -> Self {
        let words = |momentum: &Momentum<S>| momentum.0.each_ref().map(&spell);
        let protojets = ["a", "b"].into_iter().zip(point.protojets().into_iter().flatten());
        let mut rows: Vec<_> = protojets.map(|(name, p)| (name.to_owned(), words(p))).collect();
        let mut incoming = Vec::new();
        for (number, leg) in (1_usize..).zip(point.legs()) {
            if is_negative(&leg.0[0]) {
                incoming.push(number.to_string());
                rows.push((number.to_string(), words(&-leg)));
            } else {
                rows.push((number.to_string(), words(leg)));
            }
        }
        rows.extend(point.vectors().iter().map(|(name, vector)| (name.clone(), words(vector))));
        Self { prime: None, is_decimal: false, record: Vec::new(), incoming, rows }
    }
}

fn spelled(number: &impl Display) -> String {
    number.to_string()
}
