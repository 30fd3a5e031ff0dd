//! A run in the text format of YODA.

use std::collections::HashSet;

use itertools::Itertools;

use super::{Curve, Figure, ORDERS, Sheet};
use crate::Binning;

/// A value with the distances to the lower and upper ends of its error bar.
type Point = [f64; 3];

const ADVICE: &str = "\
# For the scale band: rivet-mkhtml 'FILE:BandComponentEnv=SCALE.*'
# Combine runs with `triskelia merge`, as yodamerge ignores their numbers of events.

";

impl Sheet {
    /// A folder for each observable, with a scatter for each coefficient, order and band.
    pub fn yoda(&self) -> String {
        let mut text = String::new();
        for (figure, path) in self.all().zip(self.paths(word)) {
            let mut add = |part: &str, note: &str, points: Vec<Point>| {
                let title = format!("{}: {}, {note}", self.title, figure.observable);
                text += &scatter(&format!("{path}/{part}"), &[("Title", title)], figure, &points);
            };
            for ((curve, name), order) in figure.coefficients.iter().zip(["A", "B"]).zip(ORDERS) {
                add(name, &format!("{order} coefficient"), with_errors(curve));
            }
            let at = &self.conditions;
            for (curve, order) in figure.orders.iter().zip(ORDERS) {
                add(order, &format!("{order} at {at}"), with_errors(curve));
                let band =
                    |(&value, &[low, high]): (_, &[f64; 2])| [value, value - low, high - value];
                let points = curve.values.iter().zip(&curve.band).map(band).collect();
                add(&format!("{order}-scale"), &format!("{order} scale band at {at}"), points);
            }
        }
        text
    }

    /// The highest order of each observable, with the rest as its variations.
    pub fn rivet(&self) -> String {
        let mut text = ADVICE.to_owned();
        for (figure, path) in self.all().zip(self.paths(step)) {
            let Some((highest, lower)) = figure.orders.split_last() else { continue };
            let title = format!("{}: {}, {}", self.title, figure.observable, ORDERS[lower.len()]);
            let notes = [("Title", title), ("Run", self.header.join(". "))];
            let mut add = |variation: &str, points: Vec<Point>| {
                text += &scatter(&format!("{path}{variation}"), &notes, figure, &points);
            };
            add("", with_errors(highest));
            lower.iter().for_each(|curve| add("[LO]", with_errors(curve)));
            for (name, band) in [("SCALE", &highest.band), ("PDF", &highest.pdf)] {
                for (side, end) in
                    ["MIN", "MAX"].into_iter().enumerate().filter(|_| !band.is_empty())
                {
                    let point = |(ends, &error): (&[f64; 2], _)| [ends[side], error, error];
                    let points = band.iter().zip(&highest.errors).map(point).collect();
                    add(&format!("[{name}_{end}]"), points);
                }
            }
        }
        text
    }

    /// A different path for each figure: that of its data, or else one made of names.
    fn paths(&self, step: fn(&str) -> String) -> Vec<String> {
        let mut taken = HashSet::new();
        let path = |(index, figure): (usize, &Figure)| {
            let is_mean = figure.binning == Binning::Mean && !self.is_total(figure);
            let (prefix, name) = (if is_mean { "mean-" } else { "" }, step(&figure.observable));
            let mut path = match figure.reference.as_ref().and_then(|data| data.path()) {
                Some(path) => path.to_owned(),
                None => format!("/{}/{prefix}{name}", step(&self.process)),
            };
            while !taken.insert(path.clone()) {
                path += &format!("-{}", index + 1);
            }
            path
        };
        self.all().enumerate().map(path).collect()
    }
}

fn with_errors(curve: &Curve) -> Vec<Point> {
    curve.values.iter().zip(&curve.errors).map(|(&value, &error)| [value, error, error]).collect()
}

/// With data, it has their bins and no others, and those that were left empty are not numbers.
fn scatter(path: &str, notes: &[(&str, String)], figure: &Figure, points: &[Point]) -> String {
    let rows: Vec<_> = match figure.reference {
        Some(_) => figure.data().map(|(data, bin)| ([data.low, data.high], bin)).collect(),
        None => (0..points.len()).map(|n| (figure.ends(n).unwrap_or([0.0; 2]), Some(n))).collect(),
    };
    let mut text = format!("BEGIN YODA_SCATTER2D_V2 {path}\nPath: {path}\n");
    for (key, note) in notes {
        // A string of JSON is one of YAML too. YODA looks for the END of an object in every line.
        let note = serde_json::Value::from(note.as_str()).to_string().replace("END ", "END\\u0020");
        text += &format!("{key}: {note}\n");
    }
    let is_doubtful = |(_, bin): &(_, Option<usize>)| bin.is_some_and(|n| figure.is_doubtful(n));
    let doubtful = rows.iter().positions(is_doubtful).join(", ");
    if !doubtful.is_empty() {
        text += &format!("Doubtful: [{doubtful}]\n");
    }
    text += "Type: Scatter2D\n---\n# xval\txerr-\txerr+\tyval\tyerr-\tyerr+\n";
    for ([low, high], bin) in rows {
        let (x, half) = (0.5 * (low + high), 0.5 * (high - low));
        let density = |bin: usize| points[bin].map(|number| number / figure.width(bin));
        let [y, down, up] = bin.map_or([f64::NAN, 0.0, 0.0], density);
        let row = [x, half, half, y, down, up].map(|number| format!("{number:.10e}"));
        text += &(row.join("\t").to_lowercase() + "\n");
    }
    text + "END YODA_SCATTER2D_V2\n\n"
}

/// A name as one step of a path.
fn word(name: &str) -> String {
    name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-', "_")
}

/// The same with no `_` twice or at an end. Rivet hides a name that starts with one.
fn step(name: &str) -> String {
    let name = word(&name.replace('+', "p").replace('~', "bar"));
    let step = name.split('_').filter(|part| !part.is_empty()).join("_");
    let is_plain = step.starts_with(|letter: char| letter.is_ascii_alphanumeric());
    if is_plain { step } else { format!("x{step}") }
}
