//! From events to points.
