//! Laurent series in ε at fixed jets.
