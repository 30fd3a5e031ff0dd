//! The real term: two events of partons, and the counter-event of their jets.

use std::collections::BTreeMap;

use triskelia_amplitudes::correlation_index;
use triskelia_amplitudes::limits::{Splitting, casimir, final_splitting, initial_splitting};
use triskelia_engine::pack::{WIDTH, ZERO};
use triskelia_engine::{Batch, Edge, Event, Initial, Ledger, Orders, Sample, Source};

use super::born::{final_kernel, for_each_source, initial_kernels};
use super::requests::{Queues, Wanted};
use super::terms::Limit;
use super::{Named, Scratch, parton};
use crate::CollisionError;

impl Limit {
    fn wanted(&self) -> Wanted {
        if self.is_soft { Wanted::Colours } else { Wanted::Square }
    }

    fn kernel(&self, is_near_a_beam: bool, sigma: f64) -> Splitting {
        let (near, emission) = (parton(self.is_from_gluon), parton(self.is_soft));
        let kernel = match is_near_a_beam {
            true => initial_splitting(near, emission, [1.0 - sigma, sigma]),
            false => final_splitting(near, emission.anti(), [1.0 - sigma, sigma]),
        };
        kernel.expect("a limit is that of partons that join")
    }
}

/// The terms of the rule on one `edge`.
fn on(edge: Edge, sample: &Sample) -> impl Iterator<Item = &triskelia_engine::Limit> {
    sample.limits.iter().filter(move |limit| limit.edge == edge)
}

impl Named {
    /// The emission is nearer to the parton `near`.
    pub(super) fn weigh_real(
        &self,
        near: usize,
        batch: &Batch,
        Scratch { queues, means, picks, .. }: &mut Scratch,
        ledger: &mut Ledger,
    ) {
        let (terms, layout) = (&self.real[near], &self.layout);
        let (leg, is_near_a_beam) = (layout.leg(near), near < layout.beams());
        let events = |source, pack: usize| &batch.events(source)[pack];
        let lanes = |sample: &Sample| {
            let any = sample.density + sample.real[0] + sample.real[1];
            (0..WIDTH).filter(move |&n| any.0[n] != 0.0)
        };
        let mut requests = queues.open(&self.library, layout);
        for (pack, sample) in batch.samples().iter().enumerate() {
            for n in lanes(sample) {
                let side = usize::from(sample.real[0].0[n] < sample.real[1].0[n]);
                let u = (!batch.is_whole).then_some(sample.pick.0[n]);
                let own = picks.add(terms, u, (events(Source::Partons(side), pack), n));
                for side in (0..2).filter(|&side| sample.real[side].0[n] != 0.0) {
                    let partons = events(Source::Partons(side), pack).event(layout, n);
                    own.iter().for_each(|term| requests.ask(Wanted::Square, &term.tree, &partons));
                }
                if sample.density.0[n] == 0.0 {
                    continue;
                }
                let jets = events(Source::Jets, pack).event(layout, n);
                for limit in own.iter().filter_map(|term| term.limit) {
                    requests.ask(limit.wanted(), &limit.born, &jets);
                    for end in on(Edge::Collinear, sample).filter(|_| limit.has_spin()) {
                        let direction = sample.antenna.direction(&end.azimuth, n);
                        requests.ask_for_spin(&limit.born, &jets, leg, direction);
                    }
                }
            }
        }
        let (mut answers, mut picked) = (requests.evaluate(), picks.drain(terms));

        let (mut beyond, mut soft, mut spins) = (Vec::new(), Vec::new(), Vec::new());
        for (pack, sample) in batch.samples().iter().enumerate() {
            let jets = events(Source::Jets, pack);
            if sample.density != ZERO {
                means.set_soft(jets, sample);
            }
            for n in lanes(sample) {
                let (index, reference) = (pack * WIDTH + n, sample.reference.0[n]);
                let (own, weight) = picked();
                for side in (0..2).filter(|&side| sample.real[side].0[n] != 0.0) {
                    let (source, factor) =
                        (Source::Partons(side), 0.5 * weight * sample.real[side].0[n]);
                    ledger.open(index, source, events(source, pack).fractions(n), reference);
                    for term in own {
                        let values = answers.next(Wanted::Square, &term.tree);
                        for member in terms.members(term) {
                            let value = member.tree.factor * values.square(member.tree.variant);
                            ledger.add(member.initial, Orders::next(factor * value));
                        }
                    }
                }
                if sample.density.0[n] == 0.0 {
                    continue;
                }

                let (sigma, mut x) = (sample.node.sigma.0[n], jets.fractions(n));
                let sum =
                    |edge| on(edge, sample).fold(Orders::ZERO, |sum, it| sum + it.weight.lane(n));
                let (corner, along) = (sum(Edge::Corner) * 2.0, sum(Edge::Collinear) * sigma);
                ledger.open(index, Source::Jets, x, reference);
                for term in own {
                    let Some(limit) = &term.limit else { continue };
                    let (answer, kernel) = (
                        answers.next(limit.wanted(), &limit.born),
                        limit.kernel(is_near_a_beam, sigma),
                    );
                    spins.clear();
                    for end in on(Edge::Collinear, sample).filter(|_| limit.has_spin()) {
                        let factor = end.weight.lane(n) * (sigma * kernel.spin);
                        spins.push((answers.next(Wanted::Spin, &limit.born), factor));
                    }
                    soft.clear();
                    if limit.is_soft {
                        soft.push(corner * casimir(parton(limit.is_from_gluon)));
                        let partons = limit.born.legs.map(|leg| layout.parton(leg.into()));
                        let pairs =
                            layout.pairs().map(|(l, m)| correlation_index(partons[l], partons[m]));
                        pairs.for_each(|at| soft.push(means.colours[at - 1].lane(n)));
                    }
                    // The order ε¹ of a kernel counts only in sharp sectors, and cancels among them.
                    let plain = along * (kernel.average[0] - 0.5 * kernel.spin);
                    let mut last = (usize::MAX, Orders::ZERO, Orders::ZERO);
                    for member in terms.members(term) {
                        let (variant, factor) = (member.born.variant, weight * member.born.factor);
                        if last.0 != variant {
                            let spins =
                                spins.iter().map(|(spin, factor)| *factor * spin.square(variant));
                            let collinear =
                                spins.fold(plain * answer.square(variant), |sum, it| sum + it);
                            last = (variant, answer.contracted(variant, &soft), collinear);
                        }
                        if !is_near_a_beam {
                            ledger.add(member.initial, (last.1 + last.2) * factor);
                            continue;
                        }
                        beyond.push((member.initial, last.2 * factor));
                        if limit.is_soft {
                            ledger.add(member.initial, last.1 * factor);
                        }
                    }
                }
                // A collinear emission off a beam takes the densities at a larger fraction.
                if is_near_a_beam && x[leg] < 1.0 - sigma {
                    x[leg] /= 1.0 - sigma;
                    ledger.open(index, Source::Jets, x, reference);
                    beyond.iter().for_each(|&(initial, orders)| ledger.add(initial, orders));
                }
                beyond.clear();
            }
        }
    }

    /// Refuses real terms whose collinear limits at these `jets` are not the splittings of the Born
    /// term. The poles of the edges come from those, and so would not show a channel to be missing.
    pub(crate) fn check_limits(&self, jets: &Event) -> Result<(), CollisionError> {
        const SIGMA: f64 = 0.3;
        let mut queues = Queues::default();
        for (near, real) in self.real.iter().enumerate() {
            let (leg, is_beam) = (self.layout.leg(near), near < self.layout.beams());
            let limits = || real.terms.iter().filter_map(|term| Some((term, term.limit?)));
            let mut requests = queues.open(&self.library, &self.layout);
            let wirings = limits()
                .map(|(_, limit)| limit.born)
                .chain(self.born.terms.iter().map(|it| it.tree));
            let wirings = std::collections::BTreeSet::from_iter(wirings);
            wirings.iter().for_each(|wiring| requests.ask(Wanted::Square, wiring, jets));
            let mut answers = requests.evaluate();
            let values: BTreeMap<_, _> =
                wirings.iter().map(|it| (it, answers.next(Wanted::Square, it))).collect();

            let mut sums = [[[0.0; 2]; 11]; 11];
            let mut add = |[a, b]: Initial, at: usize, value: f64| {
                sums[usize::from(a)][usize::from(b)][at] += value
            };
            for (term, limit) in limits() {
                let (kernel, answer) =
                    (limit.kernel(is_beam, SIGMA).average[0], values[&limit.born]);
                for member in real.members(term) {
                    add(
                        member.initial,
                        0,
                        kernel * member.born.factor * answer.square(member.born.variant),
                    );
                }
            }
            let kernels = initial_kernels(SIGMA);
            for term in &self.born.terms {
                let (kernel, answer) =
                    (final_kernel(term.has_gluon(leg), SIGMA)[0], values[&term.tree]);
                for member in self.born.members(term) {
                    let born = member.tree.factor * answer.square(member.tree.variant);
                    match is_beam {
                        true => for_each_source(member.initial, leg, |initial, [from, to]| {
                            add(initial, 1, kernels[from][to][0] * born);
                        }),
                        false => add(member.initial, 1, kernel * born),
                    }
                }
            }
            let is_off = |[real, born]: &&[f64; 2]| (real - born).abs() > 1e-6 * real.max(*born);
            if let Some([real, born]) = sums.iter().flatten().find(is_off) {
                return Err(CollisionError::Poles {
                    found: [0.0, 1.0],
                    wanted: [0.0, real / born],
                });
            }
        }
        Ok(())
    }
}
