//! Numbers for people: a value with its error, and tables.

/// A value and its error, rounded to the error's second digit.
struct Rounded {
    value: f64,
    /// The error's two digits.
    digits: f64,
    /// The powers of ten of the first digit that is shown, and of the last.
    first: i32,
    last: i32,
}

impl Rounded {
    fn new(value: f64, error: f64) -> Option<Self> {
        if !error.is_normal() || !value.is_finite() {
            return None;
        }
        let decade = |number: f64| libm::log10(number).floor() as i32;
        let mut last = decade(error) - 1;
        last += i32::from(error / ten_to(last) >= 99.5);
        Some(Self {
            value: if value.abs() < 0.5 * ten_to(last) { 0.0 } else { value },
            digits: (error / ten_to(last)).round(),
            first: decade(value.abs().max(error)),
            last,
        })
    }

    /// The value without its power of ten, and that power as a suffix if it needs one.
    fn parts(&self) -> (String, String) {
        let is_plain = (-5..7).contains(&self.first) && self.last <= 0;
        let exponent = if is_plain { 0 } else { self.first };
        let decimals = (exponent - self.last).max(0) as usize;
        let suffix = if exponent == 0 { String::new() } else { format!("e{exponent}") };
        (format!("{:.decimals$}", self.value / ten_to(exponent)), suffix)
    }
}

fn ten_to(power: i32) -> f64 {
    libm::exp10(power.into())
}

/// `77.25(12)` for 77.25 ± 0.12: the error has two digits, in units of the last of the value. It
/// is at least 1e-13 of the value, and an error of zero is left out.
pub fn with_error(value: f64, error: f64) -> String {
    let error = if error.is_normal() { error.max(1e-13 * value.abs()) } else { error };
    let Some(rounded) = Rounded::new(value, error) else { return short(value) };
    let (mantissa, suffix) = rounded.parts();
    format!("{mantissa}({}){suffix}", rounded.digits)
}

/// `77.25 +- 1.2e-1`, which is rounded as by [`with_error`].
pub fn plus_minus(value: f64, error: f64) -> String {
    let Some(rounded) = Rounded::new(value, error) else { return format!("{value} +- {error}") };
    let (mantissa, suffix) = rounded.parts();
    format!("{mantissa}{suffix} +- {:.1}e{}", rounded.digits / 10.0, rounded.last + 1)
}

/// A number to ten digits, without the zeros at its end.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs());
    if is_plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") }
}

/// Rows in columns that start under one another. A row may end early.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = cell.chars().count().max(widths[column]);
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_has_two_digits_of_its_value() {
        assert_eq!(with_error(77.2512, 0.123), "77.25(12)");
        assert_eq!(with_error(77.2512, 0.0996), "77.25(10)");
        assert_eq!(with_error(-261.64, 12.0), "-262(12)");
        assert_eq!(with_error(-26164.0, 340.0), "-2.616(34)e4");
        assert_eq!(with_error(1.2e-9, 3.4e-8), "0.1(34)e-8");
        assert_eq!(with_error(-1e-6, 1.9e-3), "0.0000(19)");
        assert_eq!(with_error(0.0, 0.0), "0");
        assert_eq!(plus_minus(77.2512, 0.0996), "77.25 +- 1.0e-1");
        assert_eq!(plus_minus(-26164.0, 340.0), "-2.616e4 +- 3.4e2");
        assert_eq!(plus_minus(0.5, 0.0), "0.5 +- 0");
    }
}
