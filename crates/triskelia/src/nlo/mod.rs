//! Predictions at next-to-leading order.
