//! An observable as a user gives it, before it is bound to a process.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use itertools::Itertools;
use triskelia_analysis::{self as analysis, AnalysisError};
use triskelia_collisions::{Collision, Setup};
use triskelia_model::Reaction;
use triskelia_report::{Binning, Reference};

use super::selection::Selection;
use crate::{Failure, nlo};

/// Events that passed the cuts, one after another.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Batch<'a> {
    /// The PDG code of each particle of an event: the colourless ones, and then 0 for each parton.
    pub flavours: &'a [i32],
    /// E, px, py and pz of those particles.
    pub momenta: &'a [[f64; 4]],
    /// With a jet algorithm, a row for each parton: the jets from the hardest, and then zeros.
    pub jets: &'a [[f64; 4]],
}

/// Sets one value for each event. Its error ends the run.
pub type BatchFunction = dyn Fn(Batch<'_>, &mut [f64]) -> Result<(), String> + Send + Sync;

/// What is measured.
#[derive(Clone)]
#[non_exhaustive]
pub enum Variable {
    /// An expression such as `pt(j1)`.
    Expression(String),
    /// A function, with the name by which runs know it.
    Function(String, Arc<BatchFunction>),
}

/// How it is binned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Edges {
    /// Not at all: it gives its first moment.
    Mean,
    /// By these edges.
    Listed(Vec<f64>),
    /// By those of the data at `FILE:PATH`, as far as the bins are finite.
    Data(String),
}

/// An observable for any kind of process.
#[derive(Clone, Debug)]
pub struct Wanted(pub Variable, pub Edges);

impl Wanted {
    /// The mean of an expression.
    pub fn mean(expression: &str) -> Self {
        Self(Variable::Expression(expression.to_owned()), Edges::Mean)
    }

    /// Its edges unless it is a mean, and its data if it has any.
    fn open(&self) -> Result<(Option<Vec<f64>>, Option<Reference>), Failure> {
        Ok(match &self.1 {
            Edges::Mean => (None, None),
            Edges::Listed(edges) => (Some(edges.clone()), None),
            Edges::Data(source) => {
                Reference::open(source).map(|it| (Some(it.edges()), Some(it)))?
            }
        })
    }

    /// For the engine of named processes, with its data.
    pub(super) fn for_engine(
        &self,
        reaction: &Reaction,
        setup: &Setup,
    ) -> Result<(analysis::Observable, Option<Reference>), Failure> {
        let (edges, reference) = self.open()?;
        let whole = self.0.analysed(edges)?;
        if reference.is_none() {
            return Ok((whole, None));
        } else if whole.binning() != Binning::Bins {
            let name = whole.name();
            return Err(Failure::input(format!(
                "{name} takes values of y_cut, and data have bins"
            )));
        }
        let is_finite = Collision::finite_bins(reaction, setup, &whole)?;
        let bins = (0..is_finite.len()).collect_vec();
        let edges = match bins.split(|&bin| !is_finite[bin]).max_by_key(|stretch| stretch.len()) {
            Some(finite @ &[first, ..]) => &whole.edges()[first..][..=finite.len()],
            _ => whole.edges(),
        };
        Ok((self.0.analysed(Some(edges.to_vec()))?, reference))
    }

    /// For a process of this many `jets` whose terms are text.
    pub(super) fn for_text(
        &self,
        selection: &Selection,
        jets: usize,
    ) -> Result<nlo::Observable, Failure> {
        let (edges, reference) = self.open()?;
        // An event shape is the same at any energy.
        let is_uncut = selection.jets.is_none() && selection.require.is_empty();
        let variable = match &self.0 {
            Variable::Expression(text)
                if selection.is_empty() || is_uncut && nlo::Variable::named(text).is_ok() =>
            {
                nlo::Variable::named(text)?
            }
            Variable::Function(name, function) if selection.is_empty() => {
                let function = function.clone();
                nlo::Variable::of_batches(name, move |events, values| {
                    let flavours = &vec![0; events.partons()];
                    function(Batch { flavours, momenta: events.momenta(), jets: &[] }, values)
                })
            }
            _ => selection.variable(self.0.analysed(edges.clone())?, jets)?,
        };
        Ok(match (reference, edges) {
            (Some(reference), _) => variable.compared_with(reference),
            (None, Some(edges)) => variable.histogram(edges),
            (None, None) => variable.mean(),
        }?)
    }
}

impl Variable {
    fn analysed(&self, edges: Option<Vec<f64>>) -> Result<analysis::Observable, AnalysisError> {
        match (self.clone(), edges) {
            (Self::Expression(text), Some(edges)) => analysis::Observable::named(&text, edges),
            (Self::Expression(text), None) => analysis::Observable::mean(text.parse()?),
            (Self::Function(name, function), edges) => {
                analysis::Observable::of_batches(&name, edges, move |events, values| {
                    let analysis::Events { flavours, momenta, jets, .. } = *events;
                    function(Batch { flavours, momenta, jets }, values)
                })
            }
        }
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Expression(name) | Self::Function(name, _)) = self;
        name.fmt(formatter)
    }
}

/// Reads `EXPR=EDGE,EDGE,…` or `EXPR=@FILE:PATH`.
impl FromStr for Wanted {
    type Err = Failure;

    fn from_str(text: &str) -> Result<Self, Failure> {
        let (expression, edges) = match Reference::split(text) {
            Some((expression, source)) => (expression, Edges::Data(source.to_owned())),
            None => {
                let (expression, edges) = text.split_once('=').unwrap_or((text, ""));
                // Edges that are not plain numbers may be arithmetic, such as 1/3.
                let edges = match edges.split(',').map(|edge| edge.trim().parse()).try_collect() {
                    Ok(edges) => edges,
                    Err(_) => text.parse::<analysis::Observable>()?.edges().to_vec(),
                };
                (expression, Edges::Listed(edges))
            }
        };
        Ok(Self(Variable::Expression(expression.trim().to_owned()), edges))
    }
}
