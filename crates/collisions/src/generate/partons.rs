//! Weighted events with their counter-events, which give any observable at NLO.

use std::f64::consts::TAU;

use itertools::Itertools;
use triskelia_field::{Progress, Random};
use triskelia_sampling::{BATCH, MAX_DIMENSIONS, Plan, Points, Sobol};
use triskelia_text::Failure;

use super::{BareWeight, EVENTS, PILOT, Sink, Summary, WeightedEvent, chunks};
use crate::couplings::Columns;
use crate::engine::Part;
use crate::ledger::{Entry, Ledger, Source};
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
            self.start((count, seed), (self.engine.parts(), View::Partons), progress)?;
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
        let parts = self.engine.parts();
        let plan = self.plan(
            (parts.clone(), View::Partons),
            &Self::pilot_settings(events, seed),
            progress,
        )?;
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
        for (index, part) in self.engine.parts().into_iter().enumerate() {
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
        self.weigh((part, View::Partons), points, workspace)?;
        let (ledger, couplings) = (&workspace.batch.ledger, &self.couplings);
        let (mut values, mut groups) =
            (couplings.values(Columns::Band), vec![None; points.events()]);
        for entries in ledger.groups() {
            let mut group = Vec::new();
            for seen in workspace.events(entries, View::Partons) {
                couplings.apply(ledger, seen.entries, seen.scales, &mut values)?;
                let legs = self.engine.layout.legs() + usize::from(seen.source != Source::Jets);
                let (scales, weights) =
                    (values.scales(), values.row[couplings.highest_order()..].iter());
                let bare = seen.entries.iter().filter(|_| is_bare);
                group.push(WeightedEvent {
                    momenta: seen.event.legs[..legs].iter().map(|p| p.0).collect(),
                    scales: scales.mu,
                    alpha_s: TAU * scales.a(),
                    weights: weights.step_by(2).map(|weight| factor * weight).collect(),
                    bins: seen.bins.to_vec(),
                    bare: bare.flat_map(|entry| self.bare(ledger, entry, scales, factor)).collect(),
                });
            }
            groups[entries[0].sample] = Some(group);
        }
        Ok(groups)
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
        let bare = |&(initial, orders): &(crate::ledger::Initial, crate::ledger::Orders)| {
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
