//! Groups of weighted events at points of the unit cube, and the histograms that they fill.

use triskelia_sampling::{Integrand, Layout, MAX_DIMENSIONS, Points, Samples};

use crate::couplings::Columns;
use crate::engine::{Batch, Part};
use crate::event::Event;
use crate::ledger::{Entry, Source};
use crate::rule::{Node, Piece};
use crate::scene::Measuring;
use crate::{Collision, CollisionError};

/// The memory in which one thread samples.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) batch: Batch,
    jets: Measuring,
    partons: Measuring,
}

/// Where the analysis takes the partons of an emission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    /// As they are, which gives any observable.
    Partons,
    /// As their jets, which gives the integral of the jets' weight.
    Jets,
}

/// One event of a group, as the analysis saw it.
pub(crate) struct Seen<'a> {
    pub(crate) event: &'a Event,
    pub(crate) source: Source,
    pub(crate) entries: &'a [Entry],
    pub(crate) scales: [f64; 2],
    pub(crate) bins: &'a [(u32, f64)],
}

impl Workspace {
    /// The events of a `group` of the ledger.
    pub(crate) fn events<'a>(
        &'a self,
        group: &'a [Entry],
        view: View,
    ) -> impl Iterator<Item = Seen<'a>> {
        let (index, sample) = (group[0].sample, &self.batch.samples[group[0].sample]);
        group.chunk_by(|one, other| one.source == other.source).map(move |entries| {
            let source = entries[0].source;
            let (event, measured, at) = match (source, view) {
                (Source::Partons(side), View::Partons) => {
                    (&sample.partons[side], &self.partons.measured, 2 * index + side)
                }
                _ => (&sample.jets, &self.jets.measured, index),
            };
            Seen { event, source, entries, scales: measured.scales(at), bins: measured.entries(at) }
        })
    }
}

impl Collision {
    /// Sets the samples of `workspace` to those at `points`, with the events that count marked.
    pub(crate) fn select(
        &self,
        (part, view): (Part, View),
        points: &Points,
        workspace: &mut Workspace,
    ) -> Result<(), CollisionError> {
        let Workspace { batch, jets, partons } = workspace;
        let (space, layout, analysis) =
            (&self.scene.space, &self.engine.layout, &self.scene.analysis);
        let is_differing = matches!(part, Part::Emission(Piece::Inner, _)) && view == View::Partons;
        let tails = if is_differing { Node::FOR_BINS } else { Node::FOR_JETS };
        let (own, mut u) = (space.dimensions(), [0.0; MAX_DIMENSIONS]);
        let u = &mut u[..points.dimensions()];
        for (index, sample) in batch.resized(points.events()).iter_mut().enumerate() {
            u.iter_mut().enumerate().for_each(|(at, u)| *u = points.coordinate(at, index));
            let density = space.generate(&u[..own], !is_differing, &mut sample.jets);
            sample.density = density * points.jacobian(index);
            self.engine.prepare((part, None), &u[own..], tails, sample);
            if (part, view) == (Part::Born, View::Jets) {
                sample.pick = None;
            }
        }

        let counts = |of: &Measuring, at| {
            of.measured.passed(at) && (self.has_total || !of.measured.entries(at).is_empty())
        };
        jets.measure(analysis, layout, batch.samples.iter().map(|it| (&it.jets, it.has_jets)))?;
        if is_differing {
            let events = batch.samples.iter().flat_map(|it| it.partons.iter().zip(it.has_partons));
            partons.measure(analysis, &layout.with_jets(layout.jets + 1), events)?;
        }
        for (index, sample) in batch.samples.iter_mut().enumerate() {
            sample.has_jets = sample.has_jets && counts(jets, index);
            for side in 0..2 {
                sample.has_partons[side] = sample.has_partons[side]
                    && if is_differing {
                        counts(partons, 2 * index + side)
                    } else {
                        sample.has_jets
                    };
            }
            if is_differing
                && sample.has_jets
                && (0..2).all(|side| {
                    let (own, other) =
                        (jets.measured.entries(index), partons.measured.entries(2 * index + side));
                    sample.has_partons[side]
                        && own.iter().map(|it| it.0).eq(other.iter().map(|it| it.0))
                })
            {
                self.engine.thin_out(part, sample);
            }
        }
        Ok(())
    }

    /// The same, and then sets the ledger.
    pub(crate) fn weigh(
        &self,
        (part, view): (Part, View),
        points: &Points,
        workspace: &mut Workspace,
    ) -> Result<(), CollisionError> {
        self.select((part, view), points, workspace)?;
        self.engine.weigh(part, &mut workspace.batch)
    }
}

/// A loop with fewer digits than this, even after more bits were tried, is counted.
const FEW_DIGITS: f64 = 3.0;

/// The bins of the analysis, and after them one for the total and one for the [counts](Self::COUNTS).
pub(crate) struct Histograms<'a> {
    pub(crate) collision: &'a Collision,
    pub(crate) parts: Vec<Part>,
    pub(crate) view: View,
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
        let Collision { scene, engine, couplings, .. } = self.collision;
        let size = 0.1 * engine.layout.legs() as f64;
        let part = |&part: &Part| {
            let events = if let Part::Emission(Piece::Inner, _) = part { 3.0 } else { 1.0 };
            triskelia_sampling::Part {
                dimensions: scene.space.dimensions() + engine.dimensions(part),
                event_cost: events * size,
                sample_cost: events * size + engine.cost(part),
            }
        };
        let (bins, columns) =
            (scene.analysis.bins() + 2, couplings.width(self.columns).max(2 + Self::COUNTS.len()));
        Layout { parts: self.parts.iter().map(part).collect(), bins, columns }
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
        let Collision { scene, couplings, has_total, .. } = self.collision;
        self.collision.weigh((self.parts[part], self.view), points, workspace)?;
        let (ledger, total) = (&workspace.batch.ledger, scene.analysis.bins());
        let mut values = couplings.values(self.columns);
        for group in ledger.groups() {
            let sample = &workspace.batch.samples[group[0].sample];
            samples.begin(group[0].sample, sample.is_near_cut());
            for seen in workspace.events(group, self.view) {
                couplings.apply(ledger, seen.entries, seen.scales, &mut values)?;
                seen.bins
                    .iter()
                    .for_each(|&(bin, weight)| samples.add(bin as usize, weight, &values.row));
                if *has_total {
                    samples.add(total, 1.0, &values.row);
                }
                let is_raised = values.scales().mu[0] > seen.scales[0];
                let counts =
                    [false, false, values.is_outside, sample.loop_digits < FEW_DIGITS, is_raised];
                if counts.contains(&true) {
                    samples.add(total + 1, 1.0, &counts.map(f64::from));
                }
            }
        }
        Ok(())
    }
}
