//! The ways to write a run.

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
    /// Scatters in YODA's text format, divided by the bins' widths. A named process, or a run with
    /// reference data, has the layout of [`Self::Rivet`].
    Yoda,
    /// A plot of each distribution, divided by the bins' widths, above its ratio to LO or to data.
    Svg,
    /// YODA as Rivet's tools want it: a path of two steps for each distribution at its highest
    /// order, with the lower order and the ends of the bands as its variations.
    Rivet,
}

impl Format {
    /// Each with its name, the plain text first.
    pub const NAMED: [(&str, Self); 6] = [
        ("text", Self::Text),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("yoda", Self::Yoda),
        ("svg", Self::Svg),
        ("rivet", Self::Rivet),
    ];
}
