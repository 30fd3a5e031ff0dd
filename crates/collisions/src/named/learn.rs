//! What a few events show before a run: the sizes of the families of terms, and a fit to the loop.

use itertools::Itertools;
use rayon::prelude::*;
use triskelia_antenna::Recoil;
use triskelia_engine::pack::{WIDTH, lanes};
use triskelia_engine::{Amplitudes, Antenna, Batch, Engine, Event, Layout, Part, Partons, Source};
use triskelia_field::Random;
use triskelia_numbers::Float;

use super::fit::{Fit, scales};
use super::one_loop::Compared;
use super::priors::{Priors, energies, estimate};
use super::requests::{Queues, Wanted};
use super::terms::{Member, Term, Terms};
use super::{Named, Scratch};
use crate::CollisionError;

/// The microseconds that may go into the terms of one sum at the pilot events.
const BUDGET: f64 = 1e4;
/// Those that may go into loops.
const LOOPS: f64 = 1e5;
/// The share of the samples that goes to all terms alike, so that none is starved for having been
/// misjudged.
const ALIKE: f64 = 0.08;

/// Jets that count, with x f(x) for each beam.
pub(crate) struct Pilot {
    pub(crate) jets: Event,
    pub(crate) densities: [[f64; 11]; 2],
}

impl Named {
    /// Learns the sizes of the families at the `pilots`, and at those with an emission.
    pub(crate) fn learn(&mut self, pilots: &[Pilot]) {
        if pilots.is_empty() {
            return;
        }
        for (beam, means) in self.densities.iter_mut().enumerate() {
            let sum = |flavour| pilots.iter().map(|it| it.densities[beam][flavour]).sum::<f64>();
            *means = std::array::from_fn(|flavour| sum(flavour) / pilots.len() as f64);
        }
        let (layout, mut random) = (self.layout, Random::new(0));
        let jets = |pilots: &[Pilot]| Partons::of_events(&layout, pilots.iter().map(|it| &it.jets));
        self.born.priors = self.learned(&self.born, &layout, pilots, jets);
        for near in 0..self.real.len() {
            let mut partners = (0..layout.partons()).filter(|&far| far != near).cycle();
            let emitted = |pilots: &[Pilot]| {
                let (jets, mut partons) = (jets(pilots), Partons::NONE);
                let antenna = Antenna::new(&layout, &jets, [near, partners.next().unwrap_or(0)]);
                let [sigma, v, angle] =
                    [0.5, 0.3, 0.9].map(|most| lanes!(_n => 0.01 + most * random.unit().powi(2)));
                let place = ([sigma, v], angle.half_turn());
                antenna.emit((&layout, &jets), place, Recoil::COLLINEAR, [&mut partons]);
                partons
            };
            let more = layout.with_jets(layout.jets + 1);
            self.real[near].priors = self.learned(&self.real[near], &more, pilots, emitted);
        }
    }

    /// The priors of a sampled sum, from its shares at the events that are made of some `pilots`.
    fn learned(
        &self,
        terms: &Terms,
        layout: &Layout,
        pilots: &[Pilot],
        mut make: impl FnMut(&[Pilot]) -> Partons,
    ) -> Option<Priors> {
        let fewest = terms.priors.as_ref()?.fewest;
        let count = (BUDGET / (terms.cost * terms.terms.len() as f64)) as usize;
        let (mut queues, mut sums) = (Queues::default(), vec![[0.0; 2]; terms.families()]);
        for pilots in pilots[..count.clamp(2, 256).min(pilots.len())].chunks(WIDTH) {
            let (events, mut requests) = (make(pilots), queues.open(&self.library, &self.layout));
            for event in (0..pilots.len()).map(|n| events.event(&self.layout, n)) {
                terms
                    .terms
                    .iter()
                    .for_each(|term| requests.ask(Wanted::Square, &term.tree, &event));
            }
            let mut answers = requests.evaluate();
            for (n, Pilot { densities, .. }) in pilots.iter().enumerate() {
                let value = |term: &Term| {
                    let answer = answers.next(Wanted::Square, &term.tree);
                    let part = |member: &Member| {
                        let [a, b] =
                            [0, 1].map(|beam| densities[beam][usize::from(member.initial[beam])]);
                        (a * b).abs() * member.tree.factor * answer.square(member.tree.variant)
                    };
                    terms.members(term).iter().map(part).sum::<f64>()
                };
                let values = terms.terms.iter().map(value).collect_vec();
                let total: f64 = values.iter().sum();
                let energies = energies(&events, layout.beams(), n);
                for (term, value) in terms.terms.iter().zip(values).filter(|_| total.is_normal()) {
                    let share = (1.0 - ALIKE) * value / total + ALIKE / terms.terms.len() as f64;
                    let ([squares, weights], product) =
                        (&mut sums[term.family], estimate(term.quarks(layout), fewest, &energies));
                    (*squares, *weights) = (*squares + share * share / product, *weights + product);
                }
            }
        }
        let size = |&[squares, weights]: &[f64; 2]| {
            if weights > 0.0 { (squares / weights).sqrt() } else { 1.0 }
        };
        Some(terms.priors_with(layout, &sums.iter().map(size).collect_vec()))
    }

    /// Fits the guess to loops at some of the `events`, and checks their poles. Each family has one,
    /// and the others are taken as they matter.
    pub(crate) fn fit_guess(
        &mut self,
        engine: &Engine,
        events: &[Event],
    ) -> Result<(), CollisionError> {
        let Some(one_loop) = self.one_loop.as_ref().filter(|_| !events.is_empty()) else {
            return Ok(());
        };
        let (families, family) =
            (self.born.families(), |at: usize| self.born.terms[one_loop.origins[at]].family);
        let (count, mut random) =
            ((LOOPS / self.cost(Part::Loop)).min(256.0) as usize, Random::new(0));
        let each = (0..one_loop.origins.len()).unique_by(|&at| family(at)).map(Some);
        let tasks = each.chain((0..count).map(|_| None)).zip(events.iter().cycle());
        let tasks = tasks.map(|(term, event)| (term, event, random.unit())).collect_vec();
        let point = |&(term, event, u): &(Option<usize>, &Event, f64)| {
            let (mut batch, mut scratch) = (Batch::default(), Scratch::default());
            engine.at_jets(Part::Loop, &[(event, [u; 5])], &mut batch);
            let (jets, sample) = (&batch.events(Source::Jets)[0], &batch.samples()[0]);
            let at =
                term.unwrap_or_else(|| self.choose(&[(0, *event)], &[u], &mut scratch.queues)[0].1);
            let Compared { value, guess, .. } =
                self.compared_loop(at, (jets, sample, 0), &mut scratch.queues)?;
            let rest = value - guess;
            let miss = rest.poles[0].abs() + rest.poles[1].abs();
            if miss > 1e-3 || miss.is_nan() {
                return Err(CollisionError::Poles { found: value.poles, wanted: guess.poles });
            }
            Ok((family(at), scales(jets, sample).map(|scale| scale.0[0]), rest.next))
        };
        let points: Vec<_> = tasks.par_iter().map(point).collect();
        let fit = Fit::through(families, points.into_iter().collect::<Result<_, _>>()?);
        self.one_loop.as_mut().expect("it was there above").fit = fit;
        Ok(())
    }
}
