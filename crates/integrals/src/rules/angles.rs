//! The mean over the 2 − 2ε transverse directions.
//!
//! If the legs span one direction, n₁ = cos φ has the weight sin^(−2ε) φ. If they span two,
//! n = √(1 − u) (cos ψ, sin ψ) with ψ uniform, and u has the weight −ε u^(−1−ε): at ε = 0 only
//! u = 0 counts, and other values matter only beside a pole. Nodes come in opposite pairs, which
//! cancels the odd powers of √v.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use itertools::iproduct;
use triskelia_numbers::PowerSeries;

use super::interval::legendre;
use super::{Edges, IntervalRule, NULLS, Nodes, Tail};
use crate::emission::Direction;

/// The nodes of an arc of a sharp sector. A longer rule is several of these.
const ARC_NODES: usize = 8;

/// The null rules of a midpoint rule are spread out as they are for this many nodes. Neighbouring
/// coefficients of a long rule would say little about their fall.
const MODEL_NODES: usize = 12;

/// The tanh-sinh rule for the logarithms of sin φ: x, 1 − x and the weight.
static LOGARITHMIC: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    let node = |step: i32| {
        let (size, s) = (0.2, 0.2 * f64::from(step));
        let [x, rest] = [-PI, PI].map(|sign| 1.0 / (1.0 + (sign * s.sinh()).exp()));
        [x, rest, size * PI * s.cosh() * x * rest]
    };
    (-14..=14).map(node).collect()
});

/// Directions with their weights.
#[derive(Clone, Debug, Default)]
pub(crate) struct AngularRule {
    pub(crate) directions: Vec<Direction>,
    /// By direction, then the mean and each null rule of the azimuth and of u, then order.
    pub(crate) weights: Vec<f64>,
}

/// The nodes of the azimuth, or of u.
#[derive(Default)]
struct Axis<P> {
    positions: Vec<P>,
    /// By node and order.
    weights: Vec<f64>,
    /// By node and null rule.
    nulls: Vec<f64>,
}

impl<P: Copy> Axis<P> {
    /// One node, which has all the weight or none.
    fn single(position: P, weight: f64, length: usize) -> Self {
        let weights = PowerSeries::linear(weight, 0.0, length).0;
        Self { positions: vec![position], weights, nulls: Vec::new() }
    }

    /// The position, the weight and the null rules of each node.
    fn nodes(&self) -> impl Iterator<Item = (P, &[f64], &[f64])> {
        let [length, nulls] =
            [&self.weights, &self.nulls].map(|it| it.len() / self.positions.len().max(1));
        self.positions.iter().enumerate().map(move |(at, &position)| {
            (position, &self.weights[at * length..][..length], &self.nulls[at * nulls..][..nulls])
        })
    }
}

/// What the rules of all cells have in common.
pub(crate) struct Angles {
    directions: usize,
    is_sharp: bool,
    arc: IntervalRule<f64>,
    /// For each node of [`LOGARITHMIC`], its weight times each node's Lagrange polynomial.
    shares: Vec<[f64; ARC_NODES]>,
    /// One over ∫ sin^(−2ε) φ dφ.
    norm: PowerSeries<f64>,
    /// The rules for u, on the panel at u = 0 and on the others.
    radial: [IntervalRule<f64>; 2],
}

impl Angles {
    pub(crate) fn new(directions: usize, is_sharp: bool, length: usize) -> Self {
        let arc = IntervalRule::<f64>::plain(Nodes::Gauss, ARC_NODES, 1);
        let shares = LOGARITHMIC.iter().map(|&[x, _, weight]| {
            let values = legendre(x, ARC_NODES);
            let lagrange = |node: usize| -> f64 {
                arc.coefficients.iter().zip(&values).map(|(row, value)| row[node] * value).sum()
            };
            std::array::from_fn(|node| weight * lagrange(node))
        });
        let kinds = if is_sharp { [Nodes::Radau, Nodes::Lobatto] } else { [Nodes::Gauss; 2] };
        let [end, inner] = kinds.map(|kind| IntervalRule::plain(kind, 8, length));
        let mut angles = Self {
            directions,
            is_sharp,
            shares: shares.collect(),
            arc,
            norm: PowerSeries::linear(1.0, 0.0, length),
            radial: [end.singular(0, 1.0), inner],
        };
        let halves = angles.logarithmic_weights([0.0, 0.5 * PI], length);
        let total = |order: usize| 2.0 * halves.iter().skip(order).step_by(length).sum::<f64>();
        angles.norm = PowerSeries((0..length).map(total).collect()).inverse().expect("it is π");
        angles
    }

    /// The tails of the azimuth with `count` nodes, and of u on `panel`.
    pub(crate) fn tails(&self, count: usize, panel: [f64; 2], length: usize) -> [Tail; 2] {
        let nodes = if self.is_sharp { ARC_NODES } else { MODEL_NODES };
        let gaussian = |nulls| Tail {
            nulls,
            gaussian: Some(0),
            nodes,
            steps: nodes as i32 / 4,
            ..Tail::default()
        };
        let logarithms =
            |size: f64| (0..length).map(|order| size * (order * order) as f64).collect();
        let azimuth = match (self.directions, self.is_sharp) {
            (0, _) => Tail::default(),
            (1, true) => Tail { near: logarithms(0.05), ..gaussian(NULLS) },
            (_, true) => gaussian(NULLS),
            (1, false) => Tail { near: logarithms(4.0 / count as f64), ..gaussian(NULLS) },
            (_, false) => gaussian(2 * NULLS),
        };
        if self.directions < 2 || length == 1 {
            return [azimuth, Tail::default()];
        }
        // The weight of u starts at the order ε.
        let mut radial = self.radial[usize::from(panel[0] > 0.0)].tail.clone();
        radial.near.insert(0, 0.0);
        [azimuth, Tail { gaussian: Some(1), ..radial }]
    }

    /// The rule with `count` azimuths to half a turn, u in `panel` and `length` orders, for a
    /// smooth sector or inside the `edges` of a sharp one.
    pub(crate) fn rule(
        &self,
        count: usize,
        panel: [f64; 2],
        length: usize,
        edges: Option<&Edges>,
    ) -> AngularRule {
        let mut rule = AngularRule::default();
        for (u, ring, ring_nulls) in self.rings(panel, length).nodes() {
            let radius = (1.0 - u).sqrt();
            let azimuths = match edges {
                _ if self.directions == 0 => Axis::single([0.0; 2], 1.0, length),
                Some(edges) => self.arcs(&edges.arcs(radius, self.directions == 1), count, length),
                None if self.directions == 1 => half_circle(count, length),
                None => circle(count, length),
            };
            rule.directions.reserve(azimuths.positions.len());
            rule.weights.reserve(azimuths.weights.len() + length * azimuths.nulls.len());
            for (position, weight, nulls) in azimuths.nodes() {
                rule.directions.push(position.map(|part| radius * part));
                rule.weights.extend(PowerSeries::product(ring, weight));
                for (nulls, other) in [(nulls, ring), (ring_nulls, weight)] {
                    for (null, weight) in iproduct!(nulls, other) {
                        rule.weights.push(null * weight);
                    }
                }
            }
        }
        rule
    }

    /// The nodes of u. On the first panel the mean is g(0) − ε ∫ u^(−ε) (g(u) − g(0))/u du.
    fn rings(&self, [low, high]: [f64; 2], length: usize) -> Axis<f64> {
        if self.directions < 2 || length == 1 {
            return Axis::single(0.0, f64::from(low == 0.0), length);
        }
        let (rule, mut rings) = (&self.radial[usize::from(low > 0.0)], Axis::default());
        for (index, &x) in rule.nodes.iter().enumerate() {
            let u = low + (high - low) * x;
            let (base, scale) = (if low > 0.0 { u } else { high }, (low - high) / u);
            let own = rule.weights[..length - 1].iter().map(|weights| scale * weights[index]);
            let own: Vec<f64> = [0.0].into_iter().chain(own).collect();
            rings.positions.push(u);
            let power = PowerSeries::exponential(-base.ln(), length);
            rings.weights.extend(PowerSeries::product(&own, &power.0));
            rings.nulls.extend(rule.nulls.iter().map(|null| scale * null[index]));
        }
        if low == 0.0 {
            let mut weight = PowerSeries::exponential(-high.ln(), length).0;
            let mut nulls = [0.0; NULLS];
            for (_, own, own_nulls) in rings.nodes() {
                weight.iter_mut().zip(own).for_each(|(total, part)| *total -= part);
                nulls.iter_mut().zip(own_nulls).for_each(|(total, part)| *total -= part);
            }
            rings.positions.push(0.0);
            rings.weights.extend(weight);
            rings.nulls.extend(nulls);
        }
        rings
    }

    /// Gauss rules on `arcs`, in pieces that give at least `count` nodes to half a turn.
    fn arcs(&self, arcs: &[[f64; 2]], count: usize, length: usize) -> Axis<Direction> {
        let (mut axis, turn) = (Axis::default(), if self.directions == 1 { PI } else { TAU });
        for &[low, high] in arcs {
            let pieces = ((high - low) / PI * (count / ARC_NODES) as f64).ceil().max(1.0);
            let width = (high - low) / pieces;
            axis.nulls.reserve(pieces as usize * ARC_NODES * NULLS);
            for start in (0..pieces as usize).map(|piece| low + width * piece as f64) {
                if self.directions == 1 && length > 1 {
                    axis.weights.extend(self.logarithmic_weights([start, start + width], length));
                } else {
                    for weight in &self.arc.weights[0] {
                        axis.weights.push(weight * width / turn);
                        axis.weights.extend((1..length).map(|_| 0.0));
                    }
                }
                axis.positions.extend(self.arc.nodes.iter().map(|x| {
                    let (sine, cosine) = (start + width * x).sin_cos();
                    [cosine, sine]
                }));
                for index in 0..ARC_NODES {
                    axis.nulls.extend(self.arc.nulls.iter().map(|it| it[index] * (width / turn)));
                }
            }
        }
        axis
    }

    /// The integral of each Lagrange polynomial of an arc with the weight of φ, by node and order.
    fn logarithmic_weights(&self, [low, high]: [f64; 2], length: usize) -> Vec<f64> {
        let (width, mut sums) = (high - low, vec![[0.0; ARC_NODES]; length]);
        for (&[x, rest, _], shares) in LOGARITHMIC.iter().zip(&self.shares) {
            let angle = (low + width * x).min((PI - high).max(0.0) + width * rest);
            let (rate, mut term) = (-2.0 * angle.sin().ln(), width);
            for (order, sums) in sums.iter_mut().enumerate() {
                sums.iter_mut().zip(shares).for_each(|(sum, share)| *sum += term * share);
                term *= rate / (order + 1) as f64;
            }
        }
        let (mut weights, mut own) = (Vec::with_capacity(ARC_NODES * length), vec![0.0; length]);
        for node in 0..ARC_NODES {
            own.iter_mut().zip(&sums).for_each(|(own, sums)| *own = sums[node]);
            weights.extend(PowerSeries::product(&own, &self.norm.0));
        }
        weights
    }
}

/// Three pairs of neighbouring harmonics below `count`, the highest first.
fn null_degrees(count: usize) -> impl Iterator<Item = usize> {
    let pair = move |pair: usize| count - (4 * pair + 3) * count / (2 * MODEL_NODES);
    (0..NULLS).map(move |null| pair(null / 2) - null % 2)
}

/// The midpoint rule in φ with the moments ⟨cos 2kφ⟩ = Π (l + ε)/(l + 1 − ε), for l below k.
fn half_circle(count: usize, length: usize) -> Axis<Direction> {
    let mut moments = vec![PowerSeries::linear(1.0, 0.0, length)];
    for l in (0..count / 2 - 1).filter(|_| length > 1) {
        let below =
            PowerSeries::linear(l as f64 + 1.0, -1.0, length).inverse().expect("it is not 0");
        moments.push(&(&moments[l] * &below) * &PowerSeries::linear(l as f64, 1.0, length));
    }
    let (mut axis, share) = (Axis::default(), 1.0 / count as f64);
    for index in 0..count / 2 {
        let angle = PI * (index as f64 + 0.5) * share;
        let mut weight = PowerSeries::linear(share, 0.0, length).0;
        for (k, moment) in moments.iter().enumerate().skip(1) {
            let factor = 2.0 * share * (2.0 * k as f64 * angle).cos();
            weight.iter_mut().zip(&moment.0).for_each(|(sum, term)| *sum += factor * term);
        }
        let degrees = null_degrees(count);
        let nulls: Vec<_> = degrees.map(|k| (k, 2.0 * share * (k as f64 * angle).cos())).collect();
        axis.push_opposite([angle.cos(), 0.0], &weight, &nulls);
    }
    axis
}

/// The midpoint rule in ψ.
fn circle(count: usize, length: usize) -> Axis<Direction> {
    let (mut axis, share) = (Axis::default(), 1.0 / count as f64);
    let weight = PowerSeries::linear(0.5 * share, 0.0, length).0;
    for index in 0..count {
        let angle = PI * (index as f64 + 0.5) * share;
        let harmonic =
            |k: usize| <[f64; 2]>::from((k as f64 * angle).sin_cos()).map(|it| (k, it * share));
        let nulls: Vec<_> = null_degrees(count).flat_map(harmonic).collect();
        axis.push_opposite([angle.cos(), angle.sin()], &weight, &nulls);
    }
    axis
}

impl Axis<Direction> {
    /// Adds a node and the one that is exactly opposite. Each null rule comes with its degree.
    fn push_opposite(&mut self, position: Direction, weight: &[f64], nulls: &[(usize, f64)]) {
        for sign in [1.0, -1.0] {
            self.positions.push(position.map(|part| sign * part));
            self.weights.extend(weight);
            self.nulls.extend(nulls.iter().map(|&(k, it)| if k % 2 == 1 { sign * it } else { it }));
        }
    }
}
