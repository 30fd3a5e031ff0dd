//! The trees against other programs, closed forms, symmetries and their own limits.

mod outside;
mod support;
