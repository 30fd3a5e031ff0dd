//! Why a result in the true basis may not be unique.

use std::fmt;

use itertools::Itertools;

use crate::Formula;

/// How many general denominators a message names.
const NAMED: usize = 5;

/// A reason for which another integrand with the same value might have another result in the true
/// basis. The result is equal to its input all the same.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caveat {
    /// These denominators of the result are no propagators. They may factorise, and their names
    /// come from the input.
    GeneralDenominators(Vec<Formula>),
    /// These denominators vanish together in a way that the basis does not settle. There may be
    /// further such sets.
    Meeting(Vec<Formula>),
    /// This sum of carried symbols is divided by, and could not be split from the other factors.
    SumOfSymbols(Formula),
    /// The point has more legs than this, so only the integrand's own propagators were known.
    ManyLegs(usize),
    /// λ̂ is ±1, and the result holds for both signs of τ.
    TwoBranches,
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the result is correct, but may not be unique: ")?;
        match self {
            Self::GeneralDenominators(names) => {
                let more = if names.len() > NAMED { ", …" } else { "" };
                let verb = if names.len() == 1 { "is no propagator" } else { "are no propagators" };
                write!(formatter, "{}{more} {verb}", names.iter().take(NAMED).format(", "))
            }
            Self::Meeting(names) => {
                write!(
                    formatter,
                    "{} share their zeros in a special way",
                    names.iter().format(", ")
                )
            }
            Self::SumOfSymbols(sum) => {
                write!(formatter, "it divides by {sum}, which has no unique partial fractions here")
            }
            Self::ManyLegs(most) => write!(
                formatter,
                "with more than {most} legs, relations with propagators that the input lacks remain"
            ),
            Self::TwoBranches => formatter.write_str(
                "for this lambda tau is a rational function of sar and srb up to its sign, and the \
                 masters are independent only if both signs count",
            ),
        }
    }
}
