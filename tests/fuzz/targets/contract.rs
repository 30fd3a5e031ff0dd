//! A provider's contract is refused, or gives a label for each process that was ordered.
#![no_main]

libfuzzer_sys::fuzz_target!(|contract: &str| {
    let order = "Model SMdiag\n1 -1 -> 21 21\n2 -2 -> 21 21\n";
    if let Ok(labels) = triskelia_loops::read_contract(order, contract) {
        assert_eq!(labels.len(), 2);
    }
});
