//! Real momenta: events for clustering, and the three rows of an antenna mapping.

mod les_houches;
mod plain;
mod write;

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use triskelia_phase_space::Event;

pub use plain::{Triple, read_triple};
pub use write::{decimal, rows};

use crate::SyntaxError;
use les_houches::LesHouches;

/// The most bytes in a plain table.
const MAX_TABLE: u64 = 1 << 22;
/// The most particles in an event.
const MAX_PARTICLES: usize = 256;
/// A particle whose energy is within this fraction of the light cone is massless in any case.
const NEGLIGIBLE_MASS: f64 = 1e-9;

/// Why events cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EventError {
    /// The stream failed, or is damaged.
    #[error("cannot read the events: {0}")]
    Io(#[from] io::Error),
    /// The text is at fault.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
}

/// The events of a plain table, which holds one, or of a Les Houches file, which is read in
/// constant memory. Either may be gzipped. The iteration ends after an error.
pub struct Events<'a>(Source<'a>);

enum Source<'a> {
    Table(Option<Event>),
    LesHouches(LesHouches<'a>),
}

impl<'a> Events<'a> {
    /// Tells the format from the first bytes. Momenta must be conserved to `tolerance`, relative
    /// to the largest energy.
    pub fn open(stream: impl Read + 'a, tolerance: f64) -> Result<Self, EventError> {
        let (mut start, mut stream) = peek(stream)?;
        if start.starts_with(&[0x1f, 0x8b]) {
            (start, stream) = peek(MultiGzDecoder::new(stream))?;
        }
        let is_blank = |letter: char| letter.is_whitespace() || letter == '\u{feff}';
        if String::from_utf8_lossy(&start).trim_start_matches(is_blank).starts_with('<') {
            return Ok(Self(Source::LesHouches(LesHouches::new(stream, tolerance))));
        }
        let mut bytes = Vec::new();
        if stream.take(MAX_TABLE + 1).read_to_end(&mut bytes)? as u64 > MAX_TABLE {
            let message = format!("a plain table holds one event, in at most {MAX_TABLE} bytes");
            return Err(io::Error::other(message).into());
        }
        let refusal = "the text is not UTF-8; of compressed files, only gzip is read";
        let text = String::from_utf8(bytes).map_err(|_| io::Error::other(refusal))?;
        Ok(Self(Source::Table(Some(plain::read_event(&text, tolerance)?))))
    }

    /// Whether the format can hold more than one event.
    pub fn is_stream(&self) -> bool {
        matches!(self.0, Source::LesHouches(_))
    }
}

impl Iterator for Events<'_> {
    type Item = Result<Event, EventError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = match &mut self.0 {
            Source::Table(event) => return event.take().map(Ok),
            Source::LesHouches(file) => file.next_event().transpose(),
        };
        if !matches!(next, Some(Ok(_))) {
            self.0 = Source::Table(None);
        }
        next
    }
}

/// The first bytes of a stream, and the whole stream still.
fn peek<'a>(mut stream: impl Read + 'a) -> io::Result<(Vec<u8>, Box<dyn BufRead + 'a>)> {
    let mut start = Vec::new();
    stream.by_ref().take(1024).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(BufReader::new(Cursor::new(start).chain(stream)))))
}

/// The sum of the momenta, and their largest component.
fn balance<'a>(momenta: impl Iterator<Item = &'a [f64; 4]>) -> ([f64; 4], f64) {
    momenta.fold(([0.0; 4], 0.0), |(total, scale), momentum| {
        (std::array::from_fn(|axis| total[axis] + momentum[axis]), largest(momentum).max(scale))
    })
}

fn largest(components: &[f64]) -> f64 {
    components.iter().fold(0.0, |largest, part| part.abs().max(largest))
}

fn not_conserved(size: f64, tolerance: f64) -> String {
    format!(
        "the momenta do not sum to zero: momentum conservation fails by {size:.1e} (relative), \
         beyond the tolerance of {tolerance:.1e}"
    )
}

/// Whether a text that starts with `head` is a generator's file of events.
pub(crate) fn is_event_file(head: &str) -> bool {
    head.contains("<LesHouchesEvents")
}
