//! The three integrals that make a prediction, on a batch of points.

use std::collections::BTreeMap;

use rayon::prelude::*;
use triskelia_antenna::Lambda;
use triskelia_field::{Progress, Rational};
use triskelia_integrals::Sectors;
use triskelia_numbers::Float;
use triskelia_sampling::{self as sampling, Layout, Points, Samples};

use super::batch::{Batch, coordinates};
use crate::compile::{Compiled, pairs};
use crate::kinematics::{self, ONE, Pack, Partons, Recoil, WIDTH, ZERO, all, vectorised};
use crate::{NloError, Observable, Process, Settings};

/// The least invariant of the jets of a difference, which needs no limit to be taken below it.
const LEAST_JETS: f64 = 1e-19;
/// An event is near the technical cut if it is within this factor of it.
const NEAR_CUT: f64 = 100.0;

/// One of the integrals. Those with an emission are split by the ordered pair of jets that emits:
/// the emission is nearer to the first, so that v < 1/2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// The Born and one-loop terms.
    Jets,
    /// The finite part of J[R], which joins them in the weight of the jets.
    Weight(Emitter),
    /// The finite difference between the observable of the partons and that of their jets.
    Difference(Emitter),
}

/// An ordered pair of jets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Emitter {
    pub(super) pair: [usize; 2],
    /// Whether the first jet takes the role of b in λ̂. Jets have no order, so a λ̂ is used both ways.
    mirrored: bool,
}

/// A process, compiled, with all that defines its integrals.
pub(super) struct Integrand<'a> {
    pub(super) jets: usize,
    pub(super) observables: &'a [Observable],
    pub(super) sectors: Sectors,
    pub(super) cut: f64,
    /// The least invariant at which a limit is taken.
    pub(super) nearest: f64,
    pub(super) parts: Vec<Part>,
    lambda: Option<&'a Lambda>,
    born: Compiled,
    /// At leading order there is none of these.
    one_loop: Option<Compiled>,
    /// The real term through ε⁰, ε¹ and ε².
    real: Vec<Compiled>,
    /// Whether the real term is computed in double-double.
    pub(super) is_precise: bool,
}

impl<'a> Integrand<'a> {
    pub(super) fn new(
        process: &Process,
        parameters: &BTreeMap<String, Rational>,
        observables: &'a [Observable],
        settings: &'a Settings,
        progress: &dyn Progress,
    ) -> Result<Self, NloError> {
        let mut wanted = vec![(&process.born, 0, 0)];
        if !settings.is_leading_order {
            wanted.push((&process.one_loop, 2, 0));
            wanted.extend((0..3).map(|order| (&process.real, 0, order)));
        }
        let compile = |(term, deepest, highest)| {
            Compiled::cancellable(term, parameters, [deepest, highest], progress)
        };
        let terms: Vec<_> = wanted.into_par_iter().with_max_len(1).map(compile).collect();
        let mut terms = terms.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter();
        let mut integrand = Self {
            jets: process.jets(),
            observables,
            sectors: settings.sectors,
            cut: settings.cut,
            nearest: Settings::CUT / 32.0,
            parts: vec![Part::Jets],
            lambda: settings.lambda.as_ref(),
            born: terms.next().expect("the Born term is always wanted"),
            one_loop: terms.next(),
            real: terms.collect(),
            is_precise: false,
        };
        for (a, b) in pairs(process.jets()).filter(|_| !settings.is_leading_order) {
            for (pair, mirrored) in itertools::iproduct!([[a, b], [b, a]], [false, true]) {
                if !mirrored || integrand.is_lopsided() {
                    let emitter = Emitter { pair, mirrored };
                    integrand.parts.extend([Part::Weight(emitter), Part::Difference(emitter)]);
                }
            }
        }
        Ok(integrand)
    }

    /// Whether λ̂ may treat its two jets differently.
    fn is_lopsided(&self) -> bool {
        self.lambda.is_some_and(|lambda| lambda.expression().is_some())
    }

    /// The recoil of an emitter, and the emitter's share of its pair.
    pub(super) fn recoil(&self, Emitter { mirrored, .. }: Emitter) -> (Recoil<'a>, f64) {
        let recoil = self.lambda.map(|lambda| Recoil { lambda, mirrored });
        (recoil.unwrap_or(Recoil::COLLINEAR), if self.is_lopsided() { 0.5 } else { 1.0 })
    }

    /// The coordinates of a point: those of the jets, then σ, v, φ and χ as far as they matter.
    pub(super) fn dimensions(&self, part: Part) -> usize {
        kinematics::dimensions(self.jets)
            + match part {
                Part::Jets => 0,
                _ => self.jets.min(4),
            }
    }

    /// Starts a batch with its jets, and no samples.
    pub(super) fn make_jets(&self, part: Part, points: &Points, batch: &mut Batch) {
        batch.samples.clear();
        batch.born.clear();
        // The rate of such jets grows with three logarithms, so they are cut far lower. A soft
        // emission takes jets with an invariant τ² to a thrust of τ, so differences go lower still.
        let floor = if matches!(part, Part::Difference(_)) { LEAST_JETS } else { Settings::CUT };
        let scale = all(1.0 / (self.cut * self.cut).max(floor));
        vectorised(
            #[inline(always)]
            || {
                for pack in 0..points.packs() {
                    let (u, jets) = (coordinates(points, pack), &mut batch.jets[pack]);
                    let density =
                        kinematics::generate(self.jets, &u, jets) * points.jacobians()[pack];
                    batch.margin[pack] = jets.least_invariant() * scale;
                    batch.density[pack] = ONE.if_below(batch.margin[pack], density, ZERO);
                }
            },
        );
    }

    fn born_and_one_loop(&self, points: &Points, batch: &mut Batch) {
        let mut values = |term: &Compiled| {
            batch.inputs.clear();
            for (p, q) in pairs(self.jets) {
                batch.inputs.extend(batch.jets[..points.packs()].iter().flat_map(|j| j.s[p][q].0));
            }
            term.run(&mut batch.inputs, &mut batch.outputs);
            batch.outputs.split_off(batch.outputs.len() - points.packs() * WIDTH)
        };
        let (born, one_loop) = (values(&self.born), self.one_loop.as_ref().map(values));
        for event in 0..points.events() {
            let density = batch.density[event / WIDTH].0[event % WIDTH];
            if density != 0.0 {
                batch
                    .samples
                    .push((event, one_loop.as_ref().map_or(0.0, |all| density * all[event])));
                batch.born.push(density * born[event]);
            }
        }
    }

    /// Sets `outputs` to the real term through ε^`order`.
    pub(super) fn real(&self, order: usize, inputs: &mut Vec<f64>, outputs: &mut Vec<f64>) {
        match self.is_precise {
            true => self.real[order].run_precisely(inputs, outputs),
            false => self.real[order].run(inputs, outputs),
        }
    }

    /// A term may lose all its digits where the jets are nearly unresolved. Such a sample is part
    /// of the technical cut; anywhere else it is an error.
    fn require_finite(&self, part: Part, batch: &mut Batch) -> Result<(), NloError> {
        for (index, (event, value)) in batch.samples.iter_mut().enumerate() {
            if value.is_finite() && batch.born.get(index).is_none_or(|born| born.is_finite()) {
                continue;
            }
            let (jets, n) = (&batch.jets[*event / WIDTH], *event % WIDTH);
            if jets.least_invariant().0[n] > 1e-12 {
                let term = if part == Part::Jets { "Born or one-loop" } else { "real" };
                return Err(NloError::Process(format!(
                    "the {term} term is not a finite real number at jets with {}",
                    invariants(jets, n)
                )));
            }
            *value = 0.0;
            batch.born.get_mut(index).into_iter().for_each(|born| *born = 0.0);
        }
        Ok(())
    }
}

impl sampling::Integrand for Integrand<'_> {
    type Scratch = Batch;
    type Error = NloError;

    fn layout(&self) -> Layout {
        // The microseconds of an event of three jets. Each further one brings more labellings.
        let unit = 0.05 * (4..=self.jets).map(|jets| (jets + 1) as f64).product::<f64>();
        let part = |&part: &Part| {
            let sample = match part {
                Part::Jets => 2.0,
                Part::Weight(_) => 12.0,
                Part::Difference(_) => 1.5,
            };
            let dimensions = self.dimensions(part);
            sampling::Part { dimensions, event_cost: unit, sample_cost: sample * unit }
        };
        let bins = self.observables.iter().map(|observable| observable.bins).sum();
        Layout { parts: self.parts.iter().map(part).collect(), bins, columns: 2 }
    }

    fn scratch(&self) -> Batch {
        Batch::new()
    }

    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        batch: &mut Batch,
        samples: &mut Samples,
    ) -> Result<(), NloError> {
        let part = self.parts[part];
        let is_difference = matches!(part, Part::Difference(_));
        self.make_jets(part, points, batch);
        batch.of_jets.fill(self.observables, &batch.jets[..points.packs()])?;
        if !is_difference {
            batch.drop_unseen_jets(points);
        }
        match part {
            _ if points.events() == 0 => {}
            Part::Jets => self.born_and_one_loop(points, batch),
            Part::Weight(emitter) => self.weight(emitter, points, batch),
            Part::Difference(emitter) => self.difference(emitter, points, batch)?,
        }
        self.require_finite(part, batch)?;

        // The partons of a difference and their jets are one sample.
        let sign = if is_difference { -1.0 } else { 1.0 };
        for (index, &(event, value)) in batch.samples.iter().enumerate() {
            let values = [batch.born.get(index).copied().unwrap_or(0.0), value];
            samples.begin(event, batch.margin[event / WIDTH].0[event % WIDTH] < NEAR_CUT);
            for (bin, weight) in batch.of_jets.of_event(event) {
                samples.add(bin, sign * weight, &values);
            }
            if is_difference {
                for (bin, weight) in batch.of_partons.of_event(event) {
                    samples.add(bin, weight, &values);
                }
            }
        }
        Ok(())
    }
}

fn invariants(jets: &Partons, n: usize) -> String {
    let one = |(p, q): (usize, usize)| {
        let s: Pack = jets.s[p][q];
        format!("s[{},{}] = {:e}", p + 1, q + 1, s.0[n])
    };
    pairs(jets.count).map(one).collect::<Vec<_>>().join(", ")
}
