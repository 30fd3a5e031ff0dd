//! Finding the tree and the variant of a channel.

use std::ops::Deref;

use rustc_hash::FxHashMap;
use triskelia_model::{Boson, Channel, Parameters, Particle};

use crate::Tree;
use crate::shape::{MOST_PARTONS, Shape, Source};
use crate::variant::Variant;

const MOST_LEGS: usize = MOST_PARTONS + 1;

/// For each leg of a tree, its place in [`Channel::particles`].
///
/// The legs are the quarks, the antiquarks and the gluons, all taken as outgoing and each in the
/// channel's order. Then come the lepton and the antilepton, or the boson.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Legs {
    places: [u8; MOST_LEGS],
    count: u8,
}

impl Deref for Legs {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.places[..usize::from(self.count)]
    }
}

/// Where a channel is in a [`Library`].
///
/// Its |M|² is `factor` × the variant's value × (4π αs)^[`Channel::alpha_s_power`], without the
/// symmetry factor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Located {
    /// The index of its tree.
    pub tree: usize,
    /// The index of its couplings in that tree.
    pub variant: usize,
    /// Which particle each leg of the tree is.
    pub legs: Legs,
    /// The average over the initial spins and colours.
    pub factor: f64,
}

/// The particle on each leg, the boson, and whether the singlet terms are kept.
type Flavours = ([Particle; MOST_LEGS], Shape, Boson, bool);

/// The trees of the channels that have been located.
pub struct Library {
    parameters: Parameters,
    trees: Vec<Tree>,
    known: FxHashMap<Flavours, Option<(usize, usize)>>,
}

impl Library {
    /// An empty library.
    pub fn new(parameters: &Parameters) -> Self {
        Self { parameters: parameters.clone(), trees: Vec::new(), known: FxHashMap::default() }
    }

    /// The tree with this index.
    pub fn tree(&self, index: usize) -> &Tree {
        &self.trees[index]
    }

    /// All the trees.
    pub fn trees(&self) -> &[Tree] {
        &self.trees
    }

    /// Adds the channel if it is new, and says where it is, or `None` if it vanishes.
    ///
    /// Channels whose quarks, antiquarks and gluons stand in the same places have the same tree and
    /// legs. A new variant makes its tree prepare again, so locate all before you evaluate any.
    ///
    /// # Panics
    /// If it has more partons than [`Boson::most_partons`].
    pub fn locate(&mut self, channel: &Channel) -> Option<Located> {
        let (boson, partons) = (channel.boson(), channel.partons());
        assert!(partons <= boson.most_partons(), "{channel} has too many partons");
        let count = channel.particles().len();
        let mut sorted = [(0, Particle::GLUON); MOST_LEGS];
        for (slot, entry) in sorted.iter_mut().zip((0..).zip(channel.crossed())) {
            *slot = entry;
        }
        sorted[..count].sort_by_key(|&(_, p)| (!p.is_parton(), p.is_gluon(), p.is_anti()));
        let particles = sorted.map(|entry| entry.1);
        let lines = particles.iter().filter(|particle| particle.is_quark()).count() as u8 / 2;
        let shape = Shape { source: Source::of(boson), lines, partons: partons as u8 };
        let has_singlet_terms = channel.has_singlet_terms();

        let place = self.known.entry((particles, shape, boson, has_singlet_terms));
        let (tree, variant) = (*place.or_insert_with(|| {
            let couplings = channel
                .has_tree()
                .then(|| Variant::couplings(shape, boson, &particles[..count], &self.parameters))
                .filter(|couplings| !couplings.is_empty())?;
            let tree =
                self.trees.iter().position(|tree| tree.shape == shape).unwrap_or_else(|| {
                    self.trees.push(Tree::new(shape, &self.parameters));
                    self.trees.len() - 1
                });
            Some((tree, self.trees[tree].add(Variant { couplings, has_singlet_terms })))
        }))?;
        let legs = Legs { places: sorted.map(|entry| entry.0), count: count as u8 };
        Some(Located { tree, variant, legs, factor: channel.averaging() })
    }
}
