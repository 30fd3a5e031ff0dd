//! `integrate`.

use pyo3::prelude::*;
use triskelia::integrals::{self, MasterTable, SeriesChoices};
use triskelia::{Failure, read_number};

use crate::options::{Choices, Input, Sharing, Text, duration};
use crate::work::run;

/// How a series is integrated.
#[derive(FromPyObject)]
pub(crate) struct Request {
    sharing: Sharing,
    partons: Option<Vec<u32>>,
    precision: Option<f64>,
    seconds: Option<f64>,
    masters: bool,
    tables: Vec<Text>,
}

impl Request {
    pub(crate) fn open(self, choices: &Choices) -> Result<SeriesChoices, Failure> {
        let mut series = SeriesChoices::new(self.sharing.stated()?, self.precision);
        (series.reduction, series.masters) = (choices.open()?, self.masters);
        series.weight.partons = self.partons;
        series.goal.time = duration("seconds", self.seconds)?;
        let table = |it: &Text| MasterTable::read(&it.text).map_err(|why| why.within(&it.name));
        series.tables = self.tables.iter().map(table).collect::<Result<_, _>>()?;
        Ok(series)
    }
}

/// The command's JSON.
#[pyfunction]
pub(crate) fn integrate_series(
    py: Python<'_>,
    source: Text,
    point: Input,
    choices: Choices,
    request: Request,
) -> PyResult<String> {
    run(py, choices.threads, move |stop, notes| {
        let series = request.open(&choices)?;
        let point = point.point(choices.tolerance, notes)?;
        let result =
            notes.of(|all| integrals::series(&source.source(), &point, &series, stop, all))?;
        notes.add(result.warnings());
        Ok(result.to_json().to_string())
    })
}

/// The value, its error, and whether the estimates converged.
#[pyfunction]
pub(crate) fn integrate_at(
    py: Python<'_>,
    source: Text,
    eps: String,
    choices: Choices,
) -> PyResult<(f64, f64, bool)> {
    run(py, choices.threads, move |progress, notes| {
        let eps = read_number(&eps).map_err(|why| why.within("eps"))?;
        let (lambda, values) = (choices.lambda_.as_deref(), choices.values()?);
        let found = notes.of(|all| {
            integrals::at_fixed_eps(&source.source(), &eps, lambda, &values, progress, all)
        })?;
        Ok((found.value, found.error, found.converged))
    })
}
