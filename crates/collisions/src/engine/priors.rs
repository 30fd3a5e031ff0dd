//! How often each term of a sampled sum is taken.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::requests::{Queues, Wanted};
use super::{Engine, Sample};
use crate::event::Event;
use crate::terms::{Limit, Member, Share, Term, Terms, Wiring};

/// The microseconds that may go into the Born terms of the pilot events.
const BUDGET: f64 = 5e4;
/// With fewer events, all terms count alike.
const FEWEST: usize = 16;

/// Jets that count, with their density and x f(x) for each beam.
pub(crate) struct Pilot {
    pub(crate) jets: Event,
    pub(crate) density: f64,
    pub(crate) densities: [[f64; 11]; 2],
}

impl Engine {
    /// Takes each term by the root mean square of its Born term at the `pilots`. The legs of the
    /// phase space differ in how soft they are, so this tells the labellings apart as well.
    pub(crate) fn learn(&mut self, pilots: &[Pilot]) {
        let resolution = |pilot: &Pilot| {
            let mut sample = Sample::at(&pilot.jets, 1.0);
            self.examine(&mut sample);
            sample.resolution
        };
        self.floor = pilots.iter().map(resolution).reduce(f64::min).unwrap_or(0.0);
        let Self { library, layout, born, real, one_loop, .. } = self;
        let cost = |term: &Term| 1e-3 * library.tree(term.tree.tree).cost();
        let events = BUDGET / born.terms.iter().map(cost).sum::<f64>();
        let pilots = &pilots[..pilots.len().min(events as usize)];
        let (mut queues, mut known) = (Queues::default(), BTreeMap::new());
        let mut size = |wiring: Wiring, members: &[Member], share: fn(&Member) -> Share| {
            let values = known.entry(wiring).or_insert_with(|| {
                let mut requests = queues.open(library, layout);
                pilots.iter().for_each(|pilot| requests.ask(Wanted::Square, &wiring, &pilot.jets));
                let (mut answers, variants) =
                    (requests.evaluate(), library.tree(wiring.tree).variants());
                let values = |_| {
                    let answer = answers.next(Wanted::Square, &wiring);
                    (0..variants).map(|variant| answer.square(variant)).collect_vec()
                };
                pilots.iter().map(values).collect_vec()
            });
            let weight = |(pilot, values): (&Pilot, &Vec<f64>)| {
                let part = |member: &Member| {
                    let [a, b] =
                        [0, 1].map(|beam| pilot.densities[beam][usize::from(member.initial[beam])]);
                    a * b * share(member).factor * values[share(member).variant]
                };
                members.iter().map(part).sum::<f64>() * pilot.density
                    / (pilot.jets.x[0] * pilot.jets.x[1])
            };
            pilots
                .iter()
                .zip(&*values)
                .map(weight)
                .map(|weight| weight * weight)
                .sum::<f64>()
                .sqrt()
        };
        let is_tuned = |terms: &&mut Terms| terms.is_sampled() && pilots.len() >= FEWEST;
        for terms in one_loop.iter_mut().map(|it| &mut it.terms).chain([born]).filter(is_tuned) {
            let of = |term: &Term| size(term.tree, terms.members(term), |member| member.tree);
            terms.set_sizes(&terms.terms.iter().map(of).collect_vec());
        }
        let mut of = |terms: &Terms, term: &Term| {
            let limit = term.limit.filter(|_| terms.is_sampled() && pilots.len() >= FEWEST);
            limit.map_or(0.0, |limit| size(limit.born, terms.members(term), |member| member.born))
        };
        let of_all = |terms: &Terms| terms.terms.iter().map(|term| of(terms, term)).collect_vec();
        let sizes = real.iter().map(of_all).collect_vec();
        // Away from its limits, a real term is about as large as the largest of them suggests.
        let mut largest = BTreeMap::<_, f64>::new();
        for (term, size) in real.iter().flat_map(|terms| &terms.terms).zip(sizes.iter().flatten()) {
            largest.entry(term.tree).and_modify(|it| *it = it.max(*size)).or_insert(*size);
        }
        for (terms, sizes) in real.iter_mut().zip(sizes) {
            let need = |(term, size): (&Term, f64)| {
                let strength = match term.limit {
                    Some(Limit { is_soft: true, is_from_gluon: true, .. }) => 1.0,
                    Some(Limit { is_soft: true, .. }) => 0.6,
                    _ => 0.25,
                };
                (strength * size).max(0.15 * largest[&term.tree])
            };
            terms.set_sizes(&terms.terms.iter().zip(sizes).map(need).collect_vec());
        }
    }
}
