//! HepMC text: the `Asciiv3` format of HepMC3, and the `IO_GenEvent` format of HepMC2.

use itertools::Itertools;
use triskelia_phase_space::Event;
use triskelia_points::tables::{float, quoted};
use triskelia_text::{Lines, SyntaxError};

use super::error::EventError;
use super::heading::Heading;
use super::history::{History, Member};
use super::notes::Notes;

/// The most particles in an event's whole history.
const MAX_HISTORY: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Two,
    Three,
}

/// Finds the runs of events that share a number, as an event and its counter-events do.
#[derive(Default)]
struct Groups {
    count: u64,
    /// Whether the last event had the number of the next.
    goes_on: bool,
}

pub(super) struct HepMc<'a> {
    lines: Lines<'a>,
    tolerance: f64,
    line: String,
    /// Whether `line` has been read but not yet used.
    is_held: bool,
    /// The format of the listing that is open.
    version: Option<Version>,
    /// Whether HepMC 3.0 wrote the file. It put its own records in a listing of the older name.
    is_early_three: bool,
    /// Those of the weights.
    names: Vec<String>,
    groups: Groups,
    pub(super) heading: Heading,
}

impl Groups {
    /// The group of the next event, unless it stands alone.
    fn place(&mut self, goes_on: bool) -> Option<u64> {
        let continues = std::mem::replace(&mut self.goes_on, goes_on);
        self.count += u64::from(goes_on && !continues);
        (goes_on || continues).then_some(self.count)
    }
}

impl<'a> HepMc<'a> {
    pub(super) fn new(lines: Lines<'a>, tolerance: f64) -> Self {
        let (line, is_held, version, is_early_three, names, groups, heading) = Default::default();
        Self { lines, tolerance, line, is_held, version, is_early_three, names, groups, heading }
    }

    pub(super) fn next_event(&mut self, notes: &mut Notes) -> Result<Option<Event>, EventError> {
        let mut history: Option<History> = None;
        while self.advance()? {
            let words: Vec<_> = self.line.split_whitespace().collect();
            let Some(&key) = words.first().filter(|key| !key.starts_with('#')) else { continue };
            if let Some(history) = history.take_if(|_| key == "E" || key.starts_with("HepMC::")) {
                self.is_held = true;
                let next = words.get(1).filter(|_| key == "E").and_then(|word| word.parse().ok());
                return self.finish(&history, next, notes).map(Some);
            }
            match (key, self.version, &mut history) {
                ("HepMC::Version", ..) => {
                    self.is_early_three =
                        words.get(1).is_some_and(|number| number.starts_with('3'));
                    self.names.clear();
                    self.heading = Heading::default();
                }
                ("HepMC::Asciiv3-START_EVENT_LISTING", ..) => self.version = Some(Version::Three),
                ("HepMC::IO_GenEvent-START_EVENT_LISTING", ..) => self.version = Some(Version::Two),
                _ if key.starts_with("HepMC::") && key.ends_with("-END_EVENT_LISTING") => {
                    self.version = None;
                }
                _ if key.starts_with("HepMC::") => {
                    let message = "of HepMC's formats, Asciiv3 and IO_GenEvent are read";
                    return Err(self.error(key, message).into());
                }
                ("E", Some(version), _) => {
                    let is_short = words.len() == 4 || words.get(4) == Some(&"@");
                    let version =
                        if self.is_early_three && is_short { Version::Three } else { version };
                    self.version = Some(version);
                    history = Some(self.head(version, &words)?);
                }
                ("P", Some(version), Some(history)) => self.member(version, &words, history)?,
                ("V", Some(Version::Two), Some(history)) => {
                    history.orphans = self.integer(&words, 7)?;
                    let count = history.orphans.saturating_add(self.integer(&words, 8)?);
                    history.awaited = history.awaited.saturating_add(count);
                    history.vertices = history.vertices.map(|count| count + 1);
                }
                ("W", Some(Version::Three), Some(history)) => {
                    history.weights = self.numbers(&words, 1..words.len())?;
                }
                ("W", _, None) => {
                    let names = words[1..].iter().flat_map(|word| word.split(r"\|"));
                    self.names = names.map(|name| name.trim_matches('"').to_owned()).collect();
                }
                ("N", ..) => {
                    self.names = self.line.split('"').skip(1).step_by(2).map(Into::into).collect();
                }
                ("U", _, Some(history)) => match self.word(&words, 1)? {
                    "GEV" => history.is_in_mev = false,
                    "MEV" => history.is_in_mev = true,
                    other => return Err(self.error(other, "the unit is GEV or MEV").into()),
                },
                ("E" | "P" | "V" | "U", _, None) => {
                    return Err(self
                        .error(key, "this line is outside any event listing or event")
                        .into());
                }
                ("A", _, None) => self.line.split(r"\|").for_each(|line| self.heading.read(line)),
                // Vertices, attributes, tools, cross sections and parton densities.
                ("V" | "A" | "T" | "W" | "C" | "H" | "F", ..) => {}
                _ => notes.add_kind("no record", || {
                    let (line, text) = (self.lines.number(), quoted(&self.line));
                    format!(
                        "lines that are no HepMC record are not read, such as line {line} {text}"
                    )
                }),
            }
        }
        let event = history.map(|history| self.finish(&history, None, notes)).transpose();
        if self.version.take().is_some() {
            notes.add("the listing has no END_EVENT_LISTING, so it may be cut short".to_owned());
        }
        event
    }

    /// `next` is the number of the event that follows in the same listing.
    fn finish(
        &mut self,
        history: &History,
        next: Option<i64>,
        notes: &mut Notes,
    ) -> Result<Event, EventError> {
        history.require_whole()?;
        if history.is_in_mev {
            notes.add("the momenta are in MeV, and are written in GeV".to_owned());
        }
        self.heading.beams = history.beams();
        let mut event = Event::default();
        event.group = self.groups.place(next == Some(history.number));
        if event.group.is_some() {
            notes.add_kind("groups", || {
                "events with the same number are one `group`, as counter-events are".to_owned()
            });
        }
        event.weight = history.weight(&self.names, notes)?;
        event.particles = history.process(self.tolerance)?;
        Ok(event)
    }

    fn advance(&mut self) -> Result<bool, EventError> {
        if std::mem::take(&mut self.is_held) {
            return Ok(true);
        }
        self.line.clear();
        Ok(self.lines.read_whole(&mut self.line)?)
    }

    fn head(&self, version: Version, words: &[&str]) -> Result<History, SyntaxError> {
        let mut history =
            History { head: (self.line.clone(), self.lines.number()), ..History::default() };
        history.number = self.integer(words, 1)?;
        history.announced = self.integer(words, if version == Version::Two { 8 } else { 3 })?;
        if version == Version::Two {
            // The weights follow the states of the random numbers, each list after its length.
            let states = usize::try_from(self.integer(words, 11)?).unwrap_or(0).min(words.len());
            let count = usize::try_from(self.integer(words, 12 + states)?).unwrap_or(0);
            history.weights = self.numbers(words, (13 + states..).take(count))?;
            history.vertices = Some(0);
        }
        Ok(history)
    }

    fn member(
        &self,
        version: Version,
        words: &[&str],
        history: &mut History,
    ) -> Result<(), SyntaxError> {
        if history.members.len() == MAX_HISTORY {
            return Err(
                self.error(words[0], format!("an event has at most {MAX_HISTORY} `P` lines"))
            );
        }
        let (at, has_origin) = match version {
            Version::Two => (2, history.orphans <= 0),
            Version::Three => (3, self.integer(words, 2)? != 0),
        };
        history.orphans = history.orphans.saturating_sub(1);
        history.awaited = history.awaited.saturating_sub(1);
        let number = |offset: usize| self.number(words, at + offset);
        let code = i32::try_from(self.integer(words, at)?);
        history.members.push(Member {
            id: self.integer(words, 1)?,
            code: code
                .map_err(|_| self.error(words[at], "this is too large for a particle code"))?,
            momentum: [number(4)?, number(1)?, number(2)?, number(3)?],
            mass: number(5)?,
            status: self.integer(words, at + 6)?,
            has_origin,
            line: self.lines.number(),
        });
        Ok(())
    }

    fn word<'w>(&self, words: &[&'w str], index: usize) -> Result<&'w str, SyntaxError> {
        let message = || format!("this `{}` line is truncated", words[0]);
        words.get(index).copied().ok_or_else(|| self.error(words[words.len() - 1], message()))
    }

    fn number(&self, words: &[&str], index: usize) -> Result<f64, SyntaxError> {
        let word = self.word(words, index)?;
        float(word).ok_or_else(|| self.error(word, "expected a number"))
    }

    fn numbers(
        &self,
        words: &[&str],
        indices: impl Iterator<Item = usize>,
    ) -> Result<Vec<f64>, SyntaxError> {
        indices.map(|index| self.number(words, index)).try_collect()
    }

    fn integer(&self, words: &[&str], index: usize) -> Result<i64, SyntaxError> {
        let word = self.word(words, index)?;
        word.parse().map_err(|_| self.error(word, "expected an integer"))
    }

    /// An error at `word`, which is a part of the present line.
    fn error(&self, word: &str, message: impl Into<String>) -> SyntaxError {
        let offset = word.as_ptr().addr() - self.line.as_ptr().addr();
        SyntaxError::at(&self.line, offset, message).on_line(self.lines.number())
    }
}
