//! The choices of a prediction.

use triskelia_antenna::Lambda;
use triskelia_field::Rational;
use triskelia_integrals::Sectors;

use crate::NloError;

/// How to run a prediction. The sectors, λ̂ and the cut change its errors, and not its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Values for the process's parameters, in the place of their defaults.
    pub values: Vec<(String, Rational)>,
    /// Stop after this many events, besides those of the warm-up. A run has at least a few
    /// thousand. With no limit of either kind it is [`Self::EVENTS`].
    pub events: Option<u64>,
    /// Stop after this many seconds.
    pub seconds: Option<f64>,
    /// Runs with different seeds are independent.
    pub seed: u64,
    /// How the partons' phase space is shared among the antennae.
    pub sectors: Sectors,
    /// A checked λ̂. Without one, λ = (s_jk − s_ij)/(s_ij + s_jk), which gives smaller errors.
    pub lambda: Option<Lambda>,
    /// The technical cut. Jets with an invariant below this fraction of Q² are left out, and so are
    /// differences whose emission has a ρ below this fraction of K². Soft and collinear limits are
    /// taken at a 32nd of it, or at 1e-10 of the jets' least invariant if that is more.
    pub cut: f64,
}

impl Default for Settings {
    fn default() -> Self {
        let (sectors, cut) = (Sectors::default(), Self::CUT);
        Self {
            values: Vec::new(),
            events: None,
            seconds: None,
            seed: 0,
            sectors,
            lambda: None,
            cut,
        }
    }
}

impl Settings {
    /// The events of a run that is given no limit.
    pub const EVENTS: u64 = 4_000_000;
    /// The default technical cut. Below it, the rounding of invariants spoils collinear limits.
    pub const CUT: f64 = 1e-14;
    /// The most events of a run.
    pub const MAX_EVENTS: u64 = 1 << 50;

    pub(crate) fn events(&self) -> Option<u64> {
        self.events.or(self.seconds.is_none().then_some(Self::EVENTS))
    }

    pub(crate) fn validate(&self) -> Result<(), NloError> {
        let message = if self.events.is_some_and(|n| !(1..=Self::MAX_EVENTS).contains(&n)) {
            "the number of events must be from 1 to 2^50"
        } else if self.seconds.is_some_and(|seconds| !(seconds > 0.0 && seconds.is_finite())) {
            "the number of seconds must be positive"
        } else if !(Self::CUT..=1e-4).contains(&self.cut) {
            "the technical cut must be from 1e-14 to 1e-4"
        } else if matches!(self.sectors, Sectors::Smooth(0 | 17..)) {
            const { assert!(Sectors::MAX_SHARPNESS == 16) };
            "the sharpness must be from 1 to 16"
        } else {
            let checked = self.lambda.as_ref().map(Lambda::checked_at_unit_mass).transpose();
            return checked.map(drop).map_err(|error| NloError::Settings(error.to_string()));
        };
        Err(NloError::Settings(message.to_owned()))
    }
}
