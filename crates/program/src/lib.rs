//! Straight-line programs: built, optimised, and run over any number type.
