//! The real term: two events of partons, and the counter-event of their jets.

use triskelia_amplitudes::limits;
use triskelia_antenna::Recoil;

use super::requests::Wanted;
use super::{Batch, Engine, Part, Sample};
use crate::emission::{Antenna, Kind, sector_weight};
use crate::event::MAX_PARTONS;
use crate::ledger::{Orders, Source};
use crate::phase_space::spare;
use crate::rule::{Limits, Node, Piece, Tails, parton};
use crate::terms::Limit;

impl Engine {
    /// Places the node of a sample whose jets are resolved, and makes the partons of an inner one.
    pub(super) fn emit(&self, piece: Piece, u: &[f64; 4], tails: Tails, sample: &mut Sample) {
        let antenna = Antenna::new(&self.layout, &sample.jets, sample.pair);
        let largest_v = antenna.kind.largest_v();
        // The sector ends about where the emission's ρ reaches that of the jets. Below the floor
        // those fail the cuts, and only an emission that is resolved can pass.
        let room = largest_v * antenna.mass_squared / (0.5 * sample.resolution.max(self.floor));
        let node = Node::new(piece, u, tails, &antenna, libm::log(room.max(1.0)));
        (sample.node, sample.luck) = (node, spare(u[1]));
        if piece == Piece::Edges {
            return;
        }
        let nearest = node.sigma * node.v * antenna.mass_squared;
        let least = self.cut * sample.jets.energy_squared(&self.layout);
        // Beyond the cut, g is taken to equal its limits.
        sample.has_jets = nearest > least && node.sigma < 1.0 - self.cut;
        sample.is_emission_near_cut = nearest < Self::NEAR_CUT * least;
        // Jets have no order, so a λ̂ is used both ways.
        let recoil = Recoil { lambda: &self.lambda, mirrored: spare(u[2]) < 0.5 };
        let direction = antenna.direction(node.azimuth);
        for (side, direction) in [direction, -direction].iter().enumerate() {
            sample.has_partons[side] = sample.has_jets
                && antenna.emit([node.sigma, node.v], direction, recoil, &mut sample.partons[side]);
        }
    }

    /// Is told of a sample whose partons fall in the bins of its jets. Its weights then nearly
    /// cancel, the better the less resolved it is, so most are left out if amplitudes are dear.
    pub(crate) fn thin_out(&self, part: Part, sample: &mut Sample) {
        sample.is_emission_near_cut = false;
        if self.cost(part) > 2.0 && self.terms(part).is_sampled() {
            let kept = (2.0 * sample.node.size()).clamp(0.2, 1.0);
            sample.density /= kept;
            if sample.luck > kept {
                (sample.has_jets, sample.has_partons) = (false, [false; 2]);
            }
        }
    }

    pub(super) fn weigh_real(&self, batch: &mut Batch) {
        let Batch { samples, queues, ledger } = batch;
        let mut requests = queues.open(&self.library, &self.layout);
        let (layout, more) = (&self.layout, self.layout.with_jets(self.layout.jets + 1));
        let mut s = [[0.0; MAX_PARTONS]; MAX_PARTONS];
        for sample in samples.iter_mut().filter(|sample| sample.is_wanted()) {
            let (pair, terms) = (sample.pair, &self.real[sample.pair[0]]);
            let (antenna, near) = (Antenna::new(layout, &sample.jets, pair), layout.leg(pair[0]));
            let own = &terms.terms[terms.pick(sample.pick).0];
            for side in 0..2 {
                let partons = &sample.partons[side];
                // Another pair may be closer than the cut, but then the sector has no weight.
                let least = 1e-3 * self.cut * partons.energy_squared(layout);
                sample.has_partons[side] =
                    sample.has_partons[side] && partons.invariants(&more, &mut s) > least;
                if sample.has_partons[side] {
                    let weight = sector_weight(&s, &more, pair, self.sharpness);
                    sample.inner[side] = sample.node.inner(&antenna) * weight;
                    own.iter().for_each(|term| requests.ask(Wanted::Square, &term.tree, partons));
                }
            }
            if sample.has_jets {
                let direction = antenna.direction(sample.node.azimuth);
                for limit in own.iter().filter_map(|term| term.limit) {
                    let wanted = if limit.is_soft { Wanted::Colours } else { Wanted::Square };
                    requests.ask(wanted, &limit.born, &sample.jets);
                    if limit.has_spin() && sample.node.piece == Piece::Inner {
                        requests.ask_for_spin(&limit.born, &sample.jets, near, direction);
                    }
                }
            }
        }
        let mut answers = requests.evaluate();

        let mut beyond = Vec::new();
        for (index, sample) in samples.iter().enumerate().filter(|(_, one)| one.is_wanted()) {
            let (pair, terms) = (sample.pair, &self.real[sample.pair[0]]);
            let (kind, near) = (Kind::of(layout, pair), layout.leg(pair[0]));
            let (own, weight) = terms.pick(sample.pick);
            let (own, density) = (&terms.terms[own], weight * sample.density);
            for side in (0..2).filter(|&side| sample.has_partons[side]) {
                let (x, factor) = (sample.partons[side].x, 0.5 * density * sample.inner[side]);
                ledger.open(index, Source::Partons(side), x, sample.reference);
                for term in own {
                    let values = answers.next(Wanted::Square, &term.tree);
                    for member in terms.members(term) {
                        let value = member.tree.factor * values.square(member.tree.variant);
                        ledger.add(member.initial, Orders::next(factor * value));
                    }
                }
            }
            if !sample.has_jets || own.iter().all(|term| term.limit.is_none()) {
                continue;
            }
            sample.jets.invariants(layout, &mut s);
            let (antenna, node) = (Antenna::new(layout, &sample.jets, pair), &sample.node);
            let ends =
                Limits::new(&antenna, node, layout.partons(), self.sharpness, sample.reference);
            let mut eikonals = None;
            ledger.open(index, Source::Jets, sample.jets.x, sample.reference);
            for term in own {
                let Some(limit @ Limit { is_soft, born, .. }) = &term.limit else { continue };
                let answer =
                    answers.next(if *is_soft { Wanted::Colours } else { Wanted::Square }, born);
                let spin = (limit.has_spin() && node.piece == Piece::Inner)
                    .then(|| answers.next(Wanted::Spin, born));
                let [of_born, of_spin] = ends.collinear(limit);
                let corner = ends.corner() * limits::casimir(parton(limit.is_from_gluon));
                let mut last = (usize::MAX, Orders::ZERO, Orders::ZERO);
                for member in terms.members(term) {
                    let variant = member.born.variant;
                    if last.0 != variant {
                        let value = answer.square(variant);
                        let excess = spin.map_or(0.0, |spin| spin.square(variant) - 0.5 * value);
                        let collinear = of_born * value + of_spin * excess;
                        let mut soft = Orders::ZERO;
                        if *is_soft {
                            let [(flat, first), (tilted, second)] =
                                eikonals.get_or_insert_with(|| ends.soft(&s));
                            let mut sums = [0.0; 2];
                            answer.colours(variant, |l, m, value| {
                                sums =
                                    [sums[0] + first[l][m] * value, sums[1] + second[l][m] * value];
                            });
                            soft = corner * value + *flat * sums[0] + *tilted * sums[1];
                        }
                        last = (variant, soft, collinear);
                    }
                    let ((_, soft, collinear), factor) = (last, density * member.born.factor);
                    if !kind.is_near_a_beam() {
                        ledger.add(member.initial, (soft + collinear) * factor);
                        continue;
                    }
                    beyond.push((member.initial, collinear * factor));
                    if *is_soft {
                        ledger.add(member.initial, soft * factor);
                    }
                }
            }
            // A collinear emission off a beam takes the densities at a larger fraction.
            if kind.is_near_a_beam() && sample.jets.x[near] < 1.0 - node.sigma {
                let mut x = sample.jets.x;
                x[near] /= 1.0 - node.sigma;
                ledger.open(index, Source::Jets, x, sample.reference);
                beyond.iter().for_each(|&(initial, orders)| ledger.add(initial, orders));
            }
            beyond.clear();
        }
    }
}
