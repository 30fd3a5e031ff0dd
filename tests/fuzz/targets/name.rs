//! A name that is read must be written as a text that gives it back.
#![no_main]

use triskelia_model::Reaction;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Reaction>() {
        Ok(reaction) => {
            assert!(reaction.channel().is_none_or(|channel| channel.has_tree()));
            assert_eq!(reaction.to_string().parse(), Ok(reaction));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
