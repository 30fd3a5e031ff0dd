//! The finite part of J[R], sampled together with the jets.
//!
//! With g = σ² v(1 − v) W R, which has limits at σ = 0 and at v = 0,
//!
//! J = (K²)^(1−ε) ∫ dσ σ^(−1−2ε) (1 − σ)^(−ε) ∫ dv (v(1 − v))^(−1−ε) ⟨g⟩.
//!
//! For each variable, one random node and one node at the singular end make a quadrature rule whose
//! weights are Laurent series, and whose mean is exact: ∫₀¹ t^(−1−ε) g(t) dt is the mean of
//! t^(−1−ε) (g(t) − g(0)) − g(0)/ε. The product of these rules is a sample of J without bias, so no
//! table of the weight is needed, and its error is part of the statistical one.

use std::f64::consts::{LN_2, PI};

use triskelia_integrals::Sectors;
use triskelia_numbers::Float;

use super::batch::{Batch, Node};
use super::integrand::{Emitter, Integrand};
use crate::compile::pairs;
use crate::kinematics::{
    self, Antenna, ONE, Pack, PackExt, Splitting, WIDTH, ZERO, all, lanes, vectorised,
};

/// The orders ε⁰, ε¹ and ε² of a series.
type Taylor = [Pack; 3];

/// Which node of each rule a node of their product has: 0 for the random one, 1 for the other.
#[derive(Clone, Copy)]
struct Place {
    soft: usize,
    collinear: usize,
    /// An azimuth outside four dimensions, which matters from four jets on. Its weight is of order
    /// ε, so that it counts only beside a pole.
    outside: usize,
    /// 1 for a node alone, and ±1/2 for two at opposite azimuths.
    share: f64,
}

/// The nodes of one sample. Most of the variance is odd in the azimuth, as the sectors of two
/// antennae trade places about a jet, so it cancels between opposite nodes. At v = 0 a smooth sector
/// has no odd part.
fn places(jets: usize, sectors: Sectors) -> Vec<Place> {
    let mut places = Vec::new();
    for (soft, collinear, outside) in itertools::iproduct!(0..2, 0..2, 0..2) {
        if outside == 0 || (jets > 3 && soft + collinear > 0) {
            let is_even = jets == 2 || (collinear == 1 && sectors != Sectors::Sharp);
            let shares = if is_even { &[1.0][..] } else { &[0.5, -0.5] };
            places.extend(shares.iter().map(|&share| Place { soft, collinear, outside, share }));
        }
    }
    places
}

/// A limit is taken at this fraction of the jets' least invariant, and is off by about as much.
const NEAR: f64 = 1e-10;

/// A random node and one at the end, each with its weight.
type Rule<T> = [(T, Taylor); 2];

impl Integrand<'_> {
    pub(super) fn weight(&self, emitter: Emitter, batch: &mut Batch) {
        let points = batch.packs * WIDTH;
        let places = places(self.jets, self.sectors);
        batch.nodes.resize_with(places.len(), Node::default);
        for node in &mut batch.nodes {
            node.invariants.resize(pairs(self.jets + 1).count() * points, 0.0);
            node.coefficients.resize(batch.packs, [ZERO; 3]);
        }
        vectorised(
            #[inline(always)]
            || {
                for pack in 0..batch.packs {
                    self.place_nodes(emitter, &places, batch, pack);
                }
            },
        );
        batch.samples.extend((0..points).map(|event| (event, 0.0)));
        for (node, place) in batch.nodes.iter_mut().zip(places) {
            let order = place.soft + place.collinear - place.outside;
            self.real(order, &mut node.invariants, &mut batch.outputs);
            for (order, row) in batch.outputs.chunks_exact(points).enumerate() {
                let packs = batch.samples.chunks_exact_mut(WIDTH).zip(row.chunks_exact(WIDTH));
                for ((samples, real), coefficients) in packs.zip(&node.coefficients) {
                    let coefficient = coefficients[order];
                    // Outside a sharp sector a term may be infinite.
                    let term = lanes!(n => {
                        let product = coefficient.0[n] * real[n];
                        if coefficient.0[n] == 0.0 { 0.0 } else { product }
                    });
                    samples.iter_mut().zip(term.0).for_each(|((_, sum), term)| *sum += term);
                }
            }
        }
        batch.samples.retain(|(event, _)| batch.density[event / WIDTH].0[event % WIDTH] != 0.0);
    }

    #[inline(always)]
    fn place_nodes(&self, emitter: Emitter, places: &[Place], batch: &mut Batch, pack: usize) {
        let (recoil, share) = self.recoil(emitter);
        let u = &batch.point(pack)[kinematics::dimensions(self.jets)..];
        let (jets, partons) = (&batch.jets[pack], &mut batch.partons[0]);
        let antenna = Antenna::new(jets, emitter.pair);
        let mass = antenna.mass_squared();

        // The sector ends about where the emission's ρ reaches that of the jets.
        let scale = (jets.least_rho() / mass).min(ONE).sqrt();
        let end = (all(NEAR) * jets.least_invariant()).max(all(self.cut / 32.0)) / mass;
        // The cut leaves out any event for which this is not small.
        let end = end.min(all(0.125));
        let sigmas = sigma_rule(self.spread(u[0], scale), end);
        let vs = v_rule(self.spread(u[1], scale), end * (ONE - sigmas[0].0));
        let angles = self.angle_rule(u[2], u[3], mass);

        let (points, common) = (batch.packs * WIDTH, batch.density[pack] * mass * all(share));
        // The second of two opposite nodes has the splitting of the first.
        let mut split = Splitting::NONE;
        for (node, &Place { soft, collinear, outside, share }) in batch.nodes.iter_mut().zip(places)
        {
            let (sigma, v, angle) = (&sigmas[soft], &vs[collinear], &angles[outside]);
            if share > 0.0 {
                split = Splitting::new(sigma.0, v.0, recoil);
            }
            let azimuth = [angle.0[0].negated_if(share < 0.0), angle.0[1].negated_if(share < 0.0)];
            antenna.invariants(&split, azimuth, partons);
            let mut start = pack * WIDTH;
            for p in 0..partons.count {
                for q in p + 1..partons.count {
                    partons.s[p][q].store(&mut node.invariants[start..]);
                    start += points;
                }
            }
            let factor = common * all(share.abs()) * sigma.0 * sigma.0 * v.0 * (ONE - v.0);
            let factor = factor * partons.sector_weight(emitter.pair, self.sectors);
            // The weights of σ and v carry a factor ε each, so the finite part is of order ε².
            let [first, second, third] = product(product(sigma.1, v.1), angle.1);
            node.coefficients[pack] = [factor * third, factor * second, factor * first];
        }
    }

    /// A number t from 0 to 1 with a density of about (t + `scale`)^(−3/4), and its Jacobian.
    #[inline(always)]
    fn spread(&self, u: Pack, scale: Pack) -> [Pack; 2] {
        // The edge of a sharp sector runs into each end, where g(t) − g(0) is then not small.
        let is_smooth = matches!(self.sectors, Sectors::Smooth(_));
        let (u, jacobian) = if is_smooth { (u, ONE) } else { (u * u, u + u) };
        let low = scale.sqrt().sqrt();
        let range = (ONE + scale).sqrt().sqrt() - low;
        let (step, root) = (u * range, low + u * range);
        let t = (step * (root + low) * (root * root + low * low)).min(ONE - all(f64::EPSILON));
        [t, all(4.0) * root * root * root * range * jacobian]
    }

    /// The azimuth in four dimensions, and one that leaves them. The weights are those of the mean
    /// over sin^(−2ε)φ dφ sin^(−1−2ε)χ dχ, times (K²)^(−ε).
    #[inline(always)]
    fn angle_rule(&self, first: Pack, second: Pack, mass: Pack) -> Rule<[Pack; 2]> {
        if self.jets == 2 {
            return [([ONE, ZERO], [ONE, ZERO, ZERO]); 2];
        }
        let (phi, jacobian) = away_from_the_ends(first);
        let [cosine, sine] = phi.half_turn();
        let slope = -(all(4.0) * sine * sine * mass).ln();
        let curve = all(0.5) * slope * slope - all(PI * PI / 6.0);
        let weight = [jacobian, jacobian * slope, jacobian * curve];
        if self.jets == 3 {
            return [([cosine, sine], weight); 2];
        }
        let (chi, jacobian) = away_from_the_ends(second);
        let [along, across] = chi.half_turn();
        let size = all(PI) * jacobian / across;
        let outside = [ZERO, -size, size * (all(0.25) * across * across).ln()];
        let inside = [ONE, size, -outside[2]];
        let side = second.if_below(all(0.5), sine, -sine);
        [
            ([cosine, side], product(weight, inside)),
            ([cosine, sine * along], product(weight, outside)),
        ]
    }
}

/// A map of the unit interval whose Jacobian vanishes at both ends, and tames logarithms there.
#[inline(always)]
fn away_from_the_ends(u: Pack) -> (Pack, Pack) {
    let image = (u * u * (all(3.0) - u - u)).min(ONE - all(f64::EPSILON));
    (image, all(6.0) * u * (ONE - u))
}

/// The rule for ε ∫₀¹ dσ σ^(−1−2ε) (1 − σ)^(−ε), with the limit taken at `end`.
#[inline(always)]
fn sigma_rule([sigma, jacobian]: [Pack; 2], end: Pack) -> Rule<Pack> {
    let sigma = sigma.max(end);
    let (size, logarithm) = (jacobian / sigma, all(2.0) * sigma.ln());
    [
        (sigma, [ZERO, size, -size * (logarithm + (ONE - sigma).ln())]),
        (end, [all(-0.5), -size, size * logarithm]),
    ]
}

/// The rule for ε ∫ dv (v(1 − v))^(−1−ε) up to 1/2. The node is at t²/2, as g is a series in √v.
#[inline(always)]
fn v_rule([t, jacobian]: [Pack; 2], end: Pack) -> Rule<Pack> {
    let v = (all(0.5) * t * t).max(end);
    let (size, logarithm) = (jacobian * t / v, v.ln());
    let whole = size / (ONE - v);
    [
        (v, [ZERO, whole, -whole * (logarithm + (ONE - v).ln())]),
        (end, [-ONE, -size - all(LN_2), size * logarithm - all(0.5 * LN_2 * LN_2)]),
    ]
}

#[inline(always)]
fn product([a, b, c]: Taylor, [x, y, z]: Taylor) -> Taylor {
    [a * x, a * y + b * x, a * z + b * y + c * x]
}
