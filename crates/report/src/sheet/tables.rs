//! A run as tables, and as CSV.

use itertools::Itertools;
use triskelia_numbers::text::{aligned, short, with_error};

use super::{Curve, Figure, ORDERS, Sheet, place};

impl Sheet {
    /// Tables for reading.
    pub fn text(&self) -> String {
        let comment = |line: &String| format!("# {line}\n");
        let mut text: String = self.header.iter().map(comment).collect();
        for figure in self.all() {
            text += &format!("\n{}", aligned(&self.rows(figure)));
            text.extend(figure.doubt_notes().iter().chain(&figure.empty_note()).map(comment));
        }
        text
    }

    fn rows(&self, figure: &Figure) -> Vec<Vec<String>> {
        let bins = 0..figure.bins();
        let mut columns: Vec<Vec<String>> = Vec::new();
        let mut add = |heading: &str, cell: &dyn Fn(usize) -> String| {
            columns.push([heading.to_owned()].into_iter().chain(bins.clone().map(cell)).collect());
        };
        match self.is_total(figure) {
            true => add("total", &|_| self.measure.unit.to_owned()),
            false => add(&figure.observable, &|bin| figure.ends(bin).map_or("mean".into(), place)),
        }
        let named =
            figure.coefficients.iter().zip(["A", "B"]).chain(figure.orders.iter().zip(ORDERS));
        for (curve, name) in named {
            add(name, &|bin| with_error(curve.values[bin], curve.errors[bin]));
        }
        if let Some((curve, order)) = figure.orders.iter().zip(ORDERS).next_back() {
            let four_digits = |end: f64| short(format!("{end:.3e}").parse().unwrap_or(end));
            add(&format!("band of {order}"), &|bin| curve.band[bin].map(four_digits).join(" to "));
            if !curve.pdf.is_empty() {
                add("PDF band", &|bin| curve.pdf[bin].map(four_digits).join(" to "));
            }
        }
        if let Some(reference) = &figure.reference {
            let (values, errors) = reference.integrated(&figure.edges);
            let cell = |bin: usize, value| with_error(value, errors[bin][0].max(errors[bin][1]));
            add("data x width", &|bin| values[bin].map_or(String::new(), |value| cell(bin, value)));
        }
        if !figure.doubts.is_empty() {
            add("", &|bin| if figure.is_doubtful(bin) { "doubtful" } else { "" }.to_owned());
        }
        let row = |row: usize| columns.iter().map(|column| column[row].clone()).collect();
        (0..=figure.bins()).map(row).collect()
    }

    /// A row for each bin. A run with coefficients has the column `doubtful` only if it needs it.
    pub fn csv(&self) -> String {
        let Some(first) = self.all().next() else { return String::new() };
        let is_marked =
            first.coefficients.is_empty() || self.all().any(|figure| !figure.doubts.is_empty());
        let mut text = "observable,low,high".to_owned();
        text.extend(numbers(first, 0).iter().map(|(name, _)| format!(",{name}")));
        text += if is_marked { ",doubtful" } else { "" };
        for figure in self.all() {
            for bin in 0..figure.bins() {
                let ends = figure.ends(bin);
                let ends = ends.map_or(",".to_owned(), |[low, high]| format!("{low:?},{high:?}"));
                let numbers = numbers(figure, bin).iter().map(|(_, x)| format!("{x:?}")).join(",");
                text += &format!("\n{},{ends},{numbers}", field(&figure.observable));
                if is_marked {
                    text += if figure.is_doubtful(bin) { ",1" } else { ",0" };
                }
            }
        }
        text + "\n"
    }
}

/// The numbers of a row of CSV, with their headings.
fn numbers(figure: &Figure, bin: usize) -> Vec<(String, f64)> {
    let mut numbers = Vec::new();
    let mut add = |prefix: &str, curves: &[Curve]| {
        for (curve, order) in curves.iter().zip(["lo", "nlo"]) {
            let mut parts = vec![("", curve.values[bin]), ("_error", curve.errors[bin])];
            for (names, band) in
                [(["_min", "_max"], &curve.band), (["_pdf_min", "_pdf_max"], &curve.pdf)]
            {
                parts.extend(names.into_iter().zip(band.get(bin).into_iter().flatten().copied()));
            }
            numbers
                .extend(parts.into_iter().map(|(part, x)| (format!("{prefix}{order}{part}"), x)));
        }
    };
    add("", &figure.coefficients);
    add(if figure.coefficients.is_empty() { "" } else { "rate_" }, &figure.orders);
    numbers
}

/// A name that a spreadsheet takes as text, and not as a formula or as several fields.
fn field(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    match name.contains([',', ';', '"']) {
        true => format!("\"{guard}{}\"", name.replace('"', "\"\"")),
        false => format!("{guard}{name}"),
    }
}
