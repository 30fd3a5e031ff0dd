//! Why a reduction failed.

use triskelia_algebra::ExponentOverflow;
use triskelia_backend::BackendError;
use triskelia_expression::Label;
use triskelia_kinematics::PointError;
use triskelia_text::Failure;

/// Why a reduction failed.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReductionError {
    /// The backend failed, or its answer was wrong.
    #[error("the backend `{name}` failed: {cause}")]
    Backend {
        /// The backend's name.
        name: String,
        /// What went wrong.
        cause: BackendError,
    },
    /// A degree passed what the ring holds.
    #[error(transparent)]
    Overflow(#[from] ExponentOverflow),
    /// An invariant names a momentum that neither the class nor the point has.
    #[error("{}", unknown_momentum(*.label, *.legs))]
    UnknownMomentum {
        /// The name.
        label: Label,
        /// How many legs the point has.
        legs: usize,
    },
    /// The class cannot work at this point, for the reason given.
    #[error("{0}")]
    UnsuitablePoint(String),
    /// The definition of the class, or of λ̂, is at fault, for the reason given.
    #[error("{0}")]
    Definition(String),
    /// The linear method was asked for where it does not apply.
    #[error("the linear method needs the real-emission class with the symmetric lambda")]
    NotLinear,
    /// No random point could be drawn.
    #[error(transparent)]
    Point(#[from] PointError),
    /// [`Progress::is_cancelled`](crate::Progress::is_cancelled) asked the work to stop.
    #[error("the work was cancelled")]
    Cancelled,
    /// A survey cannot be made, for the reason given.
    #[error("{0}")]
    Survey(String),
}

fn unknown_momentum(label: Label, legs: usize) -> String {
    match label {
        Label::Leg(number) => format!("the point has no leg {number}: its legs are 1 to {legs}"),
        Label::Vector(_) => format!("the point has no vector `{label}`"),
        _ => format!("this diagram class has no momentum `{label}`"),
    }
}

impl From<ReductionError> for Failure {
    fn from(error: ReductionError) -> Self {
        match error {
            ReductionError::Backend { cause: BackendError::Overflow(_), .. } => Self::input(error),
            ReductionError::Backend { .. } => Self::backend(error),
            ReductionError::Cancelled => Self::cancelled(),
            _ => Self::input(error),
        }
    }
}
