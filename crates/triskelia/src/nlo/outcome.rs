//! A run of either kind, and how it is shown.

use std::path::PathBuf;

use itertools::{Either, Itertools};
use triskelia_nlo::{Coupling, Format, Normalisation, Run};
use triskelia_report::Prediction;

use crate::{Failure, read_text};

/// What `predict` and `merge` give.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// The coefficients of a built-in process or a process file.
    Run(Box<Run>),
    /// The rates of a named process.
    Prediction(Box<Prediction>),
}

/// The choices that need no new events.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Showing {
    /// αs at Q, or at the scale at which a named process was run.
    pub alpha_s: Option<f64>,
    /// The central renormalisation scale over that one. It needs `alpha_s`.
    pub scale: Option<f64>,
    /// Whether and how distributions are divided by the total rate.
    pub normalisation: Option<Normalisation>,
}

impl Showing {
    /// The coupling at which a [`Run`] has its rates, if they were asked for. A normalisation
    /// alone takes the default.
    pub fn coupling(&self) -> Result<Option<Coupling>, Failure> {
        let coupling = match self.alpha_s_and_scale()? {
            Some([alpha_s, scale]) => Some(Coupling::new(alpha_s, scale)?),
            None => self.normalisation.map(|_| Coupling::default()),
        };
        Ok(coupling.map(|coupling| coupling.normalised(self.normalisation)))
    }

    fn alpha_s_and_scale(&self) -> Result<Option<[f64; 2]>, Failure> {
        match (self.alpha_s, self.scale) {
            (None, Some(_)) => Err(Failure::input("scale needs alpha_s")),
            (alpha_s, scale) => Ok(alpha_s.map(|alpha_s| [alpha_s, scale.unwrap_or(1.0)])),
        }
    }

    /// The same `prediction`, with those of its own choices changed that are made here.
    pub fn apply(&self, mut prediction: Prediction) -> Result<Prediction, Failure> {
        if let Some([alpha_s, scale]) = self.alpha_s_and_scale()? {
            prediction = prediction.at(alpha_s, scale)?;
        }
        if self.normalisation.is_some() {
            prediction = prediction.normalised(self.normalisation)?;
        }
        Ok(prediction)
    }
}

impl Outcome {
    /// A saved one.
    pub fn from_json(text: &str) -> Result<Self, Failure> {
        Ok(match Prediction::is_in(text) {
            true => Prediction::from_json(text)?.into(),
            false => Run::from_json(text)?.into(),
        })
    }

    /// The runs in these files as one. `-` is standard input.
    pub fn merge_files(paths: &[PathBuf]) -> Result<Self, Failure> {
        let load = |path: &PathBuf| {
            let (name, text) = (path.display().to_string(), read_text(path)?);
            let outcome = Self::from_json(&text).map_err(|failure| failure.within(&name))?;
            Ok((name, outcome))
        };
        let all: Vec<_> = paths.iter().map(load).collect::<Result<_, Failure>>()?;
        Self::merge(all.iter().map(|(name, outcome)| (name.as_str(), outcome)))
    }

    /// The mean of runs of one kind, each of which comes with a name for messages.
    pub fn merge<'a>(all: impl IntoIterator<Item = (&'a str, &'a Self)>) -> Result<Self, Failure> {
        let (runs, predictions): (Vec<_>, Vec<_>) =
            all.into_iter().partition_map(|(name, outcome)| match outcome {
                Self::Run(run) => Either::Left((name, &**run)),
                Self::Prediction(prediction) => Either::Right((name, &**prediction)),
            });
        match (runs.first(), predictions.first()) {
            (Some((name, run)), Some((other_name, other))) => Err(Failure::input(format!(
                "{name} and {other_name} cannot be merged: one is of {} and the other of {}",
                run.process(),
                other.tally().process
            ))),
            (_, None) => Ok(Run::merge(runs)?.into()),
            (None, _) => Ok(Prediction::merge(predictions)?.into()),
        }
    }

    /// The events that it is made of, without those of the warm-up.
    pub fn events(&self) -> u64 {
        match self {
            Self::Run(run) => run.events(),
            Self::Prediction(prediction) => prediction.tally().events,
        }
    }

    /// It in a `format`.
    pub fn write(&self, format: Format, showing: &Showing) -> Result<String, Failure> {
        Ok(match self {
            Self::Run(run) => run.write(format, showing.coupling()?)?,
            Self::Prediction(prediction) => showing.apply(*prediction.clone())?.write(format),
        })
    }

    /// What its reader must be told, such as the bins that are doubtful or were left empty.
    pub fn notes(&self, showing: &Showing) -> Result<Vec<String>, Failure> {
        Ok(match self {
            Self::Run(run) => [run.notes(), run.data_notes(showing.coupling()?)].concat(),
            Self::Prediction(prediction) => showing.apply(*prediction.clone())?.notes(),
        })
    }
}

impl From<Run> for Outcome {
    fn from(run: Run) -> Self {
        Self::Run(Box::new(run))
    }
}

impl From<Prediction> for Outcome {
    fn from(prediction: Prediction) -> Self {
        Self::Prediction(Box::new(prediction))
    }
}
