//! A jet algorithm, cut, scale or observable that is read must be written as a text that gives it
//! back, and must measure an event or refuse to.
#![no_main]

use std::fmt::Display;
use std::str::FromStr;

use triskelia_analysis::{Analysis, Beams, Measured, Reaction, Request};

fn read<T: FromStr + Display>(text: &str) -> Option<T> {
    let value: T = text.parse().ok()?;
    let written = value.to_string();
    // Numbers are written in full and relations with spaces, which may pass the limit on length.
    if written.len() <= 1000 {
        assert_eq!(written.parse::<T>().ok().unwrap().to_string(), written);
    }
    Some(value)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let request = Request {
        jets: read(text).or_else(|| read("kt(r=1, pt=1)")),
        cuts: read(text).into_iter().collect(),
        observables: read(text).into_iter().collect(),
        mu_r: read(text).unwrap_or(1.0.into()),
        mu_f: 1.0.into(),
    };
    let event = [[3.0, 3.0, 0.0, 0.0], [4.0, 0.0, 0.0, 4.0], [5.0, -3.0, 0.0, -4.0]];
    let (lepton, hadron) = ([9.0, 0.0, 0.0, -9.0], [9.0, 0.0, 0.0, 9.0]);
    let scattering = (Beams::LeptonHadron { lepton, hadron }, &["e-".parse().unwrap()][..]);
    for (beams, colourless) in [(Beams::Decay, &[][..]), scattering] {
        let reaction = Reaction { colourless, jets: 0, beams, constants: &[("mz", 91.0)] };
        if let Ok(analysis) = Analysis::new(&request, &reaction) {
            let _ = (analysis.mass_window(), request.mu_r.unit());
            let _ =
                analysis.measure(&event, 3 - colourless.len(), &[true], &mut Measured::default());
        }
    }
});
