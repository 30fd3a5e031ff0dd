//! Unweighted events of jets, distributed as their weight at NLO.
//!
//! Jets are first drawn as their Born term. One that is kept gets an estimate of its weight, which
//! is noisy but has no bias, and is kept again in proportion to the size of that, with its sign.

use std::f64::consts::TAU;

use triskelia_field::{Progress, Random};
use triskelia_sampling::{BATCH, Plan, Points, WIDTH};
use triskelia_text::Failure;

use super::{EVENTS, PILOT, Sink, Summary, WeightedEvent, chunks};
use crate::at_jets::{Site, Task, points, sequence};
use crate::engine::Part;
use crate::ledger::Orders;
use crate::sampled::{View, Workspace};
use crate::{Collision, CollisionError};

/// The noise of a weight that is aimed at, over the mean weight. Much more would make needless
/// negative events, and less would cost more than it saves.
const NOISE: f64 = 0.15;
/// The share of the rate that may lie above the largest weight foreseen. It gives repeated events.
const EXCESS: f64 = 1e-3;

/// Jets that passed the first stage, with their weight over that stage's threshold.
struct Candidate {
    site: Site,
    weight: f64,
}

impl Collision {
    /// Gives `sink` `count` events of the Born process's jets, whose weights differ only in sign.
    ///
    /// They give exactly the NLO distribution of the jets that the sectors and the mapping define.
    /// The same `seed` gives the same events on any rayon pool. If `progress` cancels the work once
    /// the events have begun, it ends early without an error.
    pub fn generate_jets(
        &self,
        (count, seed): (u64, u64),
        sink: &mut dyn Sink,
        progress: &dyn Progress,
    ) -> Result<Summary, Failure> {
        let settings = Self::pilot_settings(count, seed);
        let rate = self.total(View::Jets, &settings, progress)?;
        let plan = self.plan((vec![Part::Born], View::Jets), &settings, progress)?;
        let pilot = |first: u64, wanted: usize, stages: (f64, Option<usize>)| {
            let mut weights = Vec::new();
            let stream = |chunk| Random::stream(seed, PILOT + (first << 32) + chunk);
            let all = chunks(|chunk, workspace| {
                self.candidates(&plan, stages, &mut stream(chunk), workspace)
            });
            for chunk in all.take(1 << 14) {
                weights.extend(chunk?.into_iter().map(|candidate| candidate.weight));
                if weights.len() >= wanted || progress.is_cancelled() {
                    break;
                }
            }
            Ok::<_, CollisionError>(weights)
        };
        let threshold = largest(pilot(0, 8192, (0.0, None))?, 10.0 * EXCESS);
        // These have the same jets, so their differences are noise alone.
        let (rough, fine) =
            (pilot(1, 128, (threshold, Some(1)))?, pilot(1, 128, (threshold, Some(32)))?);
        let size: f64 = fine.iter().map(|weight| weight.abs()).sum();
        let noise = rough.iter().zip(&fine).map(|(x, y)| (x - y).abs()).sum::<f64>() / size;
        let nodes = ((noise / NOISE).powi(2).ceil() as usize).clamp(1, 256).next_power_of_two();
        let weights = pilot(2, (count as usize / 4).clamp(256, 4096), (threshold, Some(nodes)))?;
        let signed =
            weights.iter().sum::<f64>() / weights.iter().map(|weight| weight.abs()).sum::<f64>();
        let (size, largest) = ((rate[0] / signed).abs(), largest(weights, EXCESS));
        if progress.is_cancelled() {
            return Err(CollisionError::Cancelled.into());
        } else if !size.is_normal() {
            return Err(CollisionError::Setup("too few events pass the cuts".to_owned()).into());
        }

        sink.begin(rate)?;
        progress.stage("events", count);
        let (legs, mut summary) =
            (self.engine.layout.legs(), Summary { rate, ..Summary::default() });
        let all = chunks(|chunk, workspace| {
            let mut random = Random::stream(seed, EVENTS + chunk);
            let candidates =
                self.candidates(&plan, (threshold, Some(nodes)), &mut random, workspace)?;
            let copies = |it: Candidate| ((it.weight.abs() / largest + random.unit()) as u64, it);
            Ok(candidates.into_iter().map(copies).collect::<Vec<_>>())
        });
        for chunk in all {
            let before = summary.groups;
            for (copies, Candidate { site: Site { jets, scales }, weight }) in chunk? {
                for copy in 0..copies.min(count - summary.groups) {
                    let event = WeightedEvent {
                        momenta: jets.legs[..legs].iter().map(|p| p.0).collect(),
                        scales: scales.mu,
                        alpha_s: TAU * scales.a(),
                        weights: vec![size.copysign(weight)],
                        ..WeightedEvent::default()
                    };
                    summary.add(&[event], sink)?;
                    summary.repeated += u64::from(copy > 0);
                }
            }
            progress.finished(summary.groups - before);
            if summary.groups == count || progress.is_cancelled() {
                break;
            }
        }
        Ok(summary)
    }

    /// A batch of jets, of which those with a Born weight below `threshold` are thinned out. With
    /// `nodes` for each antenna, their weights are those at the order of the run.
    fn candidates(
        &self,
        plan: &Plan,
        (threshold, nodes): (f64, Option<usize>),
        random: &mut Random,
        workspace: &mut Workspace,
    ) -> Result<Vec<Candidate>, CollisionError> {
        let (mut drawn, mut kept, mut sums, mut references) =
            (Points::default(), Vec::new(), Vec::new(), Vec::new());
        plan.draw(0, random, BATCH, &mut drawn);
        self.weigh((Part::Born, View::Jets), &drawn, workspace)?;
        let ledger = &workspace.batch.ledger;
        for seen in ledger.groups().flat_map(|group| workspace.events(group, View::Jets)) {
            let (entry, scales) = (&seen.entries[0], self.couplings.at(seen.scales)?);
            let orders = self.couplings.with_densities(ledger, entry, &scales);
            let born = scales.strength() * orders.born.abs();
            if born > threshold * random.unit() {
                let density = workspace.batch.samples[entry.sample].density;
                let weight = if threshold > 0.0 { (born / threshold).max(1.0) } else { born };
                kept.push(Candidate { site: Site { jets: *seen.event, scales }, weight });
                sums.push(orders * (1.0 / density));
                references.push(entry.reference);
            }
        }
        let Some(nodes) = nodes else { return Ok(kept) };
        for part in self.engine.parts().into_iter().filter(|&part| part != Part::Born) {
            let nodes = if part == Part::Loop { 1 } else { nodes };
            let tasks = kept.iter().enumerate().flat_map(|(sum, Candidate { site, .. })| {
                let sobol = sequence(random);
                let all = (0..).step_by(WIDTH).flat_map(move |first| points(&sobol, first));
                all.take(nodes).map(move |u| Task { site, sum, u: Some(u) })
            });
            let mut own = vec![Orders::ZERO; kept.len()];
            self.add_at_jets((part, None, false), tasks, &mut workspace.batch, &mut own)?;
            sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own * (1.0 / nodes as f64));
        }
        for ((candidate, sum), reference) in kept.iter_mut().zip(sums).zip(references) {
            let rates = candidate.site.scales.rates(&sum, reference, [0, 0]);
            candidate.weight *= rates[self.couplings.highest_order()] / rates[0].abs();
        }
        Ok(kept)
    }
}

/// The size above which `weights` have the share `excess` of their sum.
fn largest(mut weights: Vec<f64>, excess: f64) -> f64 {
    weights.iter_mut().for_each(|weight| *weight = weight.abs());
    weights.sort_by(|one, other| other.total_cmp(one));
    let (allowed, mut above) = (excess * weights.iter().sum::<f64>(), 0.0);
    for (count, pair) in (1..).zip(weights.windows(2)) {
        above += pair[0];
        if above - f64::from(count) * pair[1] > allowed {
            return (above - allowed) / f64::from(count);
        }
    }
    weights.first().copied().unwrap_or(0.0)
}
