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

/// The independent estimates of the emissions' integral, whose scatter gives its error.
pub(crate) const REPLICAS: usize = 16;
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
#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    /// The Born and one-loop terms, with the counterterm's part in δ(1 − z).
    pub(crate) fixed: Orders,
    pub(crate) loop_digits: f64,
    /// The emissions, once for each replica.
    pub(crate) real: [Orders; REPLICAS],
    /// ln μ².
    pub(crate) reference: f64,
}

impl Estimate {
    /// The mean of something linear in the emissions, and its error.
    pub(crate) fn real(&self, of: impl Fn(&Orders) -> f64) -> [f64; 2] {
        let (values, count) = (self.real.each_ref().map(of), REPLICAS as f64);
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        [mean, (squares / (count * (count - 1.0))).sqrt()]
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
    /// Adds the weights of `tasks` to `sums`, and gives the digits of the worst loop.
    pub(crate) fn add_at_jets<'a>(
        &self,
        part: Part,
        mut tasks: impl Iterator<Item = Task<'a>>,
        batch: &mut Batch,
        sums: &mut [Orders],
    ) -> Result<f64, CollisionError> {
        let (dimensions, mut digits) = (self.engine.dimensions(part), f64::INFINITY);
        loop {
            let taken: Vec<_> = tasks.by_ref().take(BATCH).collect();
            if taken.is_empty() {
                return Ok(digits);
            }
            for (sample, task) in batch.resized(taken.len()).iter_mut().zip(&taken) {
                (sample.jets, sample.density, sample.pick) = (task.site.jets, 1.0, None);
                match &task.u {
                    Some(u) => self.engine.prepare(part, &u[..dimensions], Node::FOR_JETS, sample),
                    None => self.engine.examine(sample),
                }
            }
            self.engine.weigh(part, batch)?;
            for entry in batch.ledger.groups().flatten() {
                let Task { site, sum, .. } = taken[entry.sample];
                sums[sum] += self.couplings.with_densities(&batch.ledger, entry, &site.scales);
            }
            digits = batch.samples.iter().map(|sample| sample.loop_digits).fold(digits, f64::min);
        }
    }

    /// Doubles the nodes of the emissions until the estimate `is_enough`, which is also told how
    /// many microseconds it has cost. For `poles_only` the loop is taken to have the known poles.
    pub(crate) fn estimate(
        &self,
        site: &Site,
        (seed, poles_only): (u64, bool),
        batch: &mut Batch,
        mut is_enough: impl FnMut(&Estimate, u64, f64) -> bool,
    ) -> Result<Estimate, CollisionError> {
        let (mut fixed, mut loop_digits, mut emitters) =
            ([Orders::ZERO], f64::INFINITY, Vec::new());
        let mut random = Random::new(seed);
        for part in self.engine.parts() {
            if poles_only && matches!(part, Part::Loop | Part::Emission(Piece::Inner, _)) {
                continue;
            } else if let Part::Emission(..) = part {
                emitters.push((part, [(); REPLICAS].map(|()| sequence(&mut random))));
            } else {
                let whole = std::iter::once(Task { site, sum: 0, u: None });
                loop_digits = self.add_at_jets(part, whole, batch, &mut fixed)?;
            }
        }
        let (mut sums, mut sample) = ([Orders::ZERO; REPLICAS], Sample::at(&site.jets, 1.0));
        self.engine.examine(&mut sample);
        let cost: f64 = emitters.iter().map(|(part, _)| 1.0 + self.engine.cost(*part)).sum();
        let (mut done, mut nodes) = (0, WIDTH as u64);
        loop {
            for (part, sequences) in &emitters {
                let tasks = (done..nodes).step_by(WIDTH).flat_map(|first| {
                    sequences.iter().enumerate().flat_map(move |(sum, sobol)| {
                        points(sobol, first).map(|u| Task { site, sum, u: Some(u) })
                    })
                });
                self.add_at_jets(*part, tasks, batch, &mut sums)?;
            }
            let real = sums.map(|sum| sum * (1.0 / nodes as f64));
            let estimate =
                Estimate { fixed: fixed[0], loop_digits, real, reference: sample.reference };
            if emitters.is_empty()
                || is_enough(&estimate, nodes, cost * (nodes * REPLICAS as u64) as f64)
            {
                return Ok(estimate);
            }
            (done, nodes) = (nodes, 2 * nodes);
        }
    }

    /// Refuses a process whose emissions do not have the poles of its loops at these jets.
    pub(crate) fn check_poles(
        &self,
        site: &Site,
        progress: &dyn Progress,
    ) -> Result<(), CollisionError> {
        let is_enough = |estimate: &Estimate, _, cost| {
            let [_, error] = estimate.real(|real| real.poles[1]);
            error < 1e-3 * estimate.fixed.born || cost > 3e4 || progress.is_cancelled()
        };
        let estimate = self.estimate(site, (0, true), &mut Batch::default(), is_enough)?;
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
