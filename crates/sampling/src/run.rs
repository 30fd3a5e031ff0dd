//! A run: threads take the steps of one schedule, and their sums are added in its order.
//!
//! So no thread waits for a round to end, and the totals always stand at a step of the schedule,
//! where they can be saved or judged in the same way for any number of threads.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use triskelia_field::Progress;

use crate::checkpoint::Saver;
use crate::samples::Sums;
use crate::schedule::{Schedule, Step};
use crate::warm_up::PASSES;
use crate::worker::Workers;
use crate::{Estimates, Integrand, Plan, Settings};

/// For each thread, the steps that may wait for an earlier one.
const AHEAD: usize = 256;

/// Integrates `integrand` on the current rayon pool. If `progress` cancels it, it gives the
/// estimates so far, for which each replica gets at least its first events.
pub fn sample<I: Integrand>(
    integrand: &I,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Estimates, I::Error> {
    let workers = Workers::new(integrand, settings.seed);
    settings.check_with(&workers.layout)?;
    let (mut saver, mut plan, round, mut estimates) = Saver::open(settings, &workers.layout)?;
    progress.stage("events", settings.events.unwrap_or(0));
    progress.finished(estimates.events());
    while plan.next_pass(&workers, settings, progress)? {
        saver.save_if_due(&plan, round, &mut estimates);
    }
    if plan.passes < PASSES {
        // The next run ends the warm-up, and has no use for events drawn without it.
        saver.save(&plan, round, &mut estimates);
        saver.close();
    }

    let parts = &workers.layout.parts;
    let ledger = Mutex::new(Ledger {
        schedule: Schedule::new(parts, &plan, settings.events, round, &estimates.totals),
        taken: VecDeque::new(),
        added: 0,
        is_congested: false,
        round,
        estimates,
        saver,
        end: None,
    });
    let run =
        Run { workers: &workers, plan: &plan, settings, progress, ledger, has_ended: false.into() };
    while !run.has_ended.load(Ordering::Relaxed) {
        run.ledger.lock().expect("no thread is left").is_congested = false;
        (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).for_each(|_| run.work());
    }
    let Ledger { mut saver, round, mut estimates, end, .. } =
        run.ledger.into_inner().expect("no thread is left");
    saver.save(&plan, round, &mut estimates);
    end.transpose().map(|_| estimates)
}

/// What has come of a step.
enum Outcome<E> {
    Sums {
        part: usize,
        replica: usize,
        events: u64,
        sums: Sums,
    },
    EndOfRound {
        is_last: bool,
    },
    /// The time is up, the run is cancelled, or the integrand failed.
    Stopped(Result<(), E>),
}

/// What the threads share.
struct Ledger<'a, E> {
    schedule: Schedule<'a>,
    /// The steps that are taken and not yet added, and how many were added before them.
    taken: VecDeque<Option<Outcome<E>>>,
    added: usize,
    /// Too many wait for a slow one. Threads then leave and start again, since one that blocked
    /// might hold up work that the integrand has given to the same pool.
    is_congested: bool,
    round: u32,
    estimates: Estimates,
    saver: Saver<'a>,
    end: Option<Result<(), E>>,
}

struct Run<'a, I: Integrand> {
    workers: &'a Workers<'a, I>,
    plan: &'a Plan,
    settings: &'a Settings,
    progress: &'a dyn Progress,
    ledger: Mutex<Ledger<'a, I::Error>>,
    has_ended: AtomicBool,
}

impl<I: Integrand> Run<'_, I> {
    /// Takes steps until there is no use in more. A poisoned lock means that a panic is under way.
    fn work(&self) {
        let mut done: Option<(usize, Outcome<I::Error>)> = None;
        while let Ok(mut ledger) = self.ledger.lock() {
            let is_stopped = matches!(done, Some((_, Outcome::Stopped(_))));
            if let Some((number, outcome)) = done {
                let place = number - ledger.added;
                ledger.taken[place] = Some(outcome);
                self.add_up(&mut ledger);
            }
            ledger.is_congested |= ledger.taken.len() > AHEAD * rayon::current_num_threads();
            if is_stopped || ledger.is_congested || ledger.end.is_some() {
                return;
            }
            let (number, step) = (ledger.added + ledger.taken.len(), ledger.schedule.next_step());
            ledger.taken.push_back(None);
            drop(ledger);
            done = Some((number, self.take(step)));
        }
    }

    fn take(&self, step: Step) -> Outcome<I::Error> {
        let (job, replica) = match step {
            Step::Job { job, replica } => (job, replica),
            Step::EndOfRound { is_last } => return Outcome::EndOfRound { is_last },
        };
        let (part, events) = (job.part, job.events.end - job.events.start);
        let is_over = || {
            let is_late = || self.settings.is_after(1.0) || self.progress.is_cancelled();
            self.has_ended.load(Ordering::Relaxed) || (job.events.start > 0 && is_late())
        };
        match self.workers.run(&job, &self.plan.grids[part], &mut None, &is_over) {
            Ok(Some(sums)) => Outcome::Sums { part, replica, events, sums },
            stopped => Outcome::Stopped(stopped.map(drop)),
        }
    }

    /// Adds the outcomes that wait for no earlier one.
    fn add_up(&self, ledger: &mut Ledger<'_, I::Error>) {
        while ledger.end.is_none()
            && let Some(outcome) = ledger.taken.front_mut().and_then(Option::take)
        {
            ledger.taken.pop_front();
            ledger.added += 1;
            match outcome {
                Outcome::Sums { part, replica, events, sums } => {
                    ledger.estimates.totals[part].add(replica, events, &sums);
                    self.progress.finished(events);
                }
                Outcome::EndOfRound { is_last } => {
                    let goal = self.settings.precision.as_ref().filter(|_| ledger.round > 0);
                    match is_last || goal.is_some_and(|goal| ledger.estimates.reach(goal)) {
                        true => ledger.end = Some(Ok(())),
                        false => ledger.round += 1,
                    }
                }
                Outcome::Stopped(end) => ledger.end = Some(end),
            }
        }
        match ledger.end {
            Some(_) => self.has_ended.store(true, Ordering::Relaxed),
            None => ledger.saver.save_if_due(self.plan, ledger.round, &mut ledger.estimates),
        }
    }
}
