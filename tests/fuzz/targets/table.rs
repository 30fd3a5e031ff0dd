//! A table of masters is refused, or equals itself: it holds no NaN.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(table) = triskelia::integrals::MasterTable::read(text) {
        assert_eq!(triskelia::integrals::MasterTable::read(text).as_ref(), Ok(&table));
    }
});
