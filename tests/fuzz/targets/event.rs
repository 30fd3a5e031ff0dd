//! Events in tables, Les Houches files and HepMC text, and the rows of a mapping, are read or refused.
#![no_main]

use triskelia_syntax::event::{Events, read_triple};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Events::open(bytes, 1e-6).into_iter().flatten().for_each(drop);
    let _ = read_triple(&String::from_utf8_lossy(bytes), ["i", "j", "k"], 1e-6);
});
