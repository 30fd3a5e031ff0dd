//! Clustering the events of a file.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde_json::Value;
use triskelia_field::Progress;
use triskelia_phase_space::Event;
use triskelia_text::Failure;

use super::{Algorithm, Clustered, Clustering};
use crate::read::{EventError, Events};
use crate::report::plain;

/// The events that cannot be clustered are named up to this many.
const MAX_NAMED: u64 = 10;

/// A stream of events in any format that [`Events`] reads, with a name for messages.
pub struct EventFile<'a> {
    name: String,
    stream: Box<dyn Read + 'a>,
    /// Its size in bytes, if that is known.
    size: Option<u64>,
}

/// How many events there were, and how many of them could not be clustered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "events may have been left out"]
pub struct EventCount {
    /// The events of the file.
    pub events: u64,
    /// Those that were left out.
    pub left_out: u64,
    name: String,
}

/// Tells a [`Progress`] of the bytes that are read.
struct Metered<'a> {
    stream: Box<dyn Read + 'a>,
    progress: &'a dyn Progress,
}

/// Says once what was done to the events, and whether they are all of one process.
#[derive(Default)]
struct Remarks {
    of_decay: bool,
    of_masses: bool,
    of_processes: bool,
    first_process: Option<(u64, Value)>,
}

impl<'a> EventFile<'a> {
    /// The file at `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::new("-", io::stdin().lock()));
        }
        let file =
            File::open(path).map_err(|error| Failure::input(error).within(path.display()))?;
        let size = file.metadata().ok().filter(|it| it.is_file()).map(|it| it.len());
        Ok(Self { size, ..Self::new(path.display(), file) })
    }

    /// Any stream.
    pub fn new(name: impl Display, stream: impl Read + 'a) -> Self {
        Self { name: name.to_string(), stream: Box::new(stream), size: None }
    }
}

impl EventCount {
    /// A failure if any event was left out.
    pub fn require_all(&self) -> Result<(), Failure> {
        let Self { events, left_out, name } = self;
        let message = format!("{left_out} of {events} events were not clustered");
        if *left_out == 0 { Ok(()) } else { Err(Failure::input(message).within(name)) }
    }
}

impl Clustering {
    /// Clusters the event of this `number`, counted from 1. What the user should be told besides
    /// goes to `note`.
    pub fn one(
        &self,
        file: EventFile<'_>,
        number: u64,
        note: &mut dyn FnMut(&str),
    ) -> Result<Clustered, Failure> {
        let name = file.name.clone();
        let (mut events, mut count) = (self.events(file, &(), note)?, 0);
        while let Some(event) = next(&mut events, &name, note)? {
            count += 1;
            if count == number {
                let result = event.and_then(|it| Remarks::default().step(self, count, it, note));
                let result = result.map_err(|failure| failure.within(&name))?;
                if events.is_stream() {
                    note(&format!("this is event {count}; --event or --all takes others"));
                }
                return Ok(result);
            }
        }
        Err(Failure::input(format!("there is no event {number}: the file has {count}"))
            .within(name))
    }

    /// Clusters every event in constant memory, and hands each result to `write`. An event that
    /// cannot be clustered is noted and left out. A damaged file is a failure.
    pub fn all(
        &self,
        file: EventFile<'_>,
        progress: &dyn Progress,
        note: &mut dyn FnMut(&str),
        mut write: impl FnMut(Clustered) -> Result<(), Failure>,
    ) -> Result<EventCount, Failure> {
        let mut count = EventCount { events: 0, left_out: 0, name: file.name.clone() };
        let (mut events, mut remarks) = (self.events(file, progress, note)?, Remarks::default());
        while let Some(event) = next(&mut events, &count.name, note)? {
            if progress.is_cancelled() {
                return Err(Failure::cancelled());
            }
            count.events += 1;
            match event.and_then(|event| remarks.step(self, count.events, event, note)) {
                Ok(result) => write(result)?,
                Err(reason) => {
                    count.left_out += 1;
                    if count.left_out <= MAX_NAMED {
                        note(&format!("event {}: {reason}", count.events));
                    }
                }
            }
        }
        if count.events == 0 {
            return Err(Failure::input("there are no events").within(count.name));
        }
        Ok(count)
    }

    fn events<'a>(
        &self,
        file: EventFile<'a>,
        progress: &'a dyn Progress,
        note: &mut dyn FnMut(&str),
    ) -> Result<Events<'a>, Failure> {
        self.check()?;
        progress.stage("bytes", file.size.unwrap_or(0));
        let stream = Metered { stream: file.stream, progress };
        let events = Events::open_with_incoming(stream, self.tolerance, &self.incoming);
        let events = events.map_err(|error| Failure::input(error).within(file.name))?;
        if self.algorithm == Algorithm::Durham {
            note("this recombination does not conserve energy, so its result is not a point");
        }
        Ok(events)
    }
}

/// The next event, or why it is none that can be clustered.
fn next(
    events: &mut Events<'_>,
    name: &str,
    note: &mut dyn FnMut(&str),
) -> Result<Option<Result<Event, Failure>>, Failure> {
    let event = events.next_event();
    events.take_notes().iter().for_each(|text| note(&format!("{name}: {text}")));
    match event {
        Ok(event) => Ok(event.map(Ok)),
        Err(EventError::Unphysical(error)) => Ok(Some(Err(Failure::input(error)))),
        Err(error) => Err(Failure::input(error).within(name)),
    }
}

impl Remarks {
    fn step(
        &mut self,
        clustering: &Clustering,
        number: u64,
        event: Event,
        note: &mut dyn FnMut(&str),
    ) -> Result<Clustered, Failure> {
        let is_new = |told: &mut bool| !std::mem::replace(told, true);
        if event.is_decay && is_new(&mut self.of_decay) {
            let rows = event.particles.len() - 1;
            note(&format!(
                "no row is incoming, so the event is taken as the decay of their total ({rows} rows)"
            ));
        }
        let result = clustering.step(number, event)?;
        if let Some((rows, size)) = result.quantity("on_shell").zip(result.quantity("moved"))
            && is_new(&mut self.of_masses)
        {
            let (rows, size) = (plain(rows), size.as_f64().unwrap_or(f64::NAN));
            note(&format!(
                "event {number}: the light partons in rows {rows} have masses, and are moved on \
                 shell by {size:.1e} (relative); each point records this as `on_shell` and `moved`"
            ));
        }
        if let Some(codes) = result.quantity("codes") {
            let (first, known) = self.first_process.get_or_insert_with(|| (number, codes.clone()));
            if known != codes && is_new(&mut self.of_processes) {
                note(&format!(
                    "the flavours differ between events: event {first} has {}, but event {number} \
                     has {}; --ijk and --legs fix them",
                    plain(known),
                    plain(codes)
                ));
            }
        }
        Ok(result)
    }
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer).inspect(|&length| self.progress.finished(length as u64))
    }
}
