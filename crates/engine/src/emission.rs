//! The events of a part at given jets, and what multiplies their amplitudes.

use triskelia_numbers::Float;

use crate::batch::{Batch, Sample};
use crate::engine::{Emitter, Engine, Part};
use crate::event::Event;
use crate::node::{Node, Piece};
use crate::pack::{ONE, Pack, WIDTH, ZERO, all, lanes, ln, masked, spare, vectorised};
use crate::partons::Partons;
use crate::rule::Rule;

impl Engine {
    /// Sets `batch` to the samples of a `part` at fixed jets. Each of the `points` has its jets, and
    /// its coordinates: four of an emission, and then the pick.
    ///
    /// # Panics
    /// If there are more than a batch holds, or the part measures its partons.
    pub fn at_jets(&self, part: Part, points: &[(&Event, [f64; 5])], batch: &mut Batch) {
        assert!(!part.piece().is_some_and(Piece::has_partons), "nothing is measured at fixed jets");
        batch.begin(points.len(), part.piece());
        for (pack, points) in points.chunks(WIDTH).enumerate() {
            let (jets, sample) = (&mut batch.jets[pack], &mut batch.samples[pack]);
            jets.set_events(&self.layout, points.iter().map(|point| point.0));
            let coordinate = |at: usize| lanes!(n => points[n % points.len()].1[at]);
            (sample.u, sample.pick) = ([0, 1, 2, 3].map(coordinate), coordinate(4));
            sample.density = lanes!(n => f64::from(n < points.len()));
            self.cut_jets(part, jets, sample);
        }
        self.emit(part, batch);
    }

    /// Applies the technical cut to the jets.
    #[inline(never)]
    pub(crate) fn cut_jets(&self, part: Part, jets: &Partons, sample: &mut Sample) {
        let is_difference = part.piece() == Some(Piece::Difference);
        let cut = all(if is_difference { self.cut.jets_of_difference } else { self.cut.jets });
        vectorised(
            #[inline(always)]
            || {
                sample.margin = jets.least_invariant() / (cut * jets.energy_squared(&self.layout));
                sample.density =
                    ONE.if_below(sample.margin, masked(sample.density, sample.density), ZERO);
            },
        );
    }

    /// Finds the scales of the jets, and makes their emissions.
    pub(crate) fn emit(&self, part: Part, batch: &mut Batch) {
        let (layout, packs) = (&self.layout, batch.packs());
        let Batch { jets, partons: [first, second], samples, entries, .. } = batch;
        for pack in 0..packs {
            let (jets, sample) = (&jets[pack], &mut samples[pack]);
            let has_edges = part
                .piece()
                .is_some_and(|it| it == Piece::Edges || (it == Piece::Inner && !self.factorises));
            if has_edges || !matches!(part, Part::Emission(Piece::Inner | Piece::Difference, _)) {
                // A product of all the invariants might leave the range of f64.
                let row = |l: usize| ln(jets.s[l][..l].iter().fold(ONE, |product, &s| product * s));
                let sum = (1..jets.count).fold(ZERO, |sum, l| sum + row(l));
                sample.reference = sum * all(2.0 / (jets.count * (jets.count - 1)) as f64);
            }
            if part != Part::Born || self.factorises {
                sample.resolution = jets.resolution(layout.beams());
            }
            let Part::Emission(piece, emitter @ Emitter { pair, .. }) = part else { continue };
            if self.is_lopsided(pair) {
                sample.density = sample.density * all(0.5);
            }
            let mut resolution = sample.resolution;
            if piece.has_partons() {
                // The partons of jets that do not count can do so only if they are resolved.
                let floor = resolution.max(all(self.floor));
                resolution = ZERO.if_below(entries[0].size(pack), resolution, floor);
            }
            // The weights on the edges have logarithms at the ends of both angles.
            for at in (2..self.dimensions(part)).filter(|_| has_edges) {
                let u = sample.u[at];
                sample.u[at] = (u * u * (all(3.0) - u - u)).min(all(1.0 - 1e-12));
                sample.density = sample.density * all(6.0) * u * (ONE - u);
            }
            // A text does not change under a reflection, and three jets lie in a plane.
            if piece == Piece::Difference && !self.factorises && jets.count < 4 {
                sample.u[2] = all(0.5) * sample.u[2];
            }
            sample.antenna.set(layout, jets, pair);
            let (shape, ends) =
                ((piece, self.shapes(piece)), (resolution, self.fraction(jets, pair[0])));
            sample.node = Node::new(shape, &sample.u, (jets, &sample.antenna), ends);
            sample.limits.clear();
            let (Node { sigma, v, azimuth, .. }, recoil) = (sample.node, self.recoil(emitter));
            let partons = [&mut first[pack], &mut second[pack]].into_iter().take(piece.sides());
            sample.antenna.emit((layout, jets), ([sigma, v], azimuth), recoil, partons);
            if piece == Piece::Edges {
                // The partons then serve only to pick a term.
                let Sample { antenna, node, limits, density, reference, .. } = sample;
                let sectors = (self.sectors, Some(self.smooth_sectors()));
                Rule { jets, antenna, node }.add_edges(sectors, [*density, *reference], limits);
                sample.real = [ZERO; 2];
                continue;
            }
            self.cut_emission(piece, jets, [&first[pack], &second[pack]], sample);
            if piece == Piece::Inner {
                self.finish(piece, jets, [&first[pack], &second[pack]], sample);
            }
        }
    }

    /// Applies the technical cut to an emission, and sets the weights of its partons but for W.
    #[inline(never)]
    fn cut_emission(
        &self,
        piece: Piece,
        jets: &Partons,
        partons: [&Partons; 2],
        sample: &mut Sample,
    ) {
        let (Node { sigma, v, .. }, cut) = (sample.node, self.cut);
        vectorised(
            #[inline(always)]
            || {
                let (size, nearest) =
                    (jets.energy_squared(&self.layout), sigma * v * sample.antenna.mass_squared);
                let mut margin = all(f64::INFINITY);
                if cut.emission > 0.0 {
                    margin = nearest / (all(cut.emission) * size);
                }
                if piece == Piece::Difference && cut.resolution > 0.0 {
                    let bound = all(cut.resolution) * sample.resolution.min(size);
                    margin = margin.min(sigma * nearest / bound).min(v * all(1.0 / cut.angle));
                }
                let density = sigma.if_below(all(1.0 - cut.emission), sample.density, ZERO);
                sample.density = ONE.if_below(margin, density, ZERO);
                if piece.has_partons() {
                    sample.margin = sample.margin.min(margin);
                }
                let rule = Rule { jets, antenna: &sample.antenna, node: &sample.node };
                let weight = masked(sample.density, sample.density * rule.inner())
                    * all(1.0 / piece.sides() as f64);
                sample.real = [ZERO; 2];
                for side in 0..piece.sides() {
                    // Another pair may be collinear beyond the cut, but then the sector has no weight.
                    let (Partons { momenta, s, .. }, mut kept) = (partons[side], weight);
                    for p in (1..partons[side].count).filter(|_| cut.emission > 0.0) {
                        for q in 0..p {
                            let least = all(1e-3 * cut.emission) * momenta[p][0] * momenta[q][0];
                            kept = least.if_below(s[p][q], kept, ZERO);
                        }
                    }
                    sample.real[side] =
                        ONE.if_below(partons[side].x[0].max(partons[side].x[1]), ZERO, kept);
                }
            },
        );
    }

    /// Leaves of a `batch` only the partons and the jets that matter, once both have been measured.
    /// If amplitudes `are_dear`, most direct samples that stay in their bins are left out.
    pub(crate) fn select(&self, piece: Piece, are_dear: bool, batch: &mut Batch) {
        let packs = batch.packs();
        let Batch { jets, partons: [first, second], samples, entries, .. } = batch;
        for pack in 0..packs {
            let (sample, [of_jets, of_partons @ ..]) = (&mut samples[pack], &*entries);
            let mut changes = ZERO;
            vectorised(
                #[inline(always)]
                || {
                    for (real, own) in sample.real.iter_mut().zip(&of_partons[..piece.sides()]) {
                        let [bins, weights] = own.differences(of_jets, pack);
                        let is_wanted =
                            if piece == Piece::Direct { own.size(pack) } else { bins + weights };
                        changes = changes + bins + ONE - masked(*real, ONE);
                        *real = masked(is_wanted, *real);
                    }
                },
            );
            let is_direct = all(f64::from(piece == Piece::Direct));
            sample.density = masked(is_direct * of_jets.size(pack), sample.density);
            if piece == Piece::Direct && are_dear {
                // Their weights nearly cancel, the better the less resolved they are.
                let kept = (all(2.0) * sample.node.size()).max(all(0.2)).min(ONE);
                let factor = spare(sample.u[1]).if_below(kept, ONE / kept, ZERO);
                let factor = ZERO.if_below(changes, ONE, factor);
                sample.density = sample.density * factor;
                sample.real = sample.real.map(|real| real * factor);
            }
            self.finish(piece, &jets[pack], [&first[pack], &second[pack]], sample);
        }
    }

    /// Applies the sectors to the partons that are wanted, and adds the limits.
    fn finish(&self, piece: Piece, jets: &Partons, partons: [&Partons; 2], sample: &mut Sample) {
        let Sample { antenna, node, real, limits, density, reference, u, .. } = sample;
        for (real, partons) in real.iter_mut().zip(partons).filter(|(real, _)| **real != ZERO) {
            let mut weight = partons.sector_weight(self.layout.beams(), antenna.pair, self.sectors);
            // The terms of a text are too cheap for this to repay its noise.
            if piece == Piece::Difference && self.factorises {
                weight = spared(weight, u[1]);
            }
            *real = masked(*real * weight, *real * weight);
        }
        let rule = Rule { jets, antenna, node };
        match self.factorises {
            _ if *density == ZERO => {}
            true => rule.subtract(self.sectors, *density, limits),
            false => rule.add_edges((self.sectors, None), [*density, *reference], limits),
        }
    }
}

/// A sector's `weight` on average, but mostly zero where it is small. Many emissions belong to
/// another sector, and are not worth their amplitudes.
#[inline(never)]
fn spared(weight: Pack, u: Pack) -> Pack {
    vectorised(
        #[inline(always)]
        || {
            let kept = (all(10.0) * weight).sqrt().min(ONE);
            spare(u).if_below(kept, weight / kept, ZERO)
        },
    )
}
