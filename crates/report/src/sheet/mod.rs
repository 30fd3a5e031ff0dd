//! What the writers know of a run, whatever its kind. It is public for `triskelia-nlo` alone.

mod labels;
mod plot;
mod tables;
mod yoda;

use itertools::Itertools;
use triskelia_numbers::text::short;

use crate::{Binning, Measurement, Reference};

/// A run, ready to be written.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// The name of the process.
    pub process: String,
    /// The same with its parameters.
    pub title: String,
    /// The lines above the tables.
    pub header: Vec<String>,
    /// The lines above a plot.
    pub caption: Vec<String>,
    /// The coupling and the scale, for the titles of scatters.
    pub conditions: String,
    /// What the curves are.
    pub measure: Measure,
    /// The total rate, as a figure with one value.
    pub total: Option<Figure>,
    /// One for each observable.
    pub figures: Vec<Figure>,
}

/// What is in a bin.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    /// Γ or σ.
    pub symbol: &'static str,
    /// What that is divided by, if anything.
    pub divisor: Option<&'static str>,
    /// Its unit when it is not divided.
    pub unit: &'static str,
}

/// One observable.
#[derive(Clone, Debug)]
pub struct Figure {
    /// Its name.
    pub observable: String,
    /// Its unit, which may be empty.
    pub unit: String,
    /// What the values belong to.
    pub binning: Binning,
    /// The edges of the bins, or the values of y_cut.
    pub edges: Vec<f64>,
    /// A and B, or none.
    pub coefficients: Vec<Curve>,
    /// The rates at LO and at NLO, or at LO alone, or none.
    pub orders: Vec<Curve>,
    /// The doubtful bins, each with the reason.
    pub doubts: Vec<(usize, String)>,
    /// The data.
    pub reference: Option<Reference>,
}

/// A number for each bin, integrated over it.
#[derive(Clone, Debug, Default)]
pub struct Curve {
    /// The numbers.
    pub values: Vec<f64>,
    /// Their Monte Carlo errors.
    pub errors: Vec<f64>,
    /// The ends of their scale bands. Coefficients have none.
    pub band: Vec<[f64; 2]>,
    /// The ends of their PDF bands, or none.
    pub pdf: Vec<[f64; 2]>,
}

/// The names of the orders.
const ORDERS: [&str; 2] = ["LO", "NLO"];

impl Sheet {
    /// The total, and then the observables.
    fn all(&self) -> impl Iterator<Item = &Figure> {
        self.total.iter().chain(&self.figures)
    }

    fn is_total(&self, figure: &Figure) -> bool {
        self.total.as_ref().is_some_and(|total| std::ptr::eq(total, figure))
    }

    /// The doubtful bins, with one line for each observable and reason.
    pub fn doubts(&self) -> Vec<String> {
        self.all().flat_map(Figure::doubt_notes).collect()
    }

    /// What a reader should know of the comparison with data.
    pub fn data_notes(&self) -> Vec<String> {
        let notes = |figure: &Figure| figure.empty_note().into_iter().chain(figure.size_note());
        self.figures.iter().flat_map(notes).collect()
    }
}

impl Figure {
    fn bins(&self) -> usize {
        self.coefficients.iter().chain(&self.orders).next().map_or(0, |curve| curve.values.len())
    }

    /// The ends of a bin. They are equal for a y_cut, and a mean has none.
    fn ends(&self, bin: usize) -> Option<[f64; 2]> {
        match self.binning {
            Binning::Bins => Some([self.edges[bin], self.edges[bin + 1]]),
            Binning::Cuts => Some([self.edges[bin]; 2]),
            _ => None,
        }
    }

    /// What a bin's value is divided by to give a density.
    fn width(&self, bin: usize) -> f64 {
        self.ends(bin).map(|[low, high]| high - low).filter(|&width| width > 0.0).unwrap_or(1.0)
    }

    fn is_doubtful(&self, bin: usize) -> bool {
        self.doubts.iter().any(|(doubtful, _)| *doubtful == bin)
    }

    /// The bins of the data, each with its number here unless it was left empty.
    fn data(&self) -> impl Iterator<Item = (&Measurement, Option<usize>)> {
        self.reference.iter().flat_map(|reference| reference.against(&self.edges))
    }

    fn doubt_notes(&self) -> Vec<String> {
        let note = |reason: &String| {
            let bins = self.doubts.iter().filter(|(_, own)| own == reason);
            let places = places(bins.filter_map(|&(bin, _)| self.ends(bin)));
            let at = if places.is_empty() { "" } else { " at " };
            format!("{} is doubtful{at}{places}: {reason}", self.observable)
        };
        self.doubts.iter().map(|(_, reason)| reason).unique().map(note).collect()
    }

    fn empty_note(&self) -> Option<String> {
        let empty = self.data().filter(|(_, bin)| bin.is_none());
        let (name, places) = (&self.observable, places(empty.map(|(bin, _)| [bin.low, bin.high])));
        (!places.is_empty())
            .then(|| format!("{name} is left empty at {places}, where a fixed order is infinite"))
    }

    /// Files do not state their units, so only the size of the data can show a mismatch.
    fn size_note(&self) -> Option<String> {
        let curve = self.orders.last()?;
        let ratio = |(data, bin): (&Measurement, Option<usize>)| {
            Some(data.value? * self.width(bin?) / curve.values[bin?]).filter(|r| r.is_normal())
        };
        let ratio = median(self.data().filter_map(ratio).collect())?;
        let rounded = format!("{ratio:.1e}").parse().unwrap_or(ratio);
        (!(0.2..5.0).contains(&ratio)).then(|| {
            format!(
                "the data for {} are about {} times the prediction: check the variable, the units \
                 and the normalisation, and that they are divided by the bins' widths",
                self.observable,
                short(rounded)
            )
        })
    }
}

/// Bins in words, with neighbours joined.
fn places(bins: impl Iterator<Item = [f64; 2]>) -> String {
    let joined = bins.coalesce(|a, b| if a[1] == b[0] { Ok([a[0], b[1]]) } else { Err((a, b)) });
    joined.map(place).join(", ")
}

fn place([low, high]: [f64; 2]) -> String {
    if low == high { short(low) } else { format!("{} to {}", short(low), short(high)) }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The events and seeds of a run, in words.
pub fn length_of_run(events: u64, seeds: &[u64]) -> String {
    match seeds {
        [seed] => format!("{events} events, seed {seed}"),
        seeds => format!("{events} events, {} seeds", seeds.len()),
    }
}
