//! The Born and one-loop terms.
//!
//! A loop is dear, and V/B is nearly a known sum of logarithms plus a constant. So that guess is
//! integrated with the Born term, and loops are computed only for what it leaves.

use std::f64::consts::PI;

use rayon::prelude::*;
use triskelia_amplitudes::limits;
use triskelia_loops::{LoopValue, Loops};

use super::requests::{Answer, Queues, Wanted};
use super::{Batch, Engine, Sample};
use crate::CollisionError;
use crate::event::{Event, MAX_LEGS, MAX_PARTONS};
use crate::ledger::{Orders, Source};
use crate::rule::parton;
use crate::terms::{Term, Terms};

pub(crate) struct Virtual {
    pub(crate) loops: Box<dyn Loops>,
    /// Each family is one of the channels that `loops` was given.
    pub(crate) terms: Terms,
    /// The family of Born terms that each belongs to.
    pub(crate) origins: Vec<usize>,
    /// The guess's constant for each family of Born terms.
    pub(crate) constants: Vec<f64>,
}

/// ln(μ²/s) for each pair of partons, and its square less π² where s is timelike.
type Logarithms = [[[f64; 2]; MAX_PARTONS]; MAX_PARTONS];

impl Engine {
    pub(super) fn weigh_born(&self, batch: &mut Batch) {
        let Batch { samples, queues, ledger } = batch;
        let mut requests = queues.open(&self.library, &self.layout);
        let (terms, layout) = (&self.born, &self.layout);
        let wanted = if self.one_loop.is_some() { Wanted::Colours } else { Wanted::Square };
        let pick = |sample: &Sample| terms.pick(sample.pick);
        for sample in samples.iter().filter(|sample| sample.has_jets) {
            for term in &terms.terms[pick(sample).0] {
                requests.ask(wanted, &term.tree, &sample.jets);
            }
        }
        let mut answers = requests.evaluate();
        for (index, sample) in samples.iter().enumerate().filter(|(_, sample)| sample.has_jets) {
            let (own, weight) = pick(sample);
            let density = weight * sample.density;
            ledger.open(index, Source::Jets, sample.jets.x, sample.reference);
            let Some(one_loop) = &self.one_loop else {
                for term in &terms.terms[own] {
                    let values = answers.next(wanted, &term.tree);
                    for member in terms.members(term) {
                        let born =
                            density * member.tree.factor * values.square(member.tree.variant);
                        ledger.add(member.initial, Orders { born, ..Orders::ZERO });
                    }
                }
                continue;
            };
            let logarithms = self.logarithms(sample);
            for term in &terms.terms[own] {
                let answer = answers.next(wanted, &term.tree);
                // The collinear counterterm's part in δ(1 − z).
                let beams = (0..layout.beams()).map(|beam| term.has_gluon(layout.leg(beam)));
                let delta: f64 = beams.map(parton).map(limits::gamma).sum();
                let mut last = (usize::MAX, Orders::ZERO);
                for member in terms.members(term) {
                    let variant = member.tree.variant;
                    if last.0 != variant {
                        let born = answer.square(variant);
                        let next = one_loop.constants[term.family];
                        let own =
                            Orders { born: 1.0, next, factorisation: -delta, poles: [0.0, delta] };
                        last =
                            (variant, own * born + self.guess(term, &answer, variant, &logarithms));
                    }
                    ledger.add(member.initial, last.1 * (density * member.tree.factor));
                }
            }
        }
    }

    pub(super) fn weigh_loops(&self, batch: &mut Batch) -> Result<(), CollisionError> {
        let Batch { samples, queues, ledger } = batch;
        let mut requests = queues.open(&self.library, &self.layout);
        let one_loop = self.one_loop.as_ref().expect("the part exists only at NLO");
        let terms = &one_loop.terms;
        let pick = |sample: &Sample| terms.pick(sample.pick);
        for sample in samples.iter().filter(|sample| sample.has_jets) {
            let own = &terms.terms[pick(sample).0];
            own.iter().for_each(|term| requests.ask(Wanted::Colours, &term.tree, &sample.jets));
        }
        let mut answers = requests.evaluate();
        for (index, sample) in samples.iter_mut().enumerate().filter(|(_, one)| one.has_jets) {
            let ((own, weight), logarithms) = (pick(sample), self.logarithms(sample));
            ledger.open(index, Source::Jets, sample.jets.x, sample.reference);
            for term in &terms.terms[own] {
                let answer = answers.next(Wanted::Colours, &term.tree);
                let (members, family) = (terms.members(term), one_loop.origins[term.family]);
                let (variant, mu) = (members[0].tree.variant, libm::exp(0.5 * sample.reference));
                let (born, value) = (answer.square(variant), self.loop_at(term, &sample.jets, mu)?);
                sample.loop_digits = sample.loop_digits.min(value.digits);
                let [double, single, finite] =
                    value.one_loop.map(|order| born * order / value.born);
                let next = finite - one_loop.constants[family] * born;
                let orders = Orders { next, poles: [double, single], ..Orders::ZERO }
                    - self.guess(term, &answer, variant, &logarithms);
                for member in members.iter().filter(|_| born != 0.0) {
                    ledger.add(
                        member.initial,
                        orders * (weight * sample.density * member.tree.factor),
                    );
                }
            }
        }
        Ok(())
    }

    fn loop_at(&self, term: &Term, jets: &Event, mu: f64) -> Result<LoopValue, CollisionError> {
        let momenta: [_; MAX_LEGS] = term.places.map(|leg| jets.legs[usize::from(leg)].0);
        let loops = &self.one_loop.as_ref().expect("it is asked only at NLO").loops;
        Ok(loops.evaluate(term.family, &momenta[..self.layout.legs()], mu)?)
    }

    fn logarithms(&self, sample: &Sample) -> Logarithms {
        let (layout, mut s) = (&self.layout, [[0.0; MAX_PARTONS]; MAX_PARTONS]);
        sample.jets.invariants(layout, &mut s);
        let mut all = [[[0.0; 2]; MAX_PARTONS]; MAX_PARTONS];
        for l in 1..layout.partons() {
            for m in 0..l {
                let logarithm = sample.reference - libm::log(s[l][m]);
                let is_timelike = (l < layout.beams()) == (m < layout.beams());
                all[l][m] = [logarithm, logarithm * logarithm - f64::from(is_timelike) * PI * PI];
            }
        }
        all
    }

    /// Σ ⟨T_l·T_m⟩ (1/ε² + γ_l/(C_l ε)) (−μ²/s_lm)^ε over ordered pairs, which has the poles of V.
    fn guess(&self, term: &Term, answer: &Answer<'_>, variant: usize, of: &Logarithms) -> Orders {
        let ratios = [false, true].map(parton).map(|it| limits::gamma(it) / limits::casimir(it));
        let ratio = |index: usize| ratios[usize::from(term.has_gluon(self.layout.leg(index)))];
        let mut sum = Orders::ZERO;
        answer.colours(variant, |l, m, value| {
            let ([logarithm, square], ratios) = (of[l][m], ratio(l) + ratio(m));
            let (next, poles) = (square + ratios * logarithm, [2.0, 2.0 * logarithm + ratios]);
            sum += Orders { next, poles, ..Orders::ZERO } * value;
        });
        sum
    }
}

impl Engine {
    /// About how many microseconds the loops for the guess's constants may take.
    const FITTING: f64 = 2e5;

    /// Sets the guess's constants from loops at some of the `events`, and checks their poles.
    pub(crate) fn fit_guess(&mut self, events: &[Event]) -> Result<(), CollisionError> {
        let Some(one_loop) = self.one_loop.as_ref().filter(|_| !events.is_empty()) else {
            return Ok(());
        };
        let families = self.born.families();
        let each = Self::FITTING / (one_loop.cost() * families as f64);
        let of_family = |family: usize| {
            let terms = one_loop.terms.terms.iter();
            let terms = terms.filter(|term| one_loop.origins[term.family] == family);
            let (mut queues, mut rests) = (Queues::default(), Vec::new());
            for (term, jets) in terms.cycle().zip(events).take((each as usize).clamp(1, 32)) {
                let mut sample = Sample::at(jets, 1.0);
                self.examine(&mut sample);
                let mut requests = queues.open(&self.library, &self.layout);
                requests.ask(Wanted::Colours, &term.tree, jets);
                let mut answers = requests.evaluate();
                let answer = answers.next(Wanted::Colours, &term.tree);
                let variant = one_loop.terms.members(term)[0].tree.variant;
                let guess = self.guess(term, &answer, variant, &self.logarithms(&sample));
                let guess = guess * (1.0 / answer.square(variant));
                let value = self.loop_at(term, jets, libm::exp(0.5 * sample.reference))?;
                let [double, single, finite] = value.one_loop.map(|order| order / value.born);
                let miss = (double - guess.poles[0]).abs() + (single - guess.poles[1]).abs();
                if miss > 1e-3 || miss.is_nan() {
                    let (found, wanted) = ([double, single], guess.poles);
                    return Err(CollisionError::Poles { found, wanted });
                }
                rests.push(finite - guess.next);
            }
            Ok(rests.iter().sum::<f64>() / rests.len() as f64)
        };
        let constants: Vec<_> = (0..families).into_par_iter().map(of_family).collect();
        let constants = constants.into_iter().collect::<Result<_, _>>()?;
        self.one_loop.as_mut().expect("it was there above").constants = constants;
        Ok(())
    }
}

impl Virtual {
    /// The mean time of one loop, in microseconds.
    fn cost(&self) -> f64 {
        let families = self.terms.families();
        (0..families).map(|family| 1e-3 * self.loops.cost(family)).sum::<f64>() / families as f64
    }
}
