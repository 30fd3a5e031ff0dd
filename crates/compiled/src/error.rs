//! Why a reduction cannot be compiled or run.

/// Fortran's names have at most 63 characters.
pub(crate) const MAX_PREFIX: usize = 48;

/// Why a reduction cannot be compiled or run.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CompileError {
    /// The reduction itself failed, or was cancelled.
    #[error(transparent)]
    Reduction(#[from] triskelia_integrand::Error),
    /// The program would be too long.
    #[error(
        "this is too large to compile: it takes {terms} operations, and the limit is {limit}; \
         `reduce --digits` takes a file of many points at any size"
    )]
    TooLarge {
        /// Its multiply-adds and additions.
        terms: u64,
        /// The most that are allowed.
        limit: u64,
    },
    /// A constant of the integrand is no `f64`.
    #[error("a number in the integrand is beyond the range of double precision: scale it out")]
    OutOfRange,
    /// No generic point has these legs and this basis.
    #[error("no generic point has the legs and the basis vectors of this one")]
    NoGenericPoint,
    /// The momenta are not a whole number of points.
    #[error("each point has the {} rows {}, but there are {given} rows in all", .rows.len(), .rows.join(", "))]
    Rows {
        /// The names of the rows of one point.
        rows: Vec<String>,
        /// How many rows were given.
        given: usize,
    },
    /// The text cannot start the names of a source file.
    #[error("a prefix is a letter followed by up to {} letters, digits and underscores", MAX_PREFIX - 1)]
    Prefix,
}

impl From<triskelia_reduction::ReductionError> for CompileError {
    fn from(error: triskelia_reduction::ReductionError) -> Self {
        Self::Reduction(error.into())
    }
}
