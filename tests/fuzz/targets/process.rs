//! A process that is read must be written as a text that gives it back.
#![no_main]

use triskelia_nlo::Process;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(process) = Process::from_text(text) else { return };
    let _ = (process.parameters(&[]), process.warnings());
    let written = process.to_text();
    assert_eq!(Process::from_text(&written).unwrap().to_text(), written);
});
