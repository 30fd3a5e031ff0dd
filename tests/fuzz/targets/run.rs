//! A run that is read must be saved exactly, and written in every format.
#![no_main]

use triskelia_nlo::{Coupling, Format, Run};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(run) = Run::from_json(text) else { return };
    assert_eq!(Run::from_json(&run.to_json()).unwrap(), run);
    assert!(Run::merge([("one", &run), ("again", &run)]).is_err());
    for format in [Format::Text, Format::Json, Format::Csv, Format::Yoda, Format::Svg] {
        let _ = run.write(format, Some(Coupling::default()));
    }
});
