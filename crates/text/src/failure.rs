//! Why one of the calls that stand behind the commands failed.

use std::fmt::{self, Display};

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// A check failed.
    Check,
    /// The input or the choice of options is bad.
    Input,
    /// A backend failed.
    Backend,
    /// The caller asked for the work to stop.
    Cancelled,
}

/// A failure, with a message for the user that names its cause and its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Failure {
    kind: FailureKind,
    message: String,
}

impl Failure {
    /// A check failed.
    pub fn check(message: impl Display) -> Self {
        Self { kind: FailureKind::Check, message: message.to_string() }
    }

    /// Bad usage or input.
    pub fn input(message: impl Display) -> Self {
        Self { kind: FailureKind::Input, message: message.to_string() }
    }

    /// A backend failed.
    pub fn backend(message: impl Display) -> Self {
        Self { kind: FailureKind::Backend, message: message.to_string() }
    }

    /// The caller asked for the work to stop.
    pub fn cancelled() -> Self {
        Self { kind: FailureKind::Cancelled, message: "the work was cancelled".to_owned() }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> FailureKind {
        self.kind
    }

    /// Names the file or argument that the failure is in.
    #[must_use]
    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Every message of independent jobs, with the kind of the first that failed.
    pub fn all(failures: Vec<Self>) -> Result<(), Self> {
        let join = |first: Self, next: Self| match next.kind {
            FailureKind::Cancelled => first,
            _ => Self { message: format!("{}\nerror: {}", first.message, next.message), ..first },
        };
        failures.into_iter().reduce(join).map_or(Ok(()), Err)
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
