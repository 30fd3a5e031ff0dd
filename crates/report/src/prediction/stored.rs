//! Predictions in JSON.
//!
//! Only `version`, `normalise`, `coupling` and `tally` are read back. The rest follows from them.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value, json};

use super::shown::Presented;
use super::tally::is_line;
use super::{Coupling, Prediction, Tally, View};
use crate::sheet::{Curve, Figure};
use crate::{Normalisation, ReportError};

/// The version of the format that is written, and the newest that is read.
const FORMAT: u32 = 1;
/// What stands between the versions of merged runs.
const AND: &str = ", ";

#[derive(Deserialize)]
struct Head {
    format: u32,
    tally: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Stored {
    version: String,
    normalise: Option<Normalisation>,
    coupling: Option<Coupling>,
    tally: Tally,
}

impl Prediction {
    /// One line of JSON, from which [`Self::from_json`] gives it back exactly.
    pub fn to_json(&self) -> String {
        let tally = &self.tally;
        let written = json!({
            "format": FORMAT,
            "version": self.versions.join(AND),
            "process": tally.process,
            "settings": object(&tally.settings),
            "seeds": tally.seeds,
            "events": tally.events,
            "unit": tally.unit,
            "normalise": self.view.normalisation,
            "coupling": self.view.coupling,
            "total": self.total().map(|total| numbers(&total, |list| list[0].clone())),
            "distributions": self.distributions().map(distribution).collect::<Vec<_>>(),
            "shares": object(&tally.shares),
            "counts": object(&tally.counts),
            "tally": tally,
        });
        written.to_string() + "\n"
    }

    /// Whether `text` is the JSON of a named process, and not that of another kind of run.
    pub fn is_in(text: &str) -> bool {
        let head = serde_json::from_str::<Head>(triskelia_text::without_mark(text));
        head.is_ok_and(|head| head.tally.is_some())
    }

    /// A saved one.
    pub fn from_json(text: &str) -> Result<Self, ReportError> {
        if text.len() > Self::MAX_BYTES {
            return Err(ReportError::Run(format!("a run has at most {} bytes", Self::MAX_BYTES)));
        }
        let text = triskelia_text::without_mark(text);
        let unread = |error| {
            ReportError::Run(format!("this is not a run that `--format json` saved: {error}"))
        };
        let Head { format, .. } = serde_json::from_str(text).map_err(unread)?;
        if format != FORMAT {
            let message = format!("this run has format {format}; this version reads {FORMAT}");
            return Err(ReportError::Run(message));
        }
        let Stored { version, normalise, coupling, mut tally } =
            serde_json::from_str(text).map_err(unread)?;
        if !is_line(&version) {
            return Err(ReportError::Run("its version has a control character".to_owned()));
        }
        tally.seeds.sort_unstable();
        let versions = version.split(AND).map(str::to_owned).collect();
        Self::checked(versions, tally, View { normalisation: normalise, coupling })
    }
}

fn object<T: Clone + Into<Value>>(pairs: &[(String, T)]) -> Map<String, Value> {
    pairs.iter().map(|(name, value)| (name.clone(), value.clone().into())).collect()
}

fn distribution(Presented { figure, covariances }: Presented) -> Map<String, Value> {
    let entries = [
        ("observable", json!(figure.observable)),
        ("unit", json!(figure.unit)),
        ("binning", json!(figure.binning)),
        ("edges", json!(figure.edges)),
    ];
    let (data, errors) = figure.reference.as_ref().map(|it| it.integrated(&figure.edges)).unzip();
    let more = [
        ("lo_covariance", json!(covariances.first())),
        ("nlo_covariance", json!(covariances.get(1))),
        ("data", json!(data)),
        ("data_error", json!(errors)),
    ];
    let owned = |(key, value): (&str, Value)| (key.to_owned(), value);
    (entries.map(owned).into_iter())
        .chain(numbers(&figure, |list| list))
        .chain(more.map(owned))
        .collect()
}

/// The keys that the total and the distributions share. `shape` takes each from a list over bins.
fn numbers(figure: &Figure, shape: fn(Value) -> Value) -> Map<String, Value> {
    let mut numbers = Map::new();
    for (index, order) in ["lo", "nlo"].into_iter().enumerate() {
        let Curve { values, errors, band, pdf } =
            figure.orders.get(index).cloned().unwrap_or_default();
        let lists = [json!(values), json!(errors), json!(band), json!(pdf)];
        for (part, list) in ["", "_error", "_band", "_pdf_band"].into_iter().zip(lists) {
            let value = if list.get(0).is_some() { shape(list) } else { Value::Null };
            numbers.insert(format!("{order}{part}"), value);
        }
    }
    let (doubtful, doubts): (Vec<_>, Vec<_>) = figure.doubts.iter().cloned().unzip();
    numbers.insert("doubtful".to_owned(), json!(doubtful));
    numbers.insert("doubts".to_owned(), json!(doubts));
    numbers
}
