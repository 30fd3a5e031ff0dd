//! A channel as a sum over the ways to join its quarks into lines and to attach its boson.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_amplitudes::Complex;
use triskelia_model::{Boson, Channel, Parameters, Particle};

use super::colour::Basis;
use super::monomials::COUNTS;
use super::number::LANES;
use super::numerator::room;
use super::rings::{Ring, Rings};
use super::tensors::Tensors;
use super::trees::{Attachment, Forest, Shape};

/// The diagrams of a shape, which all its crossings and flavours share.
pub(super) struct Diagrams {
    pub(super) shape: Shape,
    pub(super) basis: Basis,
    pub(super) forest: Forest,
    pub(super) rings: Rings,
    pub(super) tensors: Tensors,
    /// The length of a table of polynomials.
    pub(super) room: usize,
    /// About how many nanoseconds the numerators take for one set of lanes.
    cost: f64,
}

impl Diagrams {
    fn new(shape: Shape) -> Self {
        let basis = Basis::new(shape.lines, shape.gluons);
        let forest = Forest::new(shape, &basis);
        let rings = Rings::new(shape, &forest, &basis);
        let highest = |rings: &Vec<Ring>| rings.iter().map(Ring::rank).max().unwrap_or(0);
        let ranks: Vec<usize> = rings.of_offsets.values().map(highest).collect();
        let wanted = rings.of_offsets.keys().map(Vec::as_slice).zip(ranks.iter().copied());
        let tensors = Tensors::new(shape, &wanted.collect_vec());
        let all = rings.of_offsets.values().flatten();
        let room = all.clone().map(room).max().unwrap_or(0);
        let work = |ring: &Ring| 150 + 14 * ring.spin.states() * COUNTS[ring.rank()];
        let cost = (all.map(work).sum::<usize>() + 100 * forest.trees.len()) as f64;
        Self { shape, basis, forest, rings, tensors, room, cost }
    }
}

/// The diagrams of each shape that has been met.
pub(super) type Cache = FxHashMap<Shape, Arc<Diagrams>>;

/// A choice of helicities. Its mirror image, with all of them reversed, comes with it.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// A bit for each particle, which is set if it is left-handed. The first parton's is not.
    pub(super) left: usize,
    /// The chirality of the leptons, or the axis of the virtual photon.
    pub(super) boson: usize,
    /// Its place among all the channel's choices.
    pub(super) place: usize,
    /// The couplings of a massless and of a massive boson, here and in the mirror image.
    pub(super) couplings: [[f64; 2]; 2],
}

/// One way to join the quarks and attach the boson.
pub(super) struct Term {
    pub(super) diagrams: Arc<Diagrams>,
    /// The particle on each of the partons' legs.
    pub(super) partons: Vec<usize>,
    /// The place in the channel's basis of each element of its own.
    pub(super) places: Vec<usize>,
    pub(super) lanes: Vec<Lane>,
    /// The terms whose Born amplitudes it interferes with.
    pub(super) partners: Vec<usize>,
    /// Which way of joining the quarks it has.
    pairing: usize,
}

pub(super) struct Plan {
    pub(super) terms: Vec<Term>,
    /// The leptons' ψ̄ and ψ.
    pub(super) leptons: Option<[usize; 2]>,
    /// The number of choices of helicities.
    pub(super) choices: usize,
    /// The massive boson's mass and width.
    resonance: [f64; 2],
}

impl Plan {
    pub(super) fn new(channel: &Channel, parameters: &Parameters, cache: &mut Cache) -> Self {
        let crossed = channel.crossed().collect_vec();
        let find = |test: fn(Particle) -> bool| crossed.iter().positions(move |&p| test(p));
        let columns = find(|p| p.is_quark() && p.is_anti()).collect_vec();
        let rows = find(|p| p.is_quark() && !p.is_anti()).collect_vec();
        let gluons = find(Particle::is_gluon).collect_vec();
        let leptons = (find(|p| p.is_lepton() && !p.is_anti()))
            .zip(find(|p| p.is_lepton() && p.is_anti()))
            .map(<[usize; 2]>::from)
            .next();
        let (boson, lines) = (channel.boson(), columns.len());
        let (on_line, states) = match boson {
            Boson::None => (Attachment::None, 1),
            Boson::HiggsToBottom | Boson::HiggsToGluons => (Attachment::Scalar, 1),
            Boson::VirtualPhoton => (Attachment::Vector, 3),
            Boson::Neutral { .. } | Boson::Charged => (Attachment::Vector, 2),
        };
        let mut attachments = vec![(on_line, 0)];
        if boson != Boson::None {
            attachments.extend((1..lines).map(|line| (on_line, line)));
        }
        if on_line == Attachment::Vector && channel.has_singlet_terms() {
            attachments.push((Attachment::Loop, 0));
        }
        let choices = (find(Particle::is_parton).skip(1).map(|at| 1 << at).powerset())
            .map(|bits| bits.into_iter().sum::<usize>())
            .cartesian_product(0..states)
            .collect_vec();
        let vertex =
            Vertex { boson, parameters, leptons: leptons.map(|at| at.map(|i| crossed[i])) };
        let mut terms = Vec::new();
        for (pairing, partners) in (0..lines).permutations(lines).enumerate() {
            let swaps = partners.iter().tuple_combinations().filter(|(a, b)| a > b).count();
            for &(attachment, first) in &attachments {
                let own = (0..lines).map(|line| (line + first) % lines).collect_vec();
                let others = own.iter().map(|&line| partners[line]).collect_vec();
                let ends = own.iter().zip(&others).map(|(&i, &j)| [columns[i], rows[j]]);
                let ends = ends.collect_vec();
                let lanes = (choices.iter().enumerate())
                    .filter_map(|(place, &(left, boson))| {
                        let both = vertex.of_lines(attachment, &crossed, &ends, left, boson)?;
                        let couplings = both.map(|pair| pair.map(|c| c * [1.0, -1.0][swaps % 2]));
                        Some(Lane { left, boson, place, couplings })
                    })
                    .collect_vec();
                if lanes.is_empty() {
                    continue;
                }
                let shape = Shape { lines, gluons: gluons.len(), attachment };
                let diagrams = cache.entry(shape).or_insert_with(|| Diagrams::new(shape).into());
                if !diagrams.tensors.wanted.is_empty() {
                    let (diagrams, partners) = (Arc::clone(diagrams), Vec::new());
                    let partons = [ends.as_flattened(), &gluons].concat();
                    let places = diagrams.basis.relabelled(&own, &others);
                    terms.push(Term { diagrams, partons, places, lanes, partners, pairing });
                }
            }
        }
        // With at most two lines, different pairings make a single closed line in the square.
        for at in 0..terms.len() {
            let is_kept = |other: &usize| {
                channel.has_singlet_terms()
                    || *other == at
                    || terms[*other].pairing != terms[at].pairing
            };
            terms[at].partners = (0..terms.len()).filter(is_kept).collect();
        }
        let resonance = match boson {
            Boson::Charged => [parameters.mw(), parameters.ww()],
            _ => [parameters.mz(), parameters.wz()],
        };
        Self { terms, leptons, choices: choices.len(), resonance }
    }

    /// The propagators that go with [`Lane::couplings`], for the leptons' invariant `s` in units
    /// of `unit` GeV.
    pub(super) fn propagators(&self, s: f64, unit: f64) -> [Complex<f64>; 2] {
        let [mass, width] = self.resonance.map(|value| value / unit);
        let (re, im) = (s - mass * mass, -mass * width);
        [Complex::real(1.0 / s), Complex { re, im } * (1.0 / (re * re + im * im))]
    }

    /// About how many nanoseconds a point takes in double precision.
    pub(super) fn cost(&self) -> f64 {
        let cost = |Term { diagrams, lanes, .. }: &Term| {
            diagrams.tensors.cost() + diagrams.cost * lanes.len().div_ceil(LANES) as f64
        };
        2000.0 + self.terms.iter().map(cost).sum::<f64>()
    }
}

/// The boson's vertex with the quarks.
struct Vertex<'a> {
    boson: Boson,
    parameters: &'a Parameters,
    leptons: Option<[Particle; 2]>,
}

impl Vertex<'_> {
    /// [`Lane::couplings`] for lines with these `ends`, unless flavour or helicity forbids them.
    fn of_lines(
        &self,
        attachment: Attachment,
        crossed: &[Particle],
        ends: &[[usize; 2]],
        left: usize,
        state: usize,
    ) -> Option<[[f64; 2]; 2]> {
        let is_on_line = matches!(attachment, Attachment::Vector | Attachment::Scalar);
        for (line, &[psi, bar]) in ends.iter().enumerate() {
            let has_boson = line == 0 && is_on_line;
            let flips = (left >> psi ^ left >> bar) & 1 == 0;
            let changes = crossed[psi].flavour() != crossed[bar].flavour();
            if flips != (has_boson && attachment == Attachment::Scalar)
                || changes != (has_boson && self.boson == Boson::Charged)
            {
                return None;
            }
        }
        let both = [0, 1].map(|mirror| match attachment {
            Attachment::None => [1.0, 0.0],
            // The axial coupling cancels in each light doublet, and is left out for the b quark.
            Attachment::Loop => (Particle::QUARKS.into_iter().cartesian_product(0..2))
                .map(|(quark, side)| self.coupling([quark; 2], side, state ^ mirror))
                .fold([0.0; 2], |sum, one| [sum[0] + one[0] / 2.0, sum[1] + one[1] / 2.0]),
            _ => {
                let side = (left >> ends[0][0] & 1) ^ mirror;
                self.coupling(ends[0].map(|at| crossed[at]), side, state ^ mirror)
            }
        });
        (both != [[0.0; 2]; 2]).then_some(both)
    }

    /// The couplings to a quark line and to the leptons, where a side is 1 if it is left-handed.
    fn coupling(&self, quarks: [Particle; 2], side: usize, lepton_side: usize) -> [f64; 2] {
        let (parameters, quark) = (self.parameters, quarks[0]);
        let only = |holds: bool, coupling: f64| if holds { coupling } else { 0.0 };
        match (self.boson, self.leptons) {
            (Boson::Neutral { photon, z }, Some([lepton, _])) => {
                let of_photon =
                    parameters.photon_coupling(quark) * parameters.photon_coupling(lepton);
                let of_z = parameters.z_couplings(quark)[1 - side]
                    * parameters.z_couplings(lepton)[1 - lepton_side];
                [only(photon, of_photon), only(z, of_z)]
            }
            (_, Some([first, second])) => {
                let of_w =
                    parameters.w_coupling(quark, quarks[1]) * parameters.w_coupling(first, second);
                [0.0, only(side == 1 && lepton_side == 1, of_w)]
            }
            (Boson::VirtualPhoton, _) => [parameters.photon_coupling(quark), 0.0],
            _ => [only(quark.flavour() == Particle::BOTTOM, parameters.yukawa_coupling()), 0.0],
        }
    }
}
