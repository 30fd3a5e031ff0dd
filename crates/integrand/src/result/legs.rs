//! What formulas assume of a point.

use std::sync::LazyLock;

use itertools::Itertools;
use triskelia_field::{PrimeField, Residue, Scalar};
use triskelia_kinematics::{ExactPoint, Momentum, Point, gram_determinant};

/// A rational point is looked at in the field of this residue, which is much quicker.
static ZERO: LazyLock<Residue> =
    LazyLock::new(|| PrimeField::new(3_403_204_273_429_143_737).expect("it is a prime").residue(0));

/// Which momenta a point has, and which of them are massive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Legs {
    has_protojets: bool,
    massive: Vec<bool>,
    are_independent: bool,
}

impl Legs {
    /// Those of `point`.
    pub fn of(point: &ExactPoint) -> Self {
        match point {
            ExactPoint::Modular(point) => Self::over(point),
            ExactPoint::Rational(point) => {
                let image = point.try_map(|component| ZERO.rational(component));
                image.map_or_else(|| Self::over(point), |image| Self::over(&image))
            }
        }
    }

    fn over<S: Scalar>(point: &Point<S>) -> Self {
        let (protojets, legs) = (point.protojets().into_iter().flatten(), point.legs().iter());
        let leading = |all: Vec<&Momentum<S>>| match all[..] {
            [p, q, r, s, _, ..] => !gram_determinant([p, q, r, s], [p, q, r, s]).vanishes(),
            [p, q, r, _] => !gram_determinant([p, q, r], [p, q, r]).vanishes(),
            [p, q, _] => !gram_determinant([p, q], [p, q]).vanishes(),
            _ => true,
        };
        Self {
            has_protojets: point.protojets().is_some(),
            massive: legs.clone().map(|leg| !leg.square().vanishes()).collect(),
            are_independent: leading(protojets.clone().chain(legs.clone()).collect())
                && leading(legs.chain(protojets).collect()),
        }
    }

    /// Whether there are the protojets a and b.
    pub fn has_protojets(&self) -> bool {
        self.has_protojets
    }

    /// For each leg, whether it is massive.
    pub fn massive(&self) -> &[bool] {
        &self.massive
    }

    /// Whether the first momenta, up to four, have a Gram determinant that is not zero, with the
    /// protojets counted first or last. A class then takes the same basis as at a generic point.
    pub fn are_independent(&self) -> bool {
        self.are_independent
    }

    /// The names of the momenta, as in `a b 1 2`.
    pub fn names(&self) -> String {
        let protojets = if self.has_protojets { "a b " } else { "" };
        format!("{protojets}{}", (1..=self.massive.len()).format(" "))
    }

    /// The names of the massive legs, or `none`.
    pub fn massive_names(&self) -> String {
        let names = self.massive.iter().positions(|&heavy| heavy).map(|at| at + 1).join(" ");
        if names.is_empty() { "none".to_owned() } else { names }
    }
}
