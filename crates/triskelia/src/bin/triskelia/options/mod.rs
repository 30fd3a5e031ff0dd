//! Flags that several commands share.

pub(crate) mod backend;
pub(crate) mod format;
pub(crate) mod lambda;
pub(crate) mod point;
pub(crate) mod problem;
pub(crate) mod series;
pub(crate) mod threads;
