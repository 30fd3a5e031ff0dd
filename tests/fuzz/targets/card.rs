//! A card that is read gives only the flags that it may have.
#![no_main]

use triskelia_analysis::Card;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let flags = [
        "energy",
        "pdf",
        "pdf-errors",
        "jets",
        "require",
        "mu-r",
        "set",
        "events",
        "seed",
        "format",
    ];
    let Ok(card) = Card::from_text(text, &flags) else { return };
    for argument in card.arguments() {
        assert!(flags.contains(&argument[2..].split('=').next().unwrap()));
    }
});
