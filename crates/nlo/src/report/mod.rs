//! A run for people and for other programs.

mod axis;
mod svg;
mod tables;
mod yoda;

use itertools::Itertools;
use triskelia_numbers::text::{aligned, short, with_error};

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
