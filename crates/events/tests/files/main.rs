//! Files of events, through the library.

mod generators;
mod tables;
mod writers;

use triskelia_events::Events;
use triskelia_phase_space::Event;

/// The events of a text and the notes about it, or the first error.
fn read(text: &str) -> Result<(Vec<Event>, String), String> {
    let mut events = Events::open(text.as_bytes(), 1e-5).map_err(|error| error.to_string())?;
    let all: Result<_, _> = events.by_ref().collect();
    Ok((all.map_err(|error| error.to_string())?, events.take_notes().join("\n")))
}

#[track_caller]
fn events(text: &str) -> Vec<Event> {
    read(text).unwrap_or_else(|error| panic!("{text}\n{error}")).0
}

#[track_caller]
fn assert_refused(text: &str, phrase: &str) {
    let error = read(text).expect_err(text);
    assert!(error.contains(phrase), "{text}\n{error}");
}
