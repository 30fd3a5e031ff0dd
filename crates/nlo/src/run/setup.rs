//! What a run was computed from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use triskelia_field::Rational;
use triskelia_integrals::Sectors;
use triskelia_sampling::{self as sampling, Checkpoint};

use crate::observable::count_values;
use crate::{Binning, NloError, Observable, Process, Settings};

/// What a run records of its process.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Origin {
    /// Its name.
    pub name: String,
    /// What tells it from other processes of that name.
    pub fingerprint: String,
    /// The partons of its Born term.
    pub jets: usize,
    /// As [`Process::born_power`].
    pub born_power: u32,
    /// As [`Process::rate_power`].
    pub rate_power: u32,
    /// The value of each parameter. The coupling runs with `nc` and `nf`.
    pub parameters: BTreeMap<String, Rational>,
    /// Up to two coefficients of d ln Γ₀/d ln μ² = −γ₀ a − γ₁ a², apart from the powers of αs in Γ₀.
    pub anomalous_dimension: Vec<f64>,
}

impl Origin {
    pub(crate) fn of(process: &Process, values: &[(String, Rational)]) -> Result<Self, NloError> {
        let parameters = process.parameters(values)?;
        Ok(Self {
            name: process.name().to_owned(),
            fingerprint: process.fingerprint(),
            jets: process.jets(),
            born_power: process.born_power(),
            rate_power: process.rate_power(),
            anomalous_dimension: process.anomalous_dimension(&parameters)?,
            parameters,
        })
    }
}

/// What runs must have in common to be merged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Setup {
    pub(crate) process: String,
    pub(crate) fingerprint: String,
    jets: usize,
    pub(crate) born_power: u32,
    pub(crate) rate_power: u32,
    /// Exact fractions.
    pub(crate) parameters: BTreeMap<String, String>,
    sectors: String,
    sharpness: Option<u32>,
    lambda: Option<String>,
    pub(super) cut: f64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) anomalous_dimension: Vec<f64>,
    /// The last order, unless that is the next-to-leading one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) order: Option<Order>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) selection: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Order {
    Lo,
}

impl Settings {
    /// The sampler's settings for histograms with these names, binnings and edges. Their clock
    /// starts now.
    pub fn sampling(
        &self,
        origin: &Origin,
        axes: &[(&str, Binning, &[f64])],
    ) -> Result<sampling::Settings, NloError> {
        let mut limits = sampling::Settings::default();
        self.validate()?;
        let counts = axes.iter().map(|&(name, binning, edges)| count_values(name, binning, edges));
        let bins: usize = counts.sum::<Result<_, _>>()?;
        if !(1..=Observable::MAX_BINS).contains(&bins) {
            let limit = Observable::MAX_BINS;
            let message = format!("a prediction needs observables with 1 to {limit} bins in all");
            return Err(NloError::Settings(message));
        }
        let is_unlimited = self.seconds.is_none() && self.precision.is_none();
        limits.events = self.events.or(is_unlimited.then_some(Self::EVENTS));
        (limits.seconds, limits.seed, limits.precision) =
            (self.seconds, self.seed, self.goal(bins));
        limits.checkpoint = self.checkpoint.clone().map(|path| {
            let axis = |(name, _, edges): &(&str, _, &[f64])| format!("{name} {edges:?}\n");
            let axes: String = axes.iter().map(axis).collect();
            Checkpoint { path, fingerprint: Setup::new(origin, self).lines() + &axes }
        });
        limits.check().map_err(|error| NloError::Settings(error.to_string()))?;
        Ok(limits)
    }
}

impl Setup {
    pub(crate) fn new(origin: &Origin, settings: &Settings) -> Self {
        let sharpness =
            if let Sectors::Smooth(power) = settings.sectors { Some(power) } else { None };
        let fraction = |(name, value): (&String, &Rational)| (name.clone(), value.to_string());
        Self {
            process: origin.name.clone(),
            fingerprint: origin.fingerprint.clone(),
            jets: origin.jets,
            born_power: origin.born_power,
            rate_power: origin.rate_power,
            parameters: origin.parameters.iter().map(fraction).collect(),
            sectors: if sharpness.is_some() { "smooth" } else { "sharp" }.to_owned(),
            sharpness,
            lambda: (settings.lambda.as_ref())
                .filter(|lambda| !matches!(lambda, triskelia_antenna::Lambda::Collinear))
                .map(ToString::to_string),
            cut: settings.cut,
            anomalous_dimension: origin.anomalous_dimension.clone(),
            order: settings.is_leading_order.then_some(Order::Lo),
            selection: settings.selection.clone(),
        }
    }

    /// Every key with its value, whether or not it is saved.
    pub(super) fn entries(&self) -> Map<String, Value> {
        let Ok(Value::Object(mut entries)) = serde_json::to_value(self) else {
            unreachable!("a setup has only text and numbers")
        };
        entries.entry("anomalous_dimension").or_insert_with(|| Value::Array(Vec::new()));
        entries.entry("order").or_insert_with(|| "nlo".into());
        entries.entry("selection").or_insert_with(|| "none".into());
        entries
    }

    /// A line for the program's version and for each key.
    pub(crate) fn lines(&self) -> String {
        let line = |(key, value)| format!("{key} {value}\n").replace('"', "");
        format!("version {}\n", super::VERSION)
            + &self.entries().iter().map(line).collect::<String>()
    }
}
