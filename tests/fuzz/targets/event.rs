//! Events in tables, Les Houches files and HepMC text, and the rows of a mapping, are read or refused.
#![no_main]

use triskelia_syntax::event::{Events, read_triple};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(mut events) = Events::open(bytes, 1e-6) {
        while !matches!(events.next_event(), Ok(None)) {}
    }
    let _ = read_triple(&String::from_utf8_lossy(bytes), ["i", "j", "k"], 1e-6);
});
