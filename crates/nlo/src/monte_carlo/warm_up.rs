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
        let count = strata.len();
        let mut plan = Self { strata, shares: vec![1.0 / count as f64; count] };
        let longest = (events / (16 * REPLICAS * count) as u64).clamp(32, 1 << 13);
        let mut importance = vec![0.0; integrand.bins()];
        for pass in 0..PASSES {
            // The passes double in length up to the last but one.
            let length = (1 << longest.ilog2() >> (PASSES - 2).saturating_sub(pass)).max(32);
            let first = FIRST_STREAM + (pass * count * REPLICAS) as u64;
            let run = |batch: &mut Batch, task: usize| {
                let stratum = &plan.strata[task / REPLICAS];
                let random = Random::stream(seed, first + task as u64);
                let mut replica = Replica::new(integrand, stratum, random);
                let mut squares = vec![[0.0; CELLS]; stratum.grids.len()];
                while replica.events < length && !is_late() {
                    replica.advance(integrand, stratum, length, batch)?;
                    record(batch, stratum.part, &importance, &mut squares);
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
            plan.share_out(&replicas, &mut importance);
            if pass + 1 < PASSES {
                plan.refine(&squares);
            }
        }
        Ok(plan)
    }

    fn refine(&mut self, squares: &[Vec<[f64; CELLS]>]) {
        for (stratum, squares) in self.strata.iter_mut().zip(squares.chunks(REPLICAS)) {
            for (dimension, grid) in stratum.grids.iter_mut().enumerate() {
                let total = |cell: usize| squares.iter().map(|task| task[dimension][cell]).sum();
                grid.refine(&std::array::from_fn(total));
            }
        }
    }

    /// Sets the shares, and each bin's `importance` to one over its variance with them.
    fn share_out(&mut self, replicas: &[Replica], importance: &mut [f64]) {
        let of_part = |replicas: &[Replica]| -> Vec<f64> {
            let variance = |bin| {
                let mut estimate = Estimate::default();
                estimate.add(replicas, bin);
                estimate.variances[1]
            };
            (0..importance.len()).map(variance).collect()
        };
        let variances: Vec<_> = replicas.chunks(REPLICAS).map(of_part).collect();
        for _ in 0..3 {
            for (bin, importance) in importance.iter_mut().enumerate() {
                let parts = variances.iter().zip(&self.shares);
                let total: f64 = parts.map(|(variances, share)| variances[bin] / share).sum();
                *importance = if total > 1e-200 { 1.0 / total } else { 0.0 };
            }
            let need = |(variances, stratum): (&Vec<f64>, &Stratum)| {
                let total: f64 = variances.iter().zip(&*importance).map(|(x, y)| x * y).sum();
                (total / cost(stratum.part)).sqrt()
            };
            let needs: Vec<_> = variances.iter().zip(&self.strata).map(need).collect();
            let (total, count) = (needs.iter().sum::<f64>(), needs.len() as f64);
            if total.is_normal() {
                // A tenth is shared equally, as the variances are only roughly known.
                self.shares = needs.iter().map(|need| 0.9 * need / total + 0.1 / count).collect();
            }
        }
    }
}

/// The time of an event, roughly. A measured one would make a run depend on the machine.
fn cost(part: Part) -> f64 {
    match part {
        Part::Jets => 2.0,
        Part::Weight(_) => 6.0,
        Part::Difference(_) => 1.0,
    }
}

/// Adds the square of each sample to the cell that it fell in along each coordinate.
fn record(batch: &Batch, part: Part, importance: &[f64], squares: &mut [[f64; CELLS]]) {
    let (mut weights, mut bins) = (vec![0.0; importance.len()], Vec::new());
    for &(event, value) in &batch.samples {
        batch.each_entry(event, matches!(part, Part::Difference(_)), |bin, weight| {
            weights[bin] += weight;
            bins.push(bin);
        });
        let square = |bin: usize| std::mem::take(&mut weights[bin]).powi(2) * importance[bin];
        let square = value * value * bins.drain(..).map(square).sum::<f64>();
        for (cells, uniform) in squares.iter_mut().zip(&batch.uniform) {
            cells[(uniform[event / WIDTH].0[event % WIDTH] * CELLS as f64) as usize] += square;
        }
    }
}
