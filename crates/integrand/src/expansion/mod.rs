//! From an expression to numerators over products of denominators.

mod collect;
mod leaves;
mod size;
mod stream;
mod terms;

pub(crate) use leaves::{Leaves, Source};
pub(crate) use stream::ChunkSize;
pub(crate) use terms::{CarriedPowers, Key};
