//! What the reader of expressions refuses, to bound its time and memory.

/// The most bytes in a text.
pub const MAX_BYTES: usize = 512 << 20;

/// The most nodes in all the expressions of a text. A long number, and the first use of a symbol
/// or an invariant, count as the several nodes that would take the same memory. An abbreviation
/// counts at each use.
pub const MAX_NODES: usize = 30_000_000;

/// The most distinct spellings of symbols and invariants in one expression.
pub const MAX_LEAVES: usize = 500_000;

/// The most expressions in a text.
pub const MAX_EXPRESSIONS: usize = 100_000;

/// How deep brackets may nest.
pub const MAX_NESTING: usize = 200;

/// How deep sums, products and powers may nest once abbreviations are substituted.
pub const MAX_DEPTH: usize = 900;

/// The largest exponent, and the largest product of the exponents of nested powers.
pub const MAX_EXPONENT: u32 = 10_000;

/// The most digits in an integer.
pub const MAX_INTEGER_DIGITS: usize = 100_000;

/// The most digits in a decimal, and its largest power of ten.
pub const MAX_DECIMAL_DIGITS: usize = 10_000;

/// The most bytes in the name of a symbol, with its indices.
pub const MAX_NAME_BYTES: usize = 1000;

/// The most momenta in one invariant, and the largest coefficient of one.
pub const MAX_MOMENTA: usize = 1000;
