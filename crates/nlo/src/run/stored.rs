//! Runs in JSON.

use itertools::Itertools;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use triskelia_field::Rational;
use triskelia_sampling::Evidence;

use super::{Histogram, Run, Setup};
use crate::observable::count_values;
use crate::{Binning, Coupling, Distribution, NloError, Observable};

/// The version of the format that is written, and the newest that is read.
const FORMAT: u32 = 2;
/// No number in a run is larger, so that sums of squares stay finite.
const LARGEST: f64 = 1e100;

#[derive(Deserialize)]
struct Version {
    format: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(rename = "format")]
    _format: u32,
    version: Option<String>,
    settings: Setup,
    seeds: Vec<u64>,
    events: u64,
    histograms: Vec<Histogram>,
    #[serde(default)]
    evidence: Vec<Evidence>,
    /// These two follow from the histograms, for a coupling that each reader chooses anew.
    #[serde(default, rename = "coupling")]
    _coupling: Option<IgnoredAny>,
    #[serde(default, rename = "distributions")]
    _distributions: Option<IgnoredAny>,
}

#[derive(Serialize)]
struct Written<'a> {
    format: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<&'a str>,
    settings: &'a Setup,
    seeds: &'a [u64],
    events: u64,
    histograms: serde_json::Value,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    evidence: &'a [Evidence],
    #[serde(skip_serializing_if = "Option::is_none")]
    coupling: Option<Coupling>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distributions: Option<&'a [Distribution]>,
}

impl Run {
    /// The run as one line of JSON, from which [`Self::from_json`] gives it back exactly. A run
    /// of format 1 keeps that format, as it has neither a version nor verdicts.
    pub fn to_json(&self) -> String {
        self.json_with(None)
    }

    pub(crate) fn json_with(&self, at: Option<(Coupling, &[Distribution])>) -> String {
        let (Self { setup: settings, seeds, events, evidence, .. }, (coupling, distributions)) =
            (self, at.unzip());
        let (version, mut histograms) = (self.version(), serde_json::json!(self.histograms));
        let objects = histograms.as_array_mut().into_iter().flatten();
        for keys in objects.filter_map(|one| one.as_object_mut()).filter(|_| version.is_none()) {
            keys.retain(|key, _| !key.starts_with("doubt"));
        }
        let written = Written {
            format: if version.is_some() { FORMAT } else { 1 },
            version,
            settings,
            seeds,
            events: *events,
            histograms,
            evidence,
            coupling,
            distributions,
        };
        serde_json::to_string(&written).expect("a run has only text and numbers") + "\n"
    }

    /// A saved run.
    pub fn from_json(text: &str) -> Result<Self, NloError> {
        if text.len() > Self::MAX_BYTES {
            return Err(NloError::Run(format!("a run has at most {} bytes", Self::MAX_BYTES)));
        }
        let text = triskelia_text::without_mark(text);
        let unread =
            |error| NloError::Run(format!("this is not a run that `--format json` saved: {error}"));
        let Version { format } = serde_json::from_str(text).map_err(unread)?;
        if !(1..=FORMAT).contains(&format) {
            let message = format!("this run has format {format}; this version reads 1 to {FORMAT}");
            return Err(NloError::Run(message));
        }
        let Stored { version, settings, mut seeds, events, histograms, evidence, .. } =
            serde_json::from_str(text).map_err(unread)?;
        seeds.sort_unstable();
        let remarks = Vec::new();
        let mut run =
            Self { setup: settings, seeds, events, histograms, version, evidence, remarks };
        if (format == 1) != run.version.is_none() || (format == 1 && !run.evidence.is_empty()) {
            let message = "a run has a version and evidence from format 2 on, and only then";
            return Err(NloError::Run(message.to_owned()));
        }
        run.validate()?;
        if format == 1 {
            run.judge(&[]);
        }
        Ok(run)
    }

    pub(super) fn validate(&self) -> Result<(), NloError> {
        let refuse = |message: &str| Err(NloError::Run(message.to_owned()));
        let Setup { process, parameters, born_power, rate_power, .. } = &self.setup;
        if self.events == 0 || self.seeds.is_empty() || self.histograms.is_empty() {
            return refuse("a run has events, a seed and a histogram");
        }
        if let Some(seed) = self.seeds.iter().duplicates().next() {
            return refuse(&format!("the seed {seed} is there twice"));
        }
        if parameters
            .keys()
            .chain([process])
            .chain(&self.version)
            .chain(&self.setup.selection)
            .any(|name| name.contains(char::is_control))
        {
            return refuse("a name has a control character");
        }
        let is_fraction = |text: &String| text.len() < 100_000 && text.parse::<Rational>().is_ok();
        if !parameters.values().all(is_fraction) || *born_power.max(rate_power) > 32 {
            return refuse("a parameter is not a fraction, or a power of the coupling is above 32");
        }
        let gamma = &self.setup.anomalous_dimension;
        if gamma.len() > 2 || gamma.iter().any(|coefficient| coefficient.abs() >= 1e6) {
            return refuse("an anomalous dimension has at most two coefficients, each below 1e6");
        }
        self.histograms.iter().try_for_each(|one| one.validate(self.is_leading_order()))?;
        let bins: usize = self.histograms.iter().map(|one| one.lo.len()).sum();
        if ![0, bins].contains(&self.evidence.len()) {
            return refuse("a run has evidence for each of its bins, or for none");
        }
        match bins > Observable::MAX_BINS {
            true => refuse(&format!("a run has at most {} bins", Observable::MAX_BINS)),
            false => Ok(()),
        }
    }
}

impl Histogram {
    fn validate(&self, is_leading_order: bool) -> Result<(), NloError> {
        let bins = count_values(&self.observable, self.binning, &self.edges)?;
        let columns = [&self.lo, &self.lo_error, &self.nlo, &self.nlo_error, &self.covariance];
        let next = if is_leading_order { 0 } else { bins };
        let cause = if columns.map(Vec::len) != [bins, bins, next, next, next] {
            format!("each of its lists must have {bins} values, for the orders of its run")
        } else if self.doubtful.len() != self.doubts.len()
            || !self.doubtful.iter().chain([&bins]).is_sorted_by(|bin, next| bin < next)
        {
            "its doubtful bins must be among its own, ascend, and each have a doubt".to_owned()
        } else if !columns.into_iter().flatten().all(|value| value.abs() < LARGEST) {
            format!("it has a value beyond {LARGEST:e}")
        } else if self.lo_error.iter().chain(&self.nlo_error).any(|&error| error < 0.0) {
            "it has a negative error".to_owned()
        } else if self.bin_covariance.iter().any(|it| !it.is_for(bins, LARGEST)) {
            "its bin_covariance is not that of its bins".to_owned()
        } else if (self.reference.iter())
            .any(|data| self.binning != Binning::Bins || !data.fits(&self.edges))
        {
            "its edges are not those of its data".to_owned()
        } else {
            return Ok(());
        };
        Err(NloError::Observable { name: self.observable.clone(), cause })
    }
}
