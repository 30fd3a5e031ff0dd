//! The edges of all the antennae at once, for amplitudes that factorise.
//!
//! In smooth sectors the mean over the azimuth of a collinear limit is known, so the edges come to
//! coefficients of the Born term and its colour correlations.

use triskelia_antenna::Sectors;
use triskelia_numbers::Float;

use crate::batch::Sample;
use crate::event::MAX_PARTONS;
use crate::ledger::Orders;
use crate::node::{Node, Piece};
use crate::pack::{ONE, Pack, ZERO, all, fraction, vectorised};
use crate::partons::Partons;
use crate::rule::Rule;
use crate::{Antenna, Edge, Engine};

const PAIRS: usize = MAX_PARTONS * (MAX_PARTONS - 1) / 2;

/// What multiplies the Born term and its correlations. A beam's share of the collinear counterterm
/// is included, all but the term in δ(1 − z).
#[derive(Clone, Debug, Default)]
pub struct Means {
    /// What multiplies ⟨T_l·T_m⟩, in the order of [`Layout::pairs`](crate::Layout::pairs).
    pub colours: Vec<Orders<Pack>>,
    /// For each parton, what multiplies twice its Casimir.
    pub corners: Vec<Orders<Pack>>,
    /// For each parton, a σ and what multiplies the orders ε⁰ and ε¹ of its kernels there.
    pub collinear: Vec<(Pack, [Orders<Pack>; 2])>,
}

impl Means {
    /// Sets the colours to the soft limits of a `sample` of emissions, and leaves the rest.
    pub fn set_soft(&mut self, jets: &Partons, sample: &Sample) {
        self.clear_colours(jets);
        let rule = Rule { jets, antenna: &sample.antenna, node: &sample.node };
        for limit in sample.limits.iter().filter(|limit| limit.edge == Edge::Soft) {
            let mut eikonals = [ZERO; PAIRS];
            rule.soft(Sectors::Sharp, &limit.azimuth, &mut eikonals);
            self.add(&limit.weight, &eikonals);
        }
    }

    fn clear_colours(&mut self, jets: &Partons) {
        self.colours.clear();
        self.colours.resize(jets.count * (jets.count - 1) / 2, Orders::next(ZERO));
    }

    #[inline(never)]
    fn add(&mut self, weight: &Orders<Pack>, eikonals: &[Pack]) {
        vectorised(
            #[inline(always)]
            || {
                for (sum, &eikonal) in self.colours.iter_mut().zip(eikonals) {
                    *sum += *weight * eikonal;
                }
            },
        );
    }
}

impl Engine {
    /// Sets `means` to an estimate without bias at these `jets`. It lacks the sample's density.
    pub fn means(&self, jets: &Partons, sample: &Sample, means: &mut Means) {
        let (sectors, zero) = (self.smooth_sectors(), Orders::next(ZERO));
        means.clear_colours(jets);
        means.corners.clear();
        means.collinear.clear();
        let (mut antenna, mut eikonals, mut u) = (Antenna::NONE, [ZERO; PAIRS], sample.u);
        for near in 0..jets.count {
            let (mut sigma, mut corner, mut collinear) = (ZERO, zero, [zero; 2]);
            for far in (0..jets.count).filter(|&far| far != near) {
                // The pairs have one σ, but their other coordinates are spread over a lattice.
                let pair = (near * jets.count + far) as f64;
                for (at, step) in [(1, 0.819_172_513), (2, 0.671_043_607), (3, 0.549_700_478)] {
                    let moved = fraction(sample.u[at] + all(pair * step));
                    u[at] = (moved + moved - ONE).abs().min(all(1.0 - 1e-12));
                }
                antenna.set(&self.layout, jets, [near, far]);
                let ends = (sample.resolution, self.fraction(jets, near));
                let node = Node::new(
                    (Piece::Edges, self.shapes(Piece::Edges)),
                    &u,
                    (jets, &antenna),
                    ends,
                );
                let rule = Rule { jets, antenna: &antenna, node: &node };
                let weights = rule.weights(sample.reference);

                let outside = if jets.count > 3 { weights.outside[0] } else { zero };
                let both = [(weights.flat[0] - outside, node.azimuth), (outside, weights.tilted)];
                for (weight, [cosine, sine]) in &both[..1 + usize::from(jets.count > 3)] {
                    for azimuth in [[*cosine, *sine], [-*cosine, -*sine]] {
                        let share = all(0.5) * rule.soft(sectors, &azimuth, &mut eikonals);
                        means.add(&(*weight * share), &eikonals);
                    }
                }

                let (size, share) = (node.sizes[0], rule.corner(sectors, &node.azimuth));
                let counterterm = match antenna.kind.is_near_a_beam() {
                    true => Orders { poles: [ZERO, size], factorisation: -size, ..zero },
                    false => zero,
                };
                // The corner takes the soft edge's noise in the azimuth along.
                let noise = weights.flat[0] - weights.means[0];
                corner += (weights.means[2] - counterterm - noise) * share;
                let factor = share * node.sigma * rule.collinear(sectors);
                collinear[0] += (weights.means[1] + counterterm) * factor;
                collinear[1] += Orders::next(-size * factor);
                sigma = node.sigma;
            }
            means.corners.push(corner);
            means.collinear.push((sigma, collinear));
        }
    }
}
