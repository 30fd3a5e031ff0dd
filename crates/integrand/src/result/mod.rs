//! Results as plain exact data, which every output format can spell in its own way.

mod caveat;
mod coefficient;
mod decomposition;
mod expression;
mod formula;
mod formulas;
mod identity;
mod legs;
mod reduction;
mod setting;

pub use caveat::Caveat;
pub use coefficient::Coefficient;
pub use decomposition::{Decomposition, MasterTerm, Powers, Summand};
pub use formula::{Atom, Formula};
pub use formulas::{Formulas, Variable};
pub use identity::Identity;
pub use legs::Legs;
pub use reduction::Reduction;
pub(crate) use setting::fingerprint;
pub use setting::{Field, Setting};
