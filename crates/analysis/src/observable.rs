//! What is histogrammed or averaged.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::language::Node;
use crate::shapes::jets_of_rate;
use crate::{AnalysisError, Binning, Quantity};

/// The events of a batch that passed the cuts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Events<'a> {
    /// The PDG code of each particle of an event: the colourless ones, and then 0 for each parton,
    /// whose flavours are summed.
    pub flavours: &'a [i32],
    /// The momenta of those particles, one event after another.
    pub momenta: &'a [[f64; 4]],
    /// How many partons each event has.
    pub partons: usize,
    /// A row for each parton of each event: its jets from the hardest, in the frame in which they
    /// were found, and then zeros.
    pub jets: &'a [[f64; 4]],
    /// How many jets each event has.
    pub jet_counts: &'a [u32],
}

pub(crate) type BatchFunction = dyn Fn(&Events<'_>, &mut [f64]) -> Result<(), String> + Send + Sync;

#[derive(Clone)]
pub(crate) enum Source {
    Quantity(Quantity),
    /// The rate of exactly so many Durham jets.
    Rate(usize),
    Closure(Arc<BatchFunction>),
}

/// A histogram or a mean. A bin holds its lower edge, and the last bin its upper edge too.
///
/// An expression with `j` fills once for each jet, and one with `eec` once for each ordered pair of
/// partons, with the weight E E′/Q². An event that lacks a numbered jet fills nothing.
#[derive(Clone)]
pub struct Observable {
    name: String,
    pub(crate) source: Source,
    edges: Vec<f64>,
    binning: Binning,
    bins: usize,
}

impl Observable {
    /// The most bins in all the observables of an analysis.
    pub const MAX_BINS: usize = 5000;

    /// The histogram of `quantity`.
    pub fn histogram(quantity: Quantity, edges: Vec<f64>) -> Result<Self, AnalysisError> {
        Self::new(quantity.to_string(), Source::Quantity(quantity), Some(edges))
    }

    /// The same from a text, which may also be a jet rate such as `durham-4-jets`. The `edges` of a
    /// rate are values of y_cut.
    pub fn named(text: &str, edges: Vec<f64>) -> Result<Self, AnalysisError> {
        let (name, source) = source(text)?;
        Self::new(name, source, Some(edges))
    }

    /// The integral of `quantity` with the rate.
    pub fn mean(quantity: Quantity) -> Result<Self, AnalysisError> {
        if quantity.is_of_pairs() {
            let cause = "it has no mean, as it is not one number for an event";
            return Err(AnalysisError::unusable(&quantity.text, cause));
        }
        Self::new(quantity.to_string(), Source::Quantity(quantity), None)
    }

    /// The histogram, or without `edges` the mean, of a function that sets one value for each
    /// event. A value outside the edges leaves its event out. NaN is an error, and so ends the run.
    pub fn of_batches(
        name: &str,
        edges: Option<Vec<f64>>,
        values: impl Fn(&Events<'_>, &mut [f64]) -> Result<(), String> + Send + Sync + 'static,
    ) -> Result<Self, AnalysisError> {
        Self::new(name.to_owned(), Source::Closure(Arc::new(values)), edges)
    }

    fn new(name: String, source: Source, edges: Option<Vec<f64>>) -> Result<Self, AnalysisError> {
        let binning = match source {
            Source::Rate(_) => Binning::Cuts,
            _ if edges.is_some() => Binning::Bins,
            _ => Binning::Mean,
        };
        let edges = edges.unwrap_or_default();
        let bins = binning.count(&name, &edges).map_err(|e| AnalysisError::unusable(&name, e))?;
        Ok(Self { name, source, edges, binning, bins })
    }

    /// Its expression, or the name of its closure.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its expression, unless it is a jet rate or a closure.
    pub fn quantity(&self) -> Option<&Quantity> {
        if let Source::Quantity(quantity) = &self.source { Some(quantity) } else { None }
    }

    /// The edges of a histogram, the values of y_cut of a rate, and nothing for a mean.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// What its values belong to.
    pub fn binning(&self) -> Binning {
        self.binning
    }

    /// How many values it has.
    pub fn bins(&self) -> usize {
        self.bins
    }

    /// The [unit](Quantity::unit) of its variable.
    pub fn unit(&self) -> Option<&'static str> {
        match &self.source {
            Source::Quantity(quantity) => quantity.unit(),
            Source::Rate(_) => Some(""),
            Source::Closure(_) => None,
        }
    }
}

fn source(text: &str) -> Result<(String, Source), AnalysisError> {
    if let Some(jets) = jets_of_rate(text.trim()) {
        return Ok((text.trim().to_owned(), Source::Rate(jets)));
    }
    let quantity: Quantity = text.parse()?;
    Ok((quantity.to_string(), Source::Quantity(quantity)))
}

/// Reads `EXPRESSION=EDGE,EDGE,…`.
impl FromStr for Observable {
    type Err = AnalysisError;

    fn from_str(text: &str) -> Result<Self, AnalysisError> {
        let (expression, edges) = text.split_once('=').unwrap_or((text, ""));
        let (name, source) = source(expression)?;
        let fault = |cause: String| AnalysisError::unusable(&name, cause);
        if edges.trim().is_empty() {
            return Err(fault(format!("give its edges, as in {name}=0.05,0.1,0.2")));
        }
        let edge = |(index, edge): (usize, &str)| match edge.parse::<Quantity>() {
            _ if index > Self::MAX_BINS => {
                Err(fault(format!("it has over {} bins", Self::MAX_BINS)))
            }
            Ok(Quantity { root: Node::Number(edge), .. }) => Ok(edge),
            _ => {
                Err(fault(format!("its edge {}, {:.40?}, is not a number", index + 1, edge.trim())))
            }
        };
        let edges = edges.split(',').enumerate().map(edge).collect::<Result<_, _>>()?;
        Self::new(name, source, Some(edges))
    }
}

/// Writes the name, and then the edges unless it is a mean.
impl fmt::Display for Observable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)?;
        let mut edges = self.edges.iter().zip(std::iter::once('=').chain(std::iter::repeat(',')));
        edges.try_for_each(|(edge, mark)| write!(formatter, "{mark}{edge}"))
    }
}

impl fmt::Debug for Observable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Observable({self})")
    }
}
