//! What lowering is given, and why it may fail.

use triskelia_field::Rational;

use crate::Value;

/// The most orders in ε that any part of an expression is expanded to.
pub(super) const MAX_ORDERS: i32 = 64;

/// What a symbol or an invariant stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leaf {
    /// A value of the program that is being built.
    Value(Value),
    /// An exact number.
    Number(Rational),
    /// The regulator ε.
    Regulator,
}

/// Why an expression cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LowerError {
    /// A denominator is zero for all inputs.
    #[error("division by zero")]
    DivisionByZero {
        /// The byte offset of the denominator in the source.
        offset: usize,
    },
    /// Its poles in ε are too high.
    #[error("the expansion in eps needs more than {MAX_ORDERS} orders")]
    TooManyOrders,
    /// A power of a number or of a value is beyond any use.
    #[error("this power is too large")]
    LargePower {
        /// The byte offset of the power in the source.
        offset: usize,
    },
}

impl LowerError {
    /// The byte offset of the cause in the source, if it has one place.
    pub fn offset(&self) -> Option<usize> {
        match self {
            Self::DivisionByZero { offset } | Self::LargePower { offset } => Some(*offset),
            Self::TooManyOrders => None,
        }
    }
}
