//! What a call that succeeds should still tell its user.

use triskelia_syntax::SyntaxError;

/// Something that may make a result mean other than its user thinks. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The author of a text may have meant something else.
    #[error("{file}: {place}")]
    Spelling {
        /// The name of the text.
        file: String,
        /// What and where.
        place: SyntaxError,
    },
    /// A value is for a symbol that no expression has, so it may be misspelt.
    #[error("--set {0}: the input has no symbol `{0}`")]
    UnusedValue(String),
    /// A value is for a name that is the index of another symbol, where it is not put in.
    #[error("--set {name}: `{symbol}` is a symbol of its own")]
    ValueInIndex {
        /// The name that has the value.
        name: String,
        /// The symbol that has it as an index.
        symbol: String,
    },
}
