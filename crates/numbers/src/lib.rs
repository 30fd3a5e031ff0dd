//! The number types beyond f64: lanes, double-double, any precision, series.
