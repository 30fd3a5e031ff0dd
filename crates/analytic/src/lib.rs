//! Rational functions from their values over prime fields.
