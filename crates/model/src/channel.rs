//! One partonic process, with its particles in a definite order.

use std::fmt;

use itertools::Itertools;

use crate::Particle;

/// What couples the colourless particles to the partons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Boson {
    /// Nothing: every particle is a parton.
    None,
    /// A virtual photon that decays, summed with −g^μν.
    VirtualPhoton,
    /// A lepton pair without charge, through those of the two bosons that are allowed.
    Neutral {
        /// Whether the photon is exchanged.
        photon: bool,
        /// Whether the Z is exchanged.
        z: bool,
    },
    /// A lepton pair through a W.
    Charged,
    /// A Higgs boson, through φG².
    HiggsToGluons,
    /// A Higgs boson, through the b quark's Yukawa coupling.
    HiggsToBottom,
}

impl Boson {
    /// The most partons, incoming and outgoing, that a channel may have.
    pub const fn most_partons(self) -> usize {
        if matches!(self, Self::None) { 8 } else { 7 }
    }
}

/// One partonic process. [`Reaction`](crate::Reaction) makes them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Channel {
    pub(crate) particles: Vec<Particle>,
    pub(crate) incoming: usize,
    pub(crate) boson: Boson,
    pub(crate) has_singlet_terms: bool,
}

impl Channel {
    /// The incoming particles, and then the outgoing ones.
    pub fn particles(&self) -> &[Particle] {
        &self.particles
    }

    /// The two beams' particles, or the one that decays.
    pub fn incoming(&self) -> &[Particle] {
        &self.particles[..self.incoming]
    }

    /// The final particles.
    pub fn outgoing(&self) -> &[Particle] {
        &self.particles[self.incoming..]
    }

    /// [`Self::particles`] as if all were outgoing: an incoming one becomes its antiparticle.
    pub fn crossed(&self) -> impl Iterator<Item = Particle> + Clone {
        let incoming = self.incoming().iter().map(|particle| particle.anti());
        incoming.chain(self.outgoing().iter().copied())
    }

    /// What couples the colourless particles to the partons.
    pub fn boson(&self) -> Boson {
        self.boson
    }

    /// Whether |M|² keeps the terms in (Σ e_q)², where the boson meets one closed quark line in M
    /// and another in M*.
    pub fn has_singlet_terms(&self) -> bool {
        self.has_singlet_terms
    }

    /// How many partons it has, incoming and outgoing.
    pub fn partons(&self) -> usize {
        self.particles.iter().filter(|particle| particle.is_parton()).count()
    }

    /// The factor that averages over the initial spins and colours, such as 1/256 for `g g`.
    pub fn averaging(&self) -> f64 {
        1.0 / f64::from(self.incoming().iter().map(|particle| particle.states()).product::<u32>())
    }

    /// The factor for identical final particles, such as 1/6 for `g g g`.
    pub fn symmetry_factor(&self) -> f64 {
        let outgoing = self.outgoing();
        let rank = |at: usize| outgoing[..=at].iter().filter(|&&p| p == outgoing[at]).count();
        1.0 / (0..outgoing.len()).map(|at| rank(at) as f64).product::<f64>()
    }

    /// The power of αs in the tree's |M|², with the two of φG².
    pub fn alpha_s_power(&self) -> u32 {
        let vertex = if self.boson == Boson::HiggsToGluons { 2 } else { 0 };
        (self.partons() + vertex).saturating_sub(2) as u32
    }

    /// A channel of the same kind with other partons, or another order. The lists are complete, so
    /// they hold the colourless particles too. The result may vanish.
    ///
    /// # Panics
    /// If the colourless particles are not those of `self`, up to their order and crossing.
    pub fn with_particles(&self, incoming: &[Particle], outgoing: &[Particle]) -> Self {
        let particles = [incoming, outgoing].concat();
        let other = Self { particles, incoming: incoming.len(), ..*self };
        assert_eq!(self.colourless(), other.colourless(), "only the partons may change");
        other
    }

    /// The least and the greatest of the crossed colourless particles, and their number.
    fn colourless(&self) -> (Option<Particle>, Option<Particle>, usize) {
        let all = self.crossed().filter(|particle| !particle.is_parton());
        (all.clone().min(), all.clone().max(), all.count())
    }

    /// Whether it has a tree diagram, if no element of the CKM matrix is zero.
    pub fn has_tree(&self) -> bool {
        let mut excess = [0_i32; 5];
        for quark in self.crossed().filter(|particle| particle.is_quark()) {
            excess[quark.flavour().pdg() as usize - 1] += quark.pdg().signum();
        }
        let unpaired: i32 = excess.iter().map(|count| count.abs()).sum();
        let has = |test: fn(Particle) -> bool| self.crossed().any(test);
        let has_quarks = has(Particle::is_quark);
        match self.boson {
            Boson::None => unpaired == 0 && self.partons() >= 4,
            Boson::VirtualPhoton => unpaired == 0 && has_quarks,
            Boson::Neutral { photon, z } => {
                unpaired == 0 && has_quarks && (z || (photon && !has(Particle::is_neutrino)))
            }
            Boson::Charged => {
                let charge: i32 = self.crossed().map(Particle::charge_in_thirds).sum();
                unpaired == 2 && excess.iter().sum::<i32>() == 0 && charge == 0
            }
            Boson::HiggsToGluons => unpaired == 0 && self.partons() >= 2 + usize::from(has_quarks),
            Boson::HiggsToBottom => unpaired == 0 && has(|quark| quark == Particle::BOTTOM),
        }
    }
}

/// Writes the bosons that are left out, as a name ends.
pub(crate) fn write_left_out(boson: Boson, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    match boson {
        Boson::Neutral { photon: false, .. } => formatter.write_str(" / a"),
        Boson::Neutral { z: false, .. } => formatter.write_str(" / z"),
        _ => Ok(()),
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (incoming, outgoing) = (self.incoming().iter(), self.outgoing().iter());
        write!(formatter, "{} > {}", incoming.format(" "), outgoing.format(" "))?;
        write_left_out(self.boson, formatter)
    }
}
