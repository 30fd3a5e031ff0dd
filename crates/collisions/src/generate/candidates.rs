//! Jets that are drawn as their Born term, with estimates of their weight at the order of the run.

use itertools::Itertools;
use triskelia_engine::{Amplitudes, Group, MAX_PARTONS, Orders, Part, Sink};
use triskelia_field::Random;
use triskelia_sampling::{BATCH, Plan, Points, WIDTH};

use crate::at_jets::{Task, points, sequence};
use crate::sampled::{View, Workspace};
use crate::scales::Site;
use crate::{Collision, CollisionError};

/// The noise of a weight that is aimed at, over the mean weight. Much more would make needless
/// negative events, and less would cost more than it saves.
const NOISE: f64 = 0.15;
/// The variance of quasi-random nodes falls with about this power of their number.
const CONVERGENCE: f64 = 1.25;
/// All the parts have this many. They cost little beside the event, and cut off the tails of the noise.
const FEWEST_NODES: usize = 9;
/// The most nodes of one part.
const MAX_NODES: usize = 512;

/// The weights that need no sampling; see [`Collision::generate_jets_with`].
pub(super) type Known<'a> = &'a (dyn Fn([f64; 3], f64) -> Option<f64> + Sync);

/// Jets that passed the first stage, with their weight over that stage's threshold.
pub(super) struct Candidate {
    pub(super) site: Site,
    pub(super) weight: f64,
    /// The Born part, and ln μ² for the scale of every part.
    born: Orders,
    reference: f64,
}

impl Candidate {
    /// What `orders` add to its weight, over its Born term.
    fn share(&self, orders: &Orders, reference: f64) -> f64 {
        let scales = &self.site.scales;
        scales.rates(orders, reference, [0, 0])[1] / (scales.strength() * self.born.born)
    }
}

/// How jets are drawn and weighed.
pub(super) struct Drawing<'a> {
    pub(super) collision: &'a Collision,
    pub(super) plan: Plan,
    /// Jets with a Born weight below this are thinned out.
    pub(super) threshold: f64,
    /// The parts beyond the Born term, each with its nodes. Without any, weights are at leading order.
    pub(super) nodes: Vec<(Part, usize)>,
    pub(super) known: Known<'a>,
}

impl Drawing<'_> {
    /// Those of one batch of points.
    pub(super) fn candidates(
        &self,
        random: &mut Random,
        workspace: &mut Workspace,
    ) -> Result<Vec<Candidate>, CollisionError> {
        let mut kept = self.at_leading_order(random, workspace)?;
        let mut sampled = Vec::new();
        for candidate in kept.iter_mut().filter(|_| !self.nodes.is_empty()) {
            match self.known_factor(candidate) {
                Some(factor) => candidate.weight *= factor,
                None => sampled.push(candidate),
            }
        }
        let mut factors = sampled.iter().map(|it| it.share(&it.born, it.reference)).collect_vec();
        for &part in self.nodes.iter().filter(|_| !sampled.is_empty()) {
            let shares = self.shares(&sampled, part, random, workspace)?;
            factors.iter_mut().zip(shares).for_each(|(factor, share)| *factor += share);
        }
        sampled.into_iter().zip(factors).for_each(|(candidate, factor)| candidate.weight *= factor);
        Ok(kept)
    }

    fn at_leading_order(
        &self,
        random: &mut Random,
        workspace: &mut Workspace,
    ) -> Result<Vec<Candidate>, CollisionError> {
        let mut drawn = Points::default();
        self.plan.draw(0, random, BATCH, &mut drawn);
        let mut sink = Thinning { drawing: self, random, kept: Vec::new() };
        self.collision.sampler().sample((Part::Born, true), &drawn, workspace, &mut sink)?;
        Ok(sink.kept)
    }

    /// The weight over the Born term, if it needs no sampling.
    fn known_factor(&self, candidate: &Candidate) -> Option<f64> {
        let layout =
            Some(&self.collision.engine.layout).filter(|it| it.incoming == 1 && it.jets == 3)?;
        let (Site { jets, scales }, mut s) = (&candidate.site, [[0.0; MAX_PARTONS]; MAX_PARTONS]);
        jets.invariants(layout, &mut s);
        let (invariants, born) = ([s[0][1], s[0][2], s[1][2]], candidate.born.born);
        let mass: f64 = invariants.iter().sum();
        let next = born * (self.known)(invariants.map(|s| s / mass), scales.a())?;
        Some(candidate.share(&Orders { born, next, ..Orders::ZERO }, libm::log(mass)))
    }

    /// An estimate of what a part adds to each of the `candidates`, over its Born term.
    fn shares(
        &self,
        candidates: &[impl std::ops::Deref<Target = Candidate>],
        (part, nodes): (Part, usize),
        random: &mut Random,
        workspace: &mut Workspace,
    ) -> Result<Vec<f64>, CollisionError> {
        let tasks = candidates.iter().enumerate().flat_map(|(sum, candidate)| {
            let (site, sobol) = (&candidate.site, sequence(random));
            let all = (0..).step_by(WIDTH).flat_map(move |first| points(&sobol, first));
            all.take(nodes).map(move |u| Task { site, sum, u })
        });
        let mut sums = vec![Orders::ZERO; candidates.len()];
        self.collision.add_at_jets((part, part == Part::Means), tasks, workspace, &mut sums)?;
        let shares = candidates.iter().zip(sums).map(|(it, sum)| it.share(&sum, it.reference));
        Ok(shares.map(|share| share / nodes as f64).collect())
    }

    /// The nodes that bring the noise of the weights down to its aim in the least time. That of
    /// each part is the difference between two estimates at the same `few` jets.
    pub(super) fn fewest_nodes(
        &self,
        few: &[Candidate],
        random: &mut Random,
        workspace: &mut Workspace,
    ) -> Result<Vec<(Part, usize)>, CollisionError> {
        let (amplitudes, few) = (&self.collision.amplitudes, few.iter().take(256).collect_vec());
        let mut factors = few.iter().map(|it| it.share(&it.born, it.reference)).collect_vec();
        // Each part with its nodes, and the square of the noise that all the jets would have with one node.
        let mut parts = Vec::new();
        for part in self.collision.parts(View::Jets).into_iter().filter(|&part| part != Part::Born)
        {
            let part = if part == Part::BornAndMeans { Part::Means } else { part };
            let nodes = if part == Part::Loop { 1 } else { WIDTH };
            let one = self.shares(&few, (part, nodes), random, workspace)?;
            let other = self.shares(&few, (part, nodes), random, workspace)?;
            let mut noise = 0.0;
            for (factor, x, y) in itertools::izip!(&mut factors, one, other) {
                (*factor, noise) = (*factor + 0.5 * (x + y), noise + (x - y).abs());
            }
            parts.push((part, 1, noise * noise * libm::pow(nodes as f64, CONVERGENCE)));
        }
        let aim = NOISE * factors.iter().map(|factor| factor.abs()).sum::<f64>();
        let variance =
            |&(_, nodes, noise): &(Part, usize, f64)| noise / libm::pow(nodes as f64, CONVERGENCE);
        while parts.iter().map(variance).sum::<f64>() > aim * aim
            || (1..FEWEST_NODES).contains(&parts.iter().map(|it| it.1).sum())
        {
            let gain = |it: &(Part, usize, f64)| {
                variance(it) / (it.1 as f64 * (0.3 + amplitudes.cost(it.0)))
            };
            let open = parts.iter_mut().filter(|it| it.1 < MAX_NODES);
            let Some(best) = open.max_by(|one, other| gain(one).total_cmp(&gain(other))) else {
                break;
            };
            best.1 *= 2;
        }
        Ok(parts.into_iter().map(|(part, nodes, _)| (part, nodes)).collect())
    }
}

/// Keeps jets in proportion to their Born term, up to the threshold.
struct Thinning<'a> {
    drawing: &'a Drawing<'a>,
    random: &'a mut Random,
    kept: Vec<Candidate>,
}

impl Sink<CollisionError> for Thinning<'_> {
    fn fill(&mut self, group: Group<'_>) -> Result<(), CollisionError> {
        let Drawing { collision: Collision { couplings, engine, .. }, threshold, .. } =
            *self.drawing;
        for seen in group.events() {
            let (entry, scales) = (&seen.entries[0], couplings.at(seen.scales())?);
            let orders = couplings.with_densities(seen.ledger, entry, &scales);
            let size = scales.strength() * orders.born.abs();
            if size > threshold * self.random.unit() {
                let born = orders * (1.0 / group.density());
                let weight = if threshold > 0.0 { (size / threshold).max(1.0) } else { size };
                let site = Site { jets: seen.event(&engine.layout).0, scales };
                let (weight, reference) = (weight.copysign(born.born), entry.reference);
                self.kept.push(Candidate { site, weight, born, reference });
            }
        }
        Ok(())
    }
}
