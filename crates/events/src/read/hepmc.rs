//! HepMC text: the `Asciiv3` format of HepMC3, and the `IO_GenEvent` format of HepMC2.

use triskelia_phase_space::{Event, Particle};
use triskelia_points::tables::{float, quoted};
use triskelia_text::{Lines, SyntaxError};

use super::particle::{conserved, particle};
use super::{EventError, MAX_PARTICLES, Notes};

/// The most particles in an event's whole history.
const MAX_HISTORY: usize = 100_000;
/// The statuses of a final particle, of a beam, and of a parton that enters Pythia's hard process.
const FINAL: i64 = 1;
const BEAM: i64 = 4;
const HARD: i64 = 21;

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Two,
    Three,
}

pub(super) struct HepMc<'a> {
    lines: Lines<'a>,
    tolerance: f64,
    line: String,
    /// Whether `line` has been read but not yet used.
    is_held: bool,
    /// The format of the listing that is open.
    version: Option<Version>,
}

/// An event as far as it has been read.
#[derive(Default)]
struct History {
    /// Its `E` line, with that line's number.
    head: (String, usize),
    /// How many particles (in HepMC2, vertices) it announces.
    announced: i64,
    vertices: i64,
    /// In HepMC2, how many of the next particles come from no vertex, and how many are to come.
    orphans: i64,
    awaited: i64,
    weight: Option<f64>,
    is_in_mev: bool,
    members: Vec<Member>,
}

struct Member {
    id: i64,
    code: i32,
    status: i64,
    momentum: [f64; 4],
    mass: f64,
    has_origin: bool,
    line: usize,
}

impl<'a> HepMc<'a> {
    pub(super) fn new(lines: Lines<'a>, tolerance: f64) -> Self {
        Self { lines, tolerance, line: String::new(), is_held: false, version: None }
    }

    pub(super) fn next_event(&mut self, notes: &mut Notes) -> Result<Option<Event>, EventError> {
        let mut history: Option<History> = None;
        while self.advance()? {
            let words: Vec<_> = self.line.split_whitespace().collect();
            let Some(&key) = words.first().filter(|key| !key.starts_with('#')) else { continue };
            if let Some(history) = history.take_if(|_| key == "E" || key.starts_with("HepMC::")) {
                self.is_held = true;
                return Ok(Some(self.finish(history, notes)?));
            }
            match (key, self.version, &mut history) {
                ("HepMC::Version", ..) => {}
                ("HepMC::Asciiv3-START_EVENT_LISTING", ..) => self.version = Some(Version::Three),
                ("HepMC::IO_GenEvent-START_EVENT_LISTING", ..) => self.version = Some(Version::Two),
                _ if key.starts_with("HepMC::") && key.ends_with("-END_EVENT_LISTING") => {
                    self.version = None;
                }
                _ if key.starts_with("HepMC::") => {
                    let message = "of HepMC's formats, Asciiv3 and IO_GenEvent are read";
                    return Err(self.error(key, message).into());
                }
                ("E", Some(version), _) => history = Some(self.head(version, &words)?),
                ("P", Some(version), Some(history)) => self.member(version, &words, history)?,
                ("V", Some(Version::Two), Some(history)) => {
                    history.orphans = self.integer(&words, 7)?;
                    let count = history.orphans.saturating_add(self.integer(&words, 8)?);
                    history.awaited = history.awaited.saturating_add(count);
                    history.vertices += 1;
                }
                ("W", Some(Version::Three), Some(history)) => {
                    history.weight = words.get(1).map(|_| self.number(&words, 1)).transpose()?;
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
                // Vertices, attributes, tools, names of weights, cross sections and parton densities.
                ("V" | "A" | "T" | "W" | "N" | "C" | "H" | "F", ..) => {}
                _ => notes.add_kind("no record", || {
                    let (line, text) = (self.lines.number(), quoted(&self.line));
                    format!(
                        "lines that are no HepMC record are not read, such as line {line} {text}"
                    )
                }),
            }
        }
        let event = history.map(|history| self.finish(history, notes)).transpose()?;
        if self.version.take().is_some() {
            notes.add("the listing has no END_EVENT_LISTING, so it may be cut short".to_owned());
        }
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
        history.announced = self.integer(words, if version == Version::Two { 8 } else { 3 })?;
        if version == Version::Two {
            // The weights follow the states of the random numbers, each list after its length.
            let states = usize::try_from(self.integer(words, 11)?).unwrap_or(0).min(words.len());
            let has_weight = self.integer(words, 12 + states)? > 0;
            history.weight = has_weight.then(|| self.number(words, 13 + states)).transpose()?;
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

    /// The final particles, after the first set of others that balances them.
    fn finish(&self, history: History, notes: &mut Notes) -> Result<Event, SyntaxError> {
        let History { head: (head, line), announced, members, .. } = &history;
        let error = |message: String| SyntaxError::at(head, 0, message).on_line(*line);
        let (found, what) = match self.version {
            Some(Version::Two) if history.awaited != 0 => {
                return Err(error(
                    "this event is truncated: its vertices lack particles".to_owned(),
                ));
            }
            Some(Version::Two) => (history.vertices, "vertices"),
            _ => (members.len() as i64, "particles"),
        };
        if found != *announced {
            let message = format!("it announces {announced} {what}, but has {found}");
            return Err(error(format!("this event is truncated or damaged: {message}")));
        }
        if history.is_in_mev {
            notes.add("the momenta are in MeV, and are written in GeV".to_owned());
        }
        let unit = if history.is_in_mev { 1000.0 } else { 1.0 };
        let chosen = |test: fn(&Member) -> bool, sign: f64| -> Result<Vec<Particle>, SyntaxError> {
            let convert = |member: &Member| {
                let momentum = member.momentum.map(|part| sign * part / unit);
                particle(
                    member.id.to_string(),
                    member.code,
                    momentum,
                    member.mass / unit,
                    self.tolerance,
                )
                .map_err(|message| SyntaxError::at("", 0, message).on_line(member.line))
            };
            members.iter().filter(|member| test(member)).map(convert).collect()
        };
        let outgoing = chosen(|member| member.status == FINAL, 1.0)?;
        let candidates: [fn(&Member) -> bool; 3] = [
            |member| member.status == BEAM,
            |member| member.status != FINAL && !member.has_origin,
            |member| member.status == HARD,
        ];
        let mut first_fault = None;
        for candidate in candidates {
            let particles = [chosen(candidate, -1.0)?, outgoing.clone()].concat();
            if particles.len() > MAX_PARTICLES {
                let message =
                    format!("an event has at most {MAX_PARTICLES} incoming and final particles");
                return Err(error(format!("{message}: write the events before hadronisation")));
            } else if particles.len() == outgoing.len() {
                continue;
            } else if let Err(fault) = conserved(&particles, self.tolerance) {
                first_fault.get_or_insert(fault);
                continue;
            }
            let mut event = Event::default();
            (event.particles, event.weight) = (particles, history.weight);
            return Ok(event);
        }
        Err(error(first_fault.unwrap_or("this event has no incoming particle".to_owned())))
    }

    fn word<'w>(&self, words: &[&'w str], index: usize) -> Result<&'w str, SyntaxError> {
        let message = || format!("this `{}` line is truncated", words[0]);
        words.get(index).copied().ok_or_else(|| self.error(words[words.len() - 1], message()))
    }

    fn number(&self, words: &[&str], index: usize) -> Result<f64, SyntaxError> {
        let word = self.word(words, index)?;
        float(word).ok_or_else(|| self.error(word, "expected a number"))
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
