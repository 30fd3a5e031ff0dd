//! Weights without their parton densities and couplings, which fill interpolation grids.

use triskelia_antenna::Lambda;
use triskelia_collisions::{Collision, WeightedEvent};

use super::predict::bound;
use super::subject::Kind;
use super::{Choices, Subject, Tell, Wanted};
use crate::{Failure, Progress};

/// A batch is handed on once it has this many rows.
const ROWS: usize = 1 << 15;

/// One row for each part of a weight in each bin. The rows of a bin add up to its rate in pb, once
/// each is multiplied by its power of αs(μ_R) and by the density f(x, μ_F) of each hadron.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BareWeights {
    /// p, the power of αs at leading order.
    pub born_power: u32,
    /// Counted over all the observables. Without any, bin 0 is the total.
    pub bins: Vec<u32>,
    /// The momentum fraction of each beam, which is 1 for a lepton.
    pub x: Vec<[f64; 2]>,
    /// The PDG code of the parton from each hadron, and 0 for another beam.
    pub flavours: Vec<[i32; 2]>,
    /// μ_R and μ_F in GeV.
    pub scales: Vec<[f64; 2]>,
    /// What multiplies αsᵖ, αsᵖ⁺¹, αsᵖ⁺¹ ln ξ_R² and αsᵖ⁺¹ ln ξ_F², where ξ is the factor by which a
    /// scale is changed.
    pub orders: Vec<[f64; 4]>,
}

/// Gives `fill` the bare weights of about so many `events` of a named process, batch by batch. The
/// densities of `choices` only guide the sampling.
pub fn bare_weights(
    (subject, choices): (&Subject, &Choices),
    (wanted, events, seed): (&[Wanted], u64, u64),
    tell: Tell<'_>,
    progress: &dyn Progress,
    fill: &mut dyn FnMut(BareWeights) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let Kind::Named(reaction) = &subject.0 else {
        return Err(Failure::input("bare weights are those of a name, such as 'p p > e+ e-'"));
    };
    choices.refuse(&["pdf-errors"], "bare weights")?;
    let setup = choices.setup(subject, Lambda::Collinear, tell)?;
    let collision =
        Collision::new(reaction, &setup, &bound(wanted, reaction, &setup)?.0, progress)?;
    let empty = || BareWeights { born_power: collision.born_power(), ..BareWeights::default() };
    let mut batch = empty();
    let mut take = |groups: Vec<Vec<WeightedEvent>>| {
        for event in groups.iter().flatten() {
            let bins = if wanted.is_empty() { &[(0, 1.0)] } else { &event.bins[..] };
            for (&(bin, factor), bare) in itertools::iproduct!(bins, &event.bare) {
                batch.bins.push(bin);
                batch.x.push(bare.x);
                batch.flavours.push(bare.flavours);
                batch.scales.push(event.scales);
                batch.orders.push(bare.orders.map(|weight| factor * weight));
            }
        }
        if batch.bins.len() < ROWS { Ok(()) } else { fill(std::mem::replace(&mut batch, empty())) }
    };
    collision.bare_weights((events, seed), &mut take, progress)?;
    if batch.bins.is_empty() { Ok(()) } else { fill(batch) }
}
