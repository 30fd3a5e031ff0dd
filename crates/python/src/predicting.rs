//! `differential`, `predict` and `merge`. A run is passed as its JSON.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use triskelia::nlo::{self, Events, Format, Outcome, Reference, Settings, Showing, Variable};
use triskelia::{Failure, lambda};

use crate::compiling::{doubles, from_bytes};
use crate::exit::Pass;
use crate::integrals;
use crate::options::{Choices, Input, Sharing, Text, pick};
use crate::work::{Ending, exception, run, watch};

/// The Born, one-loop and real terms of a decay.
#[pyclass(frozen, module = "triskelia._native")]
pub(crate) struct Process(Arc<nlo::Process>);

#[pymethods]
impl Process {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        run(py, None, move |_, notes| {
            let process = match input {
                Input::Path(name) => nlo::open_process(name)?,
                Input::Text(text) => nlo::Process::from_text(&text.text)?,
            };
            notes.add(process.warnings());
            Ok(Self(Arc::new(process)))
        })
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn jets(&self) -> usize {
        self.0.jets()
    }

    fn text(&self) -> String {
        self.0.to_text()
    }
}

/// The command's JSON.
#[pyfunction]
pub(crate) fn differential(
    py: Python<'_>,
    process: &Process,
    point: Input,
    choices: Choices,
    request: integrals::Request,
) -> PyResult<String> {
    let process = process.0.clone();
    run(py, choices.threads, move |stop, notes| {
        let point = point.point(choices.tolerance, notes)?;
        let weight = nlo::differential_at(&process, &point, &request.open(&choices)?, stop)?;
        notes.add(weight.warnings());
        Ok(weight.require_finite()?.to_json().to_string())
    })
}

/// A name, the Python function unless the name is built in, and the edges unless it is a mean.
#[derive(FromPyObject)]
pub(crate) struct Wanted(String, Option<Py<PyAny>>, Option<Edges>);

/// The edges of a histogram, or `FILE:PATH` for those of data.
#[derive(FromPyObject)]
pub(crate) enum Edges {
    Listed(Vec<f64>),
    Data(String),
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

/// How long a run is, and how it samples.
#[derive(FromPyObject)]
pub(crate) struct Request {
    events: Option<u64>,
    seconds: Option<f64>,
    precision: Option<f64>,
    order: String,
    checkpoint: Option<PathBuf>,
    seed: u64,
    sharing: Sharing,
    cut: Option<f64>,
    shown: Shown,
}

/// A Python function as a variable. The first exception of any is kept in `raised`.
fn variable(name: &str, function: Py<PyAny>, raised: Arc<OnceLock<PyErr>>) -> Variable {
    Variable::of_batches(name, move |events: Events<'_>, values: &mut [f64]| {
        let call = |py: Python<'_>| -> PyResult<()> {
            let momenta = doubles(py, events.momenta().as_flattened())?;
            let found = function.bind(py).call1((momenta, events.partons()))?;
            let found = from_bytes(found.cast::<PyBytes>()?.as_bytes());
            values.iter_mut().zip(found).for_each(|(slot, value)| *slot = value);
            Ok(())
        };
        let _pass = Pass::new().ok_or("Python is shutting down")?;
        Python::try_attach(call).ok_or("Python is shutting down")?.map_err(|error| {
            let _ = raised.set(error);
            "it raised an exception".to_owned()
        })
    })
}

/// The run, and the exception that cut it short if one did.
#[pyfunction]
pub(crate) fn predict(
    py: Python<'_>,
    process: &Process,
    wanted: Vec<Wanted>,
    choices: Choices,
    request: Request,
) -> PyResult<(String, Option<Py<PyAny>>)> {
    let (process, raised) = (process.0.clone(), Arc::new(OnceLock::new()));
    let kept = raised.clone();
    // A long run must not be lost for want of a moment to sum it up.
    let ending = watch(py, choices.threads, Duration::MAX, move |stop, notes| {
        let observable = |Wanted(name, function, edges)| {
            let variable = match function {
                Some(function) => variable(&name, function, kept.clone()),
                None => Variable::named(&name)?,
            };
            Ok(match edges {
                Some(Edges::Listed(edges)) => variable.histogram(edges)?,
                Some(Edges::Data(source)) => variable.compared_with(Reference::open(&source)?)?,
                None => variable.mean()?,
            })
        };
        let observables =
            wanted.into_iter().map(observable).collect::<Result<Vec<_>, Failure>>()?;
        let mut settings = Settings::default();
        (settings.events, settings.seconds) = (request.events, request.seconds);
        (settings.precision, settings.checkpoint) = (request.precision, request.checkpoint);
        settings.is_leading_order = pick("order", &request.order, [("lo", true), ("nlo", false)])?;
        (settings.seed, settings.cut) = (request.seed, request.cut.unwrap_or(Settings::CUT));
        (settings.values, settings.sectors) =
            (choices.values()?.to_vec(), request.sharing.sectors()?);
        settings.lambda = choices.lambda_.as_deref().map(lambda::for_mapping).transpose()?;
        let showing = request.shown.showing()?;
        if let Some(coupling) = showing.coupling()? {
            coupling.check(&process, &settings.values)?;
        }
        let run = Outcome::from(nlo::predict(&process, &observables, &settings, stop)?);
        notes.add(run.notes(&showing)?);
        run.write(Format::Json, &Showing::default())
    })?;
    match (ending, raised.get()) {
        (Ending::Interrupted(error, None), _) => Err(error),
        (Ending::Interrupted(error, Some(run)), _) => {
            Ok((run, Some(error.into_value(py).into_any())))
        }
        (Ending::Done(_), Some(error)) => Err(error.clone_ref(py)),
        (Ending::Done(outcome), None) => Ok((outcome.map_err(|why| exception(py, why))?, None)),
    }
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
        let formats = [
            ("text", Format::Text),
            ("json", Format::Json),
            ("csv", Format::Csv),
            ("yoda", Format::Yoda),
            ("svg", Format::Svg),
            ("rivet", Format::Rivet),
        ];
        Outcome::from_json(&json)?.write(pick("format", &format, formats)?, &shown.showing()?)
    })
}
