//! Where the points of each part go, and how the events are shared among the parts.
//!
//! The aim is the least product of all the bins' errors in a given time: each bin's variance counts
//! relative to what it was in the last pass of the warm-up.

use serde::{Deserialize, Serialize};
use triskelia_field::Random;

use crate::grid::Grid;
use crate::{Layout, Part, Points, Sobol};

/// What a warm-up has learned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    /// The passes of the warm-up that are done.
    pub(crate) passes: usize,
    /// For each coordinate of each part.
    pub(crate) grids: Vec<Vec<Grid>>,
    pub(crate) shares: Vec<f64>,
    /// How much each bin counts for the grids.
    pub(crate) importance: Vec<f64>,
}

/// What a pass has found out about a part.
pub(crate) struct Finding {
    /// For each bin, the variance of one event.
    pub(crate) variances: Vec<f64>,
    /// The mean cost of an event. It is none if the part was too dear for this pass.
    pub(crate) cost: Option<f64>,
    pub(crate) has_leading_order: bool,
}

impl Plan {
    /// The plan before anything is known.
    pub(crate) fn new(Layout { parts, bins, .. }: &Layout) -> Self {
        Self {
            passes: 0,
            grids: parts.iter().map(|part| vec![Grid::uniform(); part.dimensions]).collect(),
            shares: normalised(parts.iter().map(|part| 1.0 / part.burden().sqrt()).collect()),
            importance: vec![0.0; *bins],
        }
    }

    /// Each part's share of the events.
    pub fn shares(&self) -> &[f64] {
        &self.shares
    }

    /// Sets `points` to independent `events` of a `part`, distributed as its grids have learned.
    ///
    /// # Panics
    /// If there is no such part, or there are more events than [`crate::BATCH`].
    pub fn draw(&self, part: usize, random: &mut Random, events: usize, points: &mut Points) {
        points.draw_at_random(random, &self.grids[part], events);
    }

    /// The same for the points of a quasi-random sequence, from the one numbered `first`.
    pub fn draw_evenly(
        &self,
        part: usize,
        sobol: &Sobol,
        first: u64,
        events: usize,
        points: &mut Points,
    ) {
        points.draw(sobol, &self.grids[part], first, events);
    }

    /// The mean over the events of something that each of the `parts` has.
    pub(crate) fn mean(&self, parts: &[Part], of: fn(&Part) -> f64) -> f64 {
        parts.iter().zip(&self.shares).map(|(part, share)| share * of(part)).sum()
    }

    /// Whether this could be a plan for `layout`.
    pub(crate) fn fits(&self, Layout { parts, bins, .. }: &Layout) -> bool {
        self.grids.iter().map(Vec::len).eq(parts.iter().map(|part| part.dimensions))
            && self.shares.len() == parts.len()
            && self.shares.iter().all(|&share| share > 0.0)
            && (self.shares.iter().sum::<f64>() - 1.0).abs() < 1e-9
            && self.importance.len() == *bins
            && self.importance.iter().all(|&importance| importance >= 0.0)
    }

    /// One over each bin's variance with these shares, from its `variances` in each part.
    pub(crate) fn importance(&self, variances: &[&[f64]]) -> Vec<f64> {
        let of_bin = |bin: usize| {
            let parts = variances.iter().zip(&self.shares);
            let total: f64 = parts.map(|(variances, share)| variances[bin] / share).sum();
            if total > 1e-200 { 1.0 / total } else { 0.0 }
        };
        (0..self.importance.len()).map(of_bin).collect()
    }

    /// One step towards the best shares.
    pub(crate) fn share_out(&mut self, parts: &[Part], findings: &[Finding]) {
        let variances: Vec<_> = findings.iter().map(|found| found.variances.as_slice()).collect();
        let importance = self.importance(&variances);
        let weighted = |all: &&[f64]| all.iter().zip(&importance).map(|(x, y)| x * y).sum();
        let weighted: Vec<f64> = variances.iter().map(weighted).collect();
        let count = parts.len() as f64;
        let typical = weighted.iter().sum::<f64>() / count;
        if !typical.is_normal() {
            return;
        }
        let need = |part: usize| match findings[part].cost {
            Some(cost) => (weighted[part] / cost).sqrt(),
            None => (typical / parts[part].cost()).sqrt(),
        };
        self.shares = normalised((0..parts.len()).map(need).collect());

        // Some events are shared equally, as the variances are only roughly known, and some go to
        // the parts with a leading order. Dear parts get as much time as others, not as many events.
        let burden = self.mean(parts, Part::burden);
        let leading = findings.iter().filter(|found| found.has_leading_order).count() as f64;
        let share = |part: usize| {
            let own = if findings[part].has_leading_order { 1.0 / leading } else { 0.0 };
            let spared = (burden / parts[part].burden()).min(1.0);
            0.9 * self.shares[part] + 0.05 * (1.0 / count + own) * spared
        };
        self.shares = normalised((0..parts.len()).map(share).collect());
    }
}

fn normalised(mut shares: Vec<f64>) -> Vec<f64> {
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    shares
}
