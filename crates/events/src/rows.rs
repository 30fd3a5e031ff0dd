//! Writing real momenta as a plain table.

use std::fmt::Write;

/// `value` with all 17 digits, so that it reads back unchanged and shows its precision.
pub fn decimal(value: f64) -> String {
    // Adding zero turns −0 into 0.
    format!("{:.16e}", value + 0.0)
}

/// A table of named momenta, each exactly as given.
pub fn rows<'a>(rows: impl IntoIterator<Item = (&'a str, &'a [f64])>) -> String {
    let mut text = String::new();
    for (name, momentum) in rows {
        // Writing to a string cannot fail.
        let _ = write!(text, "{name:<3}");
        for &part in momentum {
            let _ = write!(text, " {:>23}", decimal(part));
        }
        text.push('\n');
    }
    text
}
