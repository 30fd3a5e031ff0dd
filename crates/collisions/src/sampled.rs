//! Groups of weighted events at points of the unit cube, and the histograms that they fill.

use triskelia_analysis::{Binning, Observable, Quantity};
use triskelia_engine::{Group, Part, Piece, Sampler, Sink};
use triskelia_sampling::{Integrand, Layout, Points, Samples};

use crate::couplings::{Columns, Values};
use crate::named::Named;
use crate::scene::Scene;
use crate::{Collision, CollisionError, Order};

/// The memory in which one thread samples.
pub(crate) type Workspace = triskelia_engine::Workspace<Named, Scene>;

/// Where the analysis takes the partons of an emission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    /// As they are, which gives any observable.
    Partons,
    /// The same, but only for the bins of this analysis.
    Bins,
    /// As their jets, which gives the integral of the jets' weight.
    Jets,
}

impl Collision {
    pub(crate) fn sampler(&self) -> Sampler<'_, Named, Scene> {
        let Self { engine, scene, amplitudes, .. } = self;
        Sampler { engine, space: &scene.space, amplitudes, observer: scene }
    }

    pub(crate) fn parts(&self, view: View) -> Vec<Part> {
        let analysis = &self.scene.analysis;
        let always_differs = |it: &Observable| {
            it.binning() == Binning::Mean || it.quantity().is_some_and(Quantity::is_of_pairs)
        };
        let mostly_stays = analysis.constant_scales().is_some()
            && !analysis.observables().iter().any(always_differs);
        match view {
            _ if self.setup.order == Order::Lo => vec![Part::Born],
            View::Jets => self.engine.parts(&[Piece::Inner]),
            View::Bins if mostly_stays => self.engine.parts(&[Piece::Inner, Piece::Difference]),
            View::Bins | View::Partons => self.engine.parts(&[Piece::Direct]),
        }
    }
}

/// A loop with fewer digits than this, even after more bits were tried, is counted.
const FEW_DIGITS: f64 = 3.0;

/// The bins of the analysis, and after them one for the total and one for the [counts](Self::COUNTS).
pub(crate) struct Histograms<'a> {
    pub(crate) collision: &'a Collision,
    pub(crate) parts: Vec<Part>,
    pub(crate) columns: Columns,
}

impl Histograms<'_> {
    /// What the last bin counts, from its third column on.
    pub(crate) const COUNTS: [&'static str; 3] = [
        "events with parton densities from outside their grid",
        "loops with under 3 digits",
        "events whose mu_R was raised to 1 GeV",
    ];
}

impl Integrand for Histograms<'_> {
    type Scratch = Workspace;
    type Error = CollisionError;

    fn layout(&self) -> Layout {
        let (Collision { scene, couplings, .. }, sampler) =
            (self.collision, self.collision.sampler());
        let (bins, columns) =
            (scene.analysis.bins() + 2, couplings.width(self.columns).max(2 + Self::COUNTS.len()));
        Layout {
            parts: self.parts.iter().map(|&part| sampler.describe(part)).collect(),
            bins,
            columns,
        }
    }

    fn kind(&self, part: usize) -> usize {
        self.collision.engine.kind(&self.parts, part)
    }

    fn scratch(&self) -> Workspace {
        Workspace::default()
    }

    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        workspace: &mut Workspace,
        samples: &mut Samples,
    ) -> Result<(), CollisionError> {
        let (collision, values) = (self.collision, self.collision.couplings.values(self.columns));
        let mut sink = Filler { collision, values, samples };
        collision.sampler().sample((self.parts[part], false), points, workspace, &mut sink)
    }
}

struct Filler<'a> {
    collision: &'a Collision,
    values: Values,
    samples: &'a mut Samples,
}

impl Sink<CollisionError> for Filler<'_> {
    fn fill(&mut self, group: Group<'_>) -> Result<(), CollisionError> {
        let Self { collision: Collision { scene, couplings, .. }, values, samples } = self;
        samples.begin(group.point(), group.is_near_cut());
        for seen in group.events() {
            let scales = scene.analysis.constant_scales().unwrap_or_else(|| seen.scales());
            couplings.apply(seen.ledger, seen.entries, scales, values)?;
            seen.for_each_bin(|bin, weight| samples.add(bin, weight, &values.row));
            let (is_rough, is_raised) =
                (seen.entries[0].digits < FEW_DIGITS, values.scales().mu[0] > scales[0]);
            let counts = [false, false, values.is_outside, is_rough, is_raised];
            if counts.contains(&true) {
                samples.add(scene.analysis.bins() + 1, 1.0, &counts.map(f64::from));
            }
        }
        Ok(())
    }
}
