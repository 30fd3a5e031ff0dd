//! The fully differential cross section: the weight B + a (V + Σ J + C) of one set of jets.

use std::array;

use triskelia_engine::{Amplitudes, Orders, Part, Piece};
use triskelia_field::{Progress, Random};
use triskelia_numbers::Float;
use triskelia_sampling::{BATCH, Pack, Sobol, WIDTH};

use crate::sampled::Workspace;
use crate::scales::Site;
use crate::{Collision, CollisionError, Order};

/// The independent estimates of each stratum, whose scatter gives its error.
const REPLICAS: usize = 12;
/// The coordinates of an emission, and the one that picks a term.
const DIMENSIONS: usize = 5;

/// One sample of a part at a site, which adds to the sum with the number `sum`.
pub(crate) struct Task<'a> {
    pub(crate) site: &'a Site,
    pub(crate) sum: usize,
    pub(crate) u: [f64; DIMENSIONS],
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

/// One part of the emissions.
pub(crate) struct Stratum {
    part: Part,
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
    /// Adds the weights of `tasks` to `sums`, and gives the digits of the worst loop and the last
    /// reference. Unless it `is_whole`, a dear sum of terms is sampled.
    pub(crate) fn add_at_jets<'a>(
        &self,
        (part, is_whole): (Part, bool),
        mut tasks: impl Iterator<Item = Task<'a>>,
        workspace: &mut Workspace,
        sums: &mut [Orders],
    ) -> Result<[f64; 2], CollisionError> {
        let (mut digits, mut reference) = (f64::INFINITY, 0.0);
        loop {
            let taken: Vec<_> = tasks.by_ref().take(BATCH).collect();
            if taken.is_empty() {
                return Ok([digits, reference]);
            }
            let points: Vec<_> = taken.iter().map(|task| (&task.site.jets, task.u)).collect();
            let ledger =
                workspace.at_jets((&self.engine, &self.amplitudes), (part, is_whole), &points)?;
            for entry in ledger.groups().flatten() {
                let Task { site, sum, .. } = taken[entry.sample];
                sums[sum] += self.couplings.with_densities(ledger, entry, &site.scales);
                (digits, reference) = (digits.min(entry.digits), entry.reference);
            }
        }
    }

    /// Adds nodes, where they help most, until the estimate `is_enough`. With `even` nodes, each
    /// stratum has that many. For `poles_only` the loop is taken to have the known poles.
    pub(crate) fn estimate(
        &self,
        site: &Site,
        (seed, even, poles_only): (u64, Option<u64>, bool),
        workspace: &mut Workspace,
        mut is_enough: impl FnMut(&Estimate) -> bool,
    ) -> Result<Estimate, CollisionError> {
        let (mut fixed, mut random, mut strata) = ([Orders::ZERO], Random::new(seed), Vec::new());
        let mut whole = |part| {
            let task = Task { site, sum: 0, u: [0.5; DIMENSIONS] };
            self.add_at_jets((part, true), std::iter::once(task), workspace, &mut fixed)
        };
        let [mut loop_digits, reference] = whole(Part::Born)?;
        let pieces: &[_] = if poles_only { &[] } else { &[Piece::Inner] };
        for part in self.engine.parts(pieces).into_iter().filter(|_| self.setup.order == Order::Nlo)
        {
            let part = if part == Part::BornAndMeans { Part::Means } else { part };
            if part == Part::Loop {
                loop_digits = if poles_only { loop_digits } else { whole(part)?[0] };
                continue;
            }
            let sequences = [(); REPLICAS].map(|()| sequence(&mut random));
            // The poles are far more precise if no term is left to chance.
            let is_whole = !poles_only && !matches!(part, Part::Emission(Piece::Inner, _));
            let cost = if is_whole {
                self.amplitudes.whole_cost(part)
            } else {
                self.amplitudes.cost(part)
            };
            let (sums, cost) = ([Orders::ZERO; REPLICAS], 0.3 + cost);
            strata.push(Stratum { part, is_whole, sequences, nodes: 0, sums, cost });
        }
        let mut grow = |stratum: &mut Stratum, nodes: u64| {
            let Stratum { part, is_whole, sequences, sums, .. } = stratum;
            let tasks = (stratum.nodes..nodes).step_by(WIDTH).flat_map(|first| {
                sequences.iter().enumerate().flat_map(move |(sum, sobol)| {
                    points(sobol, first).map(|u| Task { site, sum, u })
                })
            });
            stratum.nodes = nodes;
            self.add_at_jets((*part, *is_whole), tasks, workspace, sums).map(drop)
        };
        // The scatter of still shorter sequences is no guide to their error.
        let first = (even.unwrap_or(0) / REPLICAS as u64).next_power_of_two().max(16);
        // The means are one stratum with the variance of many.
        let least =
            |stratum: &Stratum| if stratum.part == Part::Means && !poles_only { 64 } else { 0 };
        strata.iter_mut().try_for_each(|stratum| grow(stratum, first.max(least(stratum))))?;
        let mut estimate = Estimate { fixed: fixed[0], loop_digits, strata, reference };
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
        let estimate =
            self.estimate(site, (0, None, true), &mut Workspace::default(), is_enough)?;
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
