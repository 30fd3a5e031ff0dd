//! The finite part of J[R], sampled together with the jets.
//!
//! With g = σ² v(1 − v) W R, which has limits at σ = 0 and at v = 0,
//!
//! J = (K²)^(1−ε) ∫ dσ σ^(−1−2ε) (1 − σ)^(−ε) ∫ dv (v(1 − v))^(−1−ε) ⟨g⟩.
//!
//! The product of the [random rules](triskelia_antenna::laurent) is a sample of J without bias, so
//! no table of the weight is needed, and its error is part of the statistical one.

use triskelia_antenna::Sectors;
use triskelia_antenna::laurent::{azimuth_rule, sigma_rule, spread, v_rule};
use triskelia_numbers::Float;
use triskelia_sampling::Points;

use super::batch::{Batch, Node, coordinates};
use super::integrand::{Emitter, Integrand};
use crate::compile::pairs;
use crate::kinematics::{self, Antenna, ONE, Splitting, WIDTH, ZERO, all, lanes, vectorised};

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

/// A limit is taken at this fraction of the jets' least scale, and is off by about as much.
const NEAR: f64 = 1e-10;

impl Integrand<'_> {
    pub(super) fn weight(&self, emitter: Emitter, points: &Points, batch: &mut Batch) {
        let length = points.packs() * WIDTH;
        let places = places(self.jets, self.sectors);
        batch.nodes.resize_with(places.len(), Node::default);
        for node in &mut batch.nodes {
            node.invariants.resize(pairs(self.jets + 1).count() * length, 0.0);
            node.coefficients.resize(points.packs(), [ZERO; 3]);
        }
        vectorised(
            #[inline(always)]
            || {
                for pack in 0..points.packs() {
                    self.place_nodes(emitter, &places, points, batch, pack);
                }
            },
        );
        batch.samples.extend((0..length).map(|event| (event, 0.0)));
        for (node, place) in batch.nodes.iter_mut().zip(places) {
            let order = place.soft + place.collinear - place.outside;
            self.real(order, &mut node.invariants, &mut batch.outputs);
            for (order, row) in batch.outputs.chunks_exact(length).enumerate() {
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
    fn place_nodes(
        &self,
        emitter: Emitter,
        places: &[Place],
        points: &Points,
        batch: &mut Batch,
        pack: usize,
    ) {
        let (recoil, share) = self.recoil(emitter);
        let u = &coordinates(points, pack)[kinematics::dimensions(self.jets)..];
        let (jets, partons) = (&batch.jets[pack], &mut batch.partons[0]);
        let antenna = Antenna::new(jets, emitter.pair);
        let mass = antenna.mass_squared();

        // The sector ends about where the emission's ρ reaches that of the jets.
        let reach = (jets.least_rho() / mass).min(ONE);
        let scale = reach.sqrt();
        let end = (all(NEAR) * jets.least_invariant()).max(all(self.nearest)) / mass;
        // The cut leaves out any event for which this is not small.
        let end = end.min(all(0.125));
        let sigmas = sigma_rule(spread(u[0], scale, self.sectors), end);
        // R has its collinear limit below the least invariant, and W only below the least ρ, which
        // may be that invariant's square. R would have no digits there, so it is held at `least`.
        let least = end * (ONE - sigmas[0].0);
        let vs = v_rule(spread(u[1], scale, self.sectors), least.min(all(NEAR) * reach));
        let angles = azimuth_rule(self.jets - 2, [u[2], u[3]], mass);

        let (length, common) = (points.packs() * WIDTH, batch.density[pack] * mass * all(share));
        // The second of two opposite nodes has the splitting of the first.
        let mut split = Splitting { fractions: [ZERO; 3], roots: [[ZERO; 2]; 3] };
        for (node, &Place { soft, collinear, outside, share }) in batch.nodes.iter_mut().zip(places)
        {
            let (sigma, v, angle) = (&sigmas[soft], &vs[collinear], &angles[outside]);
            let held = v.0.max(least);
            if share > 0.0 {
                split = Splitting::new(sigma.0, held, recoil);
            }
            let azimuth = [angle.0[0].negated_if(share < 0.0), angle.0[1].negated_if(share < 0.0)];
            antenna.invariants(&split, azimuth, partons);
            let mut start = pack * WIDTH;
            for p in 0..partons.count {
                for q in p + 1..partons.count {
                    partons.s[p][q].store(&mut node.invariants[start..]);
                    start += length;
                }
            }
            let factor = common * all(share.abs()) * sigma.0 * sigma.0 * held * (ONE - held);
            partons.set(emitter.pair[0], self.jets, mass * sigma.0 * v.0);
            let factor = factor * partons.sector_weight(emitter.pair, self.sectors);
            // The weights of σ and v carry a factor ε each, so the finite part is of order ε².
            let [first, second, third] = (sigma.1 * v.1 * angle.1).0;
            node.coefficients[pack] = [factor * third, factor * second, factor * first];
        }
    }
}
