//! The choices that define a cross section.

use std::sync::Arc;

use triskelia_analysis::{Cut, JetAlgorithm, Quantity};
use triskelia_antenna::{Lambda, Sectors};
use triskelia_densities::Set;
use triskelia_loops::{Native, OneLoop};
use triskelia_model::Parameters;

use crate::CollisionError;

/// How far the expansion in αs goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Leading order.
    Lo,
    /// Next-to-leading order.
    #[default]
    Nlo,
}

/// All but the name of a process. The sectors, λ̂ and the cut change a prediction's errors, and not
/// its value.
#[derive(Clone)]
#[non_exhaustive]
pub struct Setup {
    /// The order.
    pub order: Order,
    /// The energy of each beam in GeV. The first goes along +z. For a decay each is half the mass.
    pub energy: Option<[f64; 2]>,
    /// Masses, widths and electroweak couplings.
    pub parameters: Parameters,
    /// The proton's parton densities, with their αs. A set that was opened with its members gives
    /// a rate for each.
    pub densities: Option<Set>,
    /// αs(M_Z) for a process without hadrons; 0.118 by default.
    pub alpha_s_mz: Option<f64>,
    /// An event needs as many jets as the Born process has partons, or more.
    pub jets: Option<JetAlgorithm>,
    /// An event must pass all of these.
    pub cuts: Vec<Cut>,
    /// The renormalisation scale in GeV. Without one it is the factorisation scale, if that is
    /// given, and else one that suits the process.
    pub mu_r: Option<Quantity>,
    /// The factorisation scale, likewise.
    pub mu_f: Option<Quantity>,
    /// How the antennae share the partons' phase space.
    pub sectors: Sectors,
    /// How two jets share the recoil of an emission.
    pub lambda: Lambda,
    /// The technical cut on invariants, over the square of the energy that comes in.
    pub cut: f64,
    /// Where the loops come from.
    pub loops: Arc<dyn OneLoop>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            order: Order::Nlo,
            energy: None,
            parameters: Parameters::default(),
            densities: None,
            alpha_s_mz: None,
            jets: None,
            cuts: Vec::new(),
            mu_r: None,
            mu_f: None,
            sectors: Sectors::default(),
            lambda: Lambda::Collinear,
            cut: Self::CUT,
            loops: Arc::new(Native::with_digits(5.0)),
        }
    }
}

impl Setup {
    /// The default αs(M_Z).
    pub const ALPHA_S_MZ: f64 = 0.118;
    /// The default technical cut. Below it, rounding spoils the collinear limits of the trees.
    pub const CUT: f64 = 1e-11;

    pub(crate) fn checked_sectors(&self) -> Result<Sectors, CollisionError> {
        let message = match self.sectors {
            _ if !(1e-12..=1e-4).contains(&self.cut) => {
                "the technical cut of a named process must be from 1e-12 to 1e-4"
            }
            Sectors::Smooth(1..=Sectors::MAX_SHARPNESS) | Sectors::Sharp => return Ok(self.sectors),
            _ => "the sharpness must be from 1 to 16",
        };
        Err(CollisionError::Setup(message.to_owned()))
    }
}
