//! The terms of a process as the engine's amplitudes. They hold in D dimensions, so their limits
//! are taken numerically.

use std::collections::BTreeMap;

use rayon::prelude::*;
use triskelia_engine::pack::{ONE, Pack, WIDTH, ZERO, all, lanes, masked, vectorised};
use triskelia_engine::{
    Amplitudes, Antenna, Batch, Edge, Emitter, Engine, Ledger, Orders, Part, Partons, Piece,
    Sample, Source,
};
use triskelia_field::{Progress, Rational};
use triskelia_numbers::Float;

use crate::compile::{Compiled, pairs};
use crate::{NloError, Process, Settings};

/// A limit is taken at this fraction of the jets' least scale, and is off by about as much.
const NEAR: f64 = 1e-10;

/// A process, compiled.
pub(super) struct Terms {
    jets: usize,
    born: Compiled,
    /// At leading order there is none of these.
    one_loop: Option<Compiled>,
    /// The real term through ε⁰, ε¹ and ε².
    real: Vec<Compiled>,
    /// The least invariant at which a limit is taken.
    pub(super) nearest: f64,
    /// Whether the real term is computed in double-double.
    pub(super) is_precise: bool,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// What compiled terms take and give.
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    /// The events of a difference that need their real term.
    wanted: Vec<usize>,
    /// For each place of the rule, rows of invariants and what multiplies each order in ε.
    nodes: Vec<(Vec<f64>, Vec<[Pack; 3]>)>,
    sums: Vec<Pack>,
}

impl Terms {
    pub(super) fn new(
        process: &Process,
        parameters: &BTreeMap<String, Rational>,
        is_leading_order: bool,
        progress: &dyn Progress,
    ) -> Result<Self, NloError> {
        let mut wanted = vec![(&process.born, 0, 0)];
        if !is_leading_order {
            wanted.push((&process.one_loop, 2, 0));
            wanted.extend((0..3).map(|order| (&process.real, 0, order)));
        }
        let compile = |(term, deepest, highest)| {
            Compiled::cancellable(term, parameters, [deepest, highest], progress)
        };
        let terms: Vec<_> = wanted.into_par_iter().with_max_len(1).map(compile).collect();
        let mut terms = terms.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter();
        Ok(Self {
            jets: process.jets(),
            born: terms.next().expect("the Born term is always wanted"),
            one_loop: terms.next(),
            real: terms.collect(),
            nearest: Settings::CUT / 32.0,
            is_precise: false,
        })
    }

    /// Sets `outputs` to the real term through ε^`order`.
    fn real(&self, order: usize, inputs: &mut Vec<f64>, outputs: &mut Vec<f64>) {
        match self.is_precise {
            true => self.real[order].run_precisely(inputs, outputs),
            false => self.real[order].run(inputs, outputs),
        }
    }

    fn at_jets(
        &self,
        batch: &Batch,
        scratch: &mut Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), NloError> {
        let (Scratch { inputs, outputs, .. }, length) = (scratch, batch.packs() * WIDTH);
        let mut run = |term: &Compiled, outputs: &mut Vec<f64>| {
            inputs.clear();
            for (p, q) in pairs(self.jets) {
                inputs.extend(batch.events(Source::Jets).iter().flat_map(|jets| jets.s[p][q].0));
            }
            term.run(inputs, outputs);
        };
        let mut born = Vec::new();
        run(&self.born, &mut born);
        outputs.clear();
        outputs.resize(3 * length, 0.0);
        self.one_loop.iter().for_each(|one_loop| run(one_loop, outputs));
        for (event, &born) in born.iter().enumerate() {
            let (sample, n) = (&batch.samples()[event / WIDTH], event % WIDTH);
            // The edges are at the same scale, and their poles cancel these.
            let series = [0, 1, 2].map(|order| outputs[order * length + event]);
            let orders = Orders { born, ..Orders::shifted(series, sample.reference.0[n]) };
            if sample.density.0[n] != 0.0 {
                let what = (Source::Jets, "Born or one-loop");
                record(batch, event, what, orders * sample.density.0[n], ledger)?;
            }
        }
        Ok(())
    }

    fn difference(
        &self,
        batch: &Batch,
        scratch: &mut Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), NloError> {
        let Scratch { inputs, outputs, wanted, .. } = scratch;
        wanted.resize(WIDTH * batch.packs(), 0);
        let mut count = 0;
        for (pack, sample) in batch.samples().iter().enumerate() {
            for (n, &real) in sample.real[0].0.iter().enumerate() {
                wanted[count] = pack * WIDTH + n;
                count += usize::from(real != 0.0);
            }
        }
        if count == 0 {
            return Ok(());
        }
        let (wanted, partons) = (&wanted[..count], batch.events(Source::Partons(0)));
        inputs.clear();
        for (p, q) in pairs(self.jets + 1) {
            inputs.extend(wanted.iter().map(|at| partons[at / WIDTH].s[p][q].0[at % WIDTH]));
        }
        self.real(0, inputs, outputs);
        for (&event, real) in wanted.iter().zip(&*outputs) {
            let value = real * batch.samples()[event / WIDTH].real[0].0[event % WIDTH];
            record(batch, event, (Source::Partons(0), "real"), Orders::next(value), ledger)?;
        }
        Ok(())
    }

    /// The finite part of J.
    fn rule(
        &self,
        (engine, emitter): (&Engine, Emitter),
        batch: &Batch,
        Scratch { outputs, nodes, sums, .. }: &mut Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), NloError> {
        let (length, mut partons, mut depths) = (batch.packs() * WIDTH, Partons::NONE, Vec::new());
        let Some(model) = batch.samples().iter().find(|sample| sample.density != ZERO) else {
            return Ok(());
        };
        depths.extend([0, 0].into_iter().chain(model.limits.iter().map(|it| it.depth)));
        nodes.resize_with(nodes.len().max(depths.len()), Default::default);
        for (invariants, coefficients) in &mut nodes[..depths.len()] {
            invariants.resize(pairs(self.jets + 1).count() * length, 0.1);
            coefficients.clear();
            coefficients.resize(batch.packs(), [ZERO; 3]);
        }
        for (pack, (sample, jets)) in
            batch.samples().iter().zip(batch.events(Source::Jets)).enumerate()
        {
            let Sample { antenna, node, real, limits, .. } = sample;
            let (mass, mut nodes) = (antenna.mass_squared, nodes.iter_mut());
            // The cut leaves out any event for which this is not small.
            let end = ((all(NEAR) * jets.least_invariant()).max(all(self.nearest)) / mass)
                .min(all(0.125));
            // R has its collinear limit below the least invariant, and W only below the least ρ,
            // which may be that invariant's square. R would have no digits there, so it is held.
            let sigma = node.sigma.max(end);
            // About a soft jet, v is far smaller than the angle squared.
            let [near, far] = antenna.pair.map(|jet| jets.momenta[jet][0]);
            let least = end * (ONE - sigma) * (near / far).min(ONE);
            let (v, mut last) = (node.v.max(least), None);
            let mut add =
                |place @ [sigma, v]: [Pack; 2], azimuth: &[Pack; 2], weights: [Pack; 3]| {
                    let (invariants, coefficients) =
                        nodes.next().expect("every pack has the same nodes");
                    if last.as_ref().is_none_or(|(known, _)| *known != place) {
                        last = Some((place, Antenna::splitting(place, engine.recoil(emitter))));
                    }
                    let (_, split) = last.as_ref().expect("it was just set");
                    // What is odd in the azimuth is not quite gone at the least v, and must cancel there.
                    let sign = least.if_below(v, ONE, azimuth[1].if_below(ZERO, -ONE, ONE));
                    antenna.invariants(
                        jets,
                        split,
                        &[sign * azimuth[0], sign * azimuth[1]],
                        &mut partons,
                    );
                    for (row, (p, q)) in pairs(partons.count).enumerate() {
                        partons.s[p][q].store(&mut invariants[row * length + pack * WIDTH..]);
                    }
                    let factor = sigma * sigma * v * mass;
                    coefficients[pack] =
                        [weights[0] * factor, weights[1] * factor, weights[2] * factor];
                };
            let (scale, [cosine, sine]) =
                (ONE / (node.sigma * node.sigma * node.v * mass), node.azimuth);
            add([sigma, v], &[cosine, sine], [masked(real[0], real[0] * scale), ZERO, ZERO]);
            add([sigma, v], &[-cosine, -sine], [masked(real[1], real[1] * scale), ZERO, ZERO]);
            for limit in limits {
                let place = match limit.edge {
                    Edge::Soft => [end, v],
                    Edge::Collinear => [sigma, least],
                    Edge::Corner => [end, least],
                };
                let Orders { next, poles: [double, single], .. } = limit.weight;
                add(place, &limit.azimuth, [next, single, double]);
            }
        }

        sums.clear();
        sums.resize(batch.packs(), ZERO);
        for ((invariants, coefficients), depth) in nodes.iter_mut().zip(depths) {
            self.real(depth, invariants, outputs);
            vectorised(
                #[inline(always)]
                || {
                    for (order, row) in outputs.chunks_exact(length).enumerate() {
                        for (pack, sum) in sums.iter_mut().enumerate() {
                            // Outside a sharp sector a term may be infinite.
                            let (coefficient, row) =
                                (coefficients[pack][order], &row[pack * WIDTH..][..WIDTH]);
                            *sum =
                                *sum + masked(coefficient.abs(), coefficient * lanes!(n => row[n]));
                        }
                    }
                },
            );
        }
        for event in
            (0..length).filter(|at| batch.samples()[at / WIDTH].density.0[at % WIDTH] != 0.0)
        {
            let orders = Orders::next(sums[event / WIDTH].0[event % WIDTH]);
            record(batch, event, (Source::Jets, "real"), orders, ledger)?;
        }
        Ok(())
    }
}

impl Amplitudes for Terms {
    type Scratch = Scratch;
    type Error = NloError;

    fn cost(&self, part: Part) -> f64 {
        // Each further jet brings more labellings.
        let unit = 0.05 * (4..=self.jets).map(|jets| (jets + 1) as f64).product::<f64>();
        unit * match part {
            Part::Emission(Piece::Inner, _) => 12.0,
            _ => 2.0,
        }
    }

    fn picks(&self, _: Part) -> bool {
        false
    }

    fn weigh(
        &self,
        engine: &Engine,
        part: Part,
        batch: &Batch,
        scratch: &mut Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), NloError> {
        match part {
            Part::Emission(Piece::Difference, _) => self.difference(batch, scratch, ledger),
            Part::Emission(_, emitter) => self.rule((engine, emitter), batch, scratch, ledger),
            _ => self.at_jets(batch, scratch, ledger),
        }
    }
}

/// A `term` may lose all its digits where the jets are nearly unresolved. Such a sample is part of
/// the technical cut; anywhere else it is an error.
#[inline(always)]
fn record(
    batch: &Batch,
    event: usize,
    (source, term): (Source, &str),
    orders: Orders,
    ledger: &mut Ledger,
) -> Result<(), NloError> {
    if (orders.born + orders.next).is_finite() {
        ledger.open(event, source, [1.0; 2], 0.0);
        ledger.add([0; 2], orders);
        return Ok(());
    }
    excuse(&batch.events(Source::Jets)[event / WIDTH], event % WIDTH, term)
}

#[cold]
fn excuse(jets: &Partons, n: usize, term: &str) -> Result<(), NloError> {
    if jets.least_invariant().0[n] <= 1e-12 {
        return Ok(());
    }
    let one = |(p, q): (usize, usize)| format!("s[{},{}] = {:e}", p + 1, q + 1, jets.s[p][q].0[n]);
    let invariants = pairs(jets.count).map(one).collect::<Vec<_>>().join(", ");
    Err(NloError::Process(format!(
        "the {term} term is not a finite real number at jets with {invariants}"
    )))
}
