//! One step of a jet algorithm on a real event.

use itertools::Itertools;
use triskelia_antenna::{Sectors, resolution};
use triskelia_field::Random;

use crate::vector::{massless_invariant, spatial_length};
use crate::{EmissionVariables, Lambda, MappingError, forward};

/// A particle of an event.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// What the input calls it.
    pub name: String,
    /// Taken as outgoing, so an incoming particle has a negative energy.
    pub momentum: [f64; 4],
    /// Whether it may be clustered, for which it must be massless and outgoing.
    pub is_parton: bool,
    /// Its code in the numbering of the Particle Data Group, if the input gives one. That of an
    /// incoming particle is not crossed.
    pub code: Option<i32>,
}

/// The particles of one event.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The incoming and outgoing particles.
    pub particles: Vec<Particle>,
    /// Named vectors outside the momentum sum, such as polarisations.
    pub vectors: Vec<(String, [f64; 4])>,
    /// The generator's weight, if it gave one.
    pub weight: Option<f64>,
    /// The group of correlated events that it belongs to, counted from 1, such as a real
    /// emission with its counter-events.
    pub group: Option<u64>,
    /// Whether the input had no incoming particle, so that the last one was added as the total.
    pub is_decay: bool,
}

/// Three partons clustered to two protojets. Indices are into [`Event::particles`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AntennaStep {
    /// The partons i, j and k.
    pub triple: [usize; 3],
    /// Their s_ij s_jk / s_ijk.
    pub resolution: f64,
    /// k_a, k_r and k_b.
    pub momenta: [[f64; 4]; 3],
    /// The variables of the emission.
    pub emission: EmissionVariables,
}

/// Two partons recombined to one jet. Indices are into [`Event::particles`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DurhamStep {
    /// The two partons.
    pub pair: [usize; 2],
    /// Their min(E, E′)² (1 − cos θ).
    pub resolution: f64,
    /// The massless jet with the sum of their spatial momenta.
    pub jet: [f64; 4],
    /// By how much the jet's energy is short of theirs.
    pub lost_energy: f64,
}

/// Why an event cannot be clustered.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ClusterError {
    /// There is nothing to cluster.
    #[error("clustering needs at least three outgoing massless partons, but the event has {0}")]
    TooFewPartons(usize),
    /// The triple cannot be mapped.
    #[error(transparent)]
    Mapping(#[from] MappingError),
    /// The caller allows none of the triples.
    #[error("no three partons of the event are those asked for")]
    NoneAllowed,
}

impl Particle {
    /// A particle that keeps its momentum and is never clustered.
    pub fn spectator(name: String, momentum: [f64; 4]) -> Self {
        Self { name, momentum, is_parton: false, code: None }
    }

    /// A massless particle. Its energy is reset to the length of its spatial momentum.
    pub fn massless(name: String, mut momentum: [f64; 4], is_parton: bool) -> Self {
        momentum[0] = spatial_length(&momentum).copysign(momentum[0]);
        Self { name, momentum, is_parton: is_parton && momentum[0] > 0.0, code: None }
    }

    /// The same particle with a particle code.
    #[must_use]
    pub fn with_code(self, code: Option<i32>) -> Self {
        Self { code, ..self }
    }
}

impl Event {
    /// Clusters the triple with the least s_ij s_jk / s_ijk, so that every event lies in exactly
    /// one sector. The parton i comes before k in the event, and a tie goes to the earliest j.
    pub fn cluster(&self, lambda: &Lambda) -> Result<AntennaStep, ClusterError> {
        self.cluster_where(lambda, |_| true)
    }

    /// The same among the triples `[i, j, k]` that are `allowed`. The parton i comes before k if
    /// both orders are.
    pub fn cluster_where(
        &self,
        lambda: &Lambda,
        allowed: impl Fn([usize; 3]) -> bool,
    ) -> Result<AntennaStep, ClusterError> {
        self.cluster_in(Sectors::Sharp, lambda, &allowed)
    }

    /// The same in any sectors. In smooth ones a triple is drawn with the probability W of its
    /// sector, by a random number that follows from the momenta.
    pub fn cluster_in(
        &self,
        sectors: Sectors,
        lambda: &Lambda,
        allowed: &dyn Fn([usize; 3]) -> bool,
    ) -> Result<AntennaStep, ClusterError> {
        let partons = self.partons()?;
        let invariant = |m: usize, n: usize| massless_invariant(self.momentum(m), self.momentum(n));
        let triples = partons.iter().flat_map(|&j| {
            let others = partons.iter().copied().filter(move |&other| other != j);
            others.tuple_combinations().map(move |(i, k)| [i, j, k])
        });
        let resolved = triples.filter_map(|triple @ [i, j, k]| {
            let (ij, jk, ik) = (invariant(i, j), invariant(j, k), invariant(i, k));
            (ik > 0.0).then(|| (resolution([ij, jk, ik]), triple))
        });
        let mut resolved = resolved.peekable();
        resolved.peek().ok_or(MappingError::VanishingAntennaMass)?;
        let bits =
            partons.iter().flat_map(|&parton| self.momentum(parton)).map(|part| part.to_bits());
        let mut random = Random::new(bits.fold(0, |seed, bits| seed.rotate_left(7) ^ bits));
        let mut least: Option<(f64, f64, [usize; 3])> = None;
        for (resolution, [i, j, k]) in resolved {
            // Of exponential times with the rates ρ^(−P), each is the first with the probability W.
            let time = match sectors {
                Sectors::Smooth(sharpness) => {
                    resolution * libm::pow(-libm::log1p(-random.unit()), 1.0 / f64::from(sharpness))
                }
                _ => resolution,
            };
            if least.is_none_or(|(known, ..)| time.total_cmp(&known).is_lt()) {
                let triple = [[i, j, k], [k, j, i]].into_iter().find(|&triple| allowed(triple));
                least = triple.map(|triple| (time, resolution, triple)).or(least);
            }
        }
        let (_, resolution, triple) = least.ok_or(ClusterError::NoneAllowed)?;
        let mapped = forward(lambda, &triple.map(|index| *self.momentum(index)))?;
        Ok(AntennaStep { triple, resolution, momenta: mapped.momenta, emission: mapped.emission })
    }

    /// Recombines the pair that is closest in the paper's Durham measure. The spatial momentum
    /// is conserved, and the energy is not.
    pub fn cluster_durham(&self) -> Result<DurhamStep, ClusterError> {
        let partons = self.partons()?;
        let resolved = partons.iter().tuple_combinations().map(|(&m, &n)| {
            let (p, q) = (self.momentum(m), self.momentum(n));
            (0.5 * massless_invariant(p, q) * p[0].min(q[0]) / p[0].max(q[0]), [m, n])
        });
        let least = resolved.min_by(|one, other| one.0.total_cmp(&other.0));
        let (resolution, pair) = least.ok_or(ClusterError::TooFewPartons(partons.len()))?;
        let [p, q] = pair.map(|index| self.momentum(index));
        let mut jet: [f64; 4] = std::array::from_fn(|axis| p[axis] + q[axis]);
        jet[0] = spatial_length(&jet);
        let lost_energy = massless_invariant(p, q) / (p[0] + q[0] + jet[0]);
        Ok(DurhamStep { pair, resolution, jet, lost_energy })
    }

    fn partons(&self) -> Result<Vec<usize>, ClusterError> {
        let partons = self.particles.iter().positions(|particle| particle.is_parton).collect_vec();
        if partons.len() < 3 {
            Err(ClusterError::TooFewPartons(partons.len()))
        } else {
            Ok(partons)
        }
    }

    fn momentum(&self, index: usize) -> &[f64; 4] {
        &self.particles[index].momentum
    }
}
