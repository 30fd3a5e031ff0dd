//! Points in a unit cube: evenly spread, random, and dense where the integrand is large.

mod grid;
mod sobol;

pub(crate) use grid::{CELLS, Grid};
pub(crate) use sobol::{MAX_DIMENSIONS, Sobol};
