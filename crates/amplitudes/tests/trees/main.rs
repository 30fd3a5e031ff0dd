//! The trees against other programs, closed forms, symmetries and their own limits.

mod closed_forms;
mod digits;
mod limits;
mod outside;
mod points;
mod sharing;
mod support;
mod symmetries;
