//! Any text is either refused, or points at which the matrix element is a number.
#![no_main]

use triskelia::Source;
use triskelia::amplitude::{Choices, MatrixElement};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let element = MatrixElement::new("u d~ > e+ ve g", &Choices::default()).unwrap();
    let values = element.evaluate_file(&Source::argument("the point", text), &mut Vec::new(), &());
    assert!(values.iter().flatten().all(|value| value.born.is_finite()));
});
