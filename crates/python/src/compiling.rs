//! `compile`, and running what it gives.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;
use triskelia::compiling::{self, Language, Prefix};
use triskelia::{ExactPoint, Failure, point};

use crate::options::{Choices, Input, Text, pick};
use crate::work::run;

/// A reduction as a function of the momenta.
#[pyclass(frozen, module = "triskelia._native")]
pub(crate) struct Compiled {
    inner: Arc<compiling::Compiled>,
    /// A text of the exact point, unless that would be read with another basis.
    #[pyo3(get)]
    point: Option<String>,
}

/// The bytes of an array of doubles, which NumPy may write to.
pub(crate) fn doubles<'py>(py: Python<'py>, values: &[f64]) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, size_of_val(values), |bytes| {
        let slots = bytes.as_chunks_mut().0.iter_mut();
        slots.zip(values).for_each(|(slot, value)| *slot = value.to_ne_bytes());
        Ok(())
    })
}

/// The doubles in the bytes of an array.
pub(crate) fn from_bytes(bytes: &[u8]) -> impl ExactSizeIterator<Item = f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes)
}

#[pymethods]
impl Compiled {
    fn rows(&self) -> Vec<String> {
        self.inner.rows().to_vec()
    }

    fn masters(&self) -> Vec<String> {
        self.inner.masters().to_vec()
    }

    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        momenta: PyBackedBytes,
        threads: Option<usize>,
    ) -> PyResult<(Bound<'py, PyByteArray>, Bound<'py, PyByteArray>)> {
        let compiled = self.inner.clone();
        let found = run(py, threads, move |stop, _| {
            // CPython aligns its bytes for doubles, but does not promise to.
            let parts: Cow<'_, [f64]> = bytemuck::try_cast_slice(&momenta)
                .map_or_else(|_| from_bytes(&momenta).collect(), Cow::Borrowed);
            compiled.evaluate(parts.as_chunks().0, stop).map_err(Failure::input)
        })?;
        Ok((doubles(py, &found.values)?, PyByteArray::new(py, &found.digits)))
    }

    fn source(&self, py: Python<'_>, format: String, name: Option<String>) -> PyResult<String> {
        let compiled = self.inner.clone();
        run(py, None, move |_, _| {
            let languages = [("c", Language::C), ("fortran", Language::Fortran)];
            let prefix = name.map_or(Ok(Prefix::default()), |name| name.parse());
            let prefix = prefix.map_err(|why| Failure::input(why).within("name"))?;
            let mut text = Vec::new();
            let written =
                compiled.write_source(&mut text, pick("format", &format, languages)?, &prefix);
            written.map_err(Failure::input)?;
            String::from_utf8(text).map_err(Failure::input)
        })
    }
}

#[pyfunction]
pub(crate) fn compile(
    py: Python<'_>,
    source: Text,
    point: Input,
    choices: Choices,
) -> PyResult<Compiled> {
    run(py, choices.threads, move |stop, notes| {
        let (point, opened) = (point.point(choices.tolerance, notes)?, choices.open()?);
        let compiled =
            notes.of(|all| compiling::compile(&source.source(), &point, &opened, all, stop));
        Ok(Compiled { inner: Arc::new(compiled?), point: restated(&point.reading.point) })
    })
}

/// Rounded momenta may have another basis than the exact ones that they are moved to.
fn restated(exact: &ExactPoint) -> Option<String> {
    let basis = |point: &ExactPoint| match point {
        ExactPoint::Modular(point) => point.basis_origins(),
        ExactPoint::Rational(point) => point.basis_origins(),
    };
    let text = point::to_ron(exact);
    (basis(&point::read(&text, point::DEFAULT_TOLERANCE).ok()?.point) == basis(exact))
        .then_some(text)
}
