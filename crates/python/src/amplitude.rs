//! `amplitude`.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;
use triskelia::Failure;
use triskelia::amplitude::{self as library, MatrixElement};

use crate::compiling::{doubles, from_bytes};
use crate::options::{Choices, pick};
use crate::work::run;

/// The keywords that only `amplitude` has.
#[derive(FromPyObject)]
pub(crate) struct Request {
    order: String,
    alpha_s: Option<f64>,
    mu_r: Option<f64>,
    loops: Option<PathBuf>,
}

/// The Born terms, the one-loop terms and the digits, at points of so many `rows`.
#[pyfunction]
pub(crate) fn amplitude(
    py: Python<'_>,
    process: String,
    momenta: PyBackedBytes,
    rows: usize,
    choices: Choices,
    request: Request,
) -> PyResult<(Bound<'_, PyByteArray>, Bound<'_, PyByteArray>, Bound<'_, PyByteArray>)> {
    let values = run(py, choices.threads, move |stop, notes| {
        let mut chosen = library::Choices::default();
        (chosen.values, chosen.mu_r) = (choices.values()?, request.mu_r);
        chosen.alpha_s = request.alpha_s.unwrap_or(chosen.alpha_s);
        let is_nlo = pick("order", &request.order, [("lo", false), ("nlo", true)])?;
        chosen.loops = library::loops(is_nlo, request.loops.as_deref())?;
        let element = MatrixElement::new(&process, &chosen)?;
        let (channel, legs) = (element.channel(), element.channel().particles().len());
        if rows != legs {
            return Err(Failure::input(format!("`{channel}` needs {legs} momenta, not {rows}")));
        }
        let (parts, mut remarks) = (from_bytes(&momenta).collect::<Vec<_>>(), Vec::new());
        let values = element.evaluate(parts.as_chunks().0, &mut remarks, stop);
        notes.add(remarks);
        values
    })?;
    let born: Vec<f64> = values.iter().map(|value| value.born).collect();
    let one_loop: Vec<f64> = values.iter().filter_map(|value| value.one_loop).flatten().collect();
    let digits: Vec<u8> = values.iter().map(|value| value.digits).collect();
    Ok((doubles(py, &born)?, doubles(py, &one_loop)?, PyByteArray::new(py, &digits)))
}
