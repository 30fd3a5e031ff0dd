//! `generate` and `bare_weights`. Each event or weight crosses as one row of doubles.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use atomic_write_file::AtomicWriteFile;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use triskelia::Failure;
use triskelia::collisions::{self, BareWeights, Generator, Sample, Summary};
use triskelia::events::{EventFormat, Record, RunHeader};

use crate::compiling::doubles;
use crate::options::pick;
use crate::setup::{Caller, Chosen, Wanted, Which};
use crate::work::watch;

/// Which events to make, and where to write them.
#[derive(FromPyObject)]
pub(crate) struct Request {
    count: u64,
    seed: u64,
    partons: bool,
    alpha_s: Option<f64>,
    scale: Option<f64>,
    output: Option<PathBuf>,
    format: Option<String>,
}

/// The rows, the code of each final particle, the number of beams, the names of the variations, the
/// rate with its error, and how many groups were made, were negative and were repeated.
type Made<'py> = (Bound<'py, PyByteArray>, Vec<i32>, usize, Vec<String>, [f64; 2], [u64; 3]);

#[pyfunction]
pub(crate) fn generate(
    py: Python<'_>,
    process: Which,
    chosen: Chosen,
    request: Request,
) -> PyResult<Made<'_>> {
    // A file is worth the wait for its end.
    let ending = watch(py, chosen.choices.threads, Duration::MAX, move |stop, notes| {
        let (subject, mut sample) = (process.open(notes)?, Sample::default());
        (sample.count, sample.seed, sample.is_of_partons) =
            (request.count, request.seed, request.partons);
        (sample.alpha_s, sample.scale) = (request.alpha_s, request.scale);
        let formats = [("lhe", EventFormat::LesHouches), ("hepmc", EventFormat::HepMc)];
        let format = request.format.map(|word| pick("format", &word, formats)).transpose()?;
        let tell = &mut |note: &str| notes.add([note]);
        let generator = Generator::new((&subject, &chosen.open()?), sample, tell, stop)?;
        let (flavours, mut rows, mut groups) = (generator.flavours(), Vec::new(), 0.0);
        let mut keep = |_: &RunHeader, group: &[Record]| {
            for Record { incoming, outgoing, weights, scale, alpha_s } in group {
                rows.extend([groups, *scale, *alpha_s].iter().chain(weights));
                rows.extend(incoming.iter().chain(outgoing).flat_map(|track| track.momentum));
                rows.resize(rows.len() + 4 * (flavours.len() - outgoing.len()), 0.0);
            }
            groups += f64::from(!group.is_empty());
            Ok(())
        };
        let summary = match &request.output {
            Some(path) => {
                let format = format.unwrap_or(sample.format_for(path)?);
                to_file(path, |stream| generator.write(stream, format, stop))
            }
            None => generator.for_each(&mut keep, stop),
        };
        Ok((rows, flavours, generator.beams(), summary?))
    })?;
    match Caller::default().conclude(py, ending)? {
        (_, Some(interruption)) => Err(interruption),
        ((rows, flavours, beams, Summary { counts: made, variations, .. }), None) => {
            let counts = [made.groups, made.negative, made.repeated];
            Ok((doubles(py, &rows)?, flavours, beams, variations, made.rate, counts))
        }
    }
}

/// Replaces a file only once it is complete, and streams to a pipe.
fn to_file(
    path: &Path,
    produce: impl FnOnce(&mut dyn Write) -> Result<Summary, Failure>,
) -> Result<Summary, Failure> {
    let unwritten =
        |error: io::Error| Failure::input(format!("cannot write {}: {error}", path.display()));
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return produce(&mut BufWriter::new(
            File::options().append(true).open(path).map_err(unwritten)?,
        ));
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft = AtomicWriteFile::open(target).map_err(unwritten)?;
    let summary = produce(&mut BufWriter::new(&mut draft))?;
    draft.commit().map(|()| summary).map_err(unwritten)
}

#[pyfunction]
pub(crate) fn bare_weights(
    py: Python<'_>,
    process: Which,
    wanted: Vec<Wanted>,
    chosen: Chosen,
    length: (u64, u64),
    fill: Py<PyAny>,
) -> PyResult<()> {
    let (caller, (events, seed)) = (Caller::default(), length);
    let own = caller.clone();
    let ending = watch(py, chosen.choices.threads, Duration::MAX, move |stop, notes| {
        let wanted: Vec<_> = wanted.into_iter().map(|one| one.open(&own)).collect();
        let mut take = |batch: BareWeights| {
            let mut rows = Vec::with_capacity(11 * batch.bins.len());
            for (row, &bin) in batch.bins.iter().enumerate() {
                let pairs = [batch.x[row], batch.flavours[row].map(f64::from), batch.scales[row]];
                rows.push(f64::from(bin));
                rows.extend(pairs.as_flattened().iter().chain(&batch.orders[row]));
            }
            let call =
                |py: Python<'_>| fill.call1(py, (doubles(py, &rows)?, batch.born_power)).map(drop);
            own.call(call).map_err(Failure::input)
        };
        let (subject, tell) = (process.open(notes)?, &mut |note: &str| notes.add([note]));
        collisions::bare_weights(
            (&subject, &chosen.open()?),
            (&wanted, events, seed),
            tell,
            stop,
            &mut take,
        )
    })?;
    caller.conclude(py, ending)?.1.map_or(Ok(()), Err)
}
