//! Any bytes are a checkpoint, or are refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = triskelia_sampling::Checkpoint::events_in(bytes);
});
