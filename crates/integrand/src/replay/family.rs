//! The points that one recording can serve, and their momenta as the inputs of its program.

use triskelia_field::{PrimeField, Random, Residue, Scalar};
use triskelia_kinematics::{BasisVector, Momentum, Point};
use triskelia_reduction::{Recorded, Tape};

/// What points must have in common to share a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Family {
    basis: Option<[BasisVector; 2]>,
    massive: Vec<bool>,
    vectors: Vec<String>,
}

impl Family {
    pub(super) fn of(point: &Point<Residue>) -> Self {
        Self {
            basis: point.basis_origins(),
            massive: point.legs().iter().map(|leg| !leg.square().vanishes()).collect(),
            vectors: point.vectors().iter().map(|(name, _)| name.clone()).collect(),
        }
    }

    /// The inputs of a random member.
    pub(super) fn random_inputs(&self, field: PrimeField, random: &mut Random) -> Option<Vec<u64>> {
        let draw = if self.basis.is_some() { Point::random } else { Point::random_legs };
        let point = draw(field, &self.massive, random).ok()?;
        let vectors = (0..4 * self.vectors.len()).map(|_| random.below(field.prime()));
        Some(components(&point).map(|part| part.value()).chain(vectors).collect())
    }
}

/// The components of the protojets, the legs and the other vectors, in the order of the inputs.
pub(super) fn components<S: Scalar>(point: &Point<S>) -> impl Iterator<Item = &S> {
    let momenta = point.protojets().into_iter().flatten().chain(point.legs());
    momenta.chain(point.vectors().iter().map(|(_, vector)| vector)).flat_map(|momentum| &momentum.0)
}

/// The point with an input of `tape` for each of its [`components`].
pub(super) fn as_inputs<'t>(point: &Point<Residue>, tape: &'t Tape) -> Option<Point<Recorded<'t>>> {
    let input = |momentum: &Momentum<Residue>| Momentum(momentum.0.map(|part| tape.input(part)));
    let antenna =
        point.protojets().map(|protojets| protojets.map(input)).zip(point.basis_origins());
    let momenta = Point::trusted(antenna, point.legs().iter().map(input).collect());
    let add =
        |point: Point<_>, (name, vector): &(String, _)| point.with_vector(name, input(vector));
    point.vectors().iter().try_fold(momenta, add).ok()
}
