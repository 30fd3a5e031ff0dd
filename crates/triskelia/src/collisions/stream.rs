//! The events of a file or an array, worked through in order and in constant memory.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use itertools::{Either, Itertools};
use rayon::prelude::*;
use triskelia_events::{EventError, Events};

use super::Tell;
use super::given::{Content, Found, Given};
use crate::points::{self, LabelledPoint, Uncounted};
use crate::{Failure, FailureKind, Progress, Source};

/// A batch grows while it takes less than this, so that a pipe sees results soon.
const BATCH_TIME: Duration = Duration::from_millis(200);
/// The most events that are in memory at once, for each thread.
const BATCH_PER_THREAD: usize = 128;
/// The most notes, and the most bad events that are named.
const MAX_TOLD: usize = 20;

/// Sets of momenta.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// Points, plain rows, or Les Houches or HepMC events. `-` is standard input, and `FILE#7` the
    /// seventh of a file.
    File(PathBuf),
    /// The one with this number in such a file.
    Numbered(PathBuf, u64),
    /// The text of such a file.
    Text(Source),
    /// Events of this many rows each, in the order of the name.
    Rows(Vec<[f64; 4]>, usize),
}

/// What became of one event.
#[derive(Debug)]
#[non_exhaustive]
pub struct Visit<T> {
    /// `FILE#7` for the seventh of a file that may have several.
    pub label: String,
    /// Whether it was the only one that was asked for.
    pub is_only: bool,
    /// The result. A failure among several events has been told already.
    pub outcome: Result<T, Failure>,
}

/// How many events there were, and how many of them failed.
#[derive(Clone, Debug, Default)]
#[must_use = "events may have been left out"]
pub struct Verdict {
    pub(super) events: u64,
    left_out: u64,
    /// The gravest kind among the failures.
    worst: Option<Failure>,
    /// A check that failed on a result that was given all the same.
    pub(super) check: Option<Failure>,
}

impl Verdict {
    /// A failure if any event was left out, or failed a check.
    pub fn require_all(self) -> Result<(), Failure> {
        let message = format!("{} of {} events were left out", self.left_out, self.events);
        match self.worst.map(|failure| failure.kind()) {
            Some(FailureKind::Backend) => Err(Failure::backend(message)),
            Some(_) => Err(Failure::input(message)),
            None => self.check.map_or(Ok(()), Err),
        }
    }

    /// The same for a caller that can do without the events whose input was bad.
    pub fn require_some(mut self) -> Result<(), Failure> {
        self.worst.take_if(|failure| failure.kind() != FailureKind::Backend);
        self.require_all()
    }
}

/// The three steps that each event goes through.
pub(super) trait Work: Sync {
    /// What the events before it leave for an event.
    type Memory: Default;
    type Ready: Send;
    type Scratch: Default;
    type Done: Send;

    /// On any thread.
    fn read(&self, found: Found) -> Result<Given, Failure>;

    /// In order. The outer failure ends the stream.
    fn prepare(
        &self,
        given: &mut Given,
        memory: &mut Self::Memory,
    ) -> Result<Result<Self::Ready, Failure>, Failure>;

    /// On any thread.
    fn finish(
        &self,
        given: Given,
        ready: Self::Ready,
        scratch: &mut Self::Scratch,
        progress: &dyn Progress,
    ) -> Result<Self::Done, Failure>;
}

impl Input {
    /// Gives `each` the outcomes in order. One bad event loses no other, unless it is the only one.
    pub(super) fn for_each<W: Work>(
        &self,
        (work, tolerance): (&W, f64),
        tell: Tell<'_>,
        progress: &dyn Progress,
        each: &mut dyn FnMut(Visit<W::Done>) -> Result<(), Failure>,
    ) -> Result<Verdict, Failure> {
        let (mut waiting, mut memory) = (self.found(tolerance)?.peekable(), W::Memory::default());
        let (threads, quiet) = (rayon::current_num_threads(), Uncounted(progress));
        let is_only = waiting.peek().is_some_and(|found| found.is_only);
        if !is_only {
            progress.stage("events", 0);
        }
        let (mut size, mut verdict, mut told) = (2 * threads, Verdict::default(), Vec::new());
        while waiting.peek().is_some() {
            let (start, batch) = (Instant::now(), waiting.by_ref().take(size).collect_vec());
            let labels = batch.iter().map(|found| found.label.clone()).collect_vec();
            let (mut ready, read) = (Vec::new(), batch.into_par_iter().map(|it| work.read(it)));
            for given in read.collect::<Vec<_>>() {
                ready.push(match given {
                    Ok(mut given) => {
                        let prepared = work.prepare(&mut given, &mut memory)?;
                        for note in given.notes.drain(..) {
                            if told.len() < MAX_TOLD && !told.contains(&note) {
                                tell(&format!("{}: {note}", given.label));
                                told.push(note);
                            }
                        }
                        let label = given.label.clone();
                        prepared.map(|it| (given, it)).map_err(|why| named(why, &label))
                    }
                    Err(failure) => Err(failure),
                });
            }
            let finish = |scratch: &mut _, ready: Result<(Given, _), _>| {
                let (given, ready) = ready?;
                if is_only {
                    return work.finish(given, ready, scratch, progress);
                }
                let label = given.label.clone();
                let done = work.finish(given, ready, scratch, &quiet);
                progress.finished(1);
                done.map_err(|why| named(why, &label))
            };
            let pieces = ready.into_par_iter().with_max_len(size.div_ceil(8 * threads));
            let outcomes: Vec<_> = pieces.map_init(W::Scratch::default, finish).collect();
            if progress.is_cancelled() {
                return Err(Failure::cancelled());
            }
            if start.elapsed() < BATCH_TIME {
                size = (2 * size).min(BATCH_PER_THREAD * threads);
            }
            for (label, outcome) in labels.into_iter().zip(outcomes) {
                verdict.events += 1;
                if let Err(failure) = &outcome {
                    if is_only {
                        return Err(failure.clone());
                    }
                    verdict.left_out += 1;
                    if verdict.left_out <= MAX_TOLD as u64 {
                        tell(&failure.to_string());
                    }
                    if verdict.worst.is_none() || failure.kind() == FailureKind::Backend {
                        verdict.worst = Some(failure.clone());
                    }
                }
                each(Visit { label, is_only, outcome })?;
            }
        }
        // With no result at all, an earlier file must stay.
        if verdict.left_out == verdict.events {
            verdict.clone().require_all()?;
        }
        Ok(verdict)
    }

    fn found(&self, tolerance: f64) -> Result<Box<dyn Iterator<Item = Found> + '_>, Failure> {
        let (path, chosen) = match self {
            Self::Rows(_, 0) => return Err(Failure::input("an event needs momenta")),
            Self::Rows(momenta, rows) => {
                return Ok(Box::new((1..).zip(momenta.chunks(*rows)).map(|(number, rows)| {
                    let (label, content) =
                        (format!("event {number}"), Ok(Content::Rows(rows.into())));
                    Found { file: label.clone(), label, number, is_only: false, content }
                })));
            }
            Self::Text(source) => {
                return of_stream(&source.name, source.text.as_bytes(), tolerance);
            }
            Self::File(name) if name == Path::new("paper") => {
                let content =
                    LabelledPoint::load(name, tolerance).map(|it| Content::Exact(it.into()));
                let (label, file) = ("paper".to_owned(), String::new());
                return Ok(Box::new(
                    [Found { label, file, number: 1, is_only: true, content }].into_iter(),
                ));
            }
            Self::File(name) => {
                points::numbered(name).map_or((&**name, None), |it| (it.0, Some(it.1)))
            }
            Self::Numbered(path, number) => (&**path, Some(*number)),
        };
        let file = path.display().to_string();
        let stream = points::open(path).map_err(|error| points::damaged(error, &file))?;
        let all = of_stream(&file, stream, tolerance)?;
        let Some(number) = chosen else { return Ok(all) };
        // A stream that is damaged ends with that failure.
        match all.take_while_inclusive(|found| found.number < number).last() {
            Some(found) if found.number == number => {
                let label = format!("{file}#{number}");
                Ok(Box::new([Found { label, is_only: true, ..found }].into_iter()))
            }
            Some(Found { content: Err(failure), .. }) => Err(failure),
            _ => Err(Failure::input(format!("{file} has no point {number}"))),
        }
    }
}

fn of_stream<'a>(
    file: &str,
    stream: impl Read + 'a,
    tolerance: f64,
) -> Result<Box<dyn Iterator<Item = Found> + 'a>, Failure> {
    let explain = |error, file: &str| match error {
        EventError::Io(error) => points::damaged(error, file),
        other => Failure::input(other).within(file),
    };
    let opened = Events::or_tables(stream, tolerance).map_err(|error| explain(error, file))?;
    let contents = opened.map_left(|mut events| {
        std::iter::from_fn(move || {
            let event = events.next_event().transpose()?;
            let (heading, notes) = (events.heading(), events.take_notes());
            Some(event.map(|event| Content::Event(Box::new((event, heading, notes)))))
        })
    });
    let contents = contents.map_right(|tables| tables.map(|it| Ok(Content::Table(it?.into()))));
    let (mut contents, file) = (Either::into_iter(contents).peekable(), file.to_owned());
    if contents.peek().is_none() {
        return Err(Failure::input("there are no events").within(file));
    }
    Ok(Box::new((1..).zip(contents).map(move |(number, content)| {
        let is_only = matches!(&content, Ok(Content::Table(entry)) if entry.is_only());
        let label = if is_only { file.clone() } else { format!("{file}#{number}") };
        let content = content.map_err(|error| explain(error, &label));
        Found { label, file: file.clone(), number, is_only, content }
    })))
}

/// `failure` with the event's name in front, once.
pub(super) fn named(failure: Failure, label: &str) -> Failure {
    if failure.to_string().starts_with(label) { failure } else { failure.within(label) }
}
