//! What the axes are called.

use super::{Figure, Measure, Sheet};
use crate::Binning;

/// The name of an observable, what an axis calls it, and its symbol.
const KNOWN: [(&str, &str, &str); 13] = [
    ("thrust", "τ = 1 − T", "τ"),
    ("1-thrust", "thrust T", "T"),
    ("c-parameter", "C parameter", "C"),
    ("d-parameter", "D parameter", "D"),
    ("heavy-jet-mass", "heavy jet mass ρ = M²/Q²", "ρ"),
    ("total-broadening", "total broadening B", "B"),
    ("wide-broadening", "wide broadening B", "B"),
    ("durham-y23", "Durham y₂₃", "y₂₃"),
    ("-log(durham-y23)", "L = −ln y₂₃ (Durham)", "L"),
    ("durham-ymax23", "Durham y₂₃", "y₂₃"),
    ("-log(durham-ymax23)", "L = −ln y₂₃ (Durham)", "L"),
    ("eec", "z = (1 − cos χ)/2", "z"),
    ("1-2*eec", "cos χ", "cos χ"),
];

impl Sheet {
    /// The labels of the horizontal and the vertical axis.
    pub(super) fn labels(&self, figure: &Figure) -> [String; 2] {
        let Measure { symbol: rate, divisor, unit } = self.measure;
        if self.is_total(figure) {
            return ["total".to_owned(), with_unit(rate, unit)];
        }
        let (name, own) = (figure.observable.as_str(), figure.unit.as_str());
        let key = name.replace(' ', "");
        let plain = (name, if name.len() <= 14 && !name.contains(' ') { name } else { "x" });
        let (long, symbol) =
            KNOWN.iter().find(|known| known.0 == key).map_or(plain, |known| (known.1, known.2));
        let (factor, over, unit) = match divisor {
            Some(divisor) => (format!("(1/{divisor}) "), format!("/{divisor}"), ""),
            None => (String::new(), String::new(), unit),
        };
        match figure.binning {
            Binning::Bins => {
                let rate = if key.contains("eec") { "Σ" } else { rate };
                let space = if symbol.chars().count() > 3 { " " } else { "" };
                let unit = match (unit, own) {
                    (_, "") => unit.to_owned(),
                    ("", _) => format!("1/{own}"),
                    _ => format!("{unit}/{own}"),
                };
                [
                    with_unit(long, own),
                    with_unit(&format!("{factor}d{rate}/d{space}{symbol}"), &unit),
                ]
            }
            Binning::Cuts => {
                let jets = name.strip_prefix("durham-").unwrap_or(name).replace('-', " ");
                ["Durham y_cut".to_owned(), with_unit(&format!("{rate}({jets}){over}"), unit)]
            }
            _ => {
                let integral = format!("{factor}∫ {symbol} d{rate}");
                [format!("mean of {long}"), with_unit(&integral, format!("{unit} {own}").trim())]
            }
        }
    }
}

fn with_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.to_owned() } else { format!("{label} [{unit}]") }
}
