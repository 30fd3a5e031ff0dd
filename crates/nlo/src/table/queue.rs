//! The sum of W R over nodes, which are computed a few hundred at a time.

use std::array;

use triskelia_antenna::Sectors;
use triskelia_numbers::{Float, Kernel, Taylor, on_eight_lanes};

use super::lattice::Weight;
use crate::compile::Compiled;

/// The nodes that are computed together.
const LENGTH: usize = 512;
/// The real term is not computed where the sector's weight is less.
const NEGLIGIBLE: f64 = 1e-7;
/// One node in so many is computed again with twice the digits.
const STRIDE: usize = 61;

/// The nodes that need the same orders of R.
pub(super) struct Queue<'a> {
    real: &'a Compiled,
    sharpness: u32,
    /// Whether R is computed with twice the digits.
    is_precise: bool,
    /// s₁₂, s₁₃, … of the partons i, k, the third jet and j.
    rows: [[f64; LENGTH]; 6],
    /// What multiplies W R at each node.
    weights: Vec<Weight>,
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    sum: Weight,
    /// About what rounding has added to the finite part.
    lost: f64,
}

impl<'a> Queue<'a> {
    pub(super) fn new(real: &'a Compiled, sharpness: u32, is_precise: bool) -> Self {
        let (weights, inputs, outputs, lost) = Default::default();
        let (rows, sum) = ([[1.0; LENGTH]; 6], Weight::constant(0.0));
        Self { real, sharpness, is_precise, rows, weights, inputs, outputs, sum, lost }
    }

    #[inline]
    pub(super) fn push(&mut self, invariants: [f64; 6], weight: Weight) {
        let at = self.weights.len();
        self.rows.iter_mut().zip(invariants).for_each(|(row, s)| row[at] = s);
        self.weights.push(weight);
        if self.weights.len() == LENGTH {
            self.flush();
        }
    }

    /// The sum, and about what rounding has added to its finite part.
    pub(super) fn finish(mut self) -> (Weight, f64) {
        self.flush();
        (self.sum, self.lost)
    }

    fn flush(&mut self) {
        let shares = on_eight_lanes(Shares(&self.rows, self.sharpness));
        self.weights.iter_mut().zip(shares).for_each(|(weight, share)| *weight = *weight * share);
        let counts = |&at: &usize| shares[at] > NEGLIGIBLE || shares[at].is_nan();
        let nodes: Vec<_> = (0..self.weights.len()).filter(counts).collect();
        let terms = self.terms(&nodes, self.is_precise);
        if !self.is_precise {
            let few: Vec<_> = nodes.iter().copied().step_by(STRIDE).collect();
            for (rough, precise) in terms.iter().step_by(STRIDE).zip(self.terms(&few, true)) {
                self.lost += STRIDE as f64 * (rough.0[2] - precise.0[2]).abs();
            }
        }
        self.sum = terms.into_iter().fold(self.sum, |sum, term| sum + term);
        self.weights.clear();
    }

    fn terms(&mut self, nodes: &[usize], is_precise: bool) -> Vec<Weight> {
        self.inputs.clear();
        self.rows.iter().for_each(|row| self.inputs.extend(nodes.iter().map(|&at| row[at])));
        match is_precise {
            _ if nodes.is_empty() => {}
            true => self.real.run_precisely(&self.inputs, &mut self.outputs),
            false => self.real.run(&mut self.inputs, &mut self.outputs),
        }
        let term = |(index, &at): (usize, &usize)| {
            let real = |order: usize| self.outputs.get(order * nodes.len() + index).copied();
            self.weights[at] * Taylor(array::from_fn(|order| real(order).unwrap_or(0.0)))
        };
        nodes.iter().enumerate().map(term).collect()
    }
}

/// W at each node, from the invariants and the sharpness.
struct Shares<'a>(&'a [[f64; LENGTH]; 6], u32);

impl Kernel for Shares<'_> {
    type Output = [f64; LENGTH];

    #[inline(always)]
    fn run<V: Float>(self) -> [f64; LENGTH] {
        let (mut shares, o) = ([0.0; LENGTH], V::splat(0.0));
        for at in (0..LENGTH).step_by(V::LANES) {
            let mut row = [o; 6];
            for (s, all) in row.iter_mut().zip(self.0) {
                *s = V::load(&all[at..]);
            }
            let [ik, ic, ij, kc, jk, jc] = row;
            let s = [[o, ik, ic, ij], [ik, o, kc, jk], [ic, kc, o, jc], [ij, jk, jc, o]];
            Sectors::Smooth(self.1).weight(&s, 0, [0, 3, 1]).store(&mut shares[at..]);
        }
        shares
    }
}
