//! The choices of a prediction.

use std::path::PathBuf;

use triskelia_antenna::Lambda;
use triskelia_field::Rational;
use triskelia_integrals::Sectors;
use triskelia_sampling::{self as sampling, Precision};

use crate::NloError;

/// How to run a prediction. The sectors, λ̂ and the cut change its errors, and not its value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Values for the process's parameters, in the place of their defaults.
    pub values: Vec<(String, Rational)>,
    /// Stop after this many events, besides those of the warm-up. A run has at least a few
    /// thousand. With no limit of any kind it is [`Self::EVENTS`].
    pub events: Option<u64>,
    /// Stop after this many seconds.
    pub seconds: Option<f64>,
    /// Stop when both coefficients of every bin have this relative error.
    pub precision: Option<f64>,
    /// Compute only the leading order, for which a process needs only its Born term.
    pub is_leading_order: bool,
    /// Save the run in this file now and then, and go on from what is there.
    pub checkpoint: Option<PathBuf>,
    /// Runs with different seeds are independent.
    pub seed: u64,
    /// How the partons' phase space is shared among the antennae.
    pub sectors: Sectors,
    /// A checked λ̂. Without one, λ = (s_jk − s_ij)/(s_ij + s_jk), which gives smaller errors.
    pub lambda: Option<Lambda>,
    /// The technical cut. A difference is left out if its emission's ρ is below this fraction of
    /// the jets' least. Jets are left out if an invariant over Q² is below its square, or below
    /// [`Self::CUT`]; in a difference, below its square or 1e-19.
    pub cut: f64,
    /// The cuts that the observables apply, in words. Only runs that agree in it are merged.
    pub selection: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        let (sectors, cut) = (Sectors::default(), Self::CUT);
        Self {
            values: Vec::new(),
            events: None,
            seconds: None,
            precision: None,
            is_leading_order: false,
            checkpoint: None,
            seed: 0,
            sectors,
            lambda: None,
            cut,
            selection: None,
        }
    }
}

impl Settings {
    /// The events of a run that is given no limit.
    pub const EVENTS: u64 = 4_000_000;
    /// The default technical cut. Below it, the rounding of invariants spoils collinear limits.
    pub const CUT: f64 = 1e-14;
    /// The most events of a run.
    pub const MAX_EVENTS: u64 = sampling::Settings::MAX_EVENTS;

    /// The precision that is asked of so many `bins`.
    pub(crate) fn goal(&self, bins: usize) -> Option<Precision> {
        self.precision.map(|relative| Precision { relative, bins: (0..bins).collect() })
    }

    pub(crate) fn validate(&self) -> Result<(), NloError> {
        let message = if !(Self::CUT..=1e-4).contains(&self.cut) {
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
