//! From expressions to programs.
