//! `reduce`.

use std::num::NonZeroU16;
use std::sync::Arc;

use pyo3::prelude::*;
use rayon::prelude::*;
use triskelia::analytic::Scope;
use triskelia::points::{LabelledPoint, PointFiles};
use triskelia::reducing::{Integrands, Reconstructed, Reduced};
use triskelia::result::{self, Format, Style};
use triskelia::{Failure, FailureKind, Progress, expression};

use crate::expression::hexadecimal;
use crate::options::{Choices, Input, Text};
use crate::work::{Notes, Stop, run};

/// One integrand at one point.
#[pyclass(frozen, module = "triskelia._native")]
pub(crate) struct Reduction(Arc<Solved>);

struct Solved {
    found: Found,
    point: Arc<LabelledPoint>,
    digits: Option<NonZeroU16>,
}

/// What the coefficients are.
enum Found {
    Numbers(Box<Reduced>),
    Formulas(Box<Reconstructed>),
}

#[pymethods]
impl Reduction {
    fn write(
        &self,
        py: Python<'_>,
        format: String,
        digits: Option<NonZeroU16>,
    ) -> PyResult<String> {
        let solved = self.0.clone();
        run(py, None, move |_, _| {
            let format: Format = format.parse().map_err(Failure::input)?;
            // A rounded result has no further digits to show.
            let digits = digits.into_iter().chain(solved.digits).min();
            let (entry, digits) = match &solved.found {
                Found::Numbers(reduced) => (reduced.entry(&solved.point), digits),
                Found::Formulas(formulas) => (formulas.entry(&solved.point), None),
            };
            let mut text = Vec::new();
            result::write(&mut text, &[entry], Style::new(format).with_digits(digits))
                .map_err(Failure::input)?;
            String::from_utf8(text).map_err(Failure::input)
        })
    }

    fn masters(&self) -> Vec<String> {
        match &self.0.found {
            Found::Numbers(it) => it.reduction.decomposition.masters().collect(),
            Found::Formulas(it) => it.formulas.masters().masters().collect(),
        }
    }

    fn coefficients(&self) -> Option<Vec<(String, String)>> {
        let Found::Numbers(reduced) = &self.0.found else { return None };
        let terms = reduced.reduction.decomposition.terms();
        let summands = terms.iter().flat_map(|term| term.numerator());
        Some(summands.map(|it| hexadecimal(&it.coefficient().to_rational())).collect())
    }

    fn moved(&self) -> Option<f64> {
        self.0.point.reading.rounding.as_ref().map(|rounding| rounding.moved())
    }
}

/// What is asked of `reduce`, besides its choices.
#[derive(FromPyObject)]
pub(crate) struct Request {
    digits: Option<NonZeroU16>,
    is_single: bool,
    keep_going: bool,
    analytic: bool,
    symbolic: Vec<String>,
}

impl Request {
    /// What the coefficients are functions of, unless they are to be numbers.
    fn scope(&self) -> Option<Scope> {
        let name = |text: &String| expression::parse_symbol(text).unwrap_or_else(|_| text.clone());
        let mut scope = Scope::symbols(self.symbolic.iter().map(name));
        scope.invariants = self.analytic;
        (self.analytic || !self.symbolic.is_empty()).then_some(scope)
    }
}

/// The results so far.
struct Gathered<'a> {
    request: &'a Request,
    notes: &'a mut Notes,
    results: Vec<Reduction>,
}

impl Gathered<'_> {
    fn add(
        &mut self,
        outcome: Result<(LabelledPoint, Vec<Reduced>), Failure>,
    ) -> Result<(), Failure> {
        let (point, all) = match outcome {
            Ok((point, all)) => (Arc::new(point), all),
            Err(why) if self.request.keep_going && why.kind() != FailureKind::Cancelled => {
                self.notes.add([format!("left out: {why}")]);
                return Ok(());
            }
            Err(why) => return Err(why),
        };
        self.notes.add(point.notes());
        for reduced in all {
            let label = (!self.request.is_single).then(|| format!("{}: ", point.label));
            let label = label.unwrap_or_default();
            self.notes.add(reduced.warnings.iter().map(|warning| format!("{label}{warning}")));
            let found = Found::Numbers(Box::new(reduced));
            let solved = Solved { found, point: point.clone(), digits: self.request.digits };
            self.results.push(Reduction(Arc::new(solved)));
        }
        Ok(())
    }

    /// Points that are in no file. The first two teach the reduction that the others replay.
    fn add_texts(
        &mut self,
        integrands: &Integrands,
        points: &[Input],
        tolerance: f64,
        stop: &Stop,
    ) -> Result<(), Failure> {
        let (prepared, is_single) = (integrands.prepare(), self.request.is_single);
        let one = |point: &Input| {
            if stop.is_cancelled() {
                return Err(Failure::cancelled());
            }
            let point = point.point(tolerance, &mut Notes::default())?;
            match prepared.reduce(&point, stop) {
                Ok(all) => Ok((point, all)),
                Err(why) => Err(if is_single { why } else { why.within(&point.label) }),
            }
        };
        let (first, rest) = points.split_at(points.len().min(2));
        first.iter().try_for_each(|point| self.add(one(point)))?;
        rest.par_iter().map(one).collect::<Vec<_>>().into_iter().try_for_each(|it| self.add(it))
    }
}

/// The result of each integrand at each point, point by point.
#[pyfunction]
pub(crate) fn reduce(
    py: Python<'_>,
    source: Text,
    points: Vec<Input>,
    choices: Choices,
    request: Request,
) -> PyResult<Vec<Reduction>> {
    run(py, choices.threads, move |stop, notes| {
        let mut opened = choices.open()?;
        opened.digits = request.digits;
        let integrands = notes.of(|all| Integrands::read(source.source(), &opened, all))?;
        if request.is_single && integrands.count() > 1 {
            let count = integrands.count();
            let message =
                format!("there are {count} expressions: give only=NAME, or use reduce_all");
            return Err(Failure::input(message).within(&source.name));
        }
        if let (Some(scope), [point]) = (request.scope(), &points[..]) {
            let point = Arc::new(point.point(choices.tolerance, notes)?);
            let result = |formulas: Reconstructed| {
                notes.add(&formulas.warnings);
                let found = Found::Formulas(Box::new(formulas));
                Reduction(Arc::new(Solved { found, point: point.clone(), digits: None }))
            };
            return Ok(integrands
                .formulas(&point, &scope, stop)?
                .into_iter()
                .map(result)
                .collect());
        }
        let mut gathered = Gathered { request: &request, notes, results: Vec::new() };
        let file = |point: &Input| match point {
            Input::Path(path) if !request.is_single => Some(path.clone()),
            _ => None,
        };
        match points.iter().map(file).collect::<Option<Vec<_>>>() {
            Some(files) => {
                integrands.reduce_all(
                    &PointFiles::new(files, choices.tolerance),
                    stop,
                    |visit| {
                        let point = || visit.point.expect("a result has a point");
                        gathered.add(visit.outcome.map(|all| (point(), all)))
                    },
                )?;
            }
            None => gathered.add_texts(&integrands, &points, choices.tolerance, stop)?,
        }
        Ok(gathered.results)
    })
}
