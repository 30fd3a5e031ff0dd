//! Quadrature rules whose weights are series in ε.
//!
//! A rule interpolates its samples and integrates the interpolant exactly. Its *null rules* give
//! the last coefficients of the interpolant, from whose size and fall a [`Tail`] finds the error.

mod angles;
mod edges;
mod interval;
mod tail;

pub(crate) use angles::{Angles, AngularRule};
pub(crate) use edges::Edges;
pub(crate) use interval::{IntervalRule, Nodes};
pub(crate) use tail::{NULLS, Tail};
