//! Processes, observables and next-to-leading-order predictions.
