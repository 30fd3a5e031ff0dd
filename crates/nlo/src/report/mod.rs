//! A run for people and for other programs.

mod axis;
mod svg;
mod tables;
mod yoda;

use itertools::Itertools;

use crate::{Binning, Coupling, Histogram, NloError, Run};

/// A way to write a run. Only JSON can be read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Tables for reading, integrated over each bin.
    Text,
    /// One line of JSON.
    Json,
    /// A row for each bin, integrated over it.
    Csv,
    /// Scatters in YODA's text format, divided by the bins' widths.
    Yoda,
    /// A plot of each distribution, divided by the bins' widths, with the ratio of NLO to LO.
    Svg,
}

impl Run {
    /// The coefficients, and with a `coupling` the rates too. A plot shows only rates, and takes the
    /// default coupling if it is given none.
    pub fn write(&self, format: Format, coupling: Option<Coupling>) -> Result<String, NloError> {
        let coupling = coupling.or((format == Format::Svg).then(Coupling::default));
        let distributions = coupling.map(|coupling| self.distributions(coupling)).transpose()?;
        let rates = coupling.zip(distributions.as_deref());
        Ok(match format {
            Format::Text => tables::text(self, rates),
            Format::Json => self.json_with(rates),
            Format::Csv => tables::csv(self, distributions.as_deref()),
            Format::Yoda => yoda::write(self, rates),
            Format::Svg => {
                svg::write(self, coupling.unwrap_or_default(), &distributions.unwrap_or_default())
            }
        })
    }

    /// The process with its parameters.
    fn title(&self) -> String {
        let parameters =
            self.setup.parameters.iter().map(|(name, value)| format!("{name} = {value}"));
        std::iter::once(self.process().to_owned()).chain(parameters).join(", ")
    }
}

impl Histogram {
    /// The ends of a bin. They are equal for a y_cut, and a mean has none.
    fn ends(&self, bin: usize) -> Option<[f64; 2]> {
        match self.binning {
            Binning::Bins => Some([self.edges[bin], self.edges[bin + 1]]),
            Binning::Cuts => Some([self.edges[bin]; 2]),
            Binning::Mean => None,
        }
    }

    /// What a bin's value is divided by to give a density.
    fn width(&self, bin: usize) -> f64 {
        self.ends(bin).map(|[low, high]| high - low).filter(|&width| width > 0.0).unwrap_or(1.0)
    }
}

/// `77.25(12)` for 77.25 ± 0.12: the error has two digits, in units of the last of the value.
pub(crate) fn with_error(value: f64, error: f64) -> String {
    if !error.is_normal() || !value.is_finite() {
        return short(value);
    }
    let error = error.max(1e-13 * value.abs());
    let mut last = error.log10().floor() as i32 - 1;
    last += i32::from(error / 10_f64.powi(last) >= 99.5);
    let digits = (error / 10_f64.powi(last)).round();
    let size = value.abs().max(error).log10().floor() as i32;
    let exponent = if (-5..7).contains(&size) && last <= 0 { 0 } else { size };
    let decimals = (exponent - last).max(0) as usize;
    let suffix = if exponent == 0 { String::new() } else { format!("e{exponent}") };
    let shown = if value.abs() < 0.5 * 10_f64.powi(last) { 0.0 } else { value };
    format!("{:.decimals$}({digits}){suffix}", shown / 10_f64.powi(exponent))
}

/// A number to ten digits, without the zeros at its end.
pub(crate) fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs());
    if is_plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") }
}

/// Rows in columns that start under one another.
pub(crate) fn aligned(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let mut cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
        cells.join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::with_error;

    #[test]
    fn an_error_has_two_digits_of_its_value() {
        assert_eq!(with_error(77.2512, 0.123), "77.25(12)");
        assert_eq!(with_error(77.2512, 0.0996), "77.25(10)");
        assert_eq!(with_error(-261.64, 12.0), "-262(12)");
        assert_eq!(with_error(-26164.0, 340.0), "-2.616(34)e4");
        assert_eq!(with_error(1.2e-9, 3.4e-8), "0.1(34)e-8");
        assert_eq!(with_error(-1e-6, 1.9e-3), "0.0000(19)");
        assert_eq!(with_error(0.0, 0.0), "0");
    }
}
