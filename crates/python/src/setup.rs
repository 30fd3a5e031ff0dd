//! The records of `_process.py`, `_setup.py` and `_observables.py`, as the library's choices.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use triskelia::collisions::{self, Batch, Subject, Variable};
use triskelia::{Failure, nlo};

use crate::compiling::{doubles, from_bytes};
use crate::exit::Pass;
use crate::options::{Choices, Input, Sharing, pick};
use crate::work::{Ending, Notes, exception, run};

/// The Born, one-loop and real terms of a decay.
#[pyclass(frozen, module = "triskelia._native")]
pub(crate) struct Process(Arc<nlo::Process>);

#[pymethods]
impl Process {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        run(py, None, move |_, notes| {
            let process = match input {
                Input::Path(name) => match Subject::open(&name)?.text() {
                    Some(_) => nlo::open_process(name)?,
                    None => {
                        let name = name.display();
                        return Err(Failure::input(format!(
                            "{name} has no terms as text: give the calls its name"
                        )));
                    }
                },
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

/// The argument `process`.
#[derive(FromPyObject)]
pub(crate) enum Which {
    Opened(Py<Process>),
    Name(PathBuf),
}

impl Which {
    pub(crate) fn open(&self, notes: &mut Notes) -> Result<Subject, Failure> {
        match self {
            Self::Opened(process) => Ok(process.get().0.clone().into()),
            Self::Name(name) => Subject::open(name).inspect(|subject| {
                notes.add(subject.text().iter().flat_map(|process| process.warnings()));
            }),
        }
    }
}

#[derive(FromPyObject)]
pub(crate) struct Chosen {
    pub(crate) choices: Choices,
    order: String,
    energy: Vec<f64>,
    pdf: Option<String>,
    pdf_errors: bool,
    alpha_s_mz: Option<f64>,
    jets: Option<String>,
    require: Vec<String>,
    mu_r: Option<String>,
    mu_f: Option<String>,
    loops: Option<PathBuf>,
    sharing: Sharing,
    cut: Option<f64>,
}

impl Chosen {
    pub(crate) fn open(self) -> Result<collisions::Choices, Failure> {
        let mut all = collisions::Choices::default();
        all.is_leading_order = pick("order", &self.order, [("lo", true), ("nlo", false)])?;
        (all.energy, all.pdf, all.pdf_errors) = (self.energy, self.pdf, self.pdf_errors);
        (all.alpha_s_mz, all.jets, all.require) = (self.alpha_s_mz, self.jets, self.require);
        (all.mu_r, all.mu_f, all.loops, all.cut) = (self.mu_r, self.mu_f, self.loops, self.cut);
        (all.values, all.sectors) = (self.choices.values()?, self.sharing.stated()?);
        all.lambda = self.choices.lambda_;
        Ok(all)
    }
}

/// Calls Python from the threads of the work, and keeps the first exception.
#[derive(Clone, Default)]
pub(crate) struct Caller(Arc<OnceLock<PyErr>>);

impl Caller {
    pub(crate) fn call(&self, call: impl FnOnce(Python<'_>) -> PyResult<()>) -> Result<(), String> {
        let _pass = Pass::new().ok_or("Python is shutting down")?;
        Python::try_attach(call).ok_or("Python is shutting down")?.map_err(|error| {
            let _ = self.0.set(error);
            "it raised an exception".to_owned()
        })
    }

    /// The result of work that may have called Python, and the exception that cut it short if one
    /// did and left a result.
    pub(crate) fn conclude<T>(
        &self,
        py: Python<'_>,
        ending: Ending<T>,
    ) -> PyResult<(T, Option<PyErr>)> {
        match (ending, self.0.get()) {
            (Ending::Interrupted(error, None), _) => Err(error),
            (Ending::Interrupted(error, Some(result)), _) => Ok((result, Some(error))),
            (Ending::Done(_), Some(error)) => Err(error.clone_ref(py)),
            (Ending::Done(outcome), None) => Ok((outcome.map_err(|why| exception(py, why))?, None)),
        }
    }
}

/// A name, the Python function unless the name is an expression, and the edges unless it is a mean.
#[derive(FromPyObject)]
pub(crate) struct Wanted(String, Option<Py<PyAny>>, Option<Edges>);

/// The edges of a histogram, or `FILE:PATH` for those of data.
#[derive(FromPyObject)]
pub(crate) enum Edges {
    Listed(Vec<f64>),
    Data(String),
}

impl Wanted {
    pub(crate) fn open(self, caller: &Caller) -> collisions::Wanted {
        let edges = match self.2 {
            Some(Edges::Listed(edges)) => collisions::Edges::Listed(edges),
            Some(Edges::Data(source)) => collisions::Edges::Data(source),
            None => collisions::Edges::Mean,
        };
        let Some(function) = self.1 else {
            return collisions::Wanted(Variable::Expression(self.0), edges);
        };
        let caller = caller.clone();
        let measure = move |batch: Batch<'_>, values: &mut [f64]| {
            caller.call(|py| {
                let [momenta, jets] =
                    [batch.momenta, batch.jets].map(|it| doubles(py, it.as_flattened()));
                let found = function.bind(py).call1((momenta?, batch.flavours, jets?))?;
                let found = from_bytes(found.cast::<PyBytes>()?.as_bytes());
                values.iter_mut().zip(found).for_each(|(slot, value)| *slot = value);
                Ok(())
            })
        };
        collisions::Wanted(Variable::Function(self.0, Arc::new(measure)), edges)
    }
}
