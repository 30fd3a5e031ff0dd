//! The result of a prediction, which can be saved and merged with others.

mod merge;
mod stored;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use triskelia_integrals::Sectors;

use crate::compile::Parameters;
use crate::{Binning, NloError, Process, Settings};

/// Histograms, with what they were computed from.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub(crate) setup: Setup,
    seeds: Vec<u64>,
    events: u64,
    histograms: Vec<Histogram>,
}

/// What runs must have in common to be merged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Setup {
    pub(crate) process: String,
    fingerprint: String,
    jets: usize,
    pub(crate) born_power: u32,
    pub(crate) rate_power: u32,
    /// Exact fractions.
    pub(crate) parameters: BTreeMap<String, String>,
    sectors: String,
    sharpness: Option<u32>,
    lambda: Option<String>,
    cut: f64,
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
    /// The next-to-leading-order coefficient B, integrated over each bin.
    pub nlo: Vec<f64>,
    /// Its standard error.
    pub nlo_error: Vec<f64>,
    /// The covariance of A and B in each bin.
    pub covariance: Vec<f64>,
}

impl Run {
    /// The most bytes in a saved run.
    pub const MAX_BYTES: usize = 64 << 20;

    pub(crate) fn new(
        process: &Process,
        parameters: &Parameters,
        settings: &Settings,
        events: u64,
        histograms: Vec<Histogram>,
    ) -> Result<Self, NloError> {
        let sharpness =
            if let Sectors::Smooth(power) = settings.sectors { Some(power) } else { None };
        let setup = Setup {
            process: process.name().to_owned(),
            fingerprint: process.fingerprint(),
            jets: process.jets(),
            born_power: process.born_power(),
            rate_power: process.rate_power(),
            parameters: parameters.iter().map(|(name, q)| (name.clone(), q.to_string())).collect(),
            sectors: if sharpness.is_some() { "smooth" } else { "sharp" }.to_owned(),
            sharpness,
            lambda: settings.lambda.as_ref().map(ToString::to_string),
            cut: settings.cut,
        };
        let run = Self { setup, seeds: vec![settings.seed], events, histograms };
        run.validate().map(|()| run)
    }

    /// The name of the process.
    pub fn process(&self) -> &str {
        &self.setup.process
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
