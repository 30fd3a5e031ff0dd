//! A decomposition with what it took to find it.

use crate::{Caveat, Decomposition};

/// A checked decomposition, and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduction {
    /// The result.
    pub decomposition: Decomposition,
    /// How many products of denominators the expanded input has. One that recurs in several
    /// chunks of a very large expansion is counted in each.
    pub input_terms: usize,
    /// From how many primes the coefficients come. It is 1 for rounded ones.
    pub primes: usize,
    /// The indices of the terms that have more distinct denominators, antenna factors aside, than
    /// the class's master integrands should. They are correct, but do not reduce further.
    pub unreduced: Vec<usize>,
    /// In the true basis, why another spelling of the integrand might have another result.
    pub caveats: Vec<Caveat>,
    /// If the point came with its rounding: about how many leading digits of every coefficient
    /// the digits of the point fix.
    pub fixed_digits: Option<u32>,
}
