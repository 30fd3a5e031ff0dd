//! The records of `_options.py` and `_inputs.py`, as the library's choices.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use triskelia::integrals::Sectors;
use triskelia::points::LabelledPoint;
use triskelia::{Failure, Method, PropagatorNames, Source, Values, point, reducing};

use crate::work::Notes;

/// A text, with the name that messages give it.
#[derive(FromPyObject)]
pub(crate) struct Text {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Text {
    pub(crate) fn source(&self) -> Source {
        Source::argument(&self.name, &self.text)
    }
}

/// A text, or a name as the command takes it.
#[derive(FromPyObject)]
pub(crate) enum Input {
    Path(PathBuf),
    Text(Text),
}

impl Input {
    pub(crate) fn point(
        &self,
        tolerance: f64,
        notes: &mut Notes,
    ) -> Result<LabelledPoint, Failure> {
        let point = match self {
            Self::Path(name) => LabelledPoint::load(name, tolerance)?,
            Self::Text(Text { name, text }) => {
                let reading = point::read(text, tolerance);
                LabelledPoint::new(name, reading.map_err(|why| Failure::input(why).within(name))?)
            }
        };
        notes.add(point.notes());
        Ok(point)
    }
}

#[derive(FromPyObject)]
pub(crate) struct Choices {
    class_: Option<String>,
    pub(crate) lambda_: Option<String>,
    backend: OsString,
    timeout: Option<f64>,
    method: Option<String>,
    seed: u64,
    values: Vec<String>,
    only: Option<String>,
    minimal: bool,
    names: Option<String>,
    pub(crate) tolerance: f64,
    pub(crate) threads: Option<usize>,
}

impl Choices {
    pub(crate) fn values(&self) -> Result<Values, Failure> {
        Values::parse(self.values.iter().map(String::as_str))
    }

    pub(crate) fn open(&self) -> Result<reducing::Choices, Failure> {
        let mut choices = reducing::Choices::default();
        (choices.class, choices.lambda) = (self.class_.clone(), self.lambda_.clone());
        (choices.seed, choices.values) = (self.seed, self.values()?);
        (choices.only, choices.minimal) = (self.only.clone(), self.minimal);
        let methods = [("linear", Method::Linear), ("ideal", Method::Ideal)];
        choices.method =
            self.method.as_deref().map(|it| pick("method", it, methods)).transpose()?;
        let names = [("paper", PropagatorNames::Paper), ("physical", PropagatorNames::Physical)];
        choices.names = self.names.as_deref().map(|it| pick("names", it, names)).transpose()?;
        let backend = triskelia::backends::open(&self.backend, duration("timeout", self.timeout)?);
        choices.backend = Some(backend.map_err(Failure::backend)?);
        Ok(choices)
    }
}

/// The value that `word` stands for as the argument `keyword`.
pub(crate) fn pick<T, const N: usize>(
    keyword: &str,
    word: &str,
    values: [(&str, T); N],
) -> Result<T, Failure> {
    let known = values.each_ref().map(|(name, _)| *name).join(", ");
    let found = values.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    let unknown = || Failure::input(format!("{keyword}: `{word}` is none of {known}"));
    found.map(|(_, value)| value).ok_or_else(unknown)
}

pub(crate) fn duration(keyword: &str, seconds: Option<f64>) -> Result<Option<Duration>, Failure> {
    let positive = |seconds| {
        let time = Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
        time.ok_or_else(|| Failure::input("expected a positive number of seconds").within(keyword))
    };
    seconds.map(positive).transpose()
}

/// The keywords `sectors` and `sharpness`.
#[derive(FromPyObject)]
pub(crate) struct Sharing(Option<String>, Option<u32>);

impl Sharing {
    /// The sectors, if a keyword names them.
    pub(crate) fn stated(&self) -> Result<Option<Sectors>, Failure> {
        let Some(name) = &self.0 else { return Ok(self.1.map(Sectors::Smooth)) };
        let smooth = self.1.map(Sectors::Smooth).unwrap_or_default();
        match pick("sectors", name, [("smooth", smooth), ("sharp", Sectors::Sharp)])? {
            Sectors::Sharp if self.1.is_some() => {
                Err(Failure::input("sharpness is for smooth sectors"))
            }
            sectors => Ok(Some(sectors)),
        }
    }
}

/// The name of each backend, and the library of those that are plugins.
#[pyfunction]
pub(crate) fn backends() -> Vec<(String, Option<PathBuf>)> {
    triskelia::backends::list().into_iter().map(|found| (found.name, found.path)).collect()
}
