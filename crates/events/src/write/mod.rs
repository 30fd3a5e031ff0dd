//! Writing events as a stream.

mod hepmc;
mod les_houches;
mod record;

use std::io::Write;

pub use record::{Record, RunHeader, Track, WriteError};

/// A format to write events in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventFormat {
    /// A Les Houches event file, version 3.
    LesHouches,
    /// HepMC3's `Asciiv3`.
    HepMc,
}

/// Writes groups of events in constant memory, each group whole and with one call to the stream.
///
/// ```
/// use triskelia_events::{EventFormat, EventWriter, Record, RunHeader, Track};
///
/// let higgs = Track { code: 25, momentum: [125.0, 0.0, 0.0, 0.0] };
/// let gluons = [62.5, -62.5].map(|z| Track { code: 21, momentum: [62.5, 0.0, 0.0, z] });
/// let header = RunHeader { beams: vec![higgs], ..RunHeader::default() };
/// let (incoming, outgoing, weights) = (vec![higgs], gluons.to_vec(), vec![1.0]);
/// let mut writer = EventWriter::new(Vec::new(), EventFormat::LesHouches, &header)?;
/// writer.write_group(&[Record { incoming, outgoing, weights, scale: 125.0, alpha_s: 0.112 }])?;
/// assert!(writer.finish()?.ends_with(b"</event>\n</LesHouchesEvents>\n"));
/// # Ok::<(), triskelia_events::WriteError>(())
/// ```
#[derive(Debug)]
#[must_use = "the file is complete only after `finish`"]
pub struct EventWriter<W> {
    stream: W,
    format: EventFormat,
    header: RunHeader,
    groups: u64,
    /// The text of one group.
    text: Vec<u8>,
}

impl<W: Write> EventWriter<W> {
    /// Writes the header.
    pub fn new(mut stream: W, format: EventFormat, header: &RunHeader) -> Result<Self, WriteError> {
        header.check()?;
        let mut text = Vec::new();
        match format {
            EventFormat::LesHouches => les_houches::start(&mut text, header)?,
            EventFormat::HepMc => hepmc::start(&mut text, header)?,
        }
        stream.write_all(&text)?;
        Ok(Self { stream, format, header: header.clone(), groups: 0, text })
    }

    /// Writes one sample: an event, with its counter-events if it has any. In HepMC they share a
    /// number, as Rivet asks. An empty group is not written, and is not counted.
    pub fn write_group(&mut self, group: &[Record]) -> Result<(), WriteError> {
        let Self { stream, format, header, groups, text } = self;
        if group.is_empty() {
            return Ok(());
        }
        group.iter().try_for_each(|record| record.check(header))?;
        *groups += 1;
        text.clear();
        match format {
            EventFormat::LesHouches => les_houches::group(text, header, group)?,
            EventFormat::HepMc => {
                group.iter().try_for_each(|record| hepmc::event(text, header, *groups, record))?;
            }
        }
        Ok(stream.write_all(text)?)
    }

    /// A better cross section in pb, with its error, for the events that follow. HepMC has one in
    /// each event, and Rivet takes the last. A Les Houches file keeps that of its header.
    pub fn set_cross_section(&mut self, value: [f64; 2]) -> Result<(), WriteError> {
        record::check_cross_section(value).map(|()| self.header.cross_section = value)
    }

    /// Ends the file, which is then complete however few its events, and flushes the stream.
    pub fn finish(mut self) -> Result<W, WriteError> {
        let end = match self.format {
            EventFormat::LesHouches => les_houches::END,
            EventFormat::HepMc => hepmc::END,
        };
        self.stream.write_all(end.as_bytes())?;
        self.stream.flush()?;
        Ok(self.stream)
    }
}
