//! Laurent series of real-emission integrals at fixed jets.
