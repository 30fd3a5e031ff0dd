//! Real momenta: events for clustering, and the three rows of an antenna mapping.

mod block;
mod error;
mod heading;
mod hepmc;
mod history;
mod les_houches;
mod markup;
mod notes;
mod particle;
mod plain;
mod triple;

use std::io::{self, Read};

use itertools::Either;
use triskelia_phase_space::Event;
use triskelia_points::Points;
use triskelia_points::tables::Generator;
use triskelia_text::Lines;

pub use error::EventError;
pub use heading::Heading;
pub use triple::{Triple, read_triple};

use hepmc::HepMc;
use les_houches::LesHouches;
use notes::Notes;

/// The events of plain tables, a Les Houches file or HepMC text, read in constant memory. Any of
/// them may be gzipped. The iteration ends after an error.
pub struct Events<'a> {
    source: Source<'a>,
    /// An event that has been read ahead.
    first: Option<Event>,
    is_stream: bool,
    notes: Notes,
}

enum Source<'a> {
    Tables { tables: Box<Points<'a>>, incoming: Vec<String>, tolerance: f64 },
    LesHouches(LesHouches<'a>),
    HepMc(HepMc<'a>),
    Ended,
}

impl<'a> Events<'a> {
    /// Tells the format from the first bytes. Momenta must be conserved to `tolerance`, relative
    /// to the largest energy.
    pub fn open(stream: impl Read + 'a, tolerance: f64) -> Result<Self, EventError> {
        Self::open_with_incoming(stream, tolerance, &[])
    }

    /// The same for tables that do not mark their incoming rows, which `incoming` names.
    pub fn open_with_incoming(
        stream: impl Read + 'a,
        tolerance: f64,
        incoming: &[String],
    ) -> Result<Self, EventError> {
        let mut events = Self::unread(stream, tolerance, incoming)?;
        if let Source::Tables { .. } = events.source {
            events.first = events.read()?;
        }
        Ok(events)
    }

    /// The events of a generator's file, or else the tables as they are written.
    #[doc(hidden)]
    pub fn or_tables(
        stream: impl Read + 'a,
        tolerance: f64,
    ) -> Result<Either<Self, Points<'a>>, EventError> {
        Ok(match Self::unread(stream, tolerance, &[])? {
            Self { source: Source::Tables { tables, .. }, .. } => Either::Right(*tables),
            events => Either::Left(events),
        })
    }

    fn unread(
        stream: impl Read + 'a,
        tolerance: f64,
        incoming: &[String],
    ) -> Result<Self, EventError> {
        let (lines, head) = Lines::open(stream)?;
        let source = match Generator::of(&head) {
            Some(Generator::Listing(refusal)) => return Err(io::Error::other(refusal).into()),
            Some(_) if !incoming.is_empty() => {
                let message = "--incoming is for tables: this file says itself what comes in";
                return Err(io::Error::other(message).into());
            }
            Some(Generator::LesHouches) => Source::LesHouches(LesHouches::new(lines, tolerance)),
            Some(Generator::HepMc) => Source::HepMc(HepMc::new(lines, tolerance)),
            None => {
                let tables = Box::new(Points::new(lines, &head));
                Source::Tables { tables, incoming: incoming.to_vec(), tolerance }
            }
        };
        Ok(Self { source, first: None, is_stream: true, notes: Notes::default() })
    }

    /// What the file says of the event that was read last, and of those around it.
    pub fn heading(&self) -> Heading {
        match &self.source {
            Source::LesHouches(file) => file.heading.clone(),
            Source::HepMc(file) => file.heading.clone(),
            _ => Heading::default(),
        }
    }

    /// Whether there may be more than one event.
    pub fn is_stream(&self) -> bool {
        self.is_stream
    }

    /// What has been passed over or assumed since the last call, which the user should be told.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes.untold)
    }

    /// The next event, if there is one. Unlike the iterator, this goes on after an
    /// [`EventError::Unphysical`].
    pub fn next_event(&mut self) -> Result<Option<Event>, EventError> {
        let next = self.first.take().map_or_else(|| self.read(), |first| Ok(Some(first)));
        if !matches!(next, Ok(Some(_)) | Err(EventError::Unphysical(_))) {
            self.source = Source::Ended;
        }
        next
    }

    fn read(&mut self) -> Result<Option<Event>, EventError> {
        match &mut self.source {
            Source::Tables { tables, incoming, tolerance } => {
                let Some(entry) = tables.next().transpose()? else { return Ok(None) };
                self.is_stream = !entry.is_only();
                let event = plain::read_event(&entry, incoming, *tolerance, &mut self.notes);
                Ok(Some(event.map_err(|error| entry.place(error))?))
            }
            Source::LesHouches(file) => file.next_event(&mut self.notes),
            Source::HepMc(file) => file.next_event(&mut self.notes),
            Source::Ended => Ok(None),
        }
    }
}

impl Iterator for Events<'_> {
    type Item = Result<Event, EventError>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.next_event() {
            Err(EventError::Unphysical(error)) => {
                self.source = Source::Ended;
                Some(Err(error.into()))
            }
            other => other.transpose(),
        }
    }
}
