//! The components of tensor integrals, by recursion in the rank.
//!
//! Where D_i = (l + q_i)² are the denominators, l = c + Σ w_i D_i + l_⊥. The second term cancels a
//! propagator. The third gives g_⊥ times a derivative, at the next level: level s of an integral is
//! (−1/2)^s times that in 2s more dimensions.
//!
//! The lanes hold the real parts of the two poles, the finite part's real and imaginary part, and
//! two more copies of those, whose inputs are shaken by a few rounding errors. How far the copies
//! drift apart tells how many digits are left.

use std::collections::BTreeMap;

use triskelia_amplitudes::Arithmetic;
use triskelia_field::kernel::Aligned;

use super::frame::Frame;
use super::monomials::{COUNTS, MONOMIALS};
use super::number::{LANES, Real, Task, Wide};
use super::point::{Legs, Sum, scattered};
use super::rings::has_scale;
use super::scalars::{Scalars, Value};
use super::trees::Shape;

/// How many zeros come first in the table, to stand for any integral without a scale.
const ZEROS: usize = COUNTS[2];

/// The lanes of one component, on a cache line of their own.
pub(super) type Row<R> = Aligned<[R; LANES]>;

/// The integrals with one list of propagators.
struct Family {
    offsets: Vec<Legs>,
    rank: usize,
    /// Its place in [`Tensors::scalars`], for up to four propagators.
    scalar: usize,
    /// Where each level starts without each of the propagators.
    pinched: [[usize; 3]; 6],
}

/// The integrals that a shape needs, with each after those that it is made from.
pub(super) struct Tensors {
    families: Vec<Family>,
    scalars: Scalars,
    /// The length of the table.
    len: usize,
    /// Where level 0 of each wanted family lies in the table.
    pub(super) wanted: Vec<std::ops::Range<usize>>,
}

fn levels(propagators: usize, rank: usize) -> usize {
    if propagators > 4 { 1 } else { rank / 2 + 1 }
}

impl Tensors {
    /// For these lists of offsets, each with its rank.
    pub(super) fn new(shape: Shape, wanted: &[(&[Legs], usize)]) -> Self {
        let without = |offsets: &[Legs], at: usize| [&offsets[..at], &offsets[at + 1..]].concat();
        let mut ranks: BTreeMap<(usize, Vec<Legs>), usize> = BTreeMap::new();
        let mut open: Vec<_> = wanted.iter().map(|&(list, rank)| (list.to_vec(), rank)).collect();
        while let Some((offsets, rank)) = open.pop() {
            let key = (offsets.len(), offsets);
            if has_scale(shape, &key.1) && ranks.get(&key).is_none_or(|&known| known < rank) {
                if rank > 0 || key.0 > 4 {
                    open.extend((0..key.0).map(|at| (without(&key.1, at), rank.max(1) - 1)));
                }
                ranks.insert(key, rank);
            }
        }
        let (mut families, mut scalars, mut len) = (Vec::new(), Scalars::default(), ZEROS);
        let mut starts: BTreeMap<Vec<Legs>, [usize; 3]> = BTreeMap::new();
        for ((count, offsets), rank) in ranks {
            let (mut own, mut pinched) = ([0; 3], [[0; 3]; 6]);
            for level in (0..levels(count, rank)).rev() {
                own[level] = len;
                len += COUNTS[rank - 2 * level];
            }
            for (at, pinched) in pinched.iter_mut().enumerate().take(count) {
                *pinched = starts.get(&without(&offsets, at)).copied().unwrap_or_default();
            }
            let scalar = if count > 4 { 0 } else { scalars.request(shape, &offsets) };
            starts.insert(offsets.clone(), own);
            families.push(Family { offsets, rank, scalar, pinched });
        }
        let range = |&(offsets, rank): &(&[Legs], usize)| {
            starts[offsets][0]..starts[offsets][0] + COUNTS[rank]
        };
        Self { families, scalars, len, wanted: wanted.iter().map(range).collect() }
    }

    /// About how many nanoseconds they take.
    pub(super) fn cost(&self) -> f64 {
        (8 * self.len + 100 * self.families.len() + 100 * self.scalars.len()) as f64
    }

    /// The table, in the precision `S`.
    pub(super) fn evaluate<R: Real, S: Real>(&self, sums: &[Sum<R>]) -> Vec<Row<S>> {
        let sums = &sums[..sums.len() / 2];
        let table = R::on_lanes(Work { tensors: self, sums, values: &self.scalars.evaluate(sums) });
        table.into_iter().map(|Aligned(lanes)| Aligned(lanes.map(R::rounded))).collect()
    }
}

struct Work<'a, R> {
    tensors: &'a Tensors,
    sums: &'a [Sum<R>],
    values: &'a [Value<R>],
}

/// Rounding errors of numbers of this `size`, in the two shaken copies. Each call gives new ones.
#[inline(always)]
fn noise<W: Wide>(calls: &mut usize, size: f64) -> W {
    *calls += 2;
    let size = 2.0 * W::Real::EPSILON * size;
    let (a, b) = (size * scattered(*calls), size * scattered(*calls + 1));
    let (zero, a, b) = (W::Real::constant(0.0), W::Real::constant(a), W::Real::constant(b));
    W::gather(&[zero, zero, zero, zero, a, a, b, b])
}

impl<R: Real> Task<R> for Work<'_, R> {
    type Output = Vec<Row<R>>;

    #[inline(always)]
    fn run<W: Wide<Real = R>>(self) -> Self::Output {
        let (zero, mut calls) = (W::constant(0.0), 0);
        let mut sums = Vec::with_capacity(self.sums.len());
        for sum in self.sums {
            let mut shaken = ([zero; 4], W::spread(sum.square) + noise(&mut calls, sum.sizes[1]));
            for mu in 0..4 {
                shaken.0[mu] = W::spread(sum.momentum[mu]) + noise(&mut calls, sum.sizes[0]);
            }
            sums.push(shaken);
        }
        let mut values = Vec::with_capacity(self.values.len());
        for &Value { orders: [double, single, re, im], size } in self.values {
            let exact = W::gather(&[double, single, re, im, re, im, re, im]);
            values.push(exact + noise(&mut calls, size));
        }
        let mut table = Vec::with_capacity(self.tensors.len);
        table.resize(ZEROS, Aligned(zero.scatter()));
        for family in &self.tensors.families {
            match family.offsets.len() {
                2 => family.push::<W, 2>(&sums, &values, &mut table),
                3 => family.push::<W, 3>(&sums, &values, &mut table),
                4 => family.push::<W, 4>(&sums, &values, &mut table),
                5 => family.push::<W, 5>(&sums, &values, &mut table),
                _ => family.push::<W, 6>(&sums, &values, &mut table),
            }
        }
        table
    }
}

impl Family {
    /// Appends its components to `table`, from the highest level down. It has `N` propagators.
    #[inline(always)]
    fn push<W: Wide, const N: usize>(
        &self,
        sums: &[([W; 4], W)],
        values: &[W],
        table: &mut Vec<Row<W::Real>>,
    ) {
        let zero = W::constant(0.0);
        if self.rank == 0 && N <= 4 {
            table.push(Aligned(values[self.scalar].scatter()));
            return;
        }
        let frame = Frame::<W, N>::new(&self.offsets, sums);
        let levels = levels(N, self.rank);
        let mut scalars = [if N <= 4 { values[self.scalar] } else { zero }; 3];
        for level in 0..if N <= 4 { levels - 1 } else { 1 } {
            let mut sum = zero;
            for at in 0..N {
                sum = sum.plus(frame.weights[at], W::gather(&table[self.pinched[at][level]].0));
            }
            if N > 4 {
                scalars[0] = sum;
                break;
            }
            // The divisor is the transverse dimension, whose −2ε meets the ultraviolet pole.
            let pole = match (N, level) {
                (2, _) => sums[self.offsets[0] ^ self.offsets[1]].1 / W::constant(-12.0),
                (3, _) => W::constant(0.25),
                (_, 0) => zero,
                _ => W::constant(1.0) / W::constant(24.0),
            };
            let (none, two) = (W::Real::constant(0.0), W::Real::constant(2.0));
            let finite = W::gather(&[none, none, two, none, two, none, two, none]);
            let sum = sum.plus(-frame.square, scalars[level]).plus(pole, finite);
            scalars[level + 1] = sum / W::constant((5 + 2 * level - N) as f64);
        }
        let mut above = 0;
        for level in (0..levels).rev() {
            let (start, rank) = (table.len(), self.rank - 2 * level);
            table.push(Aligned(scalars[level].scatter()));
            let parents = if rank == 0 { 0 } else { COUNTS[rank - 1] };
            for (parent, monomial) in MONOMIALS[..parents].iter().enumerate() {
                let (own, mut children) = (W::gather(&table[start + parent].0), [zero; 4]);
                for (mu, child) in children.iter_mut().enumerate() {
                    *child = frame.centre[mu] * own;
                }
                for at in 0..N {
                    let pinched = W::gather(&table[self.pinched[at][level] + parent].0);
                    for (mu, child) in children.iter_mut().enumerate() {
                        *child = child.plus(frame.duals[at][mu], pinched);
                    }
                }
                for nu in 0..if N <= 4 { 4 } else { 0 } {
                    if monomial.powers[nu] > 0 {
                        let derivative =
                            W::gather(&table[above + usize::from(monomial.down[nu])].0)
                                * W::constant(monomial.powers[nu].into());
                        for (mu, child) in children.iter_mut().enumerate() {
                            *child = child.plus(frame.transverse[nu][mu], derivative);
                        }
                    }
                }
                for (mu, &child) in children.iter().enumerate() {
                    if mu >= usize::from(monomial.last) {
                        table.push(Aligned(child.scatter()));
                    }
                }
            }
            above = start;
        }
    }
}
