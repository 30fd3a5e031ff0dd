//! Each point of a stream is read or refused, and comes back unchanged from its written forms.
#![no_main]

use triskelia_syntax::point::{DEFAULT_TOLERANCE, Listing, Points, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = read(&String::from_utf8_lossy(bytes), DEFAULT_TOLERANCE);
    for entry in Points::open(bytes).into_iter().flatten().flatten() {
        let Ok(reading) = entry.read(DEFAULT_TOLERANCE) else { continue };
        let listing = Listing::exact(&reading.point);
        for written in [listing.to_ron(), listing.to_table(), listing.to_json()] {
            let again = read(&written, DEFAULT_TOLERANCE).unwrap();
            assert_eq!(Listing::exact(&again.point), listing);
        }
    }
});
