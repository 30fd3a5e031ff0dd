//! `differential`, `predict` and `merge`. A run is passed as its JSON.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use triskelia::Failure;
use triskelia::collisions::{self, Visit, Weighed, Weighing};
use triskelia::nlo::{Format, Outcome, Showing};

use crate::compiling::from_bytes;
use crate::options::{Input, Text, duration, pick};
use crate::setup::{Caller, Chosen, Wanted, Which};
use crate::work::{run, watch};

/// The doubles of an array with its rows for each event, or a file or a text.
#[derive(FromPyObject)]
pub(crate) enum Events {
    Array(PyBackedBytes, usize),
    Other(Input),
}

impl Events {
    pub(crate) fn input(self) -> collisions::Input {
        match self {
            Self::Array(bytes, rows) => {
                let numbers: Vec<_> = from_bytes(&bytes).collect();
                collisions::Input::Rows(numbers.as_chunks().0.to_vec(), rows)
            }
            Self::Other(Input::Path(path)) => collisions::Input::File(path),
            Self::Other(Input::Text(text)) => collisions::Input::Text(text.source()),
        }
    }
}

/// How weights are computed.
#[derive(FromPyObject)]
pub(crate) struct Accuracy {
    alpha_s: Option<f64>,
    precision: Option<f64>,
    nodes: Option<u64>,
    seconds: Option<f64>,
    seed: Option<u64>,
    masters: bool,
}

/// The command's JSON for each event that is sound, and whether one alone was asked for.
#[pyfunction]
pub(crate) fn differential(
    py: Python<'_>,
    process: Which,
    events: Events,
    chosen: Chosen,
    request: Accuracy,
) -> PyResult<(Vec<Option<String>>, bool)> {
    run(py, chosen.choices.threads, move |stop, notes| {
        let input = events.input();
        let (subject, mut weighing) = (process.open(notes)?, Weighing::default());
        (weighing.alpha_s, weighing.precision) = (request.alpha_s, request.precision);
        (weighing.nodes, weighing.seed) = (request.nodes, request.seed);
        weighing.time = duration("seconds", request.seconds)?;
        weighing.tolerance = chosen.choices.tolerance;
        weighing.masters = request.masters.then(|| chosen.choices.open()).transpose()?;
        let (mut all, mut is_only) = (Vec::new(), false);
        let mut keep = |visit: Visit<Weighed>| {
            is_only = visit.is_only;
            let label = Some(&*visit.label).filter(|_| !is_only);
            all.push(visit.outcome.ok().map(|weighed| weighed.to_json(label).to_string()));
            Ok(())
        };
        let (choices, tell) = (chosen.open()?, &mut |note: &str| notes.add([note]));
        collisions::differential((&subject, &choices), (&input, &weighing), tell, stop, &mut keep)?
            .require_some()?;
        Ok((all, is_only))
    })
}

/// The keywords `alpha_s`, `scale` and `normalise`.
#[derive(FromPyObject)]
pub(crate) struct Shown(Option<f64>, Option<f64>, Option<String>);

impl Shown {
    pub(crate) fn showing(&self) -> Result<Showing, Failure> {
        let mut showing = Showing::default();
        (showing.alpha_s, showing.scale) = (self.0, self.1);
        showing.normalisation = self.2.as_deref().map(str::parse).transpose()?;
        Ok(showing)
    }
}

/// How long a run is, and how it is shown.
#[derive(FromPyObject)]
pub(crate) struct Request {
    events: Option<u64>,
    seconds: Option<f64>,
    precision: Option<f64>,
    checkpoint: Option<PathBuf>,
    seed: u64,
    shown: Shown,
}

/// The run, and the exception that cut it short if one did.
#[pyfunction]
pub(crate) fn predict(
    py: Python<'_>,
    process: Which,
    wanted: Vec<Wanted>,
    chosen: Chosen,
    request: Request,
) -> PyResult<(String, Option<Py<PyAny>>)> {
    let caller = Caller::default();
    let own = caller.clone();
    // A long run must not be lost for want of a moment to sum it up.
    let ending = watch(py, chosen.choices.threads, Duration::MAX, move |stop, notes| {
        let (subject, mut asked) = (process.open(notes)?, collisions::Request::default());
        asked.observables = wanted.into_iter().map(|one| one.open(&own)).collect();
        let limits = &mut asked.limits;
        (limits.events, limits.seconds, limits.seed) =
            (request.events, request.seconds, request.seed);
        (limits.precision, limits.checkpoint) = (request.precision, request.checkpoint);
        asked.showing = request.shown.showing()?;
        let tell = &mut |note: &str| notes.add([note]);
        let outcome = collisions::predict(&subject, &chosen.open()?, &asked, tell, stop)?;
        notes.add(outcome.notes(&asked.showing)?);
        outcome.write(
            Format::Json,
            &if subject.is_named() { asked.showing } else { Showing::default() },
        )
    })?;
    let (run, interruption) = caller.conclude(py, ending)?;
    Ok((run, interruption.map(|error| error.into_value(py).into_any())))
}

#[pyfunction]
pub(crate) fn merge(py: Python<'_>, runs: Vec<Text>, shown: Shown) -> PyResult<String> {
    run(py, None, move |_, notes| {
        let read = |it: &Text| Outcome::from_json(&it.text).map_err(|why| why.within(&it.name));
        let all = runs.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let merged = Outcome::merge(runs.iter().map(|text| text.name.as_str()).zip(&all))?;
        let showing = shown.showing()?;
        notes.add(merged.notes(&showing)?);
        merged.write(Format::Json, &showing)
    })
}

/// A run of either kind in a format.
#[pyfunction]
pub(crate) fn write_run(
    py: Python<'_>,
    json: String,
    format: String,
    shown: Shown,
) -> PyResult<String> {
    run(py, None, move |_, _| {
        Outcome::from_json(&json)?.write(pick("format", &format, Format::NAMED)?, &shown.showing()?)
    })
}
