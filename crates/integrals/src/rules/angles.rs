//! The mean over the 2 − 2ε transverse directions.
//!
//! If the legs span one direction, n₁ = cos φ has the weight sin^(−2ε) φ. If they span two,
//! n = √(1 − u) (cos ψ, sin ψ) with ψ uniform, and u has the weight −ε u^(−1−ε): at ε = 0 only
//! u = 0 counts, and other values matter only beside a pole. Nodes come in opposite pairs, which
//! cancels the odd powers of √v.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use triskelia_numbers::PowerSeries;

use super::interval::legendre;
use super::{Edges, IntervalRule, NULLS, Nodes, Tail};
use crate::emission::Direction;

/// The nodes of an arc of a sharp sector. A longer rule is several of these.
const ARC_NODES: usize = 8;

/// The tanh-sinh rule for the logarithms of sin φ: x, 1 − x and the weight.
static LOGARITHMIC: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    let node = |step: i32| {
        let (size, s) = (1.0 / 6.0, f64::from(step) / 6.0);
        let [x, rest] = [-PI, PI].map(|sign| 1.0 / (1.0 + (sign * s.sinh()).exp()));
        [x, rest, size * PI * s.cosh() * x * rest]
    };
    (-18..=18).map(node).collect()
});

/// Directions with their weights.
#[derive(Clone, Debug, Default)]
pub(crate) struct AngularRule {
    pub(crate) directions: Vec<Direction>,
    /// By direction, then the mean and each null rule of the azimuth and of u, then order.
    pub(crate) weights: Vec<f64>,
}

/// One node of the azimuth, or of u.
struct Node<P> {
    position: P,
    weight: PowerSeries<f64>,
    nulls: Vec<f64>,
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
        let total = |order: usize| 2.0 * halves.iter().map(|weight| weight.0[order]).sum::<f64>();
        angles.norm = PowerSeries((0..length).map(total).collect()).inverse().expect("it is π");
        angles
    }

    /// The tails of the azimuth with `count` nodes, and of u on `panel`.
    pub(crate) fn tails(&self, count: usize, panel: [f64; 2], length: usize) -> [Tail; 2] {
        let gaussian = |nulls, steps| Tail { nulls, gaussian: Some(0), steps, ..Tail::default() };
        let logarithms =
            |size: f64| (0..length).map(|order| size * (order * order) as f64).collect();
        let azimuth = match (self.directions, self.is_sharp) {
            (0, _) => Tail::default(),
            (1, true) => Tail { near: logarithms(0.05), ..gaussian(NULLS, 2) },
            (_, true) => gaussian(NULLS, 2),
            (1, false) => {
                Tail { near: logarithms(4.0 / count as f64), ..gaussian(NULLS, count as i32 / 4) }
            }
            (_, false) => gaussian(2 * NULLS, count as i32 / 4),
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
        for ring in self.rings(panel, length) {
            let radius = (1.0 - ring.position).sqrt();
            let nodes = match edges {
                _ if self.directions == 0 => {
                    let weight = PowerSeries::linear(1.0, 0.0, length);
                    vec![Node { position: [0.0; 2], weight, nulls: Vec::new() }]
                }
                Some(edges) => self.arcs(&edges.arcs(radius, self.directions == 1), count, length),
                None if self.directions == 1 => half_circle(count, length),
                None => circle(count, length),
            };
            for node in nodes {
                rule.directions.push(node.position.map(|part| radius * part));
                rule.weights.extend((&ring.weight * &node.weight).0);
                for (nulls, other) in [(&node.nulls, &ring.weight), (&ring.nulls, &node.weight)] {
                    for null in nulls {
                        rule.weights.extend(other.0.iter().map(|weight| null * weight));
                    }
                }
            }
        }
        rule
    }

    /// The nodes of u. On the first panel the mean is g(0) − ε ∫ u^(−ε) (g(u) − g(0))/u du.
    fn rings(&self, [low, high]: [f64; 2], length: usize) -> Vec<Node<f64>> {
        if self.directions < 2 || length == 1 {
            let weight = PowerSeries::linear(f64::from(low == 0.0), 0.0, length);
            return vec![Node { position: 0.0, weight, nulls: Vec::new() }];
        }
        let rule = &self.radial[usize::from(low > 0.0)];
        let ring = |(index, &x): (usize, &f64)| {
            let u = low + (high - low) * x;
            let (base, scale) = (if low > 0.0 { u } else { high }, (low - high) / u);
            let own = rule.weights[..length - 1].iter().map(|weights| scale * weights[index]);
            let own = PowerSeries([0.0].into_iter().chain(own).collect());
            let weight = &own * &PowerSeries::exponential(-base.ln(), length);
            Node {
                position: u,
                weight,
                nulls: rule.nulls.iter().map(|it| scale * it[index]).collect(),
            }
        };
        let mut rings: Vec<_> = rule.nodes.iter().enumerate().map(ring).collect();
        if low == 0.0 {
            let mut weight = PowerSeries::exponential(-high.ln(), length);
            let mut nulls = vec![0.0; NULLS];
            for ring in &rings {
                weight.0.iter_mut().zip(&ring.weight.0).for_each(|(own, it)| *own -= it);
                nulls.iter_mut().zip(&ring.nulls).for_each(|(own, it)| *own -= it);
            }
            rings.push(Node { position: 0.0, weight, nulls });
        }
        rings
    }

    /// Gauss rules on `arcs`, in pieces that give at least `count` nodes to half a turn.
    fn arcs(&self, arcs: &[[f64; 2]], count: usize, length: usize) -> Vec<Node<Direction>> {
        let (mut nodes, turn) = (Vec::new(), if self.directions == 1 { PI } else { TAU });
        for &[low, high] in arcs {
            let pieces = ((high - low) / PI * (count / ARC_NODES) as f64).ceil().max(1.0);
            let width = (high - low) / pieces;
            for piece in 0..pieces as usize {
                let start = low + width * piece as f64;
                let weights: Vec<_> = if self.directions == 1 && length > 1 {
                    self.logarithmic_weights([start, start + width], length)
                } else {
                    let plain = |weight| PowerSeries::linear(weight * width / turn, 0.0, length);
                    self.arc.weights[0].iter().map(plain).collect()
                };
                for (index, weight) in weights.into_iter().enumerate() {
                    let (sine, cosine) = (start + width * self.arc.nodes[index]).sin_cos();
                    let nulls = self.arc.nulls.iter().map(|it| it[index] * width / turn).collect();
                    nodes.push(Node { position: [cosine, sine], weight, nulls });
                }
            }
        }
        nodes
    }

    /// The integral of each Lagrange polynomial of an arc with the weight of φ.
    fn logarithmic_weights(&self, [low, high]: [f64; 2], length: usize) -> Vec<PowerSeries<f64>> {
        let (width, mut sums) = (high - low, vec![[0.0; ARC_NODES]; length]);
        for (&[x, rest, _], shares) in LOGARITHMIC.iter().zip(&self.shares) {
            let angle = (low + width * x).min((PI - high).max(0.0) + width * rest);
            let (rate, mut term) = (-2.0 * angle.sin().ln(), width);
            for (order, sums) in sums.iter_mut().enumerate() {
                sums.iter_mut().zip(shares).for_each(|(sum, share)| *sum += term * share);
                term *= rate / (order + 1) as f64;
            }
        }
        let weight = |node: usize| PowerSeries(sums.iter().map(|sums| sums[node]).collect());
        (0..ARC_NODES).map(|node| &weight(node) * &self.norm).collect()
    }
}

/// The midpoint rule in φ with the moments ⟨cos 2kφ⟩ = Π (l + ε)/(l + 1 − ε), for l below k.
fn half_circle(count: usize, length: usize) -> Vec<Node<Direction>> {
    let mut moments = vec![PowerSeries::linear(1.0, 0.0, length)];
    for l in 0..count / 2 - 1 {
        let below =
            PowerSeries::linear(l as f64 + 1.0, -1.0, length).inverse().expect("it is not 0");
        moments.push(&(&moments[l] * &below) * &PowerSeries::linear(l as f64, 1.0, length));
    }
    let (mut nodes, share) = (Vec::new(), 1.0 / count as f64);
    for index in 0..count / 2 {
        let angle = PI * (index as f64 + 0.5) * share;
        let mut weight = PowerSeries::linear(share, 0.0, length);
        for (k, moment) in moments.iter().enumerate().skip(1).filter(|_| length > 1) {
            let factor = 2.0 * share * (2.0 * k as f64 * angle).cos();
            weight.0.iter_mut().zip(&moment.0).for_each(|(sum, term)| *sum += factor * term);
        }
        let degrees = (count - NULLS..count).rev();
        let nulls: Vec<_> = degrees.map(|k| (k, 2.0 * share * (k as f64 * angle).cos())).collect();
        nodes.extend(opposite([angle.cos(), 0.0], weight, &nulls));
    }
    nodes
}

/// The midpoint rule in ψ.
fn circle(count: usize, length: usize) -> Vec<Node<Direction>> {
    let share = 1.0 / count as f64;
    let pair = |index: usize| {
        let angle = PI * (index as f64 + 0.5) * share;
        let harmonic =
            |k: usize| <[f64; 2]>::from((k as f64 * angle).sin_cos()).map(|it| (k, it * share));
        let nulls: Vec<_> = (count - NULLS..count).rev().flat_map(harmonic).collect();
        opposite([angle.cos(), angle.sin()], PowerSeries::linear(0.5 * share, 0.0, length), &nulls)
    };
    (0..count).flat_map(pair).collect()
}

/// A node and the one that is exactly opposite. Each null rule comes with its degree.
fn opposite(
    position: Direction,
    weight: PowerSeries<f64>,
    nulls: &[(usize, f64)],
) -> [Node<Direction>; 2] {
    [1.0, -1.0].map(|sign| Node {
        position: position.map(|part| sign * part),
        weight: weight.clone(),
        nulls: nulls.iter().map(|&(k, null)| if k % 2 == 1 { sign * null } else { null }).collect(),
    })
}
