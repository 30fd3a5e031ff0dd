//! Learns the grids, and how to share events among the parts. Its own events are then discarded,
//! so that they bias nothing.
//!
//! The aim is the least product of all the bins' errors: each bin's variance counts relative to
//! what it was in the last pass.

use rayon::prelude::*;
use triskelia_field::Random;

use super::batch::Batch;
use super::integrand::{Integrand, Part};
use super::replica::{Estimate, Replica, Stratum};
use crate::NloError;
use crate::kinematics::WIDTH;
use crate::sampling::{CELLS, Grid};

/// The replicas of each part in one pass.
const REPLICAS: usize = 8;
/// The passes. The first only finds the sizes of the bins, and the last leaves the grids alone.
const PASSES: usize = 6;
/// The random streams of the warm-up start here, far from those of the run.
const FIRST_STREAM: u64 = 1 << 32;

/// The parts, each with its share of the events.
pub(super) struct Plan {
    pub(super) strata: Vec<Stratum>,
    pub(super) shares: Vec<f64>,
}

/// Sums of the squares of one replica's samples.
struct Squares {
    /// For each bin.
    bins: Vec<f64>,
    /// For each cell of each coordinate, over all the bins as they count.
    cells: Vec<[f64; CELLS]>,
    /// The sum of the squares of what went into the cells.
    fourth_powers: f64,
}

impl Plan {
    /// The plan for a run of about this many `events`, as far as it gets before `is_late`.
    pub(super) fn learn(
        integrand: &Integrand<'_>,
        events: u64,
        seed: u64,
        is_late: &(dyn Fn() -> bool + Sync),
    ) -> Result<Self, NloError> {
        let stratum =
            |part| Stratum { part, grids: vec![Grid::uniform(); integrand.dimensions(part)] };
        let strata: Vec<_> = integrand.parts().into_iter().map(stratum).collect();
        let (count, bins) = (strata.len(), integrand.bins());
        let mut plan = Self { strata, shares: vec![1.0 / count as f64; count] };
        let longest = (events / (32 * REPLICAS * count) as u64).clamp(32, 1 << 13);
        let mut importance = vec![0.0; bins];
        for pass in 0..PASSES {
            // The passes double in length up to the last but one.
            let length = (1 << longest.ilog2() >> (PASSES - 2).saturating_sub(pass)).max(32);
            let first = FIRST_STREAM + (pass * count * REPLICAS) as u64;
            let run = |batch: &mut Batch, task: usize| {
                let stratum = &plan.strata[task / REPLICAS];
                let random = Random::stream(seed, first + task as u64);
                let mut replica = Replica::new(integrand, stratum, random);
                let cells = vec![[0.0; CELLS]; stratum.grids.len()];
                let mut squares = Squares { bins: vec![0.0; bins], cells, fourth_powers: 0.0 };
                while replica.events < length && !is_late() {
                    replica.advance(integrand, stratum, length, batch)?;
                    squares.record(batch, stratum.part, &importance);
                }
                Ok((replica, squares))
            };
            let tasks = (0..count * REPLICAS).into_par_iter().with_min_len(REPLICAS);
            let done: Vec<Result<_, NloError>> = tasks.map_init(Batch::new, run).collect();
            let (replicas, squares): (Vec<_>, Vec<_>) =
                done.into_iter().collect::<Result<_, _>>()?;
            if replicas.iter().any(|replica| replica.events < length) {
                break;
            }
            let variance = |replicas: &[Replica], bin| {
                let mut estimate = Estimate::default();
                estimate.add(replicas, bin);
                estimate.variances[1]
            };
            let of_part = |replicas| (0..bins).map(|bin| variance(replicas, bin)).collect();
            let variances: Vec<_> = replicas.chunks(REPLICAS).map(of_part).collect();
            let parts = plan.strata.iter().zip(replicas.chunks(REPLICAS));
            let costs: Vec<_> = parts.map(|(stratum, all)| cost(stratum.part, all)).collect();
            (0..3).for_each(|_| plan.share_out(&variances, &costs));

            // The grids follow the squares of single samples, so each bin counts by its own.
            let of_part = |tasks: &[Squares]| {
                (0..bins).map(|bin| tasks.iter().map(|task| task.bins[bin]).sum()).collect()
            };
            importance =
                plan.importance(&squares.chunks(REPLICAS).map(of_part).collect::<Vec<_>>());
            if pass + 1 < PASSES {
                plan.refine(&squares);
            }
        }
        Ok(plan)
    }

    fn refine(&mut self, squares: &[Squares]) {
        for (stratum, tasks) in self.strata.iter_mut().zip(squares.chunks(REPLICAS)) {
            let fourth_powers = tasks.iter().map(|task| task.fourth_powers).sum();
            for (dimension, grid) in stratum.grids.iter_mut().enumerate() {
                let total =
                    |cell: usize| tasks.iter().map(|task| task.cells[dimension][cell]).sum();
                grid.refine(&std::array::from_fn(total), fourth_powers);
            }
        }
    }

    /// One over each bin's variance with these shares, from its `variances` in each part.
    fn importance(&self, variances: &[Vec<f64>]) -> Vec<f64> {
        let of_bin = |bin: usize| {
            let parts = variances.iter().zip(&self.shares);
            let total: f64 = parts.map(|(variances, share)| variances[bin] / share).sum();
            if total > 1e-200 { 1.0 / total } else { 0.0 }
        };
        (0..variances[0].len()).map(of_bin).collect()
    }

    /// One step towards the best shares for these `variances` of each bin in each part.
    fn share_out(&mut self, variances: &[Vec<f64>], costs: &[f64]) {
        let importance = self.importance(variances);
        let need = |(variances, cost): (&Vec<f64>, &f64)| {
            let total: f64 = variances.iter().zip(&importance).map(|(x, y)| x * y).sum();
            (total / cost).sqrt()
        };
        let needs: Vec<_> = variances.iter().zip(costs).map(need).collect();
        let (total, count) = (needs.iter().sum::<f64>(), needs.len() as f64);
        if total.is_normal() {
            // Some are shared equally, as the variances are only roughly known, and some go to the
            // first part, which alone gives the leading order.
            self.shares = needs.iter().map(|need| 0.9 * need / total + 0.05 / count).collect();
            self.shares[0] += 0.05;
        }
    }
}

/// The time of an event, roughly. A measured one would make a run depend on the machine.
fn cost(part: Part, replicas: &[Replica]) -> f64 {
    let sample = match part {
        Part::Jets => 2.0,
        Part::Weight(_) => 12.0,
        Part::Difference(_) => 1.5,
    };
    let needed = replicas.iter().map(|replica| replica.samples as f64 / replica.events as f64);
    1.0 + sample * needed.sum::<f64>() / replicas.len() as f64
}

impl Squares {
    fn record(&mut self, batch: &Batch, part: Part, importance: &[f64]) {
        let (mut weights, mut bins) = (vec![0.0; importance.len()], Vec::new());
        for &(event, value) in &batch.samples {
            batch.each_entry(event, matches!(part, Part::Difference(_)), |bin, weight| {
                weights[bin] += value * weight;
                bins.push(bin);
            });
            let mut total = 0.0;
            for bin in bins.drain(..) {
                let square = std::mem::take(&mut weights[bin]).powi(2);
                self.bins[bin] += square;
                total += square * importance[bin];
            }
            self.fourth_powers += total * total;
            for (cells, uniform) in self.cells.iter_mut().zip(&batch.uniform) {
                cells[(uniform[event / WIDTH].0[event % WIDTH] * CELLS as f64) as usize] += total;
            }
        }
    }
}
