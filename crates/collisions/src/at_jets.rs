//! The fully differential cross section: the weight B + a (V + Σ J + C) of one set of jets.

use std::array;

use triskelia_field::{Progress, Random};
use triskelia_numbers::Float;
use triskelia_sampling::{BATCH, Pack, Sobol, WIDTH};

use crate::engine::{Batch, Part, Sample};
use crate::event::Event;
use crate::ledger::Orders;
use crate::rule::{Node, Piece};
use crate::scales::Scales;
use crate::{Collision, CollisionError};

/// The independent estimates of each stratum, whose scatter gives its error.
const REPLICAS: usize = 12;
/// The most coordinates of a part, besides those of the jets.
const DIMENSIONS: usize = 6;

/// Jets, with the scales at which their densities are taken.
pub(crate) struct Site {
    pub(crate) jets: Event,
    pub(crate) scales: Scales,
}

/// One sample of a part at a site, which adds to the sum with the number `sum`.
pub(crate) struct Task<'a> {
    pub(crate) site: &'a Site,
    pub(crate) sum: usize,
    /// The part's own coordinates. Without them, every term is taken.
    pub(crate) u: Option<[f64; DIMENSIONS]>,
}

/// A weight with its densities, and both scales at the jets' own reference.
pub(crate) struct Estimate {
    /// The Born and one-loop terms, with the counterterm's part in δ(1 − z).
    pub(crate) fixed: Orders,
    pub(crate) loop_digits: f64,
    strata: Vec<Stratum>,
    /// ln μ².
    pub(crate) reference: f64,
}

/// One piece of the rule for one pair.
pub(crate) struct Stratum {
    part: Part,
    pair: [usize; 2],
    /// Whether each node takes every term.
    is_whole: bool,
    sequences: [Sobol; REPLICAS],
    /// The length of each sequence so far, and the sum over it.
    nodes: u64,
    sums: [Orders; REPLICAS],
    /// The microseconds of a node.
    cost: f64,
}

impl Stratum {
    /// The mean of something linear in its weights, and the variance of that.
    fn mean(&self, of: impl Fn(&Orders) -> f64) -> [f64; 2] {
        let (values, count) = (self.sums.map(|sum| of(&sum) / self.nodes as f64), REPLICAS as f64);
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        [mean, squares / (count * (count - 1.0))]
    }

    fn spent(&self) -> f64 {
        self.cost * (self.nodes * REPLICAS as u64) as f64
    }
}

impl Estimate {
    /// The mean of something linear in the emissions, and its error.
    pub(crate) fn real(&self, of: impl Fn(&Orders) -> f64) -> [f64; 2] {
        let means = self.strata.iter().map(|stratum| stratum.mean(&of));
        let [mean, variance] = means.fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        [mean, variance.sqrt()]
    }

    /// About how many seconds the emissions have taken. They are counted, and not timed.
    pub(crate) fn seconds(&self) -> f64 {
        1e-6 * self.strata.iter().map(Stratum::spent).sum::<f64>()
    }
}

/// The coordinates of the `WIDTH` points of a sequence from the one numbered `first`.
pub(crate) fn points(sobol: &Sobol, first: u64) -> [[f64; DIMENSIONS]; WIDTH] {
    let rows: [_; DIMENSIONS] = array::from_fn(|dimension| {
        let mut row = [Pack::splat(0.0)];
        sobol.fill(dimension, first, &mut row);
        row[0].0
    });
    array::from_fn(|point| rows.map(|row| row[point]))
}

pub(crate) fn sequence(random: &mut Random) -> Sobol {
    Sobol::new(DIMENSIONS, Random::new(random.below(u64::MAX)))
}

impl Collision {
    /// Adds the weights of `tasks` to `sums`, and gives the digits of the worst loop. Without a `pair`, an emission has any. Unless it `is_whole`, a dear sum of terms is sampled.
    pub(crate) fn add_at_jets<'a>(
        &self,
        (part, pair, is_whole): (Part, Option<[usize; 2]>, bool),
        mut tasks: impl Iterator<Item = Task<'a>>,
        batch: &mut Batch,
        sums: &mut [Orders],
    ) -> Result<f64, CollisionError> {
        let mut digits = f64::INFINITY;
        loop {
            let taken: Vec<_> = tasks.by_ref().take(BATCH).collect();
            if taken.is_empty() {
                return Ok(digits);
            }
            for (sample, task) in batch.resized(taken.len()).iter_mut().zip(&taken) {
                (sample.jets, sample.density, sample.pick) = (task.site.jets, 1.0, None);
                match &task.u {
                    Some(u) => self.engine.prepare((part, pair), u, Node::FOR_JETS, sample),
                    None => self.engine.examine(sample),
                }
                sample.pick = sample.pick.filter(|_| !is_whole);
            }
            self.engine.weigh(part, batch)?;
            for entry in batch.ledger.groups().flatten() {
                let Task { site, sum, .. } = taken[entry.sample];
                sums[sum] += self.couplings.with_densities(&batch.ledger, entry, &site.scales);
            }
            digits = batch.samples.iter().map(|sample| sample.loop_digits).fold(digits, f64::min);
        }
    }

    /// Adds nodes, where they help most, until the estimate `is_enough`. With `even` nodes, each
    /// stratum has that many. For `poles_only` the loop is taken to have the known poles.
    pub(crate) fn estimate(
        &self,
        site: &Site,
        (seed, even, poles_only): (u64, Option<u64>, bool),
        batch: &mut Batch,
        mut is_enough: impl FnMut(&Estimate) -> bool,
    ) -> Result<Estimate, CollisionError> {
        let (mut fixed, mut loop_digits, mut strata) = ([Orders::ZERO], f64::INFINITY, Vec::new());
        let mut random = Random::new(seed);
        let is_finite = |part: &Part| matches!(part, Part::Loop | Part::Emission(Piece::Inner, _));
        for part in self.engine.parts().into_iter().filter(|part| !(poles_only && is_finite(part)))
        {
            if let Part::Born | Part::Loop = part {
                let whole = std::iter::once(Task { site, sum: 0, u: None });
                loop_digits = self.add_at_jets((part, None, true), whole, batch, &mut fixed)?;
            }
            for &pair in self.engine.pairs(part) {
                let sequences = [(); REPLICAS].map(|()| sequence(&mut random));
                // The poles are far more precise if no term is left to chance.
                let is_whole = !poles_only && !is_finite(&part);
                let terms = if is_whole { self.engine.sampled_terms(part) } else { 1 };
                let (sums, cost) =
                    ([Orders::ZERO; REPLICAS], 1.0 + terms as f64 * self.engine.cost(part));
                strata.push(Stratum { part, pair, is_whole, sequences, nodes: 0, sums, cost });
            }
        }
        let mut grow = |stratum: &mut Stratum, nodes: u64| {
            let Stratum { part, pair, is_whole, sequences, sums, .. } = stratum;
            let tasks = (stratum.nodes..nodes).step_by(WIDTH).flat_map(|first| {
                sequences.iter().enumerate().flat_map(move |(sum, sobol)| {
                    points(sobol, first).map(|u| Task { site, sum, u: Some(u) })
                })
            });
            stratum.nodes = nodes;
            self.add_at_jets((*part, Some(*pair), *is_whole), tasks, batch, sums).map(drop)
        };
        // The scatter of still shorter sequences is no guide to their error.
        let first = (even.unwrap_or(0) / REPLICAS as u64).next_power_of_two().max(16);
        strata.iter_mut().try_for_each(|stratum| grow(stratum, first))?;
        let mut sample = Sample::at(&site.jets, 1.0);
        self.engine.examine(&mut sample);
        let mut estimate =
            Estimate { fixed: fixed[0], loop_digits, strata, reference: sample.reference };
        while even.is_none() && !is_enough(&estimate) {
            let gain = |stratum: &Stratum| {
                let [_, variance] =
                    stratum.mean(|it| if poles_only { it.poles[1] } else { it.next });
                variance / stratum.spent()
            };
            let best = estimate.strata.iter().map(gain).fold(0.0, f64::max);
            if best == 0.0 {
                break;
            }
            for stratum in estimate.strata.iter_mut().filter(|stratum| gain(stratum) > 0.2 * best) {
                grow(stratum, 2 * stratum.nodes)?;
            }
        }
        Ok(estimate)
    }

    /// Refuses a process whose emissions do not have the poles of its loops at these jets.
    pub(crate) fn check_poles(
        &self,
        site: &Site,
        progress: &dyn Progress,
    ) -> Result<(), CollisionError> {
        let is_enough = |estimate: &Estimate| {
            let [_, error] = estimate.real(|real| real.poles[1]);
            error < 1e-3 * estimate.fixed.born
                || estimate.seconds() > 0.02
                || progress.is_cancelled()
        };
        let estimate = self.estimate(site, (0, None, true), &mut Batch::default(), is_enough)?;
        let (fixed, real) = (estimate.fixed, [0, 1].map(|at| estimate.real(|real| real.poles[at])));
        let cancels = |at: usize| {
            (fixed.poles[at] + real[at][0]).abs() <= 8.0 * real[at][1] + 1e-3 * fixed.born.abs()
        };
        if cancels(0) && cancels(1) {
            return Ok(());
        }
        let (found, wanted) =
            (fixed.poles.map(|pole| pole / fixed.born), real.map(|it| -it[0] / fixed.born));
        Err(CollisionError::Poles { found, wanted })
    }
}
