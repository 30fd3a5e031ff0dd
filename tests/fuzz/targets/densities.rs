//! A set that is read has values everywhere. Form feeds part its `.info` file and its members.
#![no_main]

use triskelia_densities::{FLAVOURS, Set};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let files: Vec<&str> = text.split('\x0c').collect();
    let Ok(set) = Set::from_texts("set", files[0], &files[1..]) else { return };
    let mut members = vec![0.0; FLAVOURS * set.stride()];
    for q in [0.1, 2.0, 4.5, 91.0, 1e9] {
        let (scale, slice) = (set.scale(q), set.slice(q));
        let _ = set.member_alpha_s(set.members() - 1, &scale);
        for x in [1e-12, 0.01, 0.5, 1.0].map(|x| set.fraction(x)) {
            let values = [set.at(&x, &scale), slice.at(&x)];
            let is_inside = !x.is_outside() && !scale.is_outside();
            assert!(!is_inside || values.as_flattened().iter().all(|value| value.is_finite()));
            set.members_at(&x, &scale, &mut members);
        }
    }
});
