//! The Born term, with all that its colour correlations give: a guess at the loop, and the edges.
//!
//! A loop is dear, and V/B is nearly a known sum of logarithms plus a [fit](super::fit). So that
//! guess is integrated with the Born term, and loops are computed only for what it leaves.

use std::f64::consts::PI;

use triskelia_amplitudes::correlation_index;
use triskelia_amplitudes::limits::{casimir, final_splitting, gamma, initial_splitting};
use triskelia_engine::pack::{Pack, WIDTH, ZERO, ln};
use triskelia_engine::{
    Batch, Engine, Initial, Ledger, MAX_PARTONS, Orders, Part, Partons, Source,
};
use triskelia_model::Particle;

use super::requests::Wanted;
use super::terms::Term;
use super::{Named, Scratch, lanes, parton};

/// The Born term, and its correlation for each pair.
const OPERATORS: usize = correlation_index(0, MAX_PARTONS);
/// The place of the gluon among the flavours of a beam.
const GLUON: u8 = 5;

/// What multiplies the Born term and its correlations at one set of jets, whatever their flavours.
pub(super) struct Factors {
    /// For each [pair](correlation_index).
    pairs: [Orders; OPERATORS],
    /// For each pair, what is also multiplied by γ_l/C_l + γ_m/C_m.
    ratios: [[f64; 2]; OPERATORS],
    /// For each parton, as a quark and as a gluon.
    partons: [[Orders; 2]; MAX_PARTONS],
}

impl Factors {
    pub(super) const ZERO: Self = Self {
        pairs: [Orders::ZERO; OPERATORS],
        ratios: [[0.0; 2]; OPERATORS],
        partons: [[Orders::ZERO; 2]; MAX_PARTONS],
    };
}

impl Named {
    /// ln(μ²/s) for each [pair](correlation_index).
    pub(super) fn logarithms(&self, jets: &Partons, reference: Pack) -> [Pack; OPERATORS] {
        let mut all = [ZERO; OPERATORS];
        self.layout
            .pairs()
            .for_each(|(l, m)| all[correlation_index(l, m)] = reference - ln(jets.s[l][m]));
        all
    }

    /// Sets the pairs to Σ ⟨T_l·T_m⟩ (1/ε² + γ_l/(C_l ε)) (−μ²/s_lm)^ε over ordered pairs, which
    /// has the poles of V.
    pub(super) fn guess(&self, logarithms: &[Pack], n: usize, factors: &mut Factors) {
        for (l, m) in self.layout.pairs() {
            let (at, beams) = (correlation_index(l, m), self.layout.beams());
            let (logarithm, is_timelike) = (logarithms[at].0[n], (l < beams) == (m < beams));
            let series = [2.0, 0.0, -f64::from(is_timelike) * PI * PI];
            (factors.pairs[at], factors.ratios[at]) =
                (Orders::shifted(series, logarithm), [1.0, logarithm]);
        }
    }

    /// Sets `own` to what multiplies each of the values that the tree of a `term` gives.
    pub(super) fn contract(&self, factors: &Factors, term: &Term, own: &mut Vec<Orders>) {
        let (layout, count) = (&self.layout, self.layout.partons());
        let ratios = [false, true].map(parton).map(|it| gamma(it) / casimir(it));
        own.clear();
        own.push(Orders::ZERO);
        let mut legs = [(0, 0.0); MAX_PARTONS];
        for (l, &leg) in term.tree.legs[..count].iter().enumerate() {
            let (p, is_gluon) =
                (layout.parton(leg.into()), usize::from(term.has_gluon(leg.into())));
            legs[l] = (p, ratios[is_gluon]);
            own[0] += factors.partons[p][is_gluon];
            own.extend(legs[..l].iter().map(|&(q, other)| {
                let (at, ratio) = (correlation_index(p, q), ratios[is_gluon] + other);
                let (mut orders, [single, next]) = (factors.pairs[at], factors.ratios[at]);
                orders.poles[1] += ratio * single;
                orders.next += ratio * next;
                orders
            }));
        }
    }

    pub(super) fn weigh_born(
        &self,
        engine: &Engine,
        part: Part,
        batch: &Batch,
        Scratch { queues, means, totals, picks }: &mut Scratch,
        ledger: &mut Ledger,
    ) {
        let (terms, layout) = (&self.born, &self.layout);
        let wanted = if self.one_loop.is_some() { Wanted::Colours } else { Wanted::Square };
        let packs = || batch.samples().iter().zip(batch.events(Source::Jets));
        let mut requests = queues.open(&self.library, layout);
        for (sample, jets) in packs() {
            for n in lanes(sample) {
                let (event, u) =
                    (jets.event(layout, n), (!batch.is_whole).then_some(sample.pick.0[n]));
                let own = picks.add(terms, u, (jets, n));
                own.iter().for_each(|term| requests.ask(wanted, &term.tree, &event));
            }
        }
        let (mut answers, mut picked) = (requests.evaluate(), picks.drain(terms));

        let (has_born, has_means) = (part != Part::Means, part != Part::Born);
        let one_loop = self.one_loop.as_ref().filter(|_| has_born);
        let (mut factors, mut coefficients) = (Factors::ZERO, Vec::new());
        for (pack, (sample, jets)) in packs().enumerate() {
            let logarithms = one_loop.map(|_| self.logarithms(jets, sample.reference));
            let curve = one_loop.map_or(ZERO, |it| it.fit.curve(jets, sample));
            if has_means {
                engine.means(jets, sample, means);
            }
            for n in lanes(sample) {
                match &logarithms {
                    Some(logarithms) => self.guess(logarithms, n, &mut factors),
                    None => factors.pairs[..correlation_index(0, jets.count)].fill(Orders::ZERO),
                }
                for (sum, colours) in
                    factors.pairs[1..].iter_mut().zip(&means.colours).filter(|_| has_means)
                {
                    *sum += colours.lane(n);
                }
                for (p, own) in factors.partons[..jets.count].iter_mut().enumerate() {
                    *own = [false, true].map(|is_gluon| {
                        let (is_beam, mut sum) = (p < layout.beams(), Orders::ZERO);
                        if is_beam && one_loop.is_some() {
                            // The collinear counterterm's part in δ(1 − z).
                            sum.poles[1] = gamma(parton(is_gluon));
                            sum.factorisation = -sum.poles[1];
                        }
                        if has_means {
                            sum += means.corners[p].lane(n) * (2.0 * casimir(parton(is_gluon)));
                        }
                        if has_means && !is_beam {
                            let (sigma, [leading, next]) = &means.collinear[p];
                            let kernel = final_kernel(is_gluon, sigma.0[n]);
                            sum += leading.lane(n) * kernel[0] + next.lane(n) * kernel[1];
                        }
                        sum
                    });
                }

                let ((own, weight), x) = (picked(), jets.fractions(n));
                let (index, density) = (pack * WIDTH + n, weight * sample.density.0[n]);
                ledger.open(index, Source::Jets, x, sample.reference.0[n]);
                totals.clear();
                totals.open(0, Source::Jets, x, 0.0);
                for term in own {
                    let answer = answers.next(wanted, &term.tree);
                    match self.one_loop {
                        Some(_) => self.contract(&factors, term, &mut coefficients),
                        None => coefficients.resize(1, Orders::ZERO),
                    }
                    coefficients[0].born = f64::from(has_born);
                    coefficients[0].next +=
                        one_loop.map_or(0.0, |it| it.fit.constants[term.family] + curve.0[n]);
                    let mut last = (usize::MAX, Orders::ZERO);
                    for member in terms.members(term) {
                        let (variant, factor) = (member.tree.variant, density * member.tree.factor);
                        if last.0 != variant {
                            last = (variant, answer.contracted(variant, &coefficients));
                        }
                        ledger.add(member.initial, last.1 * factor);
                        if has_means && layout.beams() > 0 {
                            totals
                                .add(member.initial, Orders::next(factor * answer.square(variant)));
                        }
                    }
                }

                // A collinear emission off a beam takes the densities at a larger fraction.
                for (beam, (sigma, weights)) in means.collinear.iter().enumerate() {
                    let (side, sigma, mut x) = (layout.leg(beam), sigma.0[n], x);
                    if !has_means || beam >= layout.beams() || x[side] >= 1.0 - sigma {
                        continue;
                    }
                    x[side] /= 1.0 - sigma;
                    ledger.open(index, Source::Jets, x, sample.reference.0[n]);
                    let kernels = initial_kernels(sigma).map(|row| {
                        row.map(|kernel| {
                            weights[0].lane(n) * kernel[0] + weights[1].lane(n) * kernel[1]
                        })
                    });
                    for &(initial, born) in
                        totals.groups().flatten().flat_map(|it| totals.weights(it))
                    {
                        for_each_source(initial, side, |initial, [from, to]| {
                            ledger.add(initial, kernels[from][to] * born.next);
                        });
                    }
                }
            }
        }
    }
}

/// The orders ε⁰ and ε¹ of the sum of the kernels of a final quark or gluon, whose emission takes σ.
pub(super) fn final_kernel(is_gluon: bool, sigma: f64) -> [f64; 2] {
    let (quark, gluon) = (parton(false), parton(true));
    let ways = match is_gluon {
        true => [(gluon, gluon, 1.0), (quark, quark.anti(), 2.0 * Particle::QUARKS.len() as f64)],
        false => [(quark, gluon, 1.0), (gluon, quark, 1.0)],
    };
    ways.into_iter().fold([0.0; 2], |sum, (near, emission, count)| {
        let kernel = final_splitting(near, emission, [1.0 - sigma, sigma]).expect("they join");
        [0, 1].map(|order| sum[order] + count * kernel.average[order])
    })
}

/// The same for a beam's quark or gluon that goes on as a quark or a gluon.
pub(super) fn initial_kernels(sigma: f64) -> [[[f64; 2]; 2]; 2] {
    [false, true].map(|from| {
        [false, true].map(|to| {
            let kernel = initial_splitting(parton(from), parton(from == to), [1.0 - sigma, sigma]);
            let [leading, next, _] = kernel.expect("they join").average;
            [leading, next]
        })
    })
}

/// Calls `take` with each initial state that gives `initial` by an emission off one `side`, and its
/// place in [`initial_kernels`].
pub(super) fn for_each_source(
    mut initial: Initial,
    side: usize,
    mut take: impl FnMut(Initial, [usize; 2]),
) {
    let own = initial[side];
    for flavour in (0..11).filter(|flavour| own == GLUON || [own, GLUON].contains(flavour)) {
        initial[side] = flavour;
        take(initial, [flavour, own].map(|it| usize::from(it == GLUON)));
    }
}
