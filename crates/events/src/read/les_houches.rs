//! Les Houches event files, read by their tags.

use triskelia_phase_space::Event;
use triskelia_points::tables::{float, quoted};
use triskelia_text::Lines;

use super::block::{Block, looks_like_particle};
use super::error::EventError;
use super::heading::Heading;
use super::markup::{Markup, Part};
use super::notes::Notes;

const ROOT: &str = "leshouchesevents";

pub(super) struct LesHouches<'a> {
    markup: Markup<'a>,
    tolerance: f64,
    block: Block,
    in_root: bool,
    in_init: bool,
    in_group: bool,
    /// How many groups have been opened.
    groups: u64,
    pub(super) heading: Heading,
    /// Whether the next text is the first of `<init>`.
    awaits_beams: bool,
}

impl<'a> LesHouches<'a> {
    pub(super) fn new(lines: Lines<'a>, tolerance: f64) -> Self {
        let (markup, block) = (Markup::new(lines), Block::default());
        Self {
            markup,
            tolerance,
            block,
            in_root: false,
            in_init: false,
            in_group: false,
            groups: 0,
            heading: Heading::default(),
            awaits_beams: false,
        }
    }

    /// The root tag may be missing, or come again in files that are joined end to end.
    pub(super) fn next_event(&mut self, notes: &mut Notes) -> Result<Option<Event>, EventError> {
        loop {
            match self.markup.next()? {
                Part::Open(name, true) if name == "event" => {
                    return self.refuse("this event is empty");
                }
                Part::Open(name, false) if name == "event" => return self.event(notes).map(Some),
                Part::Open(name, is_empty) => self.open(&name, is_empty, notes)?,
                Part::Close(name) => match name.as_str() {
                    "event" => return self.refuse("this </event> has no <event>"),
                    "eventgroup" if !self.in_group => {
                        return self.refuse("this </eventgroup> has no <eventgroup>");
                    }
                    ROOT if self.in_group => {
                        return self.refuse("the group before has no </eventgroup>");
                    }
                    "eventgroup" => self.in_group = false,
                    "init" => self.in_init = false,
                    ROOT => self.in_root = false,
                    _ => {}
                },
                Part::Text if self.in_init => {
                    if std::mem::take(&mut self.awaits_beams) {
                        self.heading.beams = beams(self.markup.text());
                    }
                }
                Part::Text if looks_like_particle(self.markup.text()) => {
                    return self.refuse("a particle outside any event: an <event> is missing");
                }
                Part::Text => self.pass_over_text("outside the events", notes),
                Part::End if self.in_group => return Err(self.markup.truncated("</eventgroup>")),
                Part::End if self.in_root => {
                    return Err(self.markup.truncated("</LesHouchesEvents>"));
                }
                Part::End => return Ok(None),
            }
        }
    }

    fn open(&mut self, name: &str, is_empty: bool, notes: &mut Notes) -> Result<(), EventError> {
        match name {
            "header" | "init" | "eventgroup" | ROOT if is_empty => {}
            "header" => {
                let (line, mut has_event) = (self.markup.place().0, false);
                self.markup.skip_past("</header>", |text| {
                    has_event |= text.contains("</event>");
                    self.heading.read(text);
                })?;
                if has_event {
                    notes
                        .add(format!("the header at line {line} holds events, which are not read"));
                }
            }
            "init" => (self.in_init, self.awaits_beams) = (true, true),
            "eventgroup" | ROOT if self.in_group => {
                return self.refuse("the group before has no </eventgroup>");
            }
            "eventgroup" => (self.in_group, self.groups) = (true, self.groups + 1),
            ROOT if self.in_root => {
                self.heading = Heading::default();
                let line = self.markup.place().0;
                notes
                    .add(format!("a file starts at line {line}, but the one before was cut short"));
            }
            ROOT => (self.in_root, self.heading) = (true, Heading::default()),
            _ if self.in_init => {}
            _ => pass_over_tag(name, notes),
        }
        Ok(())
    }

    fn event(&mut self, notes: &mut Notes) -> Result<Event, EventError> {
        self.block.clear();
        self.in_init = false;
        // The element of the event that is being passed over, such as its further weights.
        let mut within: Option<String> = None;
        loop {
            match self.markup.next()? {
                Part::Close(name) if name == "event" => break,
                Part::Open(name, _) | Part::Close(name)
                    if ["event", "eventgroup", ROOT].contains(&name.as_str()) =>
                {
                    return self.refuse("the event before has no </event>");
                }
                Part::Open(name, is_empty) if within.is_none() => {
                    pass_over_tag(&name, notes);
                    within = (!is_empty).then_some(name);
                }
                Part::Close(name) if within.as_ref() == Some(&name) => within = None,
                Part::Text if within.is_none() => {
                    let fits = self.block.push(self.markup.text(), self.markup.place());
                    fits.then_some(())
                        .ok_or_else(|| self.markup.error("an event has at most 4 MiB"))?;
                }
                Part::End => return Err(self.markup.truncated("</event>")),
                _ => {}
            }
        }
        let event = self.block.event(self.tolerance, notes)?;
        let mut event = event.ok_or_else(|| self.markup.error("this event is empty"))?;
        event.group = self.in_group.then_some(self.groups);
        Ok(event)
    }

    fn pass_over_text(&self, place: &str, notes: &mut Notes) {
        let (line, text) = (self.markup.place().0, quoted(self.markup.text()));
        notes.add_kind(place, || format!("text {place} is not read, such as line {line} {text}"));
    }

    fn refuse<T>(&self, message: &str) -> Result<T, EventError> {
        Err(self.markup.error(message).into())
    }
}

/// The first line of `<init>` starts with the two codes, and then the two energies.
fn beams(line: &str) -> Vec<(i32, f64)> {
    let numbers: Vec<_> = line.split_whitespace().take(4).map_while(float).collect();
    let [first, second, one, other] = numbers[..] else { return Vec::new() };
    [(first as i32, one), (second as i32, other)].into_iter().filter(|beam| beam.1 > 0.0).collect()
}

fn pass_over_tag(name: &str, notes: &mut Notes) {
    notes.add_kind(name, || format!("the tag {} is not read", quoted(&format!("<{name}>"))));
}
