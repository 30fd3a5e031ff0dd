//! How often each term of a sampled sum is taken.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Engine;
use super::requests::{Queues, Wanted};
use crate::event::Event;
use crate::terms::{Member, Share, Term, Terms, Wiring};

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
    pub(crate) fn weigh_terms(&mut self, pilots: &[Pilot]) {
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
        for terms in real.iter_mut().filter(is_tuned) {
            let of = |term: &Term| {
                term.limit.map_or(0.0, |limit| {
                    size(limit.born, terms.members(term), |member| member.born)
                })
            };
            terms.set_sizes(&terms.terms.iter().map(of).collect_vec());
        }
    }
}
