//! Expressions and exact numbers, as Python's own types.

use std::path::PathBuf;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use triskelia::invariants::Node;
use triskelia::{Rational, Source};

use crate::work::run;

/// A numerator and a denominator in hexadecimal, as Python limits the length of decimals.
pub(crate) fn hexadecimal(number: &Rational) -> (String, String) {
    (format!("{:x}", number.numer()), format!("{:x}", number.denom()))
}

#[pyfunction]
pub(crate) fn read_text(py: Python<'_>, path: PathBuf) -> PyResult<String> {
    run(py, None, move |_, _| triskelia::read_text(&path))
}

/// The kind and the content of each node, operands first, and the index of the root.
#[pyfunction]
pub(crate) fn nodes(py: Python<'_>, text: String) -> PyResult<(Vec<Py<PyAny>>, usize)> {
    let expression = run(py, None, move |_, _| {
        let source = Source::argument("the expression", &text);
        Ok(source.read_one(&mut Vec::new())?.expression)
    })?;
    let node = |id| {
        let operands = || expression.operands(id).iter().map(|id| id.index()).collect::<Vec<_>>();
        match expression.node(id) {
            Node::Integer(value) => ("integer", value).into_py_any(py),
            Node::Number(value) => ("number", hexadecimal(value)).into_py_any(py),
            Node::Symbol(id) => ("symbol", expression.symbol(id)).into_py_any(py),
            Node::Invariant(id) => ("symbol", expression.invariant(id).to_string()).into_py_any(py),
            Node::Sum(_) => ("sum", operands()).into_py_any(py),
            Node::Product(_) => ("product", operands()).into_py_any(py),
            Node::Power(base, power) => ("power", (base.index(), power)).into_py_any(py),
        }
    };
    Ok((expression.nodes().map(node).collect::<PyResult<_>>()?, expression.root().index()))
}
