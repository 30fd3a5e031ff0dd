//! Σ J\[R\] at three jets by a product of [lattices](super::lattice), in a few milliseconds.
//!
//! It has no error of its own. But those of any two calls are independent, so their scatter shows it.

use itertools::iproduct;
use triskelia_antenna::{Lambda, Recoil, Splitting};
use triskelia_field::Random;

use super::lattice::{self, Weight};
use super::queue::Queue;
use crate::compile::Compiled;

/// The steps in the logarithms of σ and v at the sharpness 4. Their ratio keeps the lattice askew of
/// the sector's edge, along which σ²v is constant, so that the errors there cancel.
const STEPS: [f64; 2] = [0.33, 0.56];
/// The most arcs of the azimuth to half a turn, likewise.
const ARCS: f64 = 8.0;
/// A limit is taken at this fraction of the least scale of the jets, and is off by about as much.
const NEAR: f64 = 1e-8;
/// What the limits may leave in a result, relative to it. No scatter shows that.
pub(super) const FLOOR: f64 = 1e-6;

/// What defines the integral.
pub(super) struct Rule {
    /// The real term through ε⁰, ε¹ and ε².
    pub(super) real: [Compiled; 3],
    pub(super) sharpness: u32,
    pub(super) lambda: Lambda,
}

impl Rule {
    /// The orders 1/ε² to ε⁰ at jets with s₁₂, s₁₃ and s₂₃, which add up to one. The steps are
    /// divided by `fineness`, and rounding may add about `noise`.
    pub(super) fn at(
        &self,
        [s12, s13, s23]: [f64; 3],
        (fineness, noise): (f64, f64),
        random: &mut Random,
    ) -> [f64; 3] {
        let mut sum = |is_precise: bool| {
            let mut queues =
                self.real.each_ref().map(|it| Queue::new(it, self.sharpness, is_precise));
            for antenna in [[s12, s13, s23], [s13, s12, s23], [s23, s12, s13]] {
                self.place(antenna, fineness, random, &mut queues);
            }
            let [first, second, third] = queues.map(Queue::finish);
            ((first.0 + second.0 + third.0).0, first.1 + second.1 + third.1)
        };
        Some(sum(false)).filter(|&(_, lost)| lost <= noise).unwrap_or_else(|| sum(true)).0
    }

    /// Queues the nodes of the pair a, b beside the jet c, by the orders of R that they need.
    fn place(
        &self,
        [ab, ac, bc]: [f64; 3],
        fineness: f64,
        random: &mut Random,
        queues: &mut [Queue<'_>; 3],
    ) {
        let fineness = fineness * f64::from(self.sharpness.max(4)) / 4.0;
        // The sector ends about where σ²v reaches the jets' least ρ over K².
        let (reach, least) = ((ac * bc / ab).min(ac).min(bc), ab.min(ac).min(bc));
        let soft = [reach.sqrt(), NEAR * least / ab];
        let sigmas = lattice::soft(STEPS[0] / fineness, soft, random);
        let vs = lattice::collinear(STEPS[1] / fineness, [reach, NEAR * reach], random);
        // The azimuth matters most at the angle of c, where the emission or a recoil passes by it.
        let arcs = vs.iter().zip(random.below(2) as usize..).map(|((v, _), parity)| {
            let distance = (libm::log(v[0] / v[1]).abs() - libm::log(ac / bc).abs()).abs();
            let count = ARCS * fineness / (0.6 * (distance - 1.0)).max(1.0);
            lattice::azimuths((count.ceil() as usize).max(2), parity)
        });
        let vs: Vec<_> = vs.iter().zip(arcs).collect();
        let (measure, across) = (Weight::exponential(-libm::log(ab)) * ab, 2.0 * (ac * bc).sqrt());
        for (&([sigma, rest], of_sigma), (of_v, azimuths)) in iproduct!(&sigmas, &vs) {
            let &([v, far], of_v) = *of_v;
            // A splitting keeps its digits only where j is nearer to its first jet.
            let mirrored = v > far;
            let (near, [first, second]) = if mirrored { (far, [bc, ac]) } else { (v, [ac, bc]) };
            let split = Splitting::new(sigma, near, Recoil { lambda: &self.lambda, mirrored });
            let [ij, jk, ik] = [sigma * near, sigma * (1.0 - near), rest].map(|part| ab * part);
            let common = measure * of_sigma * of_v * (sigma * sigma * v * far);
            for &(cosine, of_azimuth) in azimuths {
                let weight = common * of_azimuth;
                let Some(lowest) = weight.0.iter().position(|&term| term != 0.0) else { continue };
                let [ic, jc, kc] = split.linear(first, second, across * cosine).map(f64::abs);
                queues[2 - lowest].push([ik, ic, ij, kc, jk, jc], weight);
            }
        }
    }
}
