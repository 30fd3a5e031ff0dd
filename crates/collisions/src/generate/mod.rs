//! Events: unweighted jets, and weighted groups of partons.

mod candidates;
mod jets;
mod partons;

use rayon::prelude::*;
use triskelia_engine::Part;
use triskelia_field::Progress;
use triskelia_sampling::{Plan, Settings};
use triskelia_text::Failure;

use crate::couplings::Columns;
use crate::sampled::{Histograms, View, Workspace};
use crate::{Collision, CollisionError};

/// Takes events as they are made.
pub trait Sink {
    /// Comes first, with the cross section or the width of all the events, and its error.
    fn begin(&mut self, rate: [f64; 2]) -> Result<(), Failure>;

    /// Takes one sample: an event with its counter-events, if it has any.
    fn fill(&mut self, group: &[WeightedEvent]) -> Result<(), Failure>;
}

/// One event. Its partons have no flavour, as every flavour is summed at the same momenta.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WeightedEvent {
    /// The incoming particles, the colourless final ones, and then the final partons.
    pub momenta: Vec<[f64; 4]>,
    /// μ_R and μ_F.
    pub scales: [f64; 2],
    /// αs at μ_R.
    pub alpha_s: f64,
    /// At each point of the [band](Collision::band) for partons, and at the first for jets.
    pub weights: Vec<f64>,
    /// The bins that it fills, counted over all the observables, each with a factor.
    pub bins: Vec<(u32, f64)>,
    /// The weights without densities and αs, if they were asked for.
    pub bare: Vec<BareWeight>,
}

/// A part of an event's weight, to be multiplied by the density f(x, μ_F) of each hadron.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BareWeight {
    /// The momentum fraction of each beam, which is 1 for a lepton.
    pub x: [f64; 2],
    /// The PDG code of the parton from each hadron, and 0 for another beam.
    pub flavours: [i32; 2],
    /// What multiplies αsᵖ, αsᵖ⁺¹, αsᵖ⁺¹ ln ξ_R² and αsᵖ⁺¹ ln ξ_F², where ξ is the factor by which a
    /// scale is changed.
    pub orders: [f64; 4],
}

/// What was made.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The groups. They are fewer than were asked for only if the work was cancelled.
    pub groups: u64,
    /// Those whose weights add up to less than zero.
    pub negative: u64,
    /// Those that repeat the one before, because its weight was above the largest foreseen.
    pub repeated: u64,
    /// The cross section or the width, and its error.
    pub rate: [f64; 2],
}

impl Summary {
    fn add(&mut self, group: &[WeightedEvent], sink: &mut dyn Sink) -> Result<(), Failure> {
        self.groups += 1;
        self.negative += u64::from(group.iter().map(|event| event.weights[0]).sum::<f64>() < 0.0);
        sink.fill(group)
    }
}

/// The random streams of a pilot start here, far from those of the events and of a warm-up.
const PILOT: u64 = 1 << 48;
/// Those of the events start here.
const EVENTS: u64 = 1 << 49;

impl Collision {
    /// The factors of μ_R and μ_F at each point of the band. The first is central.
    pub fn band(&self) -> Vec<[f64; 2]> {
        self.couplings.band()
    }

    /// The power of αs at leading order.
    pub fn born_power(&self) -> u32 {
        self.couplings.power
    }

    /// The settings of the short integral that gives the rate of `count` events, or their grids.
    fn pilot_settings(count: u64, seed: u64) -> Settings {
        let mut settings = Settings::default();
        (settings.seed, settings.events) =
            (seed, Some(count.saturating_mul(2).clamp(1 << 17, 1 << 22)));
        settings
    }

    /// The rate of `count` events, and the plan by which their `parts` are drawn.
    fn start(
        &self,
        (count, seed): (u64, u64),
        (parts, view): (Vec<Part>, View),
        progress: &dyn Progress,
    ) -> Result<([f64; 2], Plan), CollisionError> {
        if !self.scene.has_total {
            return Err(CollisionError::Infinite(
                "events need cuts that make their rate finite".to_owned(),
            ));
        }
        let settings = &Self::pilot_settings(count, seed);
        let estimates = self.integrate((view, Columns::Central), settings, progress)?;
        let (bin, order) = (self.scene.analysis.bins(), self.couplings.highest_order());
        match estimates.mean(bin, order) {
            _ if progress.is_cancelled() => Err(CollisionError::Cancelled),
            0.0 => Err(CollisionError::Setup("no event passes the cuts".to_owned())),
            rate => {
                Ok(([rate, estimates.error(bin, order)], self.plan(parts, settings, progress)?))
            }
        }
    }

    fn plan(
        &self,
        parts: Vec<Part>,
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<Plan, CollisionError> {
        let integrand = Histograms { collision: self, parts, columns: Columns::Central };
        Plan::learn(&integrand, settings, progress)
    }
}

/// What `make` gives for 0, 1, 2, …, in that order. A few are made ahead, on all threads.
fn chunks<T: Send>(
    make: impl Fn(u64, &mut Workspace) -> Result<T, CollisionError> + Sync,
) -> impl Iterator<Item = Result<T, CollisionError>> {
    let mut workspaces: Vec<_> =
        (0..2 * rayon::current_num_threads()).map(|_| Workspace::default()).collect();
    (0..).step_by(workspaces.len()).flat_map(move |first: u64| {
        let wave = workspaces.par_iter_mut().enumerate();
        wave.map(|(at, workspace)| make(first + at as u64, workspace)).collect::<Vec<_>>()
    })
}
