//! The weights of three jets, from a table that is built where it is asked.
//!
//! Over B, each order of Σ J\[R\] is a symmetric function of the three invariants. Its variables are
//! the logarithms of the largest over the middle one, and of that over the least. Away from where
//! either is zero, it tends to a quadratic in them. So a few Chebyshev nodes fit each of a fixed
//! set of patches. Where too few jets are asked for to repay a patch, each takes the rule itself.

mod lattice;
mod patch;
mod queue;
mod rule;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use itertools::Itertools;
use triskelia_antenna::{Lambda, Sectors};
use triskelia_field::{Progress, Random, Rational};
use triskelia_integrals::{Goal, Order, Series};

use crate::compile::Compiled;
use crate::differential::AtJets;
use crate::{Differential, Integration, NloError, Process, Weigher, random_jets};
use patch::Patch;
use rule::{FLOOR, Rule};

/// The edges of the patches in either variable.
const EDGES: [f64; 5] = [0.0, 4.0, 9.0, 15.0, 22.0];
const PANELS: usize = EDGES.len() - 1;
/// For each level: how fine its rule is, and its nodes across the first panel and across the others.
const LEVELS: [(f64, [usize; 2]); 2] = [(1.0, [11, 7]), (1.5, [14, 9])];
/// The rule is finer by this beyond the first patch, as its errors grow with the logarithms.
const FINER: f64 = 0.2;
/// The most by which a level lowers the error.
const GAIN: f64 = 30.0;
/// A patch of each level takes about as long as the rule does for so many jets.
const PATIENCE: [u32; 2] = [8, 24];
/// How often the rule is taken for jets of their own.
const REPLICAS: usize = 5;
/// Its error then falls about tenfold with each such step in its fineness, up to the finest.
const FINENESS: [f64; 2] = [0.45, 3.0];
/// A sharper weight takes so many nodes that the series is as quick. Below 3, too much is
/// left of the other singularities for a lattice to converge fast.
const MAX_SHARPNESS: u32 = 8;
/// What rounding may add to the finite part, over B.
const ROUNDING: f64 = 1e-4;

/// The terms of a process at any three jets, in about ten microseconds once their patch is built.
///
/// It has no answer for jets beyond its patches, nor where its error is too large or its poles do
/// not cancel. Those jets need [the rule](Self::sampled), or else the [series](Weigher).
pub struct WeightTable {
    at_jets: AtJets,
    rule: Rule,
    /// By level, and then by the panel of each variable.
    pieces: Vec<OnceLock<Option<Piece>>>,
    /// How many jets have wanted each.
    demands: Vec<AtomicU32>,
}

/// The functions on one patch, over B.
struct Piece {
    /// The orders of Σ J\[R\].
    real: [Patch; 3],
    /// The finite part of V + Σ J\[R\].
    sum: Patch,
}

impl WeightTable {
    /// An empty table, unless the process has not three jets, the sharpness is not from 3 to 8, λ̂ may
    /// tell its two jets apart, or a peak of the real term might fall between the nodes.
    /// `values` take the place of the process's defaults.
    ///
    /// The series, which alone finds out whether the integrals exist, must confirm its rule at one
    /// set of jets.
    pub fn new(
        (process, values): (&Process, &[(String, Rational)]),
        (sectors, lambda): (Sectors, &Lambda),
        progress: &dyn Progress,
    ) -> Result<Option<Self>, NloError> {
        let Sectors::Smooth(sharpness @ 3..=MAX_SHARPNESS) = sectors else { return Ok(None) };
        if process.jets() != 3 || lambda.expression().is_some() || !process.real.is_smooth() {
            return Ok(None);
        }
        let (weigher, parameters) = (Weigher::new(process, values)?, process.parameters(values)?);
        let integration = Integration { sectors, lambda: lambda.clone(), goal: Goal::new(0.1) };
        let jets = random_jets(3, &mut Random::new(1));
        let Ok(known) = weigher.at(&jets, &integration, progress) else { return Ok(None) };
        let compile =
            |order| Compiled::cancellable(&process.real, &parameters, [0, order], progress);
        let [Ok(first), Ok(second), Ok(third)] = [0, 1, 2].map(compile) else { return Ok(None) };
        let rule = Rule { real: [first, second, third], sharpness, lambda: lambda.clone() };
        let invariants = [0, 1, 2].map(|pair| known.invariants[pair]);
        let found = rule.at(invariants, (1.0, ROUNDING * known.born.abs()), &mut Random::new(0));
        let agrees = |(order, value): (i32, f64)| {
            let is_near =
                |it: Order| (it.value - value).abs() <= it.error + 0.01 * known.born.abs();
            known.real.order(order).is_some_and(is_near)
        };
        let all = (0..LEVELS.len() * PANELS * PANELS).map(|_| Default::default());
        let (pieces, demands) = all.unzip();
        let table = Self { at_jets: weigher.at_jets, rule, pieces, demands };
        Ok((known.poles_cancel() && (-2..).zip(found).all(agrees)).then_some(table))
    }

    /// The terms at jets with s₁₂, s₁₃ and s₂₃, which add up to one. B and V are computed there.
    ///
    /// `allowed` gives the error that the finite part of (V + Σ J\[R\])/B may have, from its value.
    /// But for the first, a patch is built only once several calls have wanted it. So call it in order.
    pub fn at(
        &self,
        invariants: [f64; 3],
        allowed: &dyn Fn(f64) -> f64,
        progress: &dyn Progress,
    ) -> Option<Differential> {
        let is_due = |number: usize| {
            let patience = PATIENCE[number / (PANELS * PANELS)];
            let count = |demand: u32| (demand < patience).then_some(demand + 1);
            let demand = &self.demands[number];
            number == 0 || demand.fetch_update(Ordering::Relaxed, Ordering::Relaxed, count).is_err()
        };
        self.search(invariants, (is_due, progress), |piece, place| {
            let real = piece.real.each_ref().map(|patch| [patch.at(place), patch.error]);
            self.judged(invariants, real, allowed)
        })
    }

    /// The same with no patch, from the scatter of the rule at these jets. It takes from 20 ms up.
    pub fn sampled(
        &self,
        invariants: [f64; 3],
        allowed: &dyn Fn(f64) -> f64,
        progress: &dyn Progress,
    ) -> Option<Differential> {
        let [born, _] = self.at_jets.terms(&invariants);
        let (born, mut fineness) = (born.filter(|_| locate(invariants).is_some())?.0[0].value, 1.0);
        // The seed outlasts a change of the last digits.
        let mut random = Random::new(invariants.iter().product::<f64>().to_bits() >> 32);
        while fineness <= FINENESS[1] && !progress.is_cancelled() {
            let noise = ROUNDING * born.abs() * libm::exp10((1.0 - fineness) / FINENESS[0]);
            let all =
                [(); REPLICAS].map(|()| self.rule.at(invariants, (fineness, noise), &mut random));
            let real = [0, 1, 2].map(|order| {
                let values = all.map(|orders| orders[order] / born);
                let mean = values.iter().sum::<f64>() / REPLICAS as f64;
                let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
                // The mean misses by more than twice the scatter of one value once in a hundred times.
                [mean, 2.0 * (squares / (REPLICAS - 1) as f64).sqrt() + FLOOR * mean.abs()]
            });
            match self.judged(invariants, real, allowed)? {
                (..=1.0, terms) => return Some(terms),
                (excess, _) => fineness += FINENESS[0] * libm::log10(2.0 * excess),
            }
        }
        None
    }

    /// The terms with the values and errors of `real` over B, and their error over the one allowed.
    /// That is above one if the poles do not cancel.
    fn judged(
        &self,
        invariants: [f64; 3],
        real: [[f64; 2]; 3],
        allowed: &dyn Fn(f64) -> f64,
    ) -> Option<(f64, Differential)> {
        let [born, one_loop] = self.at_jets.terms(&invariants);
        let born = born?.0[0].value;
        let order = |(order, [value, error]): (i32, [f64; 2])| Order {
            order,
            value: born * value,
            error: born.abs() * error,
        };
        let real = Series((-2..).zip(real).map(order).collect());
        let terms = Differential::new(invariants.to_vec(), born, one_loop?, real);
        let finite = terms.sum.order(0)?;
        let excess = finite.error / (born.abs() * allowed(finite.value / born));
        Some((if terms.poles_cancel() { excess } else { excess.max(GAIN) }, terms))
    }

    /// That finite part alone, on any thread and ten times as fast. It builds any patch that it
    /// needs, and the poles are checked at the nodes.
    pub fn correction(
        &self,
        invariants: [f64; 3],
        allowed: &dyn Fn(f64) -> f64,
        progress: &dyn Progress,
    ) -> Option<f64> {
        self.search(invariants, (|_| true, progress), |piece, place| {
            let value = piece.sum.at(place);
            Some((piece.sum.error / allowed(value), value))
        })
    }

    /// What is `read` from the first level at which its error, over the one allowed, is at most one.
    fn search<T>(
        &self,
        invariants: [f64; 3],
        (is_due, progress): (impl Fn(usize) -> bool, &dyn Progress),
        read: impl Fn(&Piece, [f64; 2]) -> Option<(f64, T)>,
    ) -> Option<T> {
        let [(first, x), (second, y)] = locate(invariants)?;
        for level in 0..LEVELS.len() {
            // A piece is built on this thread alone, which so takes up no other work while others wait.
            let number =
                Some((level * PANELS + first) * PANELS + second).filter(|&it| is_due(it))?;
            let build = || self.piece(level, [first, second], Random::new(number as u64), progress);
            let (excess, found) = read(self.pieces[number].get_or_init(build).as_ref()?, [x, y])?;
            if excess <= 1.0 {
                return Some(found);
            } else if excess > GAIN || excess.is_nan() {
                break;
            }
        }
        None
    }

    /// A piece, unless a term has no value at a node or the poles do not cancel there.
    fn piece(
        &self,
        level: usize,
        panels: [usize; 2],
        mut random: Random,
        progress: &dyn Progress,
    ) -> Option<Piece> {
        let (fineness, counts) = LEVELS[level];
        let fineness = fineness + if panels == [0, 0] { 0.0 } else { FINER };
        let counts = panels.map(|panel| counts[panel.min(1)]);
        let at_node = |place: [f64; 2]| {
            let [middle, least] = [0, 1].map(|axis| {
                let (low, high) = (EDGES[panels[axis]], EDGES[panels[axis] + 1]);
                libm::exp(-0.5 * (low + high + (high - low) * place[axis]))
            });
            let ratios = [middle * least, middle, 1.0];
            let invariants = ratios.map(|ratio| ratio / ratios.iter().sum::<f64>());
            let [born, one_loop] = self.at_jets.terms(&invariants);
            let (born, one_loop) =
                (born?.0[0].value, one_loop.filter(|_| !progress.is_cancelled())?);
            let real = self.rule.at(invariants, (fineness, ROUNDING * born.abs()), &mut random);
            Some(
                [0, 1, 2].map(|at| [real[at], real[at] + one_loop.0[at].value].map(|it| it / born)),
            )
        };
        let values: Vec<_> = Patch::nodes(counts).map(at_node).collect::<Option<_>>()?;
        let patch = |order: usize, which: usize| {
            Patch::through(counts, &values.iter().map(|node| node[order][which]).collect_vec())
        };
        let real = [0, 1, 2].map(|order| patch(order, 0));
        let cancels = |order: usize| {
            values.iter().all(|node| node[order][1].abs() <= 3.0 * real[order].error)
        };
        (cancels(0) && cancels(1)).then(|| Piece { real, sum: patch(2, 1) })
    }
}

/// For each variable, the panel of these jets and their place in it, from −1 to 1.
fn locate(mut invariants: [f64; 3]) -> Option<[(usize, f64); 2]> {
    invariants.sort_by(f64::total_cmp);
    let along = |ratio: f64| {
        let logarithm = libm::log(ratio);
        let panel = EDGES[1..].iter().position(|&edge| logarithm < edge)?;
        let (low, high) = (EDGES[panel], EDGES[panel + 1]);
        Some((panel, (2.0 * logarithm - low - high) / (high - low)))
    };
    let [least, middle, most] = invariants;
    Some([along(most / middle)?, along(middle / least)?])
}
