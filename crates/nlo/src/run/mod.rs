//! The result of a prediction, which can be saved and merged with others.

mod coupling;
mod merge;
mod notes;
mod setup;
mod stored;

use serde::{Deserialize, Serialize};
use triskelia_report::{Covariance, Reference};
use triskelia_sampling::{Doubt, Estimates, Evidence};

use crate::observable::count_values;
use crate::{Binning, NloError, Settings};
pub use coupling::{Coupling, Distribution};
pub use setup::Origin;
pub(crate) use setup::Setup;

/// The version of this program.
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The version that wrote format 1.
const FIRST_VERSION: &str = "0.1.0";

/// Histograms, with what they were computed from.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub(crate) setup: Setup,
    seeds: Vec<u64>,
    events: u64,
    histograms: Vec<Histogram>,
    /// None for runs of format 1.
    version: Option<String>,
    /// For each bin of all the histograms, or none if a run of format 1 has gone into this one.
    evidence: Vec<Evidence>,
    /// What befell the run itself. It is not saved.
    remarks: Vec<String>,
}

/// The coefficients of one observable: Γ/Γ₀ = aᵖ (`lo` + a `nlo`) in each bin, where a = αs(Q)/2π.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Histogram {
    /// The name of the variable.
    pub observable: String,
    /// What the values belong to.
    pub binning: Binning,
    /// The edges of the bins, the values of y_cut, or none for a mean.
    pub edges: Vec<f64>,
    /// The leading-order coefficient A, integrated over each bin.
    pub lo: Vec<f64>,
    /// Its standard error.
    pub lo_error: Vec<f64>,
    /// The next-to-leading-order coefficient B, integrated over each bin. This list and the next
    /// two are empty for a run at leading order.
    pub nlo: Vec<f64>,
    /// Its standard error.
    pub nlo_error: Vec<f64>,
    /// The covariance of A and B in each bin.
    pub covariance: Vec<f64>,
    /// The indices of the bins whose value or error cannot be trusted, in ascending order.
    #[serde(default)]
    pub doubtful: Vec<usize>,
    /// The reason for each of them.
    #[serde(default)]
    pub doubts: Vec<Doubt>,
    /// The covariance of A and B between all the bins, unless those are too many.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bin_covariance: Option<Covariance>,
    /// The data that the edges come from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reference: Option<Reference>,
}

impl Histogram {
    /// Why a bin cannot be trusted, if it cannot.
    pub fn doubt(&self, bin: usize) -> Option<Doubt> {
        self.doubts.get(self.doubtful.binary_search(&bin).ok()?).copied()
    }

    /// Takes a verdict for each bin.
    fn judge(&mut self, verdicts: impl IntoIterator<Item = Option<Doubt>>) {
        let doubted = verdicts.into_iter().enumerate().filter_map(|(bin, it)| Some((bin, it?)));
        (self.doubtful, self.doubts) = doubted.unzip();
    }
}

impl Run {
    /// The most bytes in a saved run.
    pub const MAX_BYTES: usize = 64 << 20;

    /// The run whose `estimates` have A and B in columns 0 and 1, for the bins of histograms with
    /// these names, binnings and edges.
    ///
    /// # Panics
    /// If the estimates have fewer bins than that.
    pub fn from_estimates(
        estimates: &Estimates,
        origin: &Origin,
        axes: &[(&str, Binning, &[f64])],
        settings: &Settings,
    ) -> Result<Self, NloError> {
        let (mut histograms, mut bins) = (Vec::new(), 0);
        for &(name, binning, edges) in axes {
            let own = bins..bins + count_values(name, binning, edges)?;
            let next = if settings.is_leading_order { 0..0 } else { own.clone() };
            bins = own.end;
            let mut histogram = Histogram {
                observable: name.to_owned(),
                binning,
                edges: edges.to_vec(),
                lo: own.clone().map(|bin| estimates.mean(bin, 0)).collect(),
                lo_error: own.clone().map(|bin| estimates.error(bin, 0)).collect(),
                nlo: next.clone().map(|bin| estimates.mean(bin, 1)).collect(),
                nlo_error: next.clone().map(|bin| estimates.error(bin, 1)).collect(),
                covariance: next.map(|bin| estimates.covariance([bin, 0], [bin, 1])).collect(),
                doubtful: Vec::new(),
                doubts: Vec::new(),
                bin_covariance: Covariance::new(own.len(), |i, j| {
                    estimates.covariance([own.start + i / 2, i % 2], [own.start + j / 2, j % 2])
                }),
                reference: None,
            };
            histogram.judge(own.map(|bin| estimates.doubt(bin)));
            histograms.push(histogram);
        }
        let missed = settings.goal(bins).filter(|goal| !estimates.reach(goal));
        let missed = missed.map(|goal| format!("the precision {} was not reached", goal.relative));
        let run = Self {
            setup: Setup::new(origin, settings),
            seeds: vec![settings.seed],
            events: estimates.events(),
            histograms,
            version: Some(VERSION.to_owned()),
            evidence: (0..bins).map(|bin| estimates.evidence(bin)).collect(),
            remarks: estimates
                .unsaved()
                .map(ToString::to_string)
                .into_iter()
                .chain(missed)
                .collect(),
        };
        run.validate().map(|()| run)
    }

    /// The same with the data of each histogram, whose edges must [fit](Reference::fits) them.
    pub fn with_references(
        mut self,
        references: impl IntoIterator<Item = Option<Reference>>,
    ) -> Result<Self, NloError> {
        self.histograms.iter_mut().zip(references).for_each(|(own, data)| own.reference = data);
        self.validate().map(|()| self)
    }

    /// The name of the process.
    pub fn process(&self) -> &str {
        &self.setup.process
    }

    /// The version of the program that made it, or a list such as "0.1.0, 0.2.0" if it was merged
    /// from several. Runs of format 1 have none, and come from 0.1.0.
    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// Whether it has only the leading order.
    pub fn is_leading_order(&self) -> bool {
        self.setup.order.is_some()
    }

    /// The seeds of the runs that it is made of, in ascending order.
    pub fn seeds(&self) -> &[u64] {
        &self.seeds
    }

    /// The events that it is made of, without those of the warm-up.
    pub fn events(&self) -> u64 {
        self.events
    }

    /// One for each observable, in their order.
    pub fn histograms(&self) -> &[Histogram] {
        &self.histograms
    }
}
