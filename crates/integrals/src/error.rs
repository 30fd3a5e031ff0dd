//! Why an integral has no series.

use std::fmt;

use triskelia_program::lower::LowerError;

/// Why an integral has no series.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SeriesError {
    /// A part of the integrand has no meaning here.
    #[error("{reason}")]
    Expression {
        /// What is wrong.
        reason: String,
        /// Its byte offset in the source, if it has one place.
        offset: Option<usize>,
    },
    /// The jets, the sectors or the goal cannot be used.
    #[error("{0}")]
    Setting(String),
    /// The integral does not exist.
    #[error("the integral does not exist: {divergence}")]
    Divergent {
        /// Where and why.
        divergence: Divergence,
        /// The master that diverges most, by its index.
        master: Option<usize>,
    },
    /// A power of σ or v is beyond what the rules continue in ε.
    #[error("the integrand diverges {limit} as a power {power}, and the limit is {most}")]
    PowerTooHigh {
        /// Where.
        limit: String,
        /// The power.
        power: usize,
        /// The highest that is allowed.
        most: usize,
    },
    /// A denominator, or with none the weight, changes its power too close to a limit.
    #[error(
        "{} changes its behaviour closer to a soft or collinear limit than the 1e-36 of K^2 that \
         the rules resolve: {}",
        .denominator.as_ref().map_or("the weight of the sector".to_owned(), |it| format!("`{it}`")),
        .denominator.as_ref().map_or("the jets are all but unresolved", |_| "drop its small term, or enlarge it")
    )]
    TinyScale {
        /// The denominator.
        denominator: Option<String>,
    },
    /// No precision gives the integrand a finite value.
    #[error(
        "the integrand has no value near {0}: a denominator is zero, its terms cancel to more \
         than 60 digits, or it is beyond the range of floating point"
    )]
    Undefined(String),
    /// The work was cancelled before there was an estimate.
    #[error("the work was cancelled")]
    Cancelled,
}

/// A singularity that ε does not regulate here.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Divergence {
    /// A denominator has a zero inside the sector.
    Pole {
        /// The denominator.
        denominator: String,
        /// The antenna's invariants at one of its zeros.
        place: String,
    },
    /// A singularity of another sector, at which the smooth weight does not fall fast enough.
    Unsuppressed {
        /// Where.
        limit: String,
        /// The least sharpness that suppresses every such singularity.
        sharpness: u32,
    },
    /// A parton is collinear with a massless vector that does not compete.
    Uncontested {
        /// Where.
        limit: String,
        /// The number of the vector, if it is an outgoing leg and so could compete.
        leg: Option<u32>,
    },
    /// More than a logarithmic singularity, in a sharp sector.
    PowerInSharpSector {
        /// Where.
        limit: String,
    },
    /// The soft and a collinear limit do not factorise.
    Overlapping {
        /// Where.
        limit: String,
    },
}

impl fmt::Display for Divergence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pole { denominator, place } => write!(
                formatter,
                "`{denominator}` gives a pole inside the sector, at {place}; give the resonance \
                 a width, or take jets at which it is out of reach"
            ),
            Self::Unsuppressed { limit, sharpness } => {
                write!(formatter, "the weight does not suppress the singularity {limit}; ")?;
                if *sharpness <= crate::Sectors::MAX_SHARPNESS {
                    write!(formatter, "--sharpness {sharpness} would")
                } else {
                    let most = crate::Sectors::MAX_SHARPNESS;
                    write!(formatter, "it needs --sharpness {sharpness}, and the limit is {most}")
                }
            }
            Self::Uncontested { limit, leg } => {
                write!(formatter, "the weight does not suppress the singularity {limit}, ")?;
                match leg {
                    Some(leg) => {
                        write!(formatter, "which does not compete; add {leg} to --partons")
                    }
                    None => formatter.write_str(
                        "and no --sharpness would, as only outgoing partons compete; subtract \
                         the singularity, or give that vector a mass",
                    ),
                }
            }
            Self::PowerInSharpSector { limit } => write!(
                formatter,
                "there is a power divergence {limit}, and a sharp sector admits only \
                 logarithmic ones; use --sectors smooth"
            ),
            Self::Overlapping { limit } => write!(
                formatter,
                "the singularity {limit} is not a product of a soft and a collinear one; write \
                 the integrand with denominators that factorise there"
            ),
        }
    }
}

impl SeriesError {
    pub(crate) fn at(offset: usize, reason: impl Into<String>) -> Self {
        Self::Expression { reason: reason.into(), offset: Some(offset) }
    }
}

impl From<LowerError> for SeriesError {
    fn from(error: LowerError) -> Self {
        Self::Expression { reason: error.to_string(), offset: error.offset() }
    }
}
