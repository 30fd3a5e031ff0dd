//! Bounds on the work that one integrand may ask for. Each is far above what amplitudes need.

/// How deeply operations may nest. The parser's limit on brackets keeps text below this.
pub(crate) const MAX_DEPTH: u16 = 1000;

/// The most denominators in one term, counting repeats.
pub(crate) const MAX_DENOMINATORS: usize = 64;

/// The highest total degree of a numerator in the ring variables.
pub(crate) const MAX_DEGREE: usize = 128;

/// The highest power of a carried factor.
pub(crate) const MAX_CARRIED_POWER: usize = 10_000;

/// The most distinct products of carried factors in one integrand.
pub(crate) const MAX_CARRIED_PRODUCTS: usize = 1 << 20;

/// The most pairs of monomials that one product of two numerators may multiply.
pub(crate) const MAX_MONOMIAL_PAIRS: usize = 1 << 26;

/// The most monomials that a product may give one numerator.
pub(crate) const MAX_MONOMIALS: usize = 1 << 20;

/// The most terms that a product of sums may expand to.
pub(crate) const MAX_STREAMED_TERMS: usize = 1 << 28;

/// The most terms of an inner product, which is held in memory whole.
pub(crate) const MAX_HELD_TERMS: usize = 1 << 21;

/// The most pairs of terms that one product inside a denominator may multiply.
pub(crate) const MAX_DENOMINATOR_PAIRS: usize = 1 << 16;

/// The most bits of a number that a power inside a denominator may give.
pub(crate) const MAX_NUMBER_BITS: usize = 1 << 16;

/// The most bits in the product of the primes of one rational result.
pub(crate) const MAX_MODULUS_BITS: usize = 1 << 21;

/// The most residues kept for one rational result: its coefficients times its primes.
pub(crate) const MAX_RESIDUES: usize = 1 << 27;

/// The most bits that are tried for the digits of a coefficient.
pub(crate) const MAX_FLOAT_BITS: usize = 1 << 20;

/// The most legs at which every propagator is taken into account. There are 3·(2ⁿ − 2) of them.
pub(crate) const MAX_LEGS: usize = 10;
