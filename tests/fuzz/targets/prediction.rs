//! A prediction that is read must be saved exactly, and written in every format.
#![no_main]

use triskelia_report::{Format, Normalisation, Prediction};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(run) = Prediction::from_json(text) else { return };
    assert_eq!(Prediction::from_json(&run.to_json()).unwrap(), run);
    assert!(Prediction::merge([("one", &run), ("again", &run)]).is_err());
    let views = [
        Prediction::merge([("one", &run)]),
        run.clone().normalised(Some(Normalisation::Expanded)),
        run.at(0.118, 1.0),
    ];
    for run in views.into_iter().flatten() {
        run.notes();
        for format in [Format::Text, Format::Json, Format::Csv, Format::Yoda, Format::Svg] {
            run.write(format);
        }
    }
});
