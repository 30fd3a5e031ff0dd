//! The rule for J, whose weights are Laurent series and whose mean is exact.
//!
//! For each of σ and v, ∫₀¹ t^(−1−ε) g(t) dt is the mean of t^(−1−ε) (g(t) − g(0)) − g(0)/ε. So g
//! is needed in four dimensions at inner nodes, and in D dimensions only where the emission is soft
//! or collinear.
//!
//! The product of the two rules has two pieces, which want different nodes and so are sampled apart.
//! The inner one is g less its limits, and is finite. The other is along the edges, and has the poles.

use std::f64::consts::PI;

use triskelia_antenna::Sectors;
use triskelia_numbers::Float;

use crate::antenna::Antenna;
use crate::ledger::Orders;
use crate::node::Node;
use crate::pack::{ONE, Pack, ZERO, all, exp, ln, masked, vectorised};
use crate::partons::Partons;

/// Which of σ and v are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// σ.
    Soft,
    /// v.
    Collinear,
    /// Both.
    Corner,
}

/// One term of the rule: a weight times the limit of σ² v K² R on an edge, beside a [`Node`].
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Limit {
    /// Which limit it is.
    pub edge: Edge,
    /// Its azimuth, as in [`Antenna`]. At v = 0 it stands for the opposite one too.
    pub azimuth: [Pack; 2],
    /// It has the sector's weight.
    pub weight: Orders<Pack>,
    /// The order of its deepest pole, and so the order in ε to which the limit is needed.
    pub depth: usize,
}

/// A node of an antenna, with its jets.
#[derive(Clone, Copy)]
pub(crate) struct Rule<'a> {
    pub(crate) jets: &'a Partons,
    pub(crate) antenna: &'a Antenna,
    pub(crate) node: &'a Node,
}

/// The weights on the three edges, in the order of [`Edge`], without the sector's.
pub(crate) struct Weights {
    /// For the azimuth in four dimensions.
    pub(crate) flat: [Orders<Pack>; 3],
    /// For the change as it leaves them.
    pub(crate) outside: [Orders<Pack>; 3],
    /// The azimuth there.
    pub(crate) tilted: [Pack; 2],
    /// For the mean over the azimuth, where that is known.
    pub(crate) means: [Orders<Pack>; 3],
}

impl Rule<'_> {
    /// What multiplies the mean of W R over the azimuths.
    #[inline(always)]
    pub(crate) fn inner(&self) -> Pack {
        let Node { sigma, v, sizes: [first, second], .. } = *self.node;
        let [_, jacobian] = self.antenna.kind.measure(sigma, v);
        first * second * self.antenna.mass_squared * sigma * sigma * v * jacobian
    }

    /// The weights of the limits that the inner piece takes from g.
    ///
    /// Beyond the end of the sector nothing cancels them, so sampling them there would only add
    /// noise. They are damped, and the edges put back exactly what that leaves out.
    fn subtracted(&self) -> [Orders<Pack>; 3] {
        let Node { sizes: [first, second], depths: [depth, soft, collinear], .. } = *self.node;
        let weight = first * second * damping(depth - soft - collinear);
        [-weight, -weight, weight].map(Orders::next)
    }

    /// Adds those limits, times `density`.
    pub(crate) fn subtract(&self, sectors: Sectors, density: Pack, limits: &mut Vec<Limit>) {
        self.add(
            &self.subtracted().map(|it| it * density),
            [0; 3],
            self.node.azimuth,
            (sectors, None),
            limits,
        );
    }

    /// Adds the limits along the edges, times `density`, with μ² = exp(`reference`). If the edges
    /// of some other sectors are known, these are only what that leaves. Otherwise they come with
    /// those of the inner piece.
    pub(crate) fn add_edges(
        &self,
        sectors @ (_, known): (Sectors, Option<Sectors>),
        [density, reference]: [Pack; 2],
        limits: &mut Vec<Limit>,
    ) {
        let Weights { mut flat, outside, tilted, .. } = self.weights(reference);
        if known.is_none() {
            flat.iter_mut().zip(self.subtracted()).for_each(|(sum, inner)| *sum += inner);
        }
        // Three partons have no second direction, but the spin of a gluon has.
        let is_tilted = self.jets.count > 3 || known.is_some();
        let flat = [0, 1, 2].map(|at| if is_tilted { flat[at] - outside[at] } else { flat[at] });
        self.add(&flat.map(|it| it * density), [1, 1, 2], self.node.azimuth, sectors, limits);
        if is_tilted {
            self.add(&outside.map(|it| it * density), [0, 0, 1], tilted, sectors, limits);
        }
    }

    #[inline(never)]
    fn add(
        &self,
        weights: &[Orders<Pack>; 3],
        depths: [usize; 3],
        azimuth: [Pack; 2],
        (sectors, known): (Sectors, Option<Sectors>),
        limits: &mut Vec<Limit>,
    ) {
        let share =
            |of: &dyn Fn(Sectors) -> Pack| known.map_or(of(sectors), |it| of(sectors) - of(it));
        let mut push = |edge: Edge, azimuth, share: Pack| {
            let (weight, depth) = (weights[edge as usize] * share, depths[edge as usize]);
            limits.push(Limit { edge, azimuth, weight, depth });
        };
        for azimuth in [azimuth, [-azimuth[0], -azimuth[1]]] {
            push(Edge::Soft, azimuth, all(0.5) * share(&|it| self.soft(it, &azimuth, &mut [])));
        }
        let corner = |sectors| self.corner(sectors, &azimuth);
        push(Edge::Collinear, azimuth, share(&|it| corner(it) * self.collinear(it)));
        push(Edge::Corner, azimuth, share(&corner));
    }

    /// W at σ = 0. If there is room, `eikonals` get σ² v K² times −2 s_lm/(s_lj s_jm) for m < l.
    #[inline(never)]
    pub(crate) fn soft(
        &self,
        sectors: Sectors,
        azimuth: &[Pack; 2],
        eikonals: &mut [Pack],
    ) -> Pack {
        let (Self { jets, antenna, node }, [near, far]) = (*self, self.antenna.pair);
        vectorised(
            #[inline(always)]
            || {
                let mut with = antenna.soft(jets, node.v, azimuth);
                let own = with[near] * with[far] / antenna.mass_squared;
                for with in &mut with[..jets.count] {
                    *with = ONE / *with;
                }
                let (mut total, mut largest, mut at) = (ONE, ZERO, 0);
                for l in 1..jets.count {
                    for m in 0..l {
                        let eikonal = jets.s[l][m] * with[l] * with[m];
                        if let Some(slot) = eikonals.get_mut(at) {
                            *slot = all(-2.0) * node.v * antenna.mass_squared * eikonal;
                        }
                        at += 1;
                        match sectors {
                            _ if l == near.max(far) && m == near.min(far) => {}
                            Sectors::Smooth(power) => total = total + (own * eikonal).raised(power),
                            _ => largest = largest.max(own * eikonal),
                        }
                    }
                }
                largest.if_below(ONE, ONE / total, ZERO)
            },
        )
    }

    /// W at σ = v = 0, as the mean of an `azimuth` and its opposite.
    ///
    /// Every other parton is as good a partner there. Smooth sectors share the emission equally,
    /// and sharp ones give it to the parton that it leans towards most.
    pub(crate) fn corner(&self, sectors: Sectors, azimuth: &[Pack; 2]) -> Pack {
        if sectors != Sectors::Sharp {
            return all(1.0 / (self.jets.count - 1) as f64);
        }
        let others = (0..self.jets.count).filter(|l| !self.antenna.pair.contains(l));
        let [one, other] = others.fold([all(0.5); 2], |[one, other], l| {
            let across = self.antenna.across(l, azimuth);
            [masked(across, one), masked(-across, other)]
        });
        one + other
    }

    /// W at v = 0, over that in the corner, times the Jacobian of the measure.
    pub(crate) fn collinear(&self, sectors: Sectors) -> Pack {
        let sigma = self.node.sigma;
        match sectors {
            _ if self.antenna.kind.is_near_a_beam() => ONE / (ONE - sigma),
            Sectors::Smooth(power) => ONE / (ONE + (sigma / (ONE - sigma)).raised(power)),
            _ => sigma.if_below(all(0.5), ONE, ZERO),
        }
    }

    /// The weights on the edges, with μ² = exp(`reference`).
    #[inline(never)]
    pub(crate) fn weights(&self, reference: Pack) -> Weights {
        let Node { sigma, v, azimuth: [cosine, sine], sizes: [of_sigma, of_v], .. } = *self.node;
        let ([depth, soft, collinear], kind) = (self.node.depths, self.antenna.kind);
        let end = all(libm::log(kind.largest_v()));
        vectorised(
            #[inline(always)]
            || {
                let shift = reference - ln(self.antenna.mass_squared);
                let volumes = [ln(kind.measure(ZERO, v)[0]), ln(kind.measure(sigma, ZERO)[0])];
                let of_v = all(0.5) * of_v;
                let across = of_v * (end - collinear - missing(depth - collinear));
                let along = of_sigma * (end - soft - missing(depth - soft));
                // Each edge is integrated less the corner, which takes the rest.
                let finite = all(0.25) * (end * end + missing(depth) - depth * depth);
                let series = [
                    [ZERO, -of_v, across + of_v * volumes[0]],
                    [ZERO, -of_sigma, along + of_sigma * volumes[1]],
                    [all(0.5), of_v + of_sigma - all(0.5) * end, finite - across - along],
                ];

                // The measure of the azimuth is sin^(−2ε)φ dφ sin^(−1−2ε)χ dχ, with a mean of one.
                let [inside, beyond] = (all(0.5) * self.node.tilt).half_turn();
                let (turned, size) = (shift - ln(all(4.0) * sine * sine), all(PI) / beyond);
                let last = ln(all(0.25) * beyond * beyond);
                let [mut flat, mut outside, mut means] = [[Orders::next(ZERO); 3]; 3];
                for (at, &[double, single, finite]) in series.iter().enumerate() {
                    means[at] = Orders::shifted([double, single, finite], shift);
                    let finite = finite - all(PI * PI / 6.0) * double;
                    flat[at] = Orders::shifted([double, single, finite], turned);
                    outside[at] =
                        Orders::shifted([ZERO, -double, double * last - single], turned) * size;
                }
                Weights { flat, outside, tilted: [cosine, sine * inside], means }
            },
        )
    }
}

#[inline(always)]
fn damping(beyond: Pack) -> Pack {
    exp(all(-2.0) * beyond.max(ZERO))
}

/// The integral of what the damping leaves out, along a line that goes so far `beyond` the end.
#[inline(always)]
fn missing(beyond: Pack) -> Pack {
    beyond.max(ZERO) - all(0.5) * (ONE - damping(beyond))
}
