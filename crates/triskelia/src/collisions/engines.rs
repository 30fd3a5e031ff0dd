//! The engine that suits each event: its energy, its mapping and its scales may come from the event's file.

use std::sync::Arc;

use itertools::Itertools;
use triskelia_antenna::Sectors;
use triskelia_collisions::{Collision, CollisionError, Setup};
use triskelia_model::{Beam, Particle, Reaction};

use super::choices::{has_hadrons, usual_mapping};
use super::given::{Given, total};
use super::recorded::Recorded;
use super::{Choices, Subject, Tell};
use crate::{Failure, lambda};

pub(super) struct Engines<'a> {
    pub(super) reaction: &'a Reaction,
    pub(super) setup: Setup,
    is_named: bool,
    choices: &'a Choices,
    tolerance: f64,
}

/// What an event may decide.
#[derive(PartialEq)]
pub(super) struct Key {
    energy: [f64; 2],
    lambda: String,
    sectors: Sectors,
    recorded: Recorded,
}

/// The engine of the event before.
pub(super) type Latest = Option<(Key, Arc<Collision>)>;

/// An engine, with an event's final momenta in its order.
pub(super) type Bound = (Arc<Collision>, Vec<[f64; 4]>);

impl<'a> Engines<'a> {
    pub(super) fn new(
        subject: &'a Subject,
        choices: &'a Choices,
        tolerance: f64,
        tell: Tell<'_>,
    ) -> Result<Self, Failure> {
        let (reaction, is_named) = (subject.reaction("this")?, subject.is_named());
        let setup = choices.setup(subject, usual_mapping(subject), tell)?;
        Ok(Self { reaction, setup, is_named, choices, tolerance })
    }

    /// The mapping and the sectors on which the flags and the event's record agree.
    pub(super) fn agreed(&self, given: &Given) -> Result<(String, Sectors), Failure> {
        given.agreed(self.choices, &self.setup.lambda.to_string())
    }

    /// The engine for an event of so many `partons`. The outer failure is that of every event.
    pub(super) fn bind(
        &self,
        given: &mut Given,
        partons: usize,
        latest: &mut Latest,
    ) -> Result<Result<Bound, Failure>, Failure> {
        let has_own_energy = self.setup.energy.is_none() && !has_hadrons(self.reaction);
        if self.setup.energy.is_none() && !has_own_energy && given.beams.len() != 2 {
            return Err(Failure::input(
                "give the energy in GeV: --energy SQRT_S, or one for each beam",
            ));
        }
        let mut read = || {
            let named = Some(self.reaction).filter(|_| self.is_named);
            let finals = given.sorted(named, partons, self.tolerance)?;
            let (lambda, sectors) = self.agreed(given)?;
            given.refuse_fewer_sectors(partons, has_hadrons(self.reaction))?;
            let (energy, recorded) = (self.energy(given, &finals)?, given.recorded.clone());
            Ok((Key { energy, lambda, sectors, recorded }, finals))
        };
        let (mut key, finals) = match read() {
            Ok(read) => read,
            Err(failure) => return Ok(Err(failure)),
        };
        if let Some((known, collision)) = latest {
            let is_near =
                |(own, known): (&f64, f64)| (own - known).abs() <= 0.5 * self.tolerance * known;
            if key.energy.iter().zip(known.energy).all(is_near) {
                key.energy = known.energy;
            }
            if key == *known {
                return Ok(Ok((collision.clone(), finals)));
            }
        }
        let mut setup = self.setup.clone();
        (setup.energy, setup.sectors) = (Some(key.energy), key.sectors);
        setup.lambda = match lambda::for_mapping_at_unit_mass(&key.lambda) {
            Ok(mapping) => mapping,
            Err(failure) => return Ok(Err(failure)),
        };
        if !self.is_named {
            given.notes.extend(key.recorded.other_scale());
        } else if let Err(failure) = key.recorded.complete(&mut setup, self.choices) {
            return Ok(Err(failure));
        }
        let mut build = || {
            if self.is_higgs_decay() {
                setup.parameters.set("mh", 2.0 * key.energy[0])?;
            }
            Collision::for_weights(self.reaction, &setup)
        };
        match build() {
            Ok(collision) => {
                if self.is_named {
                    given
                        .notes
                        .extend(key.recorded.differences((&collision, &setup), self.choices));
                }
                Ok(Ok((latest.insert((key, collision.into())).1.clone(), finals)))
            }
            Err(error @ (CollisionError::Setup(_) | CollisionError::Model(_)))
                if has_own_energy =>
            {
                Ok(Err(error.into()))
            }
            Err(error) => Err(error.into()),
        }
    }

    fn is_higgs_decay(&self) -> bool {
        self.reaction.beams() == [Beam::Particle(Particle::HIGGS)]
    }

    /// That of each beam, or half the mass of what decays.
    fn energy(&self, given: &mut Given, finals: &[[f64; 4]]) -> Result<[f64; 2], Failure> {
        let ([energy, x, y, z], stated) = (total(finals.iter().copied()), self.setup.energy);
        if has_hadrons(self.reaction) {
            let Ok([(first, one), (second, other)]) = <[_; 2]>::try_from(&*given.beams) else {
                return Ok(stated.unwrap_or_default());
            };
            if !self.reaction.beams().iter().map(|&beam| code(beam)).eq([first, second]) {
                return Err(Failure::input(format!(
                    "the beams of its file have the codes {first} and {second}, and are not {}",
                    self.reaction.beams().iter().join(" and ")
                )));
            }
            let differs =
                |[x, y]: [f64; 2]| (x / one - 1.0).abs().max((y / other - 1.0).abs()) > 1e-3;
            if stated.is_some_and(differs) && !self.choices.energy.is_empty() {
                given
                    .notes
                    .push(format!("--energy takes the place of its beams' {one} and {other} GeV"));
            }
            return Ok(stated.unwrap_or([one, other]));
        } else if self.reaction.beams().len() == 2 {
            return Ok(stated.unwrap_or([0.5 * (energy + z), 0.5 * (energy - z)]));
        }
        let mass = (energy * energy - x * x - y * y - z * z).sqrt();
        let has_mass = self.is_higgs_decay() && self.choices.values.get("mh").is_some();
        match stated
            .filter(|_| !has_mass)
            .or(has_mass.then(|| [0.5 * self.setup.parameters.mh(); 2]))
        {
            Some([half, _])
                if self.is_named && (mass - 2.0 * half).abs() > 4.0 * self.tolerance * energy =>
            {
                Err(Failure::input(format!(
                    "it has the mass {mass} GeV, and the decay {}",
                    2.0 * half
                )))
            }
            stated => Ok(stated.unwrap_or([0.5 * mass; 2])),
        }
    }
}

/// The PDG code of a beam.
pub(super) fn code(beam: Beam) -> i32 {
    match beam {
        Beam::Proton => 2212,
        Beam::Antiproton => -2212,
        Beam::Particle(particle) => particle.pdg(),
    }
}
