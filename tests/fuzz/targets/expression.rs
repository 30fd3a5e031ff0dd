//! An expression that is read must print as text that reads again.
#![no_main]

use triskelia_syntax::expression::{Reading, parse, parse_all, parse_with_functions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // With a choice of name the reader goes on after errors, and with functions it reads more.
    if let Ok(chosen) = Reading::new().only(Some("F")).parse_all(text) {
        assert!(!chosen.is_empty() && chosen.iter().all(|one| one.name.is_some()));
    }
    drop(parse_with_functions(text));
    for named in parse_all(text).into_iter().flatten() {
        let printed = named.expression.display(named.expression.root()).to_string();
        // Printing may add brackets, and writes numbers out in full.
        if let Err(error) = parse(&printed) {
            assert!(
                error.message().contains("at most") || error.message().contains("limit"),
                "{error}"
            );
        }
    }
});
