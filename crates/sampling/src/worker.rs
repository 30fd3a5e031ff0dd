//! One thread's memory, and the loop over the batches of a sequence.

use std::ops::Range;
use std::sync::Mutex;

use triskelia_field::Random;

use crate::grid::Grid;
use crate::samples::{Lesson, Sums};
use crate::sobol::Sobol;
use crate::{BATCH, Integrand, Layout, Part, Points, Samples, SamplingError};

/// The most events of a part that are done in one go: about a hundredth of a second's.
pub(crate) fn stride(part: &Part) -> u64 {
    part.events_in(1e4).max(1)
}

/// A stretch of one sequence of points.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(crate) part: usize,
    /// The random stream that scrambles the sequence.
    pub(crate) stream: u64,
    pub(crate) events: Range<u64>,
}

struct Worker<S> {
    points: Points,
    samples: Samples,
    scratch: S,
}

/// An integrand with the memory of the threads that work on it.
pub(crate) struct Workers<'a, I: Integrand> {
    integrand: &'a I,
    pub(crate) layout: Layout,
    /// The kind and the dimensions of each part.
    pub(crate) kinds: Vec<[usize; 2]>,
    seed: u64,
    idle: Mutex<Vec<Box<Worker<I::Scratch>>>>,
}

impl<'a, I: Integrand> Workers<'a, I> {
    pub(crate) fn new(integrand: &'a I, seed: u64) -> Self {
        let layout = integrand.layout();
        let kinds = (0..layout.parts.len())
            .map(|at| [integrand.kind(at), layout.parts[at].dimensions])
            .collect();
        Self { integrand, layout, kinds, seed, idle: Mutex::default() }
    }

    /// The sums of a `job`, or none if it `is_over` before that is done. A `lesson` is added to.
    pub(crate) fn run(
        &self,
        job: &Job,
        grids: &[Grid],
        lesson: &mut Option<Lesson>,
        is_over: &dyn Fn() -> bool,
    ) -> Result<Option<Sums>, I::Error> {
        let idle = || self.idle.lock().expect("no work is done under this lock");
        let found = idle().pop();
        let mut worker = found.unwrap_or_else(|| {
            let (samples, scratch) =
                (Samples::new(self.layout.bins, self.layout.columns), self.integrand.scratch());
            Box::new(Worker { points: Points::default(), samples, scratch })
        });
        let Worker { points, samples, scratch } = &mut *worker;
        let sobol = Sobol::new(grids.len(), Random::stream(self.seed, job.stream));
        let (batch, mut first) =
            (stride(&self.layout.parts[job.part]).min(BATCH as u64), job.events.start);
        samples.lesson = lesson.take();
        while first < job.events.end && !is_over() {
            let events = batch.min(job.events.end - first);
            points.draw(&sobol, grids, first, events as usize);
            self.integrand.evaluate(job.part, points, scratch, samples)?;
            samples.end(points);
            first += events;
        }
        *lesson = samples.lesson.take();
        let sums = samples.take();
        idle().push(worker);
        let is_wild = |value: &f64| value.is_nan() || value.abs() > 1e140;
        let wild = sums.rows().find(|row| !row.1.is_moderate() || row.2.iter().any(is_wild));
        match wild {
            Some((bin, ..)) => Err(SamplingError::NotFinite { part: job.part, bin }.into()),
            None => Ok((first == job.events.end).then_some(sums)),
        }
    }
}
