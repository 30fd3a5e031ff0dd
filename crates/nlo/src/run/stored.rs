//! Runs in JSON.

use itertools::Itertools;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use triskelia_field::Rational;

use super::{Histogram, Run, Setup};
use crate::{Coupling, Distribution, NloError, Observable};

/// The version of the format that is written, and the newest that is read.
const FORMAT: u32 = 1;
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
    settings: Setup,
    seeds: Vec<u64>,
    events: u64,
    histograms: Vec<Histogram>,
    /// These two follow from the histograms, for a coupling that each reader chooses anew.
    #[serde(default, rename = "coupling")]
    _coupling: Option<IgnoredAny>,
    #[serde(default, rename = "distributions")]
    _distributions: Option<IgnoredAny>,
}

#[derive(Serialize)]
struct Written<'a> {
    format: u32,
    settings: &'a Setup,
    seeds: &'a [u64],
    events: u64,
    histograms: &'a [Histogram],
    #[serde(skip_serializing_if = "Option::is_none")]
    coupling: Option<Coupling>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distributions: Option<&'a [Distribution]>,
}

impl Run {
    /// The run as one line of JSON, from which [`Self::from_json`] gives it back exactly.
    pub fn to_json(&self) -> String {
        self.json_with(None)
    }

    pub(crate) fn json_with(&self, at: Option<(Coupling, &[Distribution])>) -> String {
        let (Self { setup, seeds, events, histograms }, (coupling, distributions)) =
            (self, at.unzip());
        let (format, settings, events) = (FORMAT, setup, *events);
        let written =
            Written { format, settings, seeds, events, histograms, coupling, distributions };
        serde_json::to_string(&written).expect("a run has only text and numbers") + "\n"
    }

    /// A saved run.
    pub fn from_json(text: &str) -> Result<Self, NloError> {
        if text.len() > Self::MAX_BYTES {
            return Err(NloError::Run(format!("a run has at most {} bytes", Self::MAX_BYTES)));
        }
        let text = text.trim_start_matches('\u{feff}');
        let unread =
            |error| NloError::Run(format!("this is not a run that `--format json` saved: {error}"));
        let Version { format } = serde_json::from_str(text).map_err(unread)?;
        if format != FORMAT {
            let message = format!("this run has format {format}; this version reads {FORMAT}");
            return Err(NloError::Run(message));
        }
        let Stored { settings, mut seeds, events, histograms, .. } =
            serde_json::from_str(text).map_err(unread)?;
        seeds.sort_unstable();
        let run = Self { setup: settings, seeds, events, histograms };
        run.validate().map(|()| run)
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
        if parameters.keys().chain([process]).any(|name| name.contains(char::is_control)) {
            return refuse("a name has a control character");
        }
        let is_fraction = |text: &String| text.len() < 100_000 && text.parse::<Rational>().is_ok();
        if !parameters.values().all(is_fraction) || *born_power.max(rate_power) > 32 {
            return refuse("a parameter is not a fraction, or a power of the coupling is above 32");
        }
        self.histograms.iter().try_for_each(Histogram::validate)?;
        match self.histograms.iter().map(|one| one.lo.len()).sum::<usize>() > Observable::MAX_BINS {
            true => refuse(&format!("a run has at most {} bins", Observable::MAX_BINS)),
            false => Ok(()),
        }
    }
}

impl Histogram {
    fn validate(&self) -> Result<(), NloError> {
        let bins = self.binning.values(&self.observable, &self.edges)?;
        let columns = [&self.lo, &self.lo_error, &self.nlo, &self.nlo_error, &self.covariance];
        let cause = if columns.iter().any(|column| column.len() != bins) {
            format!("each of its lists must have {bins} values")
        } else if !columns.into_iter().flatten().all(|value| value.abs() < LARGEST) {
            format!("it has a value beyond {LARGEST:e}")
        } else if self.lo_error.iter().chain(&self.nlo_error).any(|&error| error < 0.0) {
            "it has a negative error".to_owned()
        } else {
            return Ok(());
        };
        Err(NloError::Observable { name: self.observable.clone(), cause })
    }
}
