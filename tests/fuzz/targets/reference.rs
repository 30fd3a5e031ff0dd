//! Data that are read must have edges that increase.
#![no_main]

use triskelia_report::Reference;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for which in ["", "1", "d01-x01-y01", "d02-x01-y01", "d03-x01-y01"] {
        let Ok(reference) = Reference::from_text(text, which) else { continue };
        let edges = reference.edges();
        assert!(edges.is_sorted_by(|low, high| low < high) && reference.fits(&edges));
    }
});
