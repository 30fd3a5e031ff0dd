//! Learns a plan. Its own events are then discarded, so that they bias nothing.

use rayon::prelude::*;
use triskelia_field::Progress;

use crate::integrand::power_of_two;
use crate::plan::Finding;
use crate::samples::{Lesson, Sums, steering};
use crate::totals::covariance;
use crate::worker::{Job, Workers};
use crate::{Integrand, Layout, Part, Plan, Settings};

/// The replicas of each part in one pass.
const REPLICAS: usize = 8;
/// The passes. The first only finds the sizes of the bins, and the last leaves the grids alone.
pub(crate) const PASSES: usize = 6;
/// The random streams of the warm-up start here, far from those of the run.
const FIRST_STREAM: u64 = 1 << 32;
/// The warm-up ends when this share of the seconds has passed.
const LATE: f64 = 0.3;

impl Plan {
    /// The plan for a run with these `settings`, as far as it gets before `progress` cancels it.
    /// It runs on the current rayon pool, and uses no checkpoint.
    pub fn learn<I: Integrand>(
        integrand: &I,
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<Self, I::Error> {
        let workers = Workers::new(integrand, settings.seed);
        settings.check_with(&workers.layout)?;
        let mut plan = Self::new(&workers.layout);
        while plan.next_pass(&workers, settings, progress)? {}
        Ok(plan)
    }

    /// Does one more pass, or says that there was none to do or that it was cancelled.
    pub(crate) fn next_pass<I: Integrand>(
        &mut self,
        workers: &Workers<'_, I>,
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<bool, I::Error> {
        if self.passes == PASSES {
            return Ok(false);
        }
        let lengths = lengths(&workers.layout, settings, self);
        let tasks = lengths.len() * REPLICAS;
        let is_over = || settings.is_after(LATE) || progress.is_cancelled();
        let run = |task: usize| {
            let (part, stream) = (task / REPLICAS, (self.passes * tasks + task) as u64);
            let job = Job { part, stream: FIRST_STREAM + stream, events: 0..lengths[part] };
            let mut lesson = Some(Lesson::new(&self.importance, self.grids[part].len()));
            Ok(workers.run(&job, &self.grids[part], &mut lesson, &is_over)?.zip(lesson))
        };
        let done: Vec<Result<_, I::Error>> =
            (0..tasks).into_par_iter().with_max_len(1).map(run).collect();
        let done = done.into_iter().collect::<Result<Vec<_>, _>>()?;
        match done.into_iter().collect::<Option<Vec<_>>>() {
            Some(done) => self.take_in((&workers.layout, &workers.kinds), &lengths, &done),
            None if progress.is_cancelled() => return Ok(false),
            None => self.passes = PASSES,
        }
        Ok(true)
    }

    fn take_in(
        &mut self,
        (layout, kinds): (&Layout, &[[usize; 2]]),
        lengths: &[u64],
        done: &[(Sums, Lesson)],
    ) {
        let parts = || done.chunks(REPLICAS).zip(lengths);
        let findings: Vec<_> = (layout.parts.iter().zip(parts()))
            .map(|(part, (tasks, &length))| finding(part, layout.bins, tasks, length))
            .collect();
        (0..3).for_each(|_| self.share_out(&layout.parts, &findings));

        // The grids follow the squares of single samples, so each bin counts by its own.
        let squares = |(tasks, &length): (&[(Sums, Lesson)], &u64)| -> Vec<f64> {
            let sum = |bin: usize| tasks.iter().map(|task| task.1.bins[bin]).sum::<f64>();
            (0..layout.bins).map(|bin| sum(bin) / length.max(1) as f64).collect()
        };
        let squares: Vec<_> = parts().map(squares).collect();
        self.importance = self.importance(&squares.iter().map(Vec::as_slice).collect::<Vec<_>>());
        self.passes += 1;
        if self.passes == PASSES {
            return;
        }
        for (grids, kind) in self.grids.iter_mut().zip(kinds) {
            // Each lesson counts as its part does in the variance of the run.
            let own = done.iter().enumerate().filter(|(task, _)| kinds[task / REPLICAS] == *kind);
            let weight = |part: usize| 1.0 / (lengths[part].max(1) as f64 * self.shares[part]);
            let lessons: Vec<_> =
                own.map(|(task, (_, lesson))| (weight(task / REPLICAS), lesson)).collect();
            let fourth_powers = lessons.iter().map(|(by, it)| by * by * it.fourth_powers).sum();
            for (dimension, grid) in grids.iter_mut().enumerate() {
                let total = |cell: usize| {
                    lessons.iter().map(|(by, it)| by * it.cells[dimension][cell]).sum()
                };
                grid.refine(&std::array::from_fn(total), fourth_powers);
            }
        }
    }
}

/// The events of each replica of each part in the next pass. All passes take about a tenth of the run,
/// and they double in length up to the last but one. A very dear part may have only the last.
fn lengths(layout: &Layout, settings: &Settings, plan: &Plan) -> Vec<u64> {
    let (pass, first) = (plan.passes, Plan::new(layout));
    let time =
        settings.seconds.unwrap_or(f64::INFINITY) * 1e6 * rayon::current_num_threads() as f64;
    let length = |(at, part): (usize, &Part)| {
        // A part that has seemed to matter little still gets enough to show otherwise.
        let counted = settings.expected_events() * plan.shares[at].max(0.3 * first.shares[at]);
        let timed = time / (part.cost() * layout.parts.len() as f64);
        // The margin keeps a rounded share from halving a length.
        let longest =
            power_of_two(1.000_001 * counted.min(timed) / (32 * REPLICAS) as f64).min(1 << 15);
        let least = part.events_in(64.0).clamp(u64::from(pass + 1 == PASSES), 32);
        (longest >> (PASSES - 2).saturating_sub(pass)).max(least)
    };
    layout.parts.iter().enumerate().map(length).collect()
}

fn finding(part: &Part, bins: usize, tasks: &[(Sums, Lesson)], length: u64) -> Finding {
    let mut sums = vec![[[0.0; REPLICAS]; 2]; bins];
    for (replica, (task, _)) in tasks.iter().enumerate() {
        for (bin, moments, _) in task.rows() {
            [sums[bin][0][replica], sums[bin][1][replica]] = moments.sums();
        }
    }
    let lengths = [length.max(1); REPLICAS];
    let variance = |orders: &[[f64; REPLICAS]; 2]| {
        length as f64 * steering(orders.each_ref().map(|sums| covariance(&lengths, sums, sums)))
    };
    let samples = tasks.iter().map(|task| task.0.samples).sum::<u64>() as f64;
    let needed = samples / (length * REPLICAS as u64) as f64;
    Finding {
        variances: sums.iter().map(variance).collect(),
        cost: (length > 0).then_some(part.event_cost + part.sample_cost * needed),
        has_leading_order: sums.iter().any(|[leading, _]| leading.iter().any(|&sum| sum != 0.0)),
    }
}
