//! Weighted events with their counter-events, which give any observable at NLO.

use std::f64::consts::TAU;

use itertools::Itertools;
use triskelia_engine::{Entry, Initial, Ledger, Orders, Part};
use triskelia_field::{Progress, Random};
use triskelia_sampling::{BATCH, MAX_DIMENSIONS, Plan, Points, Sobol};
use triskelia_text::Failure;

use super::{BareWeight, EVENTS, PILOT, Sink, Summary, WeightedEvent, chunks};
use crate::couplings::{Columns, Values};
use crate::sampled::{View, Workspace};
use crate::scales::Scales;
use crate::{Collision, CollisionError};

/// The points that are tried together.
const TRIALS: usize = 2048;

type Group = Vec<WeightedEvent>;

impl Collision {
    /// Gives `sink` `count` independent groups that pass the cuts. The mean of their weights is the
    /// rate, up to the error of the share that passes.
    ///
    /// The same `seed` gives the same events on any rayon pool. If `progress` cancels the work once
    /// the events have begun, it ends early without an error.
    pub fn generate_partons(
        &self,
        (count, seed): (u64, u64),
        sink: &mut dyn Sink,
        progress: &dyn Progress,
    ) -> Result<Summary, Failure> {
        let (rate, plan) =
            self.start((count, seed), (self.parts(View::Partons), View::Bins), progress)?;
        let trials = |first: u64, factor: f64| {
            let plan = &plan;
            chunks(move |chunk, workspace| {
                self.mixed_groups(plan, factor, Random::stream(seed, first + chunk), workspace)
            })
        };
        let pilot = (count as usize / TRIALS).clamp(8, 512);
        let passed = trials(PILOT, 1.0).take(pilot).process_results(|all| all.flatten().count())?;
        if passed == 0 {
            return Err(CollisionError::Setup("too few events pass the cuts".to_owned()).into());
        }

        sink.begin(rate)?;
        progress.stage("groups", count);
        let mut summary = Summary { rate, ..Summary::default() };
        for chunk in trials(EVENTS, passed as f64 / (pilot * TRIALS) as f64) {
            let (before, left) = (summary.groups, (count - summary.groups) as usize);
            chunk?.iter().take(left).try_for_each(|group| summary.add(group, sink))?;
            progress.finished(summary.groups - before);
            if summary.groups == count || progress.is_cancelled() {
                break;
            }
        }
        Ok(summary)
    }

    /// Gives `fill` the groups of about `events` quasi-random points, a few hundred at a time, with
    /// their [bare weights](WeightedEvent::bare). All their weights add up to the rate, so this
    /// fills an interpolation grid.
    pub fn bare_weights(
        &self,
        (events, seed): (u64, u64),
        fill: &mut dyn FnMut(Vec<Vec<WeightedEvent>>) -> Result<(), Failure>,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        let parts = self.parts(View::Partons);
        let plan = self.plan(parts.clone(), &Self::pilot_settings(events, seed), progress)?;
        progress.stage("events", events);
        for (index, (&part, share)) in parts.iter().zip(plan.shares()).enumerate() {
            let batches = (share * events as f64 / BATCH as f64).ceil() as u64;
            let sobol = Sobol::new(MAX_DIMENSIONS, Random::stream(seed, EVENTS + index as u64));
            let all = chunks(|batch, workspace| {
                let (mut points, factor) =
                    (Points::default(), 1.0 / (batches * BATCH as u64) as f64);
                let events = if batch < batches { BATCH } else { 0 };
                plan.draw_evenly(index, &sobol, batch * BATCH as u64, events, &mut points);
                self.groups(part, &points, (factor, true), workspace)
            });
            for groups in all.take(batches as usize) {
                fill(groups?.into_iter().flatten().collect())?;
                progress.finished(BATCH as u64);
                if progress.is_cancelled() {
                    return Err(CollisionError::Cancelled.into());
                }
            }
        }
        Ok(())
    }

    /// The groups of [`TRIALS`] points, each of a random part. Their weights are times `factor`.
    fn mixed_groups(
        &self,
        plan: &Plan,
        factor: f64,
        mut random: Random,
        workspace: &mut Workspace,
    ) -> Result<Vec<Group>, CollisionError> {
        let (shares, mut points) = (plan.shares(), Points::default());
        let pick = |_| {
            let mut left = random.unit();
            let is_spent = |share: &f64| {
                left -= share;
                left < 0.0
            };
            shares.iter().position(is_spent).unwrap_or(0)
        };
        let picks: Vec<_> = (0..TRIALS).map(pick).collect();
        let mut groups = vec![None; TRIALS];
        for (index, part) in self.parts(View::Partons).into_iter().enumerate() {
            for trials in picks.iter().positions(|&pick| pick == index).collect_vec().chunks(BATCH)
            {
                plan.draw(index, &mut random, trials.len(), &mut points);
                let made =
                    self.groups(part, &points, (factor / shares[index], false), workspace)?;
                trials.iter().zip(made).for_each(|(&trial, group)| groups[trial] = group);
            }
        }
        Ok(groups.into_iter().flatten().collect())
    }

    /// The group at each of `points`, if it has one. Its weights are times `factor`.
    fn groups(
        &self,
        part: Part,
        points: &Points,
        (factor, is_bare): (f64, bool),
        workspace: &mut Workspace,
    ) -> Result<Vec<Option<Group>>, CollisionError> {
        let (values, groups) = (self.couplings.values(Columns::Band), vec![None; points.events()]);
        let mut sink = Groups { collision: self, factor, is_bare, values, groups };
        self.sampler().sample((part, false), points, workspace, &mut sink)?;
        Ok(sink.groups)
    }

    fn bare(
        &self,
        ledger: &Ledger,
        entry: &Entry,
        scales: &Scales,
        factor: f64,
    ) -> Vec<BareWeight> {
        let factor =
            factor * scales.strength() / (TAU * scales.a()).powi(self.couplings.power as i32);
        let ([up, down], is_nlo) =
            (scales.logarithms(entry.reference), self.couplings.highest_order() == 1);
        let code = |beam: usize, place: u8| match i32::from(place) - 5 {
            _ if !self.engine.layout.is_parton[beam] => 0,
            0 => 21,
            code => code,
        };
        let bare = |&(initial, orders): &(Initial, Orders)| {
            let running = if is_nlo { scales.anomalous * orders.born } else { 0.0 };
            let next = orders.next + up * running + down * orders.factorisation;
            let [next, running, evolution] =
                [next, running, orders.factorisation].map(|it| factor * it / TAU);
            let flavours = [0, 1].map(|beam| code(beam, initial[beam]));
            BareWeight {
                x: entry.x,
                flavours,
                orders: [factor * orders.born, next, running, evolution],
            }
        };
        ledger.weights(entry).iter().map(bare).collect()
    }
}

/// The events of a batch, for each of its points.
struct Groups<'a> {
    collision: &'a Collision,
    factor: f64,
    is_bare: bool,
    values: Values,
    groups: Vec<Option<Group>>,
}

impl triskelia_engine::Sink<CollisionError> for Groups<'_> {
    fn fill(&mut self, group: triskelia_engine::Group<'_>) -> Result<(), CollisionError> {
        let Self { collision, factor, is_bare, ref mut values, ref mut groups } = *self;
        let Collision { couplings, engine, scene, .. } = collision;
        for seen in group.events() {
            couplings.apply(seen.ledger, seen.entries, seen.scales(), values)?;
            let ((event, legs), scales, mut bins) =
                (seen.event(&engine.layout), values.scales(), Vec::new());
            seen.for_each_bin(|bin, weight| {
                bins.extend(
                    (weight != 0.0 && bin < scene.analysis.bins()).then_some((bin as u32, weight)),
                );
            });
            let weights = values.row[couplings.highest_order()..].iter().step_by(2);
            let bare = seen.entries.iter().filter(|_| is_bare);
            groups[group.point()].get_or_insert_default().push(WeightedEvent {
                momenta: event.legs[..legs].iter().map(|p| p.0).collect(),
                scales: scales.mu,
                alpha_s: TAU * scales.a(),
                weights: weights.map(|weight| factor * weight).collect(),
                bins,
                bare: bare
                    .flat_map(|entry| collision.bare(seen.ledger, entry, scales, factor))
                    .collect(),
            });
        }
        Ok(())
    }
}
