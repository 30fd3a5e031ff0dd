//! What can go wrong.

use triskelia_text::{Failure, SyntaxError};

/// Why a jet algorithm, a cut, a scale, an observable or a card was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// A fault at one place of a text.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// A text that is well formed, but cannot be used for this process or on some event.
    #[error("`{text}`: {cause}")]
    Unusable {
        /// The text, or the name of a closure.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A card that is too long, or a fault in the file of one.
    #[error("{0}")]
    Card(String),
}

impl AnalysisError {
    /// A fault at the byte `offset` of `text`.
    pub(crate) fn at(text: &str, offset: usize, cause: impl Into<String>) -> Self {
        SyntaxError::at(text, offset, cause).into()
    }

    pub(crate) fn unusable(text: &str, cause: impl Into<String>) -> Self {
        Self::Unusable { text: text.replace(char::is_control, " "), cause: cause.into() }
    }
}

impl From<AnalysisError> for Failure {
    fn from(error: AnalysisError) -> Self {
        Self::input(error)
    }
}
