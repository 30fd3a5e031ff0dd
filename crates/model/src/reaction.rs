//! A named process, and the partonic channels that it stands for.

use std::fmt;

use itertools::Itertools;

use crate::channel::write_left_out;
use crate::{Boson, Channel, ModelError, Particle};

/// What comes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Beam {
    /// `p`.
    Proton,
    /// `p~`.
    Antiproton,
    /// A lepton, a parton that is named, or the boson that decays.
    Particle(Particle),
}

impl Beam {
    /// Whether it is a proton or an antiproton.
    pub fn is_hadron(self) -> bool {
        !matches!(self, Self::Particle(_))
    }

    fn particles(self) -> Vec<Particle> {
        match self {
            Self::Particle(particle) => vec![particle],
            Self::Proton | Self::Antiproton => Particle::PARTONS.to_vec(),
        }
    }

    pub(crate) fn is_coloured(self) -> bool {
        !matches!(self, Self::Particle(particle) if !particle.is_parton())
    }
}

impl fmt::Display for Beam {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Proton => "p",
            Self::Antiproton => "p~",
            Self::Particle(particle) => particle.name(),
        })
    }
}

/// A process as its name gives it, such as `p p > e+ ve j` or `e+ e- > u u~ g / z`.
///
/// The Higgs boson couples to the b quark if the name has a `b` or a `b~`, and else to gluons.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reaction {
    pub(crate) beams: Vec<Beam>,
    /// In the order of the name, with `None` for a `j`.
    pub(crate) finals: Vec<Option<Particle>>,
    pub(crate) boson: Boson,
    pub(crate) has_singlet_terms: bool,
}

impl Reaction {
    /// `a > j j …` without the terms in (Σ e_q)².
    ///
    /// # Panics
    /// Unless there are two to seven jets.
    pub fn photon_to_jets(jets: usize) -> Self {
        let boson = Boson::VirtualPhoton;
        assert!((2..=boson.most_partons()).contains(&jets), "a photon decays to 2 to 7 partons");
        let beams = vec![Beam::Particle(Particle::PHOTON)];
        Self { beams, finals: vec![None; jets], boson, has_singlet_terms: false }
    }

    /// The two beams, or the boson that decays.
    pub fn beams(&self) -> &[Beam] {
        &self.beams
    }

    /// What couples the colourless particles to the partons.
    pub fn boson(&self) -> Boson {
        self.boson
    }

    /// The final particles in the order of the name, with `None` for a `j`.
    pub fn finals(&self) -> &[Option<Particle>] {
        &self.finals
    }

    /// The final particles without colour, in the order of the name.
    pub fn colourless(&self) -> Vec<Particle> {
        self.finals.iter().flatten().copied().filter(|particle| !particle.is_parton()).collect()
    }

    /// How many final partons it has, named or `j`.
    pub fn final_partons(&self) -> usize {
        self.finals.len() - self.colourless().len()
    }

    /// How many `j`s it has.
    pub fn jets(&self) -> usize {
        self.finals.iter().filter(|particle| particle.is_none()).count()
    }

    /// How many partons it has, incoming and outgoing.
    pub fn partons(&self) -> usize {
        self.final_partons() + self.beams.iter().filter(|beam| beam.is_coloured()).count()
    }

    /// The channel in the order of the name, if that has neither `p` nor `j`.
    pub fn channel(&self) -> Option<Channel> {
        let incoming = self.beams.iter().map(|beam| match beam {
            Beam::Particle(particle) => Some(*particle),
            Beam::Proton | Beam::Antiproton => None,
        });
        Some(self.channel_of(incoming.chain(self.finals.iter().copied()).collect::<Option<_>>()?))
    }

    /// Every channel with `extra` more final partons, which is 1 for the real term of NLO.
    ///
    /// Each final state comes once, with its colourless particles first and its partons in the
    /// order of [`Particle::PARTONS`]. Two hadrons give both orders of their partons. A channel
    /// with a W is listed whatever its element of the CKM matrix.
    pub fn channels(&self, extra: usize) -> Vec<Channel> {
        if extra > 0 && self.is_blind_to_flavour() {
            self.expand(&[], self.final_partons() + extra).collect()
        } else {
            self.expand(&self.named_partons(), self.jets() + extra).collect()
        }
    }

    /// Says why there is no NLO prediction, if there is none: the flavours that it names are not
    /// infrared safe, or its real term has too many partons.
    pub fn check_nlo(&self) -> Result<(), ModelError> {
        let most = self.boson.most_partons();
        let is_one_pair = self.partons() == 2 && self.final_partons() == 2;
        let reason = if self.partons() >= most {
            format!("its real term would have more than {most} partons")
        } else if self.beams.iter().any(|beam| beam.is_coloured() && !beam.is_hadron()) {
            "a beam of one parton is not infrared safe; write `p` for it".to_owned()
        } else if !is_one_pair && !self.is_blind_to_flavour() {
            "jets of a given flavour are not infrared safe; write `j` for each parton".to_owned()
        } else {
            return Ok(());
        };
        Err(ModelError::LeadingOrderOnly { name: self.to_string(), reason })
    }

    pub(crate) fn has_channels(&self) -> bool {
        self.expand(&self.named_partons(), self.jets()).next().is_some()
    }

    fn named_partons(&self) -> Vec<Particle> {
        self.finals.iter().flatten().copied().filter(|particle| particle.is_parton()).collect()
    }

    /// Whether a `j` for each final parton would add no channel.
    fn is_blind_to_flavour(&self) -> bool {
        let named = self.named_partons();
        named.is_empty()
            || self.expand(&named, self.jets()).count()
                == self.expand(&[], self.final_partons()).count()
    }

    /// The channels whose final partons are `named` and any `jets` others.
    fn expand(&self, named: &[Particle], jets: usize) -> impl Iterator<Item = Channel> {
        let place = |parton: &Particle| Particle::PARTONS.iter().position(|other| other == parton);
        let finals: Vec<Vec<Particle>> = (Particle::PARTONS.into_iter())
            .combinations_with_replacement(jets)
            .map(|mut partons| {
                partons.extend(named);
                partons.sort_by_key(place);
                [self.colourless(), partons].concat()
            })
            .collect();
        (self.beams.iter().map(|beam| beam.particles())).multi_cartesian_product().flat_map(
            move |incoming| {
                (finals.iter())
                    .map(|outgoing| self.channel_of([&incoming[..], outgoing].concat()))
                    .filter(Channel::has_tree)
                    .collect_vec()
            },
        )
    }

    fn channel_of(&self, particles: Vec<Particle>) -> Channel {
        let Self { boson, has_singlet_terms, .. } = *self;
        Channel { particles, incoming: self.beams.len(), boson, has_singlet_terms }
    }
}

impl fmt::Display for Reaction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let finals = self.finals.iter().map(|particle| particle.map_or("j", Particle::name));
        write!(formatter, "{} > {}", self.beams.iter().format(" "), finals.format(" "))?;
        write_left_out(self.boson, formatter)
    }
}
