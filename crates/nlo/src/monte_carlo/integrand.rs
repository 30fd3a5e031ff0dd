//! The three integrals that make a prediction, on a batch of points.

use std::collections::BTreeMap;

use triskelia_antenna::Lambda;
use triskelia_field::Rational;
use triskelia_integrals::Sectors;
use triskelia_numbers::Float;

use super::batch::Batch;
use crate::compile::{Compiled, pairs};
use crate::kinematics::{self, Pack, Partons, Recoil, WIDTH, ZERO, all, vectorised};
use crate::{NloError, Observable, Process, Settings};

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
    lambda: Option<&'a Lambda>,
    born: Compiled,
    one_loop: Compiled,
    /// The real term through ε⁰, ε¹ and ε².
    real: [Compiled; 3],
    /// Whether the real term is computed in double-double.
    pub(super) is_precise: bool,
}

impl<'a> Integrand<'a> {
    pub(super) fn new(
        process: &Process,
        parameters: &BTreeMap<String, Rational>,
        observables: &'a [Observable],
        settings: &'a Settings,
    ) -> Result<Self, NloError> {
        let real = |order| Compiled::new(&process.real, parameters, 0, order);
        Ok(Self {
            jets: process.jets(),
            observables,
            sectors: settings.sectors,
            cut: settings.cut,
            lambda: settings.lambda.as_ref(),
            born: Compiled::new(&process.born, parameters, 0, 0)?,
            one_loop: Compiled::new(&process.one_loop, parameters, 2, 0)?,
            real: [real(0)?, real(1)?, real(2)?],
            is_precise: false,
        })
    }

    pub(super) fn bins(&self) -> usize {
        self.observables.iter().map(|observable| observable.bins).sum()
    }

    pub(super) fn parts(&self) -> Vec<Part> {
        let mut parts = vec![Part::Jets];
        for (a, b) in pairs(self.jets) {
            for (pair, mirrored) in itertools::iproduct!([[a, b], [b, a]], [false, true]) {
                if !mirrored || self.is_lopsided() {
                    let emitter = Emitter { pair, mirrored };
                    parts.extend([Part::Weight(emitter), Part::Difference(emitter)]);
                }
            }
        }
        parts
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

    /// Sets the entries and values of `batch`, whose coordinates and Jacobians are set.
    pub(super) fn evaluate(&self, part: Part, batch: &mut Batch) -> Result<(), NloError> {
        self.make_jets(batch);
        batch.of_jets.fill(self.observables, &batch.jets[..batch.packs])?;
        if !matches!(part, Part::Difference(_)) {
            batch.drop_unseen_jets();
        }
        match part {
            _ if batch.events == 0 => {}
            Part::Jets => self.born_and_one_loop(batch),
            Part::Weight(emitter) => self.weight(emitter, batch),
            Part::Difference(emitter) => self.difference(emitter, batch)?,
        }
        self.require_finite(part, batch)
    }

    /// Starts a batch with its jets, and no samples.
    pub(super) fn make_jets(&self, batch: &mut Batch) {
        batch.samples.clear();
        batch.born.clear();
        vectorised(
            #[inline(always)]
            || {
                for pack in 0..batch.packs {
                    let (u, jets) = (batch.point(pack), &mut batch.jets[pack]);
                    let density = kinematics::generate(self.jets, &u, jets) * batch.density[pack];
                    let least = jets.least_invariant();
                    batch.density[pack] = all(self.cut).if_below(least, density, ZERO);
                }
            },
        );
    }

    fn born_and_one_loop(&self, batch: &mut Batch) {
        let mut values = |term: &Compiled| {
            batch.inputs.clear();
            for (p, q) in pairs(self.jets) {
                batch.inputs.extend(batch.jets[..batch.packs].iter().flat_map(|j| j.s[p][q].0));
            }
            term.run(&mut batch.inputs, &mut batch.outputs);
            batch.outputs.split_off(batch.outputs.len() - batch.packs * WIDTH)
        };
        let (born, one_loop) = (values(&self.born), values(&self.one_loop));
        for event in 0..batch.events {
            let density = batch.density[event / WIDTH].0[event % WIDTH];
            if density != 0.0 {
                batch.samples.push((event, density * one_loop[event]));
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

fn invariants(jets: &Partons, n: usize) -> String {
    let one = |(p, q): (usize, usize)| {
        let s: Pack = jets.s[p][q];
        format!("s[{},{}] = {:e}", p + 1, q + 1, s.0[n])
    };
    pairs(jets.count).map(one).collect::<Vec<_>>().join(", ")
}
