//! `cluster` and `point`.

use pyo3::prelude::*;
use triskelia::collisions::{self, Visit};
use triskelia::events::{
    Algorithm, Clustered, Clustering, EventFile, PointField, PointFormat, RandomPoints, Selector,
};
use triskelia::{Failure, lambda};

use crate::options::{Choices, Input, Sharing, pick};
use crate::predicting::Events;
use crate::setup::{Chosen, Which};
use crate::work::run;

/// Which events are clustered, and how.
#[derive(FromPyObject)]
pub(crate) struct Request {
    /// All of them, without a number.
    event: Option<u64>,
    keep_going: bool,
    algorithm: String,
    partons: Vec<String>,
    ijk: Option<Vec<String>>,
    legs: Vec<String>,
    incoming: Vec<String>,
    light_flavours: u32,
    sharing: Sharing,
}

fn selectors(keyword: &str, words: &[String]) -> Result<Vec<Selector>, Failure> {
    let one = |word: &String| word.parse().map_err(|why| Failure::input(why).within(keyword));
    words.iter().map(one).collect()
}

/// The JSON and the table of each event.
#[pyfunction]
pub(crate) fn cluster(
    py: Python<'_>,
    events: Input,
    choices: Choices,
    request: Request,
) -> PyResult<Vec<(String, String)>> {
    run(py, choices.threads, move |stop, notes| {
        let mut clustering =
            Clustering::new(choices.lambda_.as_deref().unwrap_or(lambda::SYMMETRIC))?;
        let algorithms = [("antenna", Algorithm::Antenna), ("durham", Algorithm::Durham)];
        clustering.algorithm = pick("algorithm", &request.algorithm, algorithms)?;
        clustering.sectors = request.sharing.stated()?.unwrap_or(clustering.sectors);
        (clustering.partons, clustering.incoming) = (request.partons, request.incoming);
        clustering.legs = selectors("legs", &request.legs)?;
        let triple = |words: Vec<String>| {
            let three = selectors("ijk", &words)?.try_into();
            three.map_err(|_| Failure::input("ijk: give three rows or flavours, for i, j and k"))
        };
        clustering.ijk = request.ijk.map(triple).transpose()?;
        (clustering.light_flavours, clustering.tolerance) =
            (request.light_flavours, choices.tolerance);

        let file = match &events {
            Input::Path(path) => EventFile::open(path)?,
            Input::Text(text) => EventFile::new(&text.name, text.text.as_bytes()),
        };
        let (mut all, note) = (Vec::new(), &mut |text: &str| notes.add([text]));
        let mut keep = |result: Clustered| {
            all.push((result.to_json(), result.to_table()));
            Ok(())
        };
        match request.event {
            Some(number) => keep(clustering.one(file, number, note)?)?,
            None => match clustering.all(file, stop, note, keep)?.require_all() {
                Err(left_out) if request.keep_going => notes.add([left_out]),
                outcome => outcome?,
            },
        }
        Ok(all)
    })
}

/// Which events are made into the jets of a process, and the seed that draws their sectors.
#[derive(FromPyObject)]
pub(crate) struct Drawing {
    /// That of a file. Without a number, all of them.
    event: Option<u64>,
    keep_going: bool,
    seed: Option<u64>,
}

/// The JSON and the table of each set of jets.
#[pyfunction]
pub(crate) fn cluster_for(
    py: Python<'_>,
    process: Which,
    events: Events,
    chosen: Chosen,
    request: Drawing,
) -> PyResult<Vec<(String, String)>> {
    run(py, chosen.choices.threads, move |stop, notes| {
        let input = match (events.input(), request.event) {
            (collisions::Input::File(path), Some(number)) => {
                collisions::Input::Numbered(path, number)
            }
            (input, _) => input,
        };
        let (mut clustering, mut all) = (collisions::Clustering::default(), Vec::new());
        (clustering.seed, clustering.tolerance) = (request.seed, chosen.choices.tolerance);
        let mut keep = |visit: Visit<Vec<collisions::Jets>>| {
            all.extend(
                visit.outcome.iter().flatten().map(|jets| (jets.to_json(), jets.to_table())),
            );
            Ok(())
        };
        let (subject, tell) = (process.open(notes)?, &mut |note: &str| notes.add([note]));
        let verdict = collisions::cluster(
            (&subject, &chosen.open()?),
            (&input, clustering),
            tell,
            stop,
            &mut keep,
        )?;
        if request.keep_going { verdict.require_some() } else { verdict.require_all() }?;
        Ok(all)
    })
}

/// The legs of random points.
#[derive(FromPyObject)]
pub(crate) struct Legs {
    legs: usize,
    massive: Vec<usize>,
    masses: Vec<(usize, f64)>,
    energy: Option<f64>,
    incoming: Vec<usize>,
    legs_only: bool,
}

/// A line of JSON for each decimal point.
#[pyfunction]
pub(crate) fn random_points(
    py: Python<'_>,
    legs: Legs,
    count: u64,
    seed: u64,
) -> PyResult<Vec<String>> {
    run(py, None, move |stop, _| {
        let (mut points, mut lines) =
            (RandomPoints::new(legs.legs, PointField::Decimal), Vec::new());
        (points.massive, points.masses, points.energy) = (legs.massive, legs.masses, legs.energy);
        (points.incoming, points.legs_only, points.seed) = (legs.incoming, legs.legs_only, seed);
        points.write(count, PointFormat::Json, stop, |line| {
            lines.push(line.to_owned());
            Ok(())
        })?;
        Ok(lines)
    })
}
