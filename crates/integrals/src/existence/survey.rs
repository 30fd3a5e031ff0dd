//! What the questions about an integrand have in common.

use crate::compile::Compiled;
use crate::emission::Geometry;
use crate::{Divergence, SeriesError};

/// A measured power may be off by this much.
pub(super) const SLACK: f64 = 0.25;

/// Coordinates and a direction at which nothing is special.
pub(super) const T: f64 = 0.371_390_676;
pub(super) const W: f64 = 0.587_203_219;
pub(super) const DIRECTION: [f64; 2] = [0.447_213_595, 0.714_142_843];

pub(crate) struct Survey<'a> {
    pub(crate) compiled: &'a Compiled,
    pub(crate) geometry: &'a Geometry<'a>,
}

impl Survey<'_> {
    pub(super) fn divergent(&self, divergence: Divergence, column: usize) -> SeriesError {
        let master = self.compiled.columns.coefficients.as_ref().map(|_| column);
        SeriesError::Divergent { divergence, master }
    }
}
