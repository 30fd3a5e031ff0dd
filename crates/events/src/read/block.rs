//! The numbers between `<event>` and `</event>`.

use triskelia_phase_space::Event;
use triskelia_points::tables::{float, looks_numeric, quoted};
use triskelia_text::{Lines, SyntaxError};

use super::error::EventError;
use super::notes::Notes;
use super::particle::{Listed, MAX_PARTICLES, no_status, particles};

/// The entries of an event's first record: the count, the process, the weight, and three scales.
const HEAD: usize = 6;
/// The entries of a particle.
const ENTRIES: usize = 13;
/// Those of them that are needed, up to the mass.
const NEEDED: usize = 11;

/// The text of an event, without its comments and inner tags.
#[derive(Default)]
pub(super) struct Block {
    /// The pieces of text, each ended by LF.
    text: String,
    /// For each piece, its line in the file and the bytes before it there.
    places: Vec<(usize, usize)>,
}

pub(super) fn looks_like_particle(text: &str) -> bool {
    let words = text.split_whitespace().take(NEEDED);
    words.take_while(|word| looks_numeric(word)).count() == NEEDED
}

impl Block {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.places.clear();
    }

    /// Adds a piece of text, and says whether the block is still within its limit.
    pub(super) fn push(&mut self, text: &str, place: (usize, usize)) -> bool {
        self.text.push_str(text);
        self.text.push('\n');
        self.places.push(place);
        self.text.len() <= Lines::MAX_BYTES
    }

    /// The event, or `None` if there is no text at all.
    pub(super) fn event(
        &self,
        tolerance: f64,
        notes: &mut Notes,
    ) -> Result<Option<Event>, EventError> {
        let (mut words, mut ends) = (Vec::with_capacity(128), Vec::new());
        for line in self.text.lines() {
            words.extend(line.split_whitespace());
            ends.push(words.len());
        }
        let Some(first) = words.first() else { return Ok(None) };
        let count = first.parse().ok().filter(|count| (1..=MAX_PARTICLES).contains(count));
        let count = count.ok_or_else(|| {
            let message = "an event starts with its number of particles";
            self.error(first, format!("{message}, 1 to {MAX_PARTICLES}"))
        })?;
        let records = self.records(&words, &ends, count, notes)?;
        let mut event = Event::default();
        event.weight = records[0].get(2).map(|word| self.number(word)).transpose()?;
        let (mut listed, mut statuses) = (Vec::new(), Vec::new());
        for (row, &words) in records.iter().enumerate().skip(1) {
            let status = self.integer(words[1])?;
            statuses.push(i64::from(status));
            let sign = match status {
                -1 | 1 => f64::from(status),
                // Resonances, space-like propagators, documentation, and the beams behind partons.
                2 | -2 | 3 | -9 => continue,
                _ => {
                    notes.add(format!("particles of the unknown status {status} are left out"));
                    continue;
                }
            };
            let number = |index: usize| self.number(words[index]);
            let momentum = [number(9)?, number(6)?, number(7)?, number(8)?].map(|part| sign * part);
            let (code, mass) = (self.integer(words[0])?, number(10)?);
            listed.push(Listed { name: row.to_string(), code, momentum, mass, place: row });
        }
        let fault = |(row, message): (Option<usize>, String)| {
            let word = row.map_or(records[count][0], |row| records[row][9]);
            EventError::Unphysical(self.error(word, message))
        };
        for (status, meaning) in [(1, "final"), (-1, "incoming")] {
            if !statuses.contains(&status) {
                let message = no_status(&status.to_string(), meaning, statuses.into_iter());
                return Err(fault((None, message)));
            }
        }
        event.particles = particles(listed, tolerance).map_err(fault)?;
        Ok(Some(event))
    }

    /// The words of the first record and of each particle. `ends` are where the lines end.
    fn records<'w>(
        &self,
        words: &'w [&'w str],
        ends: &[usize],
        count: usize,
        notes: &mut Notes,
    ) -> Result<Vec<&'w [&'w str]>, SyntaxError> {
        let starts = std::iter::once(&0).chain(ends);
        let mut lines: Vec<_> = starts.zip(ends).map(|(&start, &end)| &words[start..end]).collect();
        let total = HEAD + ENTRIES * count;
        let short = (1..=count).find(|&row| lines.get(row).is_none_or(|line| line.len() < NEEDED));
        // The standard counts numbers, not lines, so records may be wrapped or joined.
        let (records, used) = match short {
            None => {
                lines.truncate(count + 1);
                (lines, ends[count])
            }
            Some(_) if ends.contains(&total) => {
                let particles = words[HEAD..total].chunks(ENTRIES);
                (std::iter::once(&words[..HEAD]).chain(particles).collect(), total)
            }
            Some(row) => {
                let Some(line) = lines.get(row) else {
                    let message =
                        format!("this event announces {count} particles, but has {}", row - 1);
                    return Err(self.error(words[0], message));
                };
                let message =
                    "expected a particle: id, status, two mothers, two colours, px py pz E m";
                return Err(self.error(line[0], message));
            }
        };
        if let Some(extra) = records[1..].iter().find_map(|record| record.get(ENTRIES)) {
            self.pass_over(extra, notes);
        }
        let Some(extra) = words.get(used) else { return Ok(records) };
        if looks_like_particle(self.text[self.offset(extra)..].lines().next().unwrap_or("")) {
            let message = format!("this event announces {count} particles, but has more");
            return Err(self.error(extra, message));
        }
        self.pass_over(extra, notes);
        Ok(records)
    }

    fn pass_over(&self, word: &str, notes: &mut Notes) {
        notes.add_kind("after the particles", || {
            let text = quoted(self.text[self.offset(word)..].lines().next().unwrap_or(""));
            let line = self.error(word, "").line();
            format!("text after an event's particles is not read, such as line {line} {text}")
        });
    }

    fn number(&self, word: &str) -> Result<f64, SyntaxError> {
        float(word).ok_or_else(|| self.error(word, "expected a number"))
    }

    fn integer(&self, word: &str) -> Result<i32, SyntaxError> {
        let value = self.number(word)?;
        let is_whole = f64::from(value as i32) == value;
        is_whole.then_some(value as i32).ok_or_else(|| self.error(word, "expected an integer"))
    }

    fn offset(&self, word: &str) -> usize {
        word.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// An error at `word`, which is a part of the text.
    fn error(&self, word: &str, message: impl Into<String>) -> SyntaxError {
        let before = &self.text[..self.offset(word)];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let (line, indent) = self.places[before.matches('\n').count()];
        let piece = " ".repeat(indent) + self.text[start..].lines().next().unwrap_or("");
        SyntaxError::at(&piece, indent + before.len() - start, message).on_line(line)
    }
}
