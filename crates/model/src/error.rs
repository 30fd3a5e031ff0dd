//! What can be wrong with a name or a parameter.

/// Why a process or a parameter is refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The name is too long to be a process.
    #[error("the name of a process has at most {limit} bytes")]
    TooLong {
        /// The most bytes that are read.
        limit: usize,
    },
    /// A part of the name cannot be read, or asks for what the model lacks.
    #[error("{reason}\n  {name}\n  {}{}", " ".repeat(*.column), "^".repeat(*.width))]
    Name {
        /// The name, on one line.
        name: String,
        /// How many characters precede the part.
        column: usize,
        /// How many characters it has.
        width: usize,
        /// What is wrong, and what would do.
        reason: String,
    },
    /// No particle has this name.
    #[error("the model has no particle `{0}`")]
    UnknownParticle(String),
    /// The process has a leading order only.
    #[error("`{name}` has no NLO prediction: {reason}")]
    LeadingOrderOnly {
        /// The process.
        name: String,
        /// Why, and what would do.
        reason: String,
    },
    /// No parameter has this name, but only those.
    #[error("there is no parameter `{0}`; the model has {names}", names = .1.join(", "))]
    UnknownParameter(String, &'static [&'static str]),
    /// A parameter is out of its range.
    #[error("{name} = {value:?}, but it must be {range}")]
    Range {
        /// The parameter.
        name: String,
        /// The value that it was given.
        value: f64,
        /// The values that it may have.
        range: String,
    },
}
