//! Unweighted events of jets, distributed as their weight at NLO.
//!
//! Jets are first drawn as their Born term. One that is kept gets an estimate of its weight, which
//! is noisy but has no bias, and is kept again in proportion to the size of that, with its sign.

use std::f64::consts::TAU;

use triskelia_engine::Part;
use triskelia_field::{Progress, Random};
use triskelia_text::Failure;

use super::candidates::{Candidate, Drawing, Known};
use super::{EVENTS, PILOT, Sink, Summary, WeightedEvent, chunks};
use crate::sampled::{View, Workspace};
use crate::scales::Site;
use crate::{Collision, CollisionError};

/// The share of the rate that may lie above the largest weight foreseen. It gives repeated events.
const EXCESS: f64 = 1e-3;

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
        self.generate_jets_with((count, seed), &|_, _| None, sink, progress)
    }

    /// The same, with no sampling of the weight of a decay to three jets wherever it is `known`.
    ///
    /// That takes s₁₂, s₁₃ and s₂₃ over Q², and αs/2π, and gives (V + Σ J\[R\])/B at μ_R = Q.
    pub fn generate_jets_with(
        &self,
        (count, seed): (u64, u64),
        known: Known<'_>,
        sink: &mut dyn Sink,
        progress: &dyn Progress,
    ) -> Result<Summary, Failure> {
        let (rate, plan) = self.start((count, seed), (vec![Part::Born], View::Jets), progress)?;
        let mut drawing =
            Drawing { collision: self, plan, threshold: 0.0, nodes: Vec::new(), known };
        let pilot = |first: u64, wanted: usize, drawing: &Drawing<'_>| {
            let mut found = Vec::new();
            let stream = |chunk| Random::stream(seed, PILOT + (first << 32) + chunk);
            let all = chunks(|chunk, workspace| drawing.candidates(&mut stream(chunk), workspace));
            for chunk in all.take(wanted.max(1 << 14)) {
                found.extend(chunk?);
                if found.len() >= wanted || progress.is_cancelled() {
                    break;
                }
            }
            Ok::<_, CollisionError>(found)
        };
        let weights_of = |all: Vec<Candidate>| all.iter().map(|it| it.weight).collect::<Vec<_>>();
        drawing.threshold = largest(weights_of(pilot(0, 8192, &drawing)?), 10.0 * EXCESS);
        let (mut random, few) = (Random::stream(seed, PILOT - 1), pilot(1, 128, &drawing)?);
        drawing.nodes = drawing.fewest_nodes(&few, &mut random, &mut Workspace::default())?;
        // The signs of this pilot fix the size of every weight, so it grows with the events.
        let wanted = (count / 4).clamp(256, 4096).max(count / 32).min(1 << 16);
        let weights = weights_of(pilot(2, wanted as usize, &drawing)?);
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
            let candidates = drawing.candidates(&mut random, workspace)?;
            let copies = |it: Candidate| ((it.weight.abs() / largest + random.unit()) as u64, it);
            Ok(candidates.into_iter().map(copies).collect::<Vec<_>>())
        });
        for chunk in all {
            let before = summary.groups;
            for (copies, Candidate { site: Site { jets, scales }, weight, .. }) in chunk? {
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
