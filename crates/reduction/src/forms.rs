//! What a class gives in any arithmetic.

use triskelia_expression::Invariant;

use crate::{Arithmetic, ReductionError};

/// The polynomials of a [`Frame`](crate::Frame) in any arithmetic.
pub trait Forms<A: Arithmetic>: Sync {
    /// As [`Frame::constraints`](crate::Frame::constraints).
    fn constraints(&self) -> Result<Vec<A::Polynomial>, ReductionError>;

    /// As [`Frame::polynomial`](crate::Frame::polynomial).
    fn polynomial(&self, invariant: &Invariant) -> Result<A::Polynomial, ReductionError>;

    /// As [`Frame::named`](crate::Frame::named).
    fn named(&self, name: &str) -> Option<A::Polynomial> {
        let _ = name;
        None
    }
}
