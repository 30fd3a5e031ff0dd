//! What the [guess](super::born) leaves of the loop.

use itertools::Itertools;
use triskelia_engine::pack::WIDTH;
use triskelia_engine::{Batch, Event, Ledger, MAX_LEGS, Orders, Partons, Sample, Source};
use triskelia_loops::Loops;

use super::born::Factors;
use super::fit::Fit;
use super::requests::{Queues, Wanted};
use super::terms::{Member, Term, Terms};
use super::{Named, Scratch, lanes};
use crate::CollisionError;

pub(super) struct Virtual {
    pub(super) loops: Box<dyn Loops>,
    /// Each family is one of the channels that `loops` was given.
    pub(super) terms: Terms,
    /// The Born term that each term belongs to.
    pub(super) origins: Vec<usize>,
    pub(super) fit: Fit,
}

/// A Born term, and over that its loop and the guess at it.
pub(super) struct Compared {
    born: f64,
    pub(super) value: Orders,
    pub(super) guess: Orders,
    digits: f64,
}

impl Virtual {
    /// The mean time of one loop, in microseconds.
    pub(super) fn cost(&self) -> f64 {
        let families = self.terms.families();
        (0..families).map(|family| 1e-3 * self.loops.cost(family)).sum::<f64>() / families as f64
    }
}

impl Named {
    fn one_loop(&self) -> &Virtual {
        self.one_loop.as_ref().expect("it is asked only at NLO")
    }

    pub(super) fn weigh_loops(
        &self,
        batch: &Batch,
        Scratch { queues, .. }: &mut Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), CollisionError> {
        let Virtual { terms, origins, .. } = self.one_loop();
        for (pack, (sample, jets)) in
            batch.samples().iter().zip(batch.events(Source::Jets)).enumerate()
        {
            let events = lanes(sample).map(|n| (n, jets.event(&self.layout, n))).collect_vec();
            let chosen = match batch.is_whole {
                true => lanes(sample)
                    .cartesian_product(0..origins.len())
                    .map(|(n, at)| (n, at, 1.0))
                    .collect(),
                false => self.choose(&events, &sample.pick.0, queues),
            };
            let mut last = None;
            for (n, at, weight) in chosen {
                if last.replace(n) != Some(n) {
                    ledger.open(
                        pack * WIDTH + n,
                        Source::Jets,
                        jets.fractions(n),
                        sample.reference.0[n],
                    );
                }
                let found = self.compared_loop(at, (jets, sample, n), queues)?;
                ledger.limit_digits(found.digits);
                for member in terms.members(&terms.terms[at]).iter().filter(|_| found.born != 0.0) {
                    let factor = weight * sample.density.0[n] * member.tree.factor * found.born;
                    ledger.add(member.initial, (found.value - found.guess) * factor);
                }
            }
        }
        Ok(())
    }

    /// The loop of the term `at`, in the lane `n`.
    pub(super) fn compared_loop(
        &self,
        at: usize,
        (jets, sample, n): (&Partons, &Sample, usize),
        queues: &mut Queues,
    ) -> Result<Compared, CollisionError> {
        let (Virtual { loops, terms, origins, fit }, event) =
            (self.one_loop(), jets.event(&self.layout, n));
        let (term, mut factors, mut guess) = (&terms.terms[at], Factors::ZERO, Vec::new());
        self.guess(&self.logarithms(jets, sample.reference), n, &mut factors);
        self.contract(&factors, term, &mut guess);
        guess[0].next +=
            fit.constants[self.born.terms[origins[at]].family] + fit.curve(jets, sample).0[n];
        let mut requests = queues.open(&self.library, &self.layout);
        requests.ask(Wanted::Colours, &term.tree, &event);
        let (answer, variant) = (
            requests.evaluate().next(Wanted::Colours, &term.tree),
            terms.members(term)[0].tree.variant,
        );

        let momenta: [_; MAX_LEGS] = term.places.map(|leg| event.legs[usize::from(leg)].0);
        let mu = libm::exp(0.5 * sample.reference.0[n]);
        let (found, born) = (
            loops.evaluate(term.family, &momenta[..self.layout.legs()], mu)?,
            answer.square(variant),
        );
        let value = Orders::shifted(found.one_loop.map(|order| order / found.born), 0.0);
        Ok(Compared {
            born,
            value,
            guess: answer.contracted(variant, &guess) * (1.0 / born),
            digits: found.digits,
        })
    }

    /// For each of the `events`, its lane, one term and its weight. Terms are taken as their Born terms are
    /// there, which costs little beside a loop.
    pub(super) fn choose(
        &self,
        events: &[(usize, Event)],
        picks: &[f64],
        queues: &mut Queues,
    ) -> Vec<(usize, usize, f64)> {
        const ALIKE: f64 = 0.05;
        let Virtual { terms, origins, .. } = self.one_loop();
        let mut requests = queues.open(&self.library, &self.layout);
        for ((_, event), term) in events.iter().cartesian_product(&self.born.terms) {
            requests.ask(Wanted::Square, &term.tree, event);
        }
        let mut answers = requests.evaluate();
        let strength = |member: &Member| {
            let [a, b] = [0, 1].map(|beam| self.densities[beam][usize::from(member.initial[beam])]);
            (a * b).abs() * member.tree.factor
        };
        let of_event = |&(n, _): &(usize, Event)| {
            let born = self
                .born
                .terms
                .iter()
                .map(|it| answers.next(Wanted::Square, &it.tree))
                .collect_vec();
            let size = |(term, &origin): (&Term, &usize)| {
                let members = terms.members(term);
                born[origin].square(members[0].tree.variant)
                    * members.iter().map(strength).sum::<f64>()
            };
            let mut sizes = terms.terms.iter().zip(origins).map(size).collect_vec();
            let floor =
                (ALIKE * sizes.iter().sum::<f64>() / sizes.len() as f64).max(f64::MIN_POSITIVE);
            sizes.iter_mut().for_each(|size| *size += floor);
            let total: f64 = sizes.iter().sum();
            let mut left = picks[n] * total;
            let is_spent = |size: &f64| {
                left -= size;
                left < 0.0
            };
            let at = sizes.iter().position(is_spent).unwrap_or(sizes.len() - 1);
            (n, at, total / sizes[at])
        };
        events.iter().map(of_event).collect()
    }
}
